//! Escaping for each place that text is written to.

/// Appends the value of a double-quoted attribute.
pub(crate) fn push_attribute_value(out: &mut String, value: &str) {
    // No early exit, so that the usual case is one vectorised pass.
    let is_plain = !value.bytes().fold(false, |found, byte| {
        found | matches!(byte, b'&' | b'"' | b'\'' | b'<' | b'>' | b'\r')
    });
    if is_plain {
        return out.push_str(value);
    }
    for character in value.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            // A parser would turn a raw one into a line feed.
            '\r' => out.push_str("&#13;"),
            other => out.push(other),
        }
    }
}

/// An attribute's value, with the references decoded that template engines write.
pub(crate) fn unescape(value: &str) -> String {
    let mut pieces = value.split('&');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((reference(name)?, rest))) {
            Some((character, rest)) => {
                out.push(character);
                out.push_str(rest);
            }
            None => out.extend(["&", piece]),
        }
    }
    out
}

fn reference(name: &str) -> Option<char> {
    let code = match name.as_bytes() {
        b"amp" => b'&'.into(),
        b"quot" => b'"'.into(),
        b"apos" => b'\''.into(),
        b"lt" => b'<'.into(),
        b"gt" => b'>'.into(),
        [b'#', b'x' | b'X', ..] => u32::from_str_radix(&name[2..], 16).ok()?,
        [b'#', ..] => name[1..].parse().ok()?,
        _ => return None,
    };
    char::from_u32(code)
}

/// JSON that cannot end its `<script>` element.
pub(super) fn json_in_script(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default().replace('<', "\\u003c")
}

/// JavaScript that cannot end its `<script>` element. Each escape means the same in strings,
/// templates and regular expressions.
pub(super) fn code_in_script(code: &str) -> String {
    let mut pieces = code.split('<');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let starts_with = |prefix: &str| {
            piece.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        };
        // Without `<!--` before it, `<script` is harmless, and may be a comparison.
        if !starts_with("/script") && !starts_with("!--") {
            out.extend(["<", piece]);
            continue;
        }
        // The `<` may be syntax: a lookbehind, or a comparison with a regular expression.
        let is_escaped = out.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        if is_escaped || out.ends_with("(?") || starts_with("/script/") {
            let (before, after) = (&piece[..2], &piece[3..]);
            out.push_str(&format!("<{before}\\x{:02X}{after}", piece.as_bytes()[2]));
        } else {
            out.extend(["\\x3C", piece]);
        }
    }
    out
}

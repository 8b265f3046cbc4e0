//! Steps through JavaScript near a known landmark, whether or not it is minified.

use memchr::memmem;

use super::Id;

/// More than any list of chunks needs. It keeps the work at each landmark constant.
const FARTHEST: usize = 64 << 10;
/// How many of a landmark's occurrences are tried.
pub(super) const MOST_TRIES: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    pub fn at(text: &'a [u8], start: usize) -> Self {
        Self(&text[start..text.len().min(start + FARTHEST)])
    }

    /// The next byte that is neither a space nor in a comment.
    pub fn peek(&mut self) -> Option<u8> {
        self.0 = skip_comments(self.0);
        self.0.first().copied()
    }

    pub fn eat(&mut self, token: &str) -> Option<()> {
        self.peek();
        self.0 = self.0.strip_prefix(token.as_bytes())?;
        Some(())
    }

    /// Moves only if all the tokens follow.
    pub fn eat_all(&mut self, tokens: &[&str]) -> Option<()> {
        let mut ahead = *self;
        tokens.iter().try_for_each(|token| ahead.eat(token))?;
        *self = ahead;
        Some(())
    }

    pub fn word(&mut self) -> Option<&'a str> {
        self.peek();
        let (word, rest) = self.0.split_at(self.0.iter().take_while(|&&b| is_in_word(b)).count());
        self.0 = rest;
        str::from_utf8(word).ok().filter(|word| !word.is_empty())
    }

    pub fn string(&mut self) -> Option<&'a str> {
        let quote = self.peek().filter(|byte| b"\"'`".contains(byte))?;
        let end = 1 + memchr::memchr(quote, &self.0[1..])?;
        let text = str::from_utf8(&self.0[1..end]).ok();
        self.0 = &self.0[end + 1..];
        text
    }

    /// A number or a string. Minifiers write 1000 as `1e3`.
    pub fn id(&mut self) -> Option<Id> {
        if !self.peek()?.is_ascii_digit() {
            return self.string().map(Id::from);
        }
        Some(self.word()?.parse::<f64>().ok()?.to_string().into())
    }

    /// `[1, "a"]`
    pub fn ids(&mut self) -> Option<Vec<Id>> {
        self.eat("[")?;
        let mut ids = Vec::new();
        while self.eat("]").is_none() {
            ids.push(self.id()?);
            self.eat(",");
        }
        Some(ids)
    }

    /// `[module, ids...], [module, ids...]`, as webpack 4 and early 5 defer entries. Gives the ids.
    pub fn deferred(&mut self) -> Option<Vec<Id>> {
        let mut waits = Vec::new();
        loop {
            waits.extend(self.ids()?.into_iter().skip(1));
            let mut ahead = *self;
            if ahead.eat(",").is_none() || ahead.peek() != Some(b'[') {
                return Some(waits);
            }
            *self = ahead;
        }
    }

    /// Whether only the ends of calls and functions are left.
    pub fn only_closes(mut self) -> bool {
        while let Some(b')' | b'}' | b'(' | b';' | b',') = self.peek() {
            self.0 = &self.0[1..];
        }
        self.0.is_empty()
    }
}

pub(super) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

pub(super) fn has(text: &[u8], word: &str) -> bool {
    memmem::find(text, word.as_bytes()).is_some()
}

/// The last `length` bytes, or all.
pub(super) fn last(text: &[u8], length: usize) -> &[u8] {
    &text[text.len().saturating_sub(length)..]
}

/// The name in the `.name` or `["name"]` that ends the text.
pub(super) fn property_at_end(text: &[u8]) -> Option<&str> {
    let name = match last(text, 256).trim_ascii_end() {
        [before @ .., quote @ (b'"' | b'\'' | b'`'), b']'] => {
            before.rsplit(|b| b == quote).next()?
        }
        text => {
            let name = text.rsplit(|&byte| !is_in_word(byte)).next()?;
            text.strip_suffix(name)?.ends_with(b".").then_some(name)?
        }
    };
    str::from_utf8(name).ok().filter(|name| !name.is_empty())
}

/// The name in the `.name ||` or `.name =` that ends the text, as before an empty array.
pub(super) fn global_before_array(text: &[u8]) -> Option<&str> {
    let text = text.trim_ascii_end();
    property_at_end(text.strip_suffix(b"||").or(text.strip_suffix(b"="))?)
}

fn skip_comments(mut text: &[u8]) -> &[u8] {
    loop {
        text = text.trim_ascii_start();
        let end: &[u8] = match text {
            [b'/', b'*', ..] => b"*/",
            [b'/', b'/', ..] => b"\n",
            _ => return text,
        };
        text = memmem::find(&text[2..], end).map_or(&[], |at| &text[2 + at + end.len()..]);
    }
}

/// Skips a byte-order mark, licence comments and `"use strict"`.
pub(super) fn skip_preamble(text: &[u8]) -> &[u8] {
    let mut cursor = Cursor(text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text));
    while cursor.eat(";").or_else(|| cursor.eat("\"use strict\"")).is_some() {}
    cursor.0
}

/// Drops the comments at the end, such as a source map's.
pub(super) fn skip_footer(mut text: &[u8]) -> &[u8] {
    for _ in 0..MOST_TRIES {
        text = text.trim_ascii_end();
        let line = memchr::memrchr(b'\n', text).map_or(0, |end| end + 1);
        let start = if text.ends_with(b"*/") {
            memmem::rfind(text, b"/*")
        } else if text[line..].starts_with(b"//") {
            Some(line)
        } else {
            // In a string, as in an `eval`, a quote would follow it.
            let map = memmem::rfind(&text[line..], b"//# sourceMappingURL=").map(|at| line + at);
            map.filter(|&at| !text[at..].iter().any(|byte| b"\"'`".contains(byte)))
        };
        let Some(start) = start else { break };
        text = &text[..start];
    }
    text
}

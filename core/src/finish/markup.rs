//! Where one tag, comment or run of raw text ends, by the rules of HTML's tokenizer.
//!
//! Not a parser library, since this runs on every response and must cost far less than rendering.

use std::ops::Range;

use memchr::{memchr, memchr2};

/// The text ended inside the construct. These few bytes stand for it before the next piece.
pub(super) struct Unfinished(pub Vec<u8>);

type End<T = usize> = Result<T, Unfinished>;

/// Longer than the name of any element that matters here.
const LONGEST_NAME: usize = 12;

fn unfinished<T>(parts: &[&[u8]]) -> End<T> {
    Err(Unfinished(parts.concat()))
}

#[inline]
fn skip(html: &[u8], mut at: usize, is_skipped: impl Fn(u8) -> bool) -> usize {
    while at < html.len() && is_skipped(html[at]) {
        at += 1;
    }
    at
}

#[inline]
fn ends_name(byte: u8) -> bool {
    byte <= b'>' && (byte.is_ascii_whitespace() || byte == b'/' || byte == b'>')
}

pub(super) struct Tag {
    pub name: Range<usize>,
    pub end: usize,
    pub is_self_closing: bool,
}

/// The tag whose `<` is at `start`, and whose name begins at `name`.
#[inline(always)]
pub(super) fn tag(html: &[u8], start: usize, name: usize) -> End<Tag> {
    let name = name..skip(html, name, |byte| !ends_name(byte));
    if html.get(name.end) == Some(&b'>') {
        return Ok(Tag { end: name.end + 1, name, is_self_closing: false });
    }
    with_attributes(html, start, name)
}

fn with_attributes(html: &[u8], start: usize, name: Range<usize>) -> End<Tag> {
    let mut at = name.end;
    loop {
        match step(html, at) {
            Step::Attribute { next, .. } => at = next,
            Step::Close(close) => {
                let is_self_closing = close > at && html[close - 1] == b'/';
                return Ok(Tag { name, end: close + 1, is_self_closing });
            }
            Step::Unfinished(state) => {
                let state = if name.end == html.len() { "" } else { state };
                let opening = &html[start..name.end.min(start + LONGEST_NAME)];
                return unfinished(&[opening, state.as_bytes()]);
            }
        }
    }
}

enum Step {
    Attribute {
        name: Range<usize>,
        value: Range<usize>,
        next: usize,
    },
    Close(usize),
    /// With the shortest text that leads to the same place in a tag.
    Unfinished(&'static str),
}

#[inline(always)]
fn step(html: &[u8], at: usize) -> Step {
    let start = skip(html, at, |byte| byte.is_ascii_whitespace() || byte == b'/');
    match html.get(start) {
        Some(b'>') => return Step::Close(start),
        None if start > at && html.ends_with(b"/") => return Step::Unfinished("/"),
        None => return Step::Unfinished(" "),
        Some(_) => {}
    }
    let name = start..skip(html, start + 1, |byte| !ends_name(byte) && byte != b'=');
    let equals = skip(html, name.end, |byte| byte.is_ascii_whitespace());
    match html.get(equals) {
        Some(b'=') => {}
        Some(_) => return Step::Attribute { next: name.end, name, value: 0..0 },
        None => return Step::Unfinished(" a"),
    }
    let start = skip(html, equals + 1, |byte| byte.is_ascii_whitespace());
    match html.get(start) {
        None => Step::Unfinished(" a="),
        Some(&quote @ (b'"' | b'\'')) => match memchr(quote, &html[start + 1..]) {
            Some(length) => {
                let value = start + 1..start + 1 + length;
                Step::Attribute { next: value.end + 1, name, value }
            }
            None => Step::Unfinished(if quote == b'"' { " a=\"" } else { " a='" }),
        },
        Some(_) => match skip(html, start, |byte| !byte.is_ascii_whitespace() && byte != b'>') {
            end if end == html.len() => Step::Unfinished(" a=b"),
            end => Step::Attribute { name, value: start..end, next: end },
        },
    }
}

/// The names and raw values in the text between a tag's name and its end.
pub(super) fn attributes(text: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let Step::Attribute { name, value, next } = step(text, at) else { return None };
        at = next;
        Some((&text[name], &text[value]))
    })
}

/// The comment whose `<!--` is at `start`.
pub(super) fn comment(html: &[u8], start: usize) -> End {
    let comment = &html[start..];
    let is_end =
        |&close: &usize| comment[2..close].ends_with(b"--") || comment[4..close].ends_with(b"--!");
    match memchr::memchr_iter(b'>', comment).find(is_end) {
        Some(close) => Ok(start + close + 1),
        None if comment.len() <= 8 => unfinished(&[comment]),
        None => unfinished(&[b"<!-- ", &comment[comment.len() - 3..]]),
    }
}

/// A doctype, or anything else that runs to the next `>`.
pub(super) fn declaration(html: &[u8], start: usize) -> End {
    match memchr(b'>', &html[start..]) {
        Some(close) => Ok(start + close + 1),
        None => unfinished(&[&html[start..html.len().min(start + LONGEST_NAME)]]),
    }
}

/// Where the end tag of a `<script>`, a `<textarea>` or the like begins.
pub(super) fn raw_text(html: &[u8], content: usize, name: &[u8]) -> End {
    let has_name = |at: usize| {
        let found = html.get(at..=at + name.len()).and_then(<[u8]>::split_last);
        found.is_some_and(|(&next, found)| ends_name(next) && found.eq_ignore_ascii_case(name))
    };
    // In a script, `<!--` and then `<script` make the next `</script` a part of the text.
    const ESCAPES: [&[u8]; 3] = [b"", b"<!-- ", b"<!--<script "];
    let (mut depth, mut settled, mut at) = (0, content, content);
    while let Some(found) = match depth {
        0 => memchr(b'<', &html[at..]),
        _ => memchr2(b'<', b'>', &html[at..]),
    } {
        let found = at + found;
        at = found + 1;
        depth = match (&html[found..], depth) {
            ([b'>', ..], _) if html[..found].ends_with(b"--") => 0,
            ([b'<', b'/', ..], 2) if has_name(found + 2) => 1,
            ([b'<', b'/', ..], _) if has_name(found + 2) && name != b"plaintext" => {
                return Ok(found);
            }
            ([b'<', b'!', b'-', b'-', ..], 0) if name == b"script" => 1,
            ([b'<', ..], 1) if has_name(found + 1) => 2,
            _ => continue,
        };
        settled = at;
    }
    let tail = &html[settled.max(html.len().saturating_sub(LONGEST_NAME))..];
    unfinished(&[b"<", name, b">", ESCAPES[depth], tail])
}

//! A chunk: `(global ||= []).push([[ids], modules, start])`, or `global([ids], modules, start)` in
//! webpack 3.

use memchr::memmem;

use super::cursor::{self, Cursor, MOST_TRIES, has};
use super::{Bundle, Chunk, Ends, Id};

/// Room for a library's wrapper, or for what an error tracker puts first.
const FARTHEST_HEADER: usize = 4096;
const LONGEST_START: usize = 32 << 10;

pub(super) fn read(ends: Ends<'_>) -> Option<Bundle> {
    if let Some((global, ids)) = header(ends.head) {
        let Some(inside) = inside_brackets(ends.tail) else { return Some(Bundle::CutShort) };
        let waits = deferred_start(inside).or_else(|| start_function(inside));
        return Some(Bundle::Chunk(Chunk { global, ids, waits, lazy: None }));
    }
    let (global, ids) = webpack_3_header(ends.head)?;
    let Some(inside) = strip_closers(ends.tail, b";").strip_suffix(b")") else {
        return Some(Bundle::CutShort);
    };
    let starts = last_list(inside.trim_ascii_end()).is_some();
    Some(Bundle::Chunk(Chunk {
        global,
        ids,
        waits: starts.then(Vec::new),
        lazy: Some(lazy_ids(ends)),
    }))
}

fn header(head: &[u8]) -> Option<(String, Vec<Id>)> {
    let start = &head[..head.len().min(FARTHEST_HEADER)];
    let push = memmem::find(start, b").push([[")?;
    let array = strip_closers(&head[..push], b")").strip_suffix(b"[]")?;
    let global = cursor::global_before_array(array)?;
    let mut cursor = Cursor::at(head, push + ").push([".len());
    let ids = cursor.ids()?;
    cursor.eat(",")?;
    Some((global.to_owned(), ids))
}

fn webpack_3_header(head: &[u8]) -> Option<(String, Vec<Id>)> {
    let mut cursor = Cursor::at(head, 0);
    let global = cursor.word()?;
    cursor.eat("(")?;
    let ids = cursor.ids().filter(|ids| !ids.is_empty())?;
    cursor.eat(",")?;
    // Not the function that follows the list in an AMD `define`.
    let has_modules = matches!(cursor.peek(), Some(b'[' | b'{')) || cursor.eat("Array").is_some();
    has_modules.then(|| (global.to_owned(), ids))
}

fn strip_closers<'a>(text: &'a [u8], closers: &[u8]) -> &'a [u8] {
    let is_closer = |byte: &&u8| byte.is_ascii_whitespace() || closers.contains(byte);
    &text[..text.len() - text.iter().rev().take_while(is_closer).count()]
}

/// The text before the `])` that ends the push.
fn inside_brackets(tail: &[u8]) -> Option<&[u8]> {
    let mut text = tail;
    // A library's wrapper closes after it, with comments between.
    for _ in 0..4 {
        text = cursor::skip_footer(strip_closers(text, b";)}"));
    }
    if !tail[text.len()..].contains(&b')') {
        return None;
    }
    Some(strip_closers(text.strip_suffix(b"]")?, b","))
}

/// The text before a final `, [ids]`.
fn last_list(text: &[u8]) -> Option<&[u8]> {
    let open = memchr::memrchr(b'[', text)?;
    let mut cursor = Cursor::at(text, open);
    cursor.ids()?;
    if cursor.peek().is_some() {
        return None;
    }
    text[..open].trim_ascii_end().strip_suffix(b",")
}

/// webpack 4 and early 5: `, [[module, ids...]]`, which a list of chunks to prefetch may follow.
fn deferred_start(inside: &[u8]) -> Option<Vec<Id>> {
    let text = cursor::last(last_list(inside).unwrap_or(inside), LONGEST_START);
    memmem::rfind_iter(text, b"[[").take(MOST_TRIES).find_map(|open| {
        let mut cursor = Cursor::at(text, open + 1);
        let waits = cursor.deferred()?;
        cursor.eat("]")?;
        (cursor.peek().is_none() && text[..open].trim_ascii_end().ends_with(b",")).then_some(waits)
    })
}

/// webpack 5 and Rspack: a last argument `r => { r.O(0, [ids], ...) }`.
fn start_function(inside: &[u8]) -> Option<Vec<Id>> {
    let text = cursor::last(inside, LONGEST_START);
    let open = opening_brace(text)?;
    // Without one, the last braces are those around the modules, and follow a comma.
    let before = text[..open].trim_ascii_end();
    if !before.ends_with(b"=>") && !before.ends_with(b")") {
        return None;
    }
    let body = &text[open..];
    has(body, "(").then(|| awaited_ids(body, &["0"]))
}

/// Where the braces begin that end the text.
fn opening_brace(text: &[u8]) -> Option<usize> {
    let mut depth = 0;
    for (at, byte) in text.strip_suffix(b"}")?.iter().enumerate().rev() {
        match byte {
            b'}' => depth += 1,
            b'{' if depth == 0 => return Some(at),
            b'{' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The ids in each `.O(first, [ids]`.
pub(super) fn awaited_ids(code: &[u8], first: &[&str]) -> Vec<Id> {
    let lists = memmem::find_iter(code, b".O(").take(MOST_TRIES).filter_map(|call| {
        let mut cursor = Cursor::at(code, call + 3);
        cursor.eat_all(first)?;
        cursor.eat(",")?;
        cursor.ids()
    });
    lists.flatten().collect()
}

/// The ids in each `.e(id)`. Development builds have comments on both sides of the bracket.
pub(super) fn lazy_ids(ends: Ends<'_>) -> Vec<Id> {
    let mut ids = Vec::new();
    for text in [ends.head, ends.tail] {
        ids.extend(memmem::find_iter(text, b".e").filter_map(|call| {
            let mut cursor = Cursor(&text[call + 2..text.len().min(call + 256)]);
            cursor.eat("(")?;
            cursor.id()
        }));
    }
    ids
}

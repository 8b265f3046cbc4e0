//! A runtime: the script that takes over the global to which chunks are pushed.

use memchr::memmem;

use super::chunk::{awaited_ids, lazy_ids};
use super::cursor::{self, Cursor, MOST_TRIES, has};
use super::{Ends, Id, Runtime};

/// Every runtime since webpack 4 keeps the array's own `push` like this.
const LANDMARK: &[u8] = b".push.bind(";
/// How far before the landmark webpack 5 names the global, and lists the installed chunks.
const NEAR: usize = 4 << 10;
const FAR: usize = 16 << 10;

pub(super) fn read(ends: Ends<'_>) -> Option<Runtime> {
    // webpack 4 puts its runtime before the modules, and webpack 5 after them. So these come
    // before any that a bundled library has.
    let mut first = memmem::find_iter(ends.head, LANDMARK).take(MOST_TRIES);
    let mut last = memmem::rfind_iter(ends.tail, LANDMARK).take(MOST_TRIES);
    webpack_3(ends)
        .or_else(|| first.find_map(|landmark| webpack_4(ends, landmark)))
        .or_else(|| last.find_map(|landmark| webpack_5(ends.tail, landmark)))
}

/// Whether the script begins `function(modules) {`, as before webpack 5.
fn takes_modules(head: &[u8]) -> Option<()> {
    let mut cursor = Cursor::at(head, 0);
    cursor.eat("!").or_else(|| cursor.eat("("))?;
    cursor.eat_all(&["function", "("])?;
    cursor.word()?;
    cursor.eat_all(&[")", "{"])
}

/// Whether the script ends by giving its bootstrap no modules.
fn has_no_modules(tail: &[u8]) -> bool {
    [&b"([]);"[..], b"([])", b"({});", b"({})"].iter().any(|end| tail.ends_with(end))
}

/// `var parent = window.global; window.global = function(ids, modules, start) {`
fn webpack_3(ends: Ends<'_>) -> Option<Runtime> {
    takes_modules(ends.head)?;
    let start = &ends.head[..ends.head.len().min(NEAR)];
    let global = memmem::find_iter(start, b"window").find_map(|window| {
        let end = window + memchr::memchr(b';', &start[window..])?;
        let access = str::from_utf8(&start[window..end]).ok()?;
        Cursor::at(ends.head, end + 1).eat_all(&[access, "=", "function"])?;
        cursor::property_at_end(access.as_bytes())
    })?;
    Some(Runtime {
        globals: vec![global.to_owned()],
        is_bare: has_no_modules(ends.tail),
        lazy: Some(lazy_ids(ends)),
        ..Runtime::default()
    })
}

/// The bootstrap ends `array = array.slice(); ...; deferred.push([module, ids...]); check() }`.
fn webpack_4(ends: Ends<'_>, landmark: usize) -> Option<Runtime> {
    let (before, after) = (&ends.head[..landmark], Cursor::at(ends.head, landmark).0);
    let rest = &after[..memchr::memchr(b'}', after)?];
    // A library's wrapper may come first, but not the modules of webpack 5.
    if !has(rest, ".slice()") || takes_modules(ends.head).is_none() && landmark > FAR {
        return None;
    }
    let waits =
        memmem::find(rest, b".push([").and_then(|push| Cursor::at(rest, push + 6).deferred());
    Some(Runtime {
        globals: globals(before)?,
        installed: installed(before).0,
        is_bare: waits.is_none() && has_no_modules(ends.tail),
        waits: waits.unwrap_or_default(),
        ..Runtime::default()
    })
}

fn webpack_5(tail: &[u8], landmark: usize) -> Option<Runtime> {
    let (before, after) = tail.split_at(landmark);
    let globals = globals(before)?;
    let (installed, mut waits) = installed(cursor::last(before, FAR));
    waits.extend(awaited_ids(after, &["void", "0"]));
    waits.extend(awaited_ids(after, &["undefined"]));
    let mut rest = Cursor(&after[LANDMARK.len()..]);
    rest.word()?;
    Some(Runtime {
        globals,
        installed,
        is_bare: rest.only_closes(),
        can_wait: has(before, ".O.j"),
        loads_lazily: has(before, ".f.j"),
        waits,
        lazy: None,
    })
}

/// The properties that are given an empty array shortly before the landmark.
fn globals(before: &[u8]) -> Option<Vec<String>> {
    let text = cursor::last(before, NEAR);
    let arrays = memmem::rfind_iter(text, b"[]").take(MOST_TRIES);
    let names = arrays.filter_map(|array| cursor::global_before_array(&text[..array]));
    // A global is read as well as assigned.
    let is_repeated = |name: &&str| memmem::find_iter(text, name.as_bytes()).nth(1).is_some();
    let names: Vec<_> = names.filter(is_repeated).map(str::to_owned).collect();
    (!names.is_empty()).then_some(names)
}

/// The keys of the last `= {id: 0, ...}`, and the ids of the deferred list that follows it in
/// early webpack 5.
fn installed(text: &[u8]) -> (Vec<Id>, Vec<Id>) {
    let found = memchr::memrchr_iter(b'{', text).find_map(|open| {
        text[..open].trim_ascii_end().strip_suffix(b"=")?;
        let mut cursor = Cursor::at(text, open + 1);
        let mut ids = Vec::new();
        while cursor.eat("}").is_none() {
            ids.push(cursor.id().or_else(|| cursor.word().map(Id::from))?);
            cursor.eat_all(&[":", "0"])?;
            cursor.eat(",");
        }
        (!ids.is_empty()).then(|| (ids, deferred_after(cursor).unwrap_or_default()))
    });
    found.unwrap_or_default()
}

fn deferred_after(mut cursor: Cursor<'_>) -> Option<Vec<Id>> {
    cursor.eat(",").or_else(|| cursor.eat_all(&[";", "var"]))?;
    cursor.word()?;
    cursor.eat_all(&["=", "["])?;
    cursor.deferred()
}

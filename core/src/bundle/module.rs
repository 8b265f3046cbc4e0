//! An ES module, which imports its runtime and its chunks by their paths.

use memchr::memmem;

use super::cursor::{self, Cursor, MOST_TRIES, has};
use super::{Ends, Id, Module};

/// What versions of webpack and Rspack export a chunk's ids as.
const ID_EXPORTS: [&str; 4] = ["ids", "__webpack_ids__", "__webpack_esm_ids__", "__rspack_esm_ids"];
const MOST_IMPORTS: usize = 1000;

pub(super) fn read(ends: Ends<'_>) -> Option<Module> {
    let ids = exported_ids(ends.head);
    let mut imports = Vec::new();
    for path in [ends.head, ends.tail].into_iter().flat_map(static_imports).take(MOST_IMPORTS) {
        if !imports.iter().any(|known| known == path) {
            imports.push(path.to_owned());
        }
    }
    let is_runtime = ["_esm_ids", "typeof import.meta.url", "import(\"./\"", "import(`./`"]
        .iter()
        .any(|sign| has(ends.tail, sign));
    let is_module = ids.is_some() || !imports.is_empty() || is_runtime || ends_in_export(ends.tail);
    is_module.then(|| Module { ids: ids.unwrap_or_default(), imports })
}

fn exported_ids(head: &[u8]) -> Option<Vec<Id>> {
    let mut cursor = Cursor::at(head, 0);
    for _ in 0..4 {
        cursor.eat_all(&["export", "const"]);
        let name = cursor.word()?;
        cursor.eat("=")?;
        if ID_EXPORTS.contains(&name) {
            return cursor.ids();
        }
        cursor.id()?;
        cursor.eat(";").or_else(|| cursor.eat(","))?;
    }
    None
}

/// Each `import ... from "./path"` that begins a statement.
fn static_imports(text: &[u8]) -> impl Iterator<Item = &str> {
    memmem::find_iter(text, b"import").filter_map(|start| {
        if !begins_statement(text, start) {
            return None;
        }
        let mut cursor = Cursor(&text[start + "import".len()..text.len().min(start + 2048)]);
        for _ in 0..MOST_TRIES {
            if let Some(path) = cursor.string() {
                return path.starts_with(['.', '/']).then_some(path);
            }
            let mut punctuation = ["*", "{", "}", ","].into_iter();
            punctuation.find_map(|mark| cursor.eat(mark)).or_else(|| cursor.word().map(drop))?;
        }
        None
    })
}

fn ends_in_export(tail: &[u8]) -> bool {
    let text = cursor::last(tail, 4096);
    memmem::rfind(text, b"export").is_some_and(|start| {
        let mut cursor = Cursor::at(text, start + "export".len());
        let end = if cursor.eat("default").is_some() {
            cursor.word().map(|_| cursor.0)
        } else {
            cursor.eat("{").and_then(|()| Some(&cursor.0[memchr::memchr(b'}', cursor.0)? + 1..]))
        };
        begins_statement(text, start) && matches!(end.map(<[u8]>::trim_ascii), Some(b"" | b";"))
    })
}

/// A development build begins each line with a comment.
fn begins_statement(text: &[u8], start: usize) -> bool {
    matches!(text[..start], [] | [.., b';' | b'}' | b'\n'] | [.., b'*', b'/', b' '])
}

//! The entry lists that many formats share.

use super::{Draft, FileId};
use crate::decode::Node;
use crate::url::Kind;

/// webpack's name for an entry that was given none.
pub(super) const DEFAULT_ENTRY: &str = "main";

/// Reads `entrypoints`: one unnamed list, or a map of entries.
pub(super) fn add_entrypoints<'a>(draft: &mut Draft<'a>, entrypoints: &'a Node<'a>) {
    if entrypoints.is_list() {
        add_entry(draft, DEFAULT_ENTRY, entrypoints);
    }
    for (name, entry) in entrypoints.members() {
        add_entry(draft, name, entry);
    }
}

/// Reads a mixed list, `{js, css}`, or either of them under `assets`.
pub(super) fn add_entry<'a>(draft: &mut Draft<'a>, name: &'a str, entry: &'a Node<'a>) {
    let lists = match entry.get("assets") {
        Node::Null => entry,
        assets => assets,
    };
    let files = match lists {
        Node::Map(_) => lists
            .members()
            .flat_map(|(extension, list)| add_typed_list(draft, name, extension, list))
            .collect(),
        Node::List(_) | Node::Text(_) => {
            lists.items().iter().filter_map(|item| draft.add_value(name, item)).collect()
        }
        other => return draft.skip(name, other),
    };
    draft.entries.push((name, files));
}

/// Reads a list of scripts or styles. Other lists are source maps and hints, which a page does not load.
pub(super) fn add_typed_list<'a>(
    draft: &mut Draft<'a>,
    owner: &str,
    extension: &str,
    list: &'a Node<'a>,
) -> Vec<FileId> {
    let kind = Kind::of_extension(extension);
    if kind == Kind::Other {
        return Vec::new();
    }
    let files: Vec<_> =
        list.items().iter().filter_map(|item| draft.add_value(owner, item)).collect();
    for &file in &files {
        draft.file_mut(file).kind = Some(kind);
    }
    files
}

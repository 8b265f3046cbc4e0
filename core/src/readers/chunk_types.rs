//! Chunk, then type: `{"app": {"js": ..., "css": ...}}` gives the asset `app.js`.

use foldhash::HashSet;

use super::{Chunking, Draft, FileId, Input, Reader, entry_lists};
use crate::decode::Node;
use crate::error::Result;
use crate::url::{self, Kind};

pub(super) static ASSETS_WEBPACK_PLUGIN: Reader = Reader {
    name: "assets-webpack-plugin",
    detect: |input| has_only_chunks(input, is_chunk),
    read: read_assets_plugin,
};

pub(super) static FILE_LIST: Reader = Reader {
    name: "file-list",
    detect: |input| has_only_chunks(input, |chunk| is_file_of(chunk.get("source"), Kind::Script)),
    read: read_file_list,
};

pub(super) fn is_chunk(value: &Node<'_>) -> bool {
    let holds = |key, kind| value.get(key).is_list() || is_file_of(value.get(key), kind);
    holds("js", Kind::Script)
        || holds("mjs", Kind::Script)
        || holds("css", Kind::Style)
        || is_file_of(value.get("source"), Kind::Script)
}

fn is_file_of(value: &Node<'_>, kind: Kind) -> bool {
    value.text().is_some_and(|value| Kind::of(value) == kind)
}

/// Chunks beside plain assets belong to a flat map.
fn has_only_chunks(input: &Input<'_>, is_chunk: impl Fn(&Node<'_>) -> bool) -> bool {
    let is_plain_asset = |(name, value): (&str, &Node<'_>)| {
        url::extension(name).is_some() && super::draft::location(value).is_some()
    };
    !input.root.members().any(is_plain_asset)
        && input.root.members().any(|(_, value)| is_chunk(value))
}

fn read_assets_plugin<'a>(input: &Input<'a>, draft: &mut Draft<'a>) -> Result<()> {
    draft.chunking = Chunking::Webpack;
    let states_entries = keys_are_entrypoints(input);
    for (name, chunk) in input.root.members() {
        let digests: foldhash::HashMap<_, _> = chunk
            .members()
            .filter_map(|(key, digest)| Some((key.strip_suffix("Integrity")?, digest.text()?)))
            .collect();
        let mut loaded = Vec::new();
        for (extension, list) in chunk.members() {
            let mut files = add_files_of_type(draft, name, extension, list);
            // A list has one digest, which belongs to its first file.
            if let Some(&first) = files.first() {
                draft.file_mut(first).integrity =
                    digests.get(extension).copied().unwrap_or_default();
            }
            if Kind::of_extension(extension) != Kind::Other {
                files.retain(|&file| !url::is_by_product(&draft.file(file).value));
                loaded.extend(&files);
            }
            if !states_entries || files.len() == 1 {
                draft.name_chunk_files(name, extension, &files);
            }
        }
        let script =
            loaded.iter().copied().find(|&file| draft.file(file).kind == Some(Kind::Script));
        if let (Some(code), Some(script)) = (chunk.get("text").text(), script) {
            draft.inline_runtime = Some((code, script));
        }
        if states_entries && !name.is_empty() && !loaded.is_empty() {
            draft.entries.push((name, loaded));
        }
    }
    Ok(())
}

fn add_files_of_type<'a>(
    draft: &mut Draft<'a>,
    chunk: &str,
    extension: &str,
    list: &'a Node<'a>,
) -> Vec<FileId> {
    if Kind::of_extension(extension) != Kind::Other {
        return entry_lists::add_typed_list(draft, chunk, extension, list);
    }
    // A key is a type only if its value ends that way. The rest are digests, hints and metadata.
    let files = list
        .items()
        .iter()
        .filter_map(Node::text)
        .filter(|value| url::extension(value) == Some(extension));
    files.map(|value| draft.add_file(value, None)).collect()
}

/// With `entrypoints: true` the keys are entries. That shows as several scripts under one name,
/// or one file under several.
fn keys_are_entrypoints(input: &Input<'_>) -> bool {
    let mut seen = HashSet::default();
    input.root.members().filter(|(name, _)| !name.is_empty()).any(|(_, chunk)| {
        let files = |extension| {
            chunk
                .get(extension)
                .items()
                .iter()
                .filter_map(Node::text)
                .filter(|file| !url::is_by_product(file))
        };
        files("js").count() > 1 || files("js").chain(files("css")).any(|file| !seen.insert(file))
    })
}

fn read_file_list<'a>(input: &Input<'a>, draft: &mut Draft<'a>) -> Result<()> {
    draft.chunking = Chunking::Webpack;
    for (name, chunk) in input.root.members() {
        for (key, extension) in
            [("source", "js"), ("css", "css"), ("sourceMap", "js.map"), ("cssMap", "css.map")]
        {
            let files: Vec<_> = chunk
                .get(key)
                .items()
                .iter()
                .filter_map(|item| draft.add_value(name, item))
                .collect();
            draft.name_chunk_files(name, extension, &files);
        }
        if let Some(priority) = chunk.get("priority").number() {
            draft.priorities.push((name.to_owned(), priority));
        }
    }
    Ok(())
}

//! Vite: chunks keyed by source path, with their imports.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt};

use super::vite_legacy::Legacy;
use super::{Draft, FileId, ImportGraph, Input, Reader};
use crate::decode::Node;
use crate::error::{Result, quoted};
use crate::url::{self, Kind};

pub(crate) static VITE: Reader = Reader {
    name: "vite",
    detect: |input| {
        input.root.members().any(|(key, chunk)| {
            is_chunk(chunk) && (url::extension(key).is_some() || !input.has_file_keys())
        })
    },
    read,
};

/// With `cssCodeSplit: false`, no chunk refers to the stylesheet under this key.
const GLOBAL_STYLE_KEY: &str = "style.css";

pub(super) fn is_chunk(value: &Node<'_>) -> bool {
    value.get("file").text().is_some()
}

fn read<'a>(input: &Input<'a>, draft: &mut Draft<'a>) -> Result<()> {
    draft.scripts_are_modules = true;
    draft.styles_use_cors = true;
    draft.reserve(input.root.members().len());
    let mut chunks = Vec::new();
    let mut by_key = HashMap::with_capacity(input.root.members().len());
    for (key, chunk) in input.root.members() {
        if let Some(value) = chunk.get("file").text() {
            let file = draft.add_file(value, chunk.get("integrity").text());
            by_key.insert(key, file);
            chunks.push((key, chunk, file));
        } else if url::extension(key).is_some() {
            draft.skip(key, chunk.get("file"));
        }
    }

    let legacy = Legacy::find(&chunks, &by_key);
    let mut graph = ImportGraph { polyfills: legacy.modern_polyfills, ..ImportGraph::default() };
    let mut stubs = Vec::new();
    for &(key, chunk, file) in &chunks {
        let mut needs = imports(draft, key, chunk, &by_key);
        let styles = add_styles(draft, key, chunk);
        needs.extend(&styles);
        graph.needs.push(needs.into());
        // No page loads these, but a deploy is not complete without them.
        for asset in chunk.get("assets").items() {
            draft.add_value(key, asset);
        }

        let mut named = file;
        if is_stub(key, chunk)
            && let Some((&own, imported)) = styles.split_last()
        {
            named = own;
            stubs.push((own, imported.into()));
        }
        draft.names.push((Cow::Borrowed(key), named));
        if legacy.is_twin(key, chunk, &by_key) {
            draft.file_mut(file).is_classic = true;
        // A repeated key counts once, as its last.
        } else if chunk.get("isEntry").is_true() && by_key[key] == file {
            let name = chunk.get("name").text().unwrap_or_else(|| stem(key));
            graph.entries.push((key.to_owned(), name.to_owned(), named));
        }
    }
    for (style, imported) in stubs {
        graph.needs.resize(draft.files.len(), Box::default());
        graph.needs[style as usize] = imported;
    }
    let splits_css = chunks.iter().any(|(_, chunk, _)| !chunk.get("css").items().is_empty());
    if !splits_css && !input.root.get(GLOBAL_STYLE_KEY).get("isEntry").is_true() {
        graph.global_style = by_key.get(GLOBAL_STYLE_KEY).copied();
    }
    draft.graph = Some(graph);
    Ok(())
}

fn imports(
    draft: &mut Draft<'_>,
    key: &str,
    chunk: &Node<'_>,
    by_key: &HashMap<&str, FileId>,
) -> Vec<FileId> {
    let mut files = Vec::new();
    for import in chunk.get("imports").items().iter().filter_map(Node::text) {
        match by_key.get(import) {
            Some(&imported) => files.push(imported),
            None => draft.warnings.add(format!(
                "{} imports {}, which the manifest lacks",
                quoted(key),
                quoted(import)
            )),
        }
    }
    files
}

/// vite-plugin-sri-gen gives their digests in a list of the same order.
fn add_styles<'a>(draft: &mut Draft<'a>, key: &str, chunk: &'a Node<'a>) -> Vec<FileId> {
    let mut digests = chunk.get("cssIntegrity").items().iter().map(Node::text);
    let mut files = Vec::new();
    for style in chunk.get("css").items() {
        let (file, digest) = (draft.add_value(key, style), digests.next().flatten());
        if let (Some(file), Some(digest)) = (file, digest) {
            draft.file_mut(file).integrity = digest;
        }
        files.extend(file);
    }
    files
}

/// A stylesheet that is imported somewhere too gets an empty script as its `file`.
fn is_stub(key: &str, chunk: &Node<'_>) -> bool {
    url::extension(key).map(Kind::of_source_extension) == Some(Kind::Style)
        && chunk.get("file").text().map(Kind::of) == Some(Kind::Script)
}

/// The name that Vite gives an entry, for the versions that do not write it.
fn stem(key: &str) -> &str {
    let file = url::last_segment(key);
    file.rsplit_once('.').map_or(file, |(stem, _)| stem)
}

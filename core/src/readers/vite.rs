//! Vite: chunks keyed by source path, with their imports.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt};

use super::{Draft, FileId, ImportGraph, Input, Reader};
use crate::decode::Node;
use crate::error::{Result, quoted};
use crate::url;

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
    draft.reserve(input.root.members().len());
    let mut chunks = Vec::new();
    let mut by_key = HashMap::with_capacity(input.root.members().len());
    for (key, chunk) in input.root.members() {
        if let Some(value) = chunk.get("file").text() {
            let file = draft.add_file(value, chunk.get("integrity").text());
            draft.names.push((Cow::Borrowed(key), file));
            by_key.insert(key, file);
            chunks.push((key, chunk, file));
        } else if url::extension(key).is_some() {
            draft.skip(key, chunk.get("file"));
        }
    }

    let mut graph = ImportGraph::default();
    let mut splits_css = false;
    for &(key, chunk, file) in &chunks {
        let mut needs: Vec<FileId> = Vec::new();
        for import in chunk.get("imports").items().iter().filter_map(Node::text) {
            match by_key.get(import) {
                Some(&imported) => needs.push(imported),
                None => draft.warnings.add(format!(
                    "{} imports {}, which the manifest lacks",
                    quoted(key),
                    quoted(import)
                )),
            }
        }
        let styles = chunk.get("css").items();
        splits_css |= !styles.is_empty();
        needs.extend(styles.iter().filter_map(|style| draft.add_value(key, style)));
        graph.needs.push(needs.into());
        // No page loads these, but a deploy is not complete without them.
        for asset in chunk.get("assets").items() {
            draft.add_value(key, asset);
        }
        // A repeated key counts once, as its last.
        if chunk.get("isEntry").is_true() && by_key[key] == file {
            let name = chunk.get("name").text().unwrap_or_else(|| stem(key));
            graph.entries.push((key.to_owned(), name.to_owned(), file));
        }
    }
    if !splits_css && !input.root.get(GLOBAL_STYLE_KEY).get("isEntry").is_true() {
        graph.global_style = by_key.get(GLOBAL_STYLE_KEY).copied();
    }
    draft.graph = Some(graph);
    Ok(())
}

/// The name that Vite gives an entry, for the versions that do not write it.
fn stem(key: &str) -> &str {
    let file = url::last_segment(key);
    file.rsplit_once('.').map_or(file, |(stem, _)| stem)
}

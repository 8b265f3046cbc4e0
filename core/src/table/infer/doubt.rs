//! Scripts that entries may need, and that no naming convention ties to them.

use super::by_bundles::Build;
use super::chunks::{Chunks, is_loadable, stem};
use super::role::Role;
use crate::error::quoted;
use crate::readers::{Chunking, FileId};
use crate::table::Table;
use crate::url::{self, Kind};

/// What webpack's manual and Vue CLI call chunks that some entries need and others do not.
const SHARED: [&str; 3] = ["commons", "chunk-common", "chunk-vendors"];

fn scripts(table: &Table) -> impl Iterator<Item = (&str, FileId)> {
    let is_script = |file| table.files.kind(file) == Kind::Script;
    table.names().filter(move |&(name, file)| is_script(file) && is_loadable(table, name, file))
}

fn refusal(what: &str, name: &str) -> String {
    format!(
        "the manifest does not say which entries need {what} {}, so any list would be a guess. Declare the entry's files with the entries option",
        quoted(name)
    )
}

/// A script on another host than the rest, of which the bundles say nothing either.
pub(super) fn external(table: &Table, chunking: Chunking) -> Option<String> {
    let origin = |file| table.files.remote_origin(file);
    let home = scripts(table).map(|(_, file)| origin(file)).min()?;
    let (name, _) = scripts(table).find(|&(_, file)| origin(file) != home)?;
    (chunking == Chunking::Webpack).then(|| refusal("the external script", name))
}

/// A chunk whose name shows that it is shared, but not by whom.
pub(super) fn shared(table: &Table, chunks: &Chunks, chunking: Chunking) -> Option<String> {
    let splits_runtime = chunks.all.iter().any(|chunk| chunk.is_runtime());
    let names_vendor = chunks.all.iter().any(|chunk| chunk.role == Role::Vendor);
    let looks_shared = |leaf: &str| {
        let served = leaf.strip_prefix("vendors-").or(leaf.strip_prefix("vendor-"));
        SHARED.contains(&leaf)
            || served.is_some_and(|entry| !chunks.with_leaf(entry).is_empty())
            // In a build that splits nothing off, this is more often an entry of its own.
            || leaf == "common" && splits_runtime
    };
    scripts(table).find_map(|(name, file)| {
        let leaf = url::last_segment(name);
        let is_numbered = leaf.split(['.', '-']).next().is_some_and(|id| id.parse::<u32>().is_ok());
        let is_unnamed = is_numbered && table.files.url(file).ends_with(leaf);
        let what = match chunking {
            Chunking::Mix if splits_runtime && leaf.starts_with("vendor-") => "the extracted chunk",
            Chunking::Mix | Chunking::WholeFiles => return None,
            _ if is_unnamed && splits_runtime && !names_vendor => "the unnamed chunk",
            _ if leaf.starts_with("vendors-node_modules") => "the unnamed chunk",
            _ if looks_shared(stem(leaf)) => "the shared chunk",
            _ => return None,
        };
        Some(refusal(what, name))
    })
}

/// The files that are taken for entries or lazy chunks, though an entry may need one.
pub(super) fn unplaced(build: Build<'_>) -> Vec<String> {
    let Build { table, chunks, links, .. } = build;
    let has_no_role = |file| chunks.of_file(file).is_some_and(|chunk| chunk.role == Role::Other);
    let mut files: Vec<_> = scripts(table).filter(|&(_, file)| has_no_role(file)).collect();
    // One alone is the entry.
    if files.len() == 1 {
        files.clear();
    }
    files.retain(|&(_, file)| !build.places(file));
    if links.has_style_chunks && links.lone_styles.len() > 1 && build.chunking != Chunking::Mix {
        let is_lone = |file| chunks.of_file(file).is_some_and(|chunk| !chunk.has(Kind::Script));
        files.extend(table.names().filter(|&(_, file)| is_lone(file)));
    }
    files.into_iter().map(|(name, _)| name.to_owned()).collect()
}

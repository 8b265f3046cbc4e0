//! The `importmap.json` of Vite's `build.chunkImportMap`. Chunks then import each other by ids
//! that only this map resolves.

use foldhash::HashMap;

use super::{ChunkAlias, Draft, FileId};
use crate::decode::Node;
use crate::url;

pub(crate) const FILE_NAME: &str = "importmap.json";

/// Gives `None` for a map that has nothing to do with the manifest, and otherwise whether the two
/// are of one build.
pub(crate) fn add(draft: &mut Draft<'_>, map: &Node<'_>) -> Option<bool> {
    let by_file_name: HashMap<_, FileId> =
        (0..).zip(&draft.files).map(|(id, file)| (url::last_segment(&file.value), id)).collect();
    let (mut aliases, mut is_same_build, mut has_chunk_ids) = (Vec::new(), true, false);
    for (id, target) in map.get("imports").members() {
        let target = target.text()?;
        // Both are in the same folder, under whatever `base` Vite was given.
        let (id_name, target_name) = (url::last_segment(id), url::last_segment(target));
        if id.strip_suffix(id_name) != target.strip_suffix(target_name) {
            return None;
        }
        has_chunk_ids = true;
        match by_file_name.get(target_name) {
            Some(&file) => aliases.push(ChunkAlias { file_name: id_name.to_owned(), file }),
            None => is_same_build = false,
        }
    }
    if !is_same_build {
        draft.warnings.add(format!(
            "{FILE_NAME} names files that the manifest lacks, so the two may be from different builds"
        ));
    }
    draft.chunk_aliases = aliases;
    has_chunk_ids.then_some(is_same_build)
}

//! The folders in which a change to a source can happen.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Folders, not files, since a file's watch ends when it is renamed over.
pub(super) fn around(paths: &BTreeSet<PathBuf>) -> BTreeSet<PathBuf> {
    let mut folders = Vec::new();
    for path in paths {
        folders.extend(path.ancestors().skip(1).find(|folder| folder.is_dir()).map(Path::to_owned));
    }
    // A symlink is swapped in the folder that holds it, and its target is rewritten in another.
    let steps: BTreeSet<&Path> = paths.iter().flat_map(|path| path.ancestors()).collect();
    for link in steps.into_iter().filter(|step| step.is_symlink()) {
        folders.extend(link.parent().map(Path::to_owned));
        let target = link.canonicalize().ok().filter(|target| target.is_file());
        folders.extend(target.and_then(|target| target.parent().map(Path::to_owned)));
    }
    folders.into_iter().filter_map(|folder| folder.canonicalize().ok()).collect()
}

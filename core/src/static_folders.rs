//! Works out a build's URL from the folder that an application serves it from.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, percent_encode};

const UNSAFE_IN_SEGMENT: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'%').add(b'<').add(b'>').add(b'?').add(b'\\');

/// The folder that the bundler wrote to.
pub(crate) fn build_folder(manifest: &Path) -> &Path {
    let folder = manifest.parent().unwrap_or(manifest);
    folder.parent().filter(|_| folder.ends_with(".vite")).unwrap_or(folder)
}

/// The URL of the manifest's build, by the innermost of the folders that holds it.
pub(crate) fn build_url(manifest: &Path, folders: &BTreeMap<PathBuf, String>) -> Option<String> {
    let build = build_folder(manifest);
    // As written first, since a symlink inside a static folder is served under its own name.
    [without_dots, real].into_iter().find_map(|spell| {
        let inside = folders.iter().filter_map(|(folder, url)| {
            Some((spell(build)?.strip_prefix(spell(folder)?).ok()?.to_owned(), url))
        });
        let (steps, url) = inside.min_by_key(|(steps, _)| steps.components().count())?;
        let segments = steps
            .iter()
            .map(|step| format!("{}/", percent_encode(step.as_encoded_bytes(), UNSAFE_IN_SEGMENT)));
        Some(format!("{}/{}", url.trim_end_matches('/'), segments.collect::<String>()))
    })
}

fn without_dots(path: &Path) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for step in path.components() {
        if step == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(step);
        }
    }
    Some(plain)
}

fn real(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}

//! Works out a build's URL from the folder that an application serves it from.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, percent_encode};

use crate::options::Options;

const UNSAFE_IN_SEGMENT: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'%').add(b'<').add(b'>').add(b'?').add(b'\\');

/// The folder that the bundler wrote to.
pub(crate) fn build_folder(manifest: &Path) -> &Path {
    let mut folders = manifest.ancestors().skip(1);
    folders.find(|folder| !folder.ends_with(".vite")).unwrap_or(manifest)
}

/// The URL of the manifest's build, by the innermost of the folders that holds it.
pub(crate) fn build_url(manifest: &Path, options: &Options) -> Option<String> {
    let (build, folders) = (build_folder(manifest), &options.static_folders);
    let real =
        |path: &Path| options.confinement.permit(path).and_then(|()| path.canonicalize()).ok();
    // As written first, since a symlink inside a static folder is served under its own name.
    url_of(build, folders, |path| Some(without_dots(path))).or_else(|| url_of(build, folders, real))
}

/// Compares the paths as `spell` gives them.
fn url_of(
    build: &Path,
    folders: &BTreeMap<PathBuf, String>,
    spell: impl Fn(&Path) -> Option<PathBuf>,
) -> Option<String> {
    let build = spell(build)?;
    let holders = folders
        .iter()
        .filter_map(|(folder, url)| Some((build.strip_prefix(spell(folder)?).ok()?, url)));
    let (steps, folder_url) = holders.min_by_key(|(steps, _)| steps.components().count())?;
    let mut url = format!("{}/", folder_url.trim_end_matches('/'));
    for step in steps {
        url.extend(percent_encode(step.as_encoded_bytes(), UNSAFE_IN_SEGMENT));
        url.push('/');
    }
    Some(url)
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for step in path.components() {
        if step == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(step);
        }
    }
    plain
}

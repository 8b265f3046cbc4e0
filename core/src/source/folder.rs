//! Chooses among the manifests in a folder.

use std::path::{Path, PathBuf};

use super::disk::Disk;
use super::load::{Loaded, load_file};
use super::probe::Probe;
use super::stamp::Stamp;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::readers::MIX_FILE_NAME;

/// What a folder is searched for, before Sprockets' random names.
const SPECIFIC_NAMES: [&str; 15] = [
    MIX_FILE_NAME,
    ".vite/manifest.json",
    "asset-manifest.json",
    "entrypoints.json",
    "assets-manifest.json",
    "webpack-assets.json",
    "webpack-stats.json",
    "cache_manifest.json",
    "staticfiles.json",
    ".manifest.json",
    "rev-manifest.json",
    ".assets-manifest.json",
    "import-map.json",
    "importmap.json",
    "files.json",
];
/// Searched last, since a web-app manifest often has the first of these names.
const GENERIC_NAMES: [&str; 6] = [
    "manifest.json",
    "manifest.yml",
    "manifest.yaml",
    ".vite/entrypoints.json",
    "loadable-stats.json",
    "metafile.json",
];

/// The manifests that were in a folder when one of them was chosen.
#[derive(Default, PartialEq)]
pub(super) struct Bystanders {
    folder: Option<(u64, u64)>,
    files: Vec<(PathBuf, Stamp)>,
}

impl Bystanders {
    fn of(folder: &Path, sprockets: Vec<PathBuf>, disk: Disk<'_>) -> Self {
        let stamp = |path: &Path| disk.stamp(path).ok().flatten();
        let named = SPECIFIC_NAMES.iter().chain(&GENERIC_NAMES).map(|name| folder.join(name));
        let files = named.chain(sprockets).filter_map(|path| stamp(&path).map(|seen| (path, seen)));
        Self { folder: stamp(folder).map(|stamp| stamp.identity), files: files.collect() }
    }

    pub fn has_name(&self, path: &Path) -> bool {
        self.stamp(path).is_some()
    }

    /// Whether `later` saw the same folder, and the same version of the file in it.
    pub fn has_unchanged(&self, path: &Path, later: &Self) -> bool {
        self.has_name(path) && self.folder == later.folder && self.stamp(path) == later.stamp(path)
    }

    fn stamp(&self, path: &Path) -> Option<&Stamp> {
        self.files.iter().find(|(known, _)| known == path).map(|(_, stamp)| stamp)
    }
}

pub(super) fn search(folder: &Path, options: &Options, probe: &mut Probe) -> Result<Loaded> {
    let disk = Disk(&options.confinement);
    let mut found = first_of(&SPECIFIC_NAMES, folder, options, probe)?;
    // Vite's import map is only a part of the manifest beside it.
    if let Some(map) = &found
        && map.paths[0].ends_with("importmap.json")
        && let Ok(Some(whole)) = load_file(&folder.join("manifest.json"), options, probe)
        && whole.paths.contains(&map.paths[0])
    {
        found = Some(whole);
    }
    let sprockets = match found {
        Some(_) => disk.sprockets_manifests(folder).unwrap_or_default(),
        None => probe.sprockets_manifests(disk, folder)?,
    };
    if found.is_none() {
        found = newest_sprockets_build(&sprockets, options, probe)?;
    }
    if found.is_none() {
        found = first_of(&GENERIC_NAMES, folder, options, probe)?;
    }
    let Some(loaded) = found else {
        let tried = [&SPECIFIC_NAMES[..], &[".sprockets-manifest-*.json"], &GENERIC_NAMES].concat();
        let cause = format!(
            "no manifest was found in this folder; tried {}. Run the front-end build, or pass the manifest's path",
            tried.join(", ")
        );
        return Err(Error::new(ErrorKind::ManifestNotFound, cause).in_file(folder));
    };
    Ok(Loaded { bystanders: Bystanders::of(folder, sprockets, disk), ..loaded })
}

fn first_of(
    names: &[&str],
    folder: &Path,
    options: &Options,
    probe: &mut Probe,
) -> Result<Option<Loaded>> {
    for name in names {
        if let Some(loaded) = load_file(&folder.join(name), options, probe)? {
            return Ok(Some(loaded));
        }
    }
    Ok(None)
}

/// Copying changes file times, so the times recorded inside decide, then file times, then names.
fn newest_sprockets_build(
    paths: &[PathBuf],
    options: &Options,
    probe: &mut Probe,
) -> Result<Option<Loaded>> {
    let mut by_age = Vec::new();
    for path in paths {
        let stamp = probe.stat(Disk(&options.confinement), path)?;
        by_age.push((stamp.map(|stamp| stamp.modified), path));
    }
    by_age.sort();
    let mut newest: Option<Loaded> = None;
    for (rank, (_, path)) in by_age.iter().rev().enumerate() {
        let build = match load_file(path, options, probe) {
            Ok(Some(build)) => build,
            // The file written last may be the current build, half-written. No other may win.
            Err(error) if rank == 0 => return Err(error),
            _ => continue,
        };
        if newest.as_ref().is_none_or(|best| build.table.built_at > best.table.built_at) {
            newest = Some(build);
        }
    }
    if let Some(newest) = &mut newest
        && paths.len() > 1
    {
        newest.notes.push(format!(
            "the folder holds {} Sprockets manifests, and this is the newest build. Delete the stale ones",
            paths.len()
        ));
    }
    Ok(newest)
}

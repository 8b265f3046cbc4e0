//! Finds a source's manifest and reads it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::probe::Probe;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::parse::parse;
use crate::readers::MIX_FILE_NAME;
use crate::table::Table;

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
const GENERIC_NAMES: [&str; 3] = ["manifest.json", "manifest.yml", "manifest.yaml"];

#[derive(Clone)]
pub(super) struct Loaded {
    pub table: Arc<Table>,
    /// The manifest, then the file beside it that was read with it.
    pub paths: Vec<PathBuf>,
    /// The latest modification time among them.
    pub modified: (i64, i64),
    pub may_be_unfinished: bool,
    pub notes: Vec<String>,
}

pub(super) fn load(path: &Path, options: &Options, probe: &mut Probe) -> Result<Loaded> {
    match probe.stat(path)? {
        Some(stamp) if stamp.is_folder => search(path, options, probe),
        _ => load_file(path, options, probe)?.ok_or_else(|| not_found(path)),
    }
}

pub(super) fn not_found(path: &Path) -> Error {
    Error::new(
        ErrorKind::ManifestNotFound,
        "no manifest was found at this path. Run the front-end build, or correct the path",
    )
    .in_file(path)
}

fn load_file(path: &Path, options: &Options, probe: &mut Probe) -> Result<Option<Loaded>> {
    let Some((bytes, stamp)) = probe.read(path)? else { return Ok(None) };
    let mut modified = stamp.modified;
    let mut read_neighbour = |name: &str| {
        let Some((bytes, stamp)) = probe.read(&path.with_file_name(name))? else { return Ok(None) };
        modified = modified.max(stamp.modified);
        Ok(Some(bytes))
    };
    let parsed =
        parse(&bytes, path, options, &mut read_neighbour).map_err(|error| error.in_file(path))?;
    Ok(Some(Loaded {
        table: Arc::new(parsed.table),
        paths: [path.to_owned()]
            .into_iter()
            .chain(parsed.companion.map(|name| path.with_file_name(name)))
            .collect(),
        modified,
        may_be_unfinished: parsed.may_be_unfinished,
        notes: Vec::new(),
    }))
}

fn search(folder: &Path, options: &Options, probe: &mut Probe) -> Result<Loaded> {
    let first_of = |names: &[&str], probe: &mut Probe| {
        names.iter().find_map(|name| load_file(&folder.join(name), options, probe).transpose())
    };
    let found = first_of(&SPECIFIC_NAMES, probe)
        .or_else(|| newest_sprockets_build(folder, options, probe).transpose())
        .or_else(|| first_of(&GENERIC_NAMES, probe));
    found.unwrap_or_else(|| {
        let tried = [&SPECIFIC_NAMES[..], &[".sprockets-manifest-*.json"], &GENERIC_NAMES].concat().join(", ");
        let cause = format!("no manifest was found in this folder; tried {tried}. Run the front-end build, or pass the manifest's path");
        Err(Error::new(ErrorKind::ManifestNotFound, cause).in_file(folder))
    })
}

/// Copying changes file times, so the times recorded inside decide, then file times, then names.
fn newest_sprockets_build(
    folder: &Path,
    options: &Options,
    probe: &mut Probe,
) -> Result<Option<Loaded>> {
    let paths = probe.sprockets_manifests(folder)?;
    let mut builds = Vec::new();
    let mut newest_failure: Option<(_, Error)> = None;
    for path in &paths {
        let modified = probe.stat(path)?.map(|stamp| stamp.modified);
        match load_file(path, options, probe) {
            Ok(loaded) => builds.extend(loaded),
            Err(error) if newest_failure.as_ref().is_none_or(|(newest, _)| modified > *newest) => {
                newest_failure = Some((modified, error))
            }
            Err(_) => {}
        }
    }
    // The file written last may be the current build, half-written. An older one must not win.
    if let Some((_, error)) = newest_failure
        .filter(|(modified, _)| builds.iter().all(|build| Some(build.modified) <= *modified))
    {
        return Err(error);
    }
    let mut newest = builds.into_iter().max_by_key(|build| (build.table.built_at, build.modified));
    if let Some(newest) = newest.as_mut().filter(|_| paths.len() > 1) {
        newest.notes.push(format!("the folder holds {} Sprockets manifests, and this is the newest build. Delete the stale ones", paths.len()));
    }
    Ok(newest)
}

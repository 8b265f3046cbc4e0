//! Reads the manifest that a source's path leads to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::disk::Disk;
use super::folder::{self, Bystanders};
use super::probe::Probe;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::parse::parse;
use crate::table::Table;

const ATTEMPTS: usize = 3;

pub(super) struct Loaded {
    pub table: Arc<Table>,
    /// The manifest, then the files beside it that were read with it.
    pub paths: Vec<PathBuf>,
    pub content_hash: u64,
    pub may_be_unfinished: bool,
    pub notes: Vec<String>,
    pub bystanders: Bystanders,
}

/// Reads until the files hold still for the length of one read.
pub(super) fn load(path: &Path, options: &Options) -> (Probe, Result<Loaded>) {
    let disk = Disk(&options.confinement);
    for _ in 0..ATTEMPTS {
        let mut probe = Probe::default();
        let found = probe.stat(disk, path).and_then(|stamp| match stamp {
            Some(stamp) if stamp.is_folder => folder::search(path, options, &mut probe),
            _ => load_file(path, options, &mut probe)?.ok_or_else(|| not_found(path)),
        });
        if !probe.was_overtaken(disk) {
            let content_hash = probe.content_hash();
            return (probe, found.map(|loaded| Loaded { content_hash, ..loaded }));
        }
    }
    let cause = "the manifest is being rewritten. Wait for the build to finish";
    (Probe::default(), Err(Error::new(ErrorKind::BuildNotReady, cause).in_file(path)))
}

pub(super) fn not_found(path: &Path) -> Error {
    let cause = "no manifest was found at this path. Run the front-end build, or correct the path";
    Error::new(ErrorKind::ManifestNotFound, cause).in_file(path)
}

pub(super) fn load_file(
    path: &Path,
    options: &Options,
    probe: &mut Probe,
) -> Result<Option<Loaded>> {
    let disk = Disk(&options.confinement);
    let Some(bytes) = probe.read(disk, path)? else { return Ok(None) };
    let mut read_neighbour = |name: &str| probe.read(disk, &path.with_file_name(name));
    let parsed =
        parse(&bytes, path, options, &mut read_neighbour).map_err(|error| error.in_file(path))?;
    let mut paths = vec![path.to_owned()];
    paths.extend(parsed.companion.map(|name| path.with_file_name(name)));
    Ok(Some(Loaded {
        table: Arc::new(parsed.table),
        paths,
        content_hash: 0,
        may_be_unfinished: parsed.may_be_unfinished,
        notes: Vec::new(),
        bystanders: Bystanders::default(),
    }))
}

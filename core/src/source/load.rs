//! Reads the manifest that a source's path leads to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::bundles::Bundles;
use super::disk::Disk;
use super::folder::{self, Bystanders};
use super::probe::Probe;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::parse::parse;
use crate::table::{Evidence, Table, Witness};

const ATTEMPTS: usize = 3;

pub(super) struct Loaded {
    pub table: Arc<Table>,
    /// Where the table gets its evidence, if it states no entries.
    pub bundles: Option<Arc<Bundles>>,
    /// The manifest, then the files beside it that were read with it.
    pub paths: Vec<PathBuf>,
    pub content_hash: u64,
    pub may_be_unfinished: bool,
    pub notes: Vec<String>,
    pub bystanders: Bystanders,
}

impl Loaded {
    /// `None` until the entries are asked for.
    pub fn evidence(&self) -> Option<&Evidence> {
        Some(&self.bundles.as_ref()?.survey()?.evidence)
    }

    /// Whether the same bytes were read in the same place.
    pub fn is_same_manifest(&self, other: &Self) -> bool {
        self.content_hash == other.content_hash && self.real_folder() == other.real_folder()
    }

    fn real_folder(&self) -> Option<&Path> {
        Some(&self.bundles.as_ref()?.folder)
    }

    /// A program that has asked for entries will again, so their evidence is read with the
    /// manifest. Until then, a manifest that is written again keeps its one chance to read it.
    pub fn following(mut self, last_good: &Self) -> Self {
        if last_good.evidence().is_some() {
            if let Some(bundles) = &self.bundles {
                bundles.evidence(&self.table);
            }
        } else if self.is_same_manifest(last_good) {
            (self.table, self.bundles) = (Arc::clone(&last_good.table), last_good.bundles.clone());
        }
        self
    }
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
    let mut read_neighbour = |neighbour: &Path| probe.read(disk, neighbour);
    let parsed = parse(&bytes, path, &options.for_manifest(path), &mut read_neighbour)
        .map_err(|error| error.in_file(path))?;
    let (root, confinement) = match &options.bundles {
        Some((root, confinement)) => (root, confinement),
        None => (&options.verify_root, &options.confinement),
    };
    let (mut table, mut bundles) = (parsed.table, None);
    if table.wants_evidence()
        && let Some(beside) = Bundles::beside(path, root.as_deref(), confinement)
    {
        let beside = Arc::new(beside);
        table = table.with_witness(beside.clone());
        bundles = Some(beside);
    }
    Ok(Some(Loaded {
        table: Arc::new(table),
        bundles,
        paths: [vec![path.to_owned()], parsed.companions].concat(),
        content_hash: 0,
        may_be_unfinished: parsed.may_be_unfinished,
        notes: Vec::new(),
        bystanders: Bystanders::default(),
    }))
}

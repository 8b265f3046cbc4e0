//! What a load saw on disk, recorded so that a later check can tell if any of it changed.

use std::hash::{BuildHasher, Hash};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::Trigger;
use super::disk::Disk;
use super::stamp::Stamp;
use crate::error::Result;

/// What a load relied on at one path.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fact {
    /// Only whether it is absent, a file, or one particular folder.
    Kind,
    /// The hash of its bytes, or of why they cannot be had.
    Content(u64),
    /// The hash of the Sprockets manifests' names in it.
    Listing(u64),
}

#[derive(Clone)]
struct Observation {
    path: Arc<Path>,
    fact: Fact,
    stamp: Result<Option<Stamp>>,
    /// When the stamp was first seen, for as long as an equal stamp does not prove the fact: two
    /// writes in one tick of the file system's clock get the same one, and a failure may pass.
    doubted_since: Option<Instant>,
}

#[derive(Clone, Default)]
pub(super) struct Probe(Vec<Observation>);

impl Probe {
    pub fn stat(&mut self, disk: Disk<'_>, path: &Path) -> Result<Option<Stamp>> {
        let stamp = disk.stamp(path);
        self.record(path, stamp.clone());
        stamp
    }

    pub fn read(&mut self, disk: Disk<'_>, path: &Path) -> Result<Option<Vec<u8>>> {
        if self.stat(disk, path)?.is_none() {
            return Ok(None);
        }
        let bytes = disk.read(path);
        self.refine(Fact::Content(hash_of(&bytes)));
        bytes
    }

    pub fn sprockets_manifests(&mut self, disk: Disk<'_>, folder: &Path) -> Result<Vec<PathBuf>> {
        self.stat(disk, folder)?;
        let paths = disk.sprockets_manifests(folder);
        self.refine(Fact::Listing(hash_of(&paths)));
        paths
    }

    /// Whether all that was seen still holds. An empty probe never does.
    pub fn confirm(&mut self, disk: Disk<'_>, trigger: Trigger) -> bool {
        !self.0.is_empty() && self.0.iter_mut().all(|seen| seen.confirm(disk, trigger))
    }

    /// Whether something changed during the load, whose result may then mix two versions.
    pub fn was_overtaken(&self, disk: Disk<'_>) -> bool {
        self.0.iter().any(|seen| !seen.allows(&disk.stamp(&seen.path)))
    }

    pub fn saw_recent_write(&self) -> bool {
        self.files_read().any(|seen| matches!(&seen.stamp, Ok(Some(stamp)) if stamp.seems_recent()))
    }

    /// Equal for two loads that read the same bytes from the same paths.
    pub fn content_hash(&self) -> u64 {
        let contents = self.0.iter().filter_map(|seen| match seen.fact {
            Fact::Content(content) => Some((&seen.path, content)),
            _ => None,
        });
        hash(&contents.collect::<Vec<_>>())
    }

    #[cfg(feature = "watch")]
    pub fn has_doubts(&self) -> bool {
        self.0.iter().any(|seen| seen.doubted_since.is_some())
    }

    #[cfg(feature = "watch")]
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|seen| &*seen.path)
    }

    fn files_read(&self) -> impl Iterator<Item = &Observation> {
        self.0.iter().filter(|seen| matches!(seen.fact, Fact::Content(_)))
    }

    fn record(&mut self, path: &Path, stamp: Result<Option<Stamp>>) {
        // So that a check stats each path once.
        self.0.pop_if(|seen| *seen.path == *path && seen.fact == Fact::Kind && seen.stamp == stamp);
        self.0.push(Observation {
            path: path.into(),
            fact: Fact::Kind,
            stamp,
            doubted_since: None,
        });
    }

    /// Adds to what is known of the last path.
    fn refine(&mut self, fact: Fact) {
        if let Some(seen) = self.0.last_mut() {
            (seen.fact, seen.doubted_since) = (fact, Some(Instant::now()));
        }
    }
}

impl Observation {
    /// Whether the fact can still hold under this stamp.
    fn allows(&self, stamp: &Result<Option<Stamp>>) -> bool {
        match (self.fact, &self.stamp, stamp) {
            (Fact::Kind | Fact::Listing(_), Ok(Some(old)), Ok(Some(new))) => {
                old.is_folder == new.is_folder && (!old.is_folder || old.identity == new.identity)
            }
            (_, old, new) => old == new,
        }
    }

    fn confirm(&mut self, disk: Disk<'_>, trigger: Trigger) -> bool {
        let stamp = disk.stamp(&self.path);
        if !self.allows(&stamp) {
            return false;
        }
        if self.fact == Fact::Kind {
            return true;
        }
        if stamp != self.stamp {
            (self.stamp, self.doubted_since) = (stamp, Some(Instant::now()));
        }
        // A call to `reload` trusts no stamp.
        if self.doubted_since.is_none() && trigger == Trigger::Schedule {
            return true;
        }
        let is_tick_over = match (self.doubted_since, &self.stamp) {
            (Some(since), Ok(Some(stamp))) => since.elapsed() > stamp.tick(),
            _ => true,
        };
        let (fact, is_read) = if let Fact::Content(_) = self.fact {
            let bytes = disk.read(&self.path);
            (Fact::Content(hash_of(&bytes)), bytes.is_ok())
        } else {
            let paths = disk.sprockets_manifests(&self.path);
            (Fact::Listing(hash_of(&paths)), paths.is_ok())
        };
        if is_tick_over && is_read {
            self.doubted_since = None;
        }
        fact == self.fact
    }
}

fn hash_of(outcome: &Result<impl Hash>) -> u64 {
    hash(&outcome.as_ref().map_err(ToString::to_string))
}

fn hash(value: &impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

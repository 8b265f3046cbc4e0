//! All reading of the file system, recorded so that a later check can tell if anything changed.

use std::fs::{self, File, Metadata};
use std::hash::BuildHasher;
use std::io::{self, Read};
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::decode::{LARGEST_FILE, too_large};
use crate::error::{Error, Result};
use crate::readers::is_sprockets_file_name;

/// What `stat` says of one version of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp {
    pub is_folder: bool,
    identity: (u64, u64),
    size: u64,
    pub modified: (i64, i64),
    changed: (i64, i64),
}

impl Stamp {
    fn of(metadata: &Metadata) -> Self {
        Self {
            is_folder: metadata.is_dir(),
            identity: (metadata.dev(), metadata.ino()),
            size: metadata.size(),
            modified: (metadata.mtime(), metadata.mtime_nsec()),
            changed: (metadata.ctime(), metadata.ctime_nsec()),
        }
    }

    /// How far the last change is from now. A file server's clock may be ahead.
    fn age(&self) -> Duration {
        let changed = Duration::new(
            self.changed.0.max(0) as u64,
            self.changed.1.clamp(0, 999_999_999) as u32,
        );
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().abs_diff(changed)
    }

    /// Whether another write could still get the same timestamps.
    fn is_within_tick(&self) -> bool {
        let has_whole_seconds = self.changed.1 == 0;
        self.age()
            < if has_whole_seconds { Duration::from_secs(2) } else { Duration::from_millis(20) }
    }
}

/// What a load relied on at one path.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    /// Only whether it is absent, a folder or something else.
    Kind,
    /// The hash of its bytes.
    Content(u64),
    /// The hash of the Sprockets manifests' names in it.
    Listing(u64),
}

#[derive(Clone)]
struct Observation {
    path: PathBuf,
    stamp: Option<Stamp>,
    fact: Fact,
    /// Whether an equal stamp would not prove that the fact still holds.
    is_racy: bool,
}

#[derive(Clone, Default)]
pub(super) struct Probe {
    observations: Vec<Observation>,
    /// Whether a read failed for a reason that no stamp shows, such as a lack of descriptors.
    pub is_incomplete: bool,
}

impl Probe {
    pub fn stat(&mut self, path: &Path) -> Result<Option<Stamp>> {
        let stamp =
            stat(path).map_err(|error| self.unreadable(path, &error))?.as_ref().map(Stamp::of);
        self.record(path, stamp, Fact::Kind, false);
        Ok(stamp)
    }

    /// The bytes of a regular file, or `None` if there is nothing at the path.
    pub fn read(&mut self, path: &Path) -> Result<Option<(Vec<u8>, Stamp)>> {
        let Some(metadata) = stat(path).map_err(|error| self.unreadable(path, &error))? else {
            self.record(path, None, Fact::Kind, false);
            return Ok(None);
        };
        // Before opening, since opening a device can itself have effects.
        if let Err(error) = refuse_unless_small_file(&metadata) {
            self.is_incomplete = true;
            return Err(error.in_file(path));
        }
        let stamp = Stamp::of(&metadata);
        let is_racy = stamp.is_within_tick();
        let bytes = read(path, stamp.size).map_err(|error| self.unreadable(path, &error))?;
        self.record(path, Some(stamp), Fact::Content(hash(&bytes)), is_racy);
        Ok(Some((bytes, stamp)))
    }

    pub fn sprockets_manifests(&mut self, folder: &Path) -> Result<Vec<PathBuf>> {
        let stamp = self.stat(folder)?;
        let is_racy = stamp.is_some_and(|stamp| stamp.is_within_tick());
        let paths =
            list_sprockets_manifests(folder).map_err(|error| self.unreadable(folder, &error))?;
        self.record(folder, stamp, Fact::Listing(hash(&paths)), is_racy);
        Ok(paths)
    }

    /// This probe brought up to date, if all that it saw still holds. `thorough` trusts no stamp.
    pub fn confirmed(&self, thorough: bool) -> Confirmation {
        let mut renewed: Option<Self> = None;
        for (index, seen) in self.observations.iter().enumerate() {
            let Ok(metadata) = stat(&seen.path) else { return Confirmation::Changed };
            let stamp = metadata.as_ref().map(Stamp::of);
            let is_racy = || stamp.is_some_and(|stamp| stamp.is_within_tick());
            let (is_racy, fact) = match (seen.fact, seen.stamp, stamp) {
                (_, old, new) if old.map(|old| old.is_folder) != new.map(|new| new.is_folder) => {
                    return Confirmation::Changed;
                }
                (Fact::Kind, ..) => continue,
                (_, old, new) if old == new && !seen.is_racy && !thorough => continue,
                (Fact::Content(_), Some(old), Some(new))
                    if old.size == new.size && metadata.is_some_and(|file| file.is_file()) =>
                {
                    (is_racy(), read(&seen.path, new.size).map(|bytes| Fact::Content(hash(&bytes))))
                }
                (Fact::Content(_), ..) => return Confirmation::Changed,
                (Fact::Listing(_), ..) => (
                    is_racy(),
                    list_sprockets_manifests(&seen.path).map(|paths| Fact::Listing(hash(&paths))),
                ),
            };
            if fact.ok() != Some(seen.fact) {
                return Confirmation::Changed;
            }
            let observation = &mut renewed.get_or_insert_with(|| self.clone()).observations[index];
            (observation.stamp, observation.is_racy) = (stamp, is_racy);
        }
        renewed.map_or(Confirmation::Same, Confirmation::Restamped)
    }

    /// Whether a file changed while or since it was read, so that its bytes may mix two versions.
    pub fn was_overtaken(&self) -> bool {
        self.files_read()
            .any(|seen| stat(&seen.path).ok().flatten().as_ref().map(Stamp::of) != seen.stamp)
    }

    /// Whether a file that was read had changed in the last `period`.
    pub fn saw_change_within(&self, period: Duration) -> bool {
        self.files_read().filter_map(|seen| seen.stamp).any(|stamp| stamp.age() < period)
    }

    /// Equal for two loads that read the same bytes from the same paths.
    pub fn content_hash(&self) -> u64 {
        hash(&self.files_read().map(|seen| (&seen.path, seen.fact)).collect::<Vec<_>>())
    }

    #[cfg(feature = "watch")]
    pub fn is_racy(&self) -> bool {
        self.observations.iter().any(|seen| seen.is_racy)
    }

    #[cfg(feature = "watch")]
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.observations.iter().map(|seen| seen.path.as_path())
    }

    fn files_read(&self) -> impl Iterator<Item = &Observation> {
        self.observations.iter().filter(|seen| matches!(seen.fact, Fact::Content(_)))
    }

    fn record(&mut self, path: &Path, stamp: Option<Stamp>, fact: Fact, is_racy: bool) {
        // A richer fact replaces a mere kind, so that a check stats each path once.
        self.observations.retain(|seen| seen.path != path || seen.fact != Fact::Kind);
        self.observations.push(Observation { path: path.to_owned(), stamp, fact, is_racy });
    }

    fn unreadable(&mut self, path: &Path, error: &io::Error) -> Error {
        self.is_incomplete = true;
        self.record(path, None, Fact::Kind, false);
        Error::invalid_manifest(format!(
            "cannot read it: {error}. Check that this process may read it and its folders"
        ))
        .in_file(path)
    }
}

pub(super) enum Confirmation {
    Same,
    /// The content is the same under new stamps.
    Restamped(Probe),
    Changed,
}

fn stat(path: &Path) -> io::Result<Option<Metadata>> {
    match fs::metadata(path) {
        Err(error)
            if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) =>
        {
            Ok(None)
        }
        other => other.map(Some),
    }
}

fn refuse_unless_small_file(metadata: &Metadata) -> Result<()> {
    let what = match metadata.file_type() {
        kind if kind.is_file() => {
            return if metadata.size() > LARGEST_FILE as u64 { Err(too_large()) } else { Ok(()) };
        }
        kind if kind.is_dir() => "a folder",
        kind if kind.is_fifo() => "a FIFO (named pipe)",
        kind if kind.is_socket() => "a socket",
        _ => "a device",
    };
    Err(Error::invalid_manifest(format!(
        "this is {what}, not a regular file. Pass the manifest that your bundler wrote"
    )))
}

fn read(path: &Path, expected_size: u64) -> io::Result<Vec<u8>> {
    // Non-blocking and limited, in case the path became a FIFO or grew after its stat.
    let file = File::options().read(true).custom_flags(libc::O_NONBLOCK).open(path)?;
    let mut bytes = Vec::with_capacity(expected_size as usize + 1);
    file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn list_sprockets_manifests(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_name().to_str().is_some_and(is_sprockets_file_name) {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

fn hash(value: &impl std::hash::Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

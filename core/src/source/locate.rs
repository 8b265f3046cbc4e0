//! Maps a manifest's URLs to the files under a root folder.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use foldhash::HashSet;
use percent_encoding::percent_decode_str;

use super::disk::Disk;
use super::stamp::Stamp;
use crate::error::{Error, ErrorKind, Result, quoted_list};
use crate::readers::FileId;
use crate::table::{Files, Table};
use crate::url;

pub(crate) enum Location {
    Found(PathBuf, Stamp),
    Absent,
    /// The URL climbs out of the root.
    Outside,
}

/// Each file of the build once, with where it is. Files on other hosts are not among them.
pub(crate) fn locate_files(table: &Table, root: &Path, disk: Disk<'_>) -> Vec<(FileId, Location)> {
    let mut seen = HashSet::default();
    let mut urls = Vec::new();
    for file in table.files.ids() {
        let Some(url) = table.files.local_path(file) else { continue };
        // Hot-update patches pile up in a manifest and are deleted from disk.
        let is_patch = url.contains(".hot-update.");
        if !is_patch && seen.insert((path_of(url), table.files.integrity(file))) {
            urls.push((file, url));
        }
    }
    locate_urls(urls, root, disk)
}

fn path_of(url: &str) -> &str {
    url::trim_root(url::split_suffix(url).0)
}

/// Where one file is. `None` if it is on another host than the rest of the build.
pub(crate) fn locate_file(
    files: &Files,
    file: FileId,
    root: &Path,
    disk: Disk<'_>,
) -> Option<Location> {
    // A build whose public path is a CDN may still be on this disk.
    let origin = files.remote_origin(file);
    let is_local = files.local_path(file).is_some();
    let is_whole_build = || files.ids().all(|other| files.remote_origin(other) == origin);
    if !is_local && (origin.is_empty() || !is_whole_build()) {
        return None;
    }
    let path = |file| match files.local_path(file) {
        Some(path) => Some(path_of(path)),
        None => (!is_local).then(|| path_of(&files.url(file)[origin.len()..])),
    };
    let cut = prefix_length(files.ids().filter_map(path), root, disk);
    Some(locate(root, &path(file)?[cut..], disk))
}

pub(super) fn locate_urls(
    urls: Vec<(FileId, &str)>,
    root: &Path,
    disk: Disk<'_>,
) -> Vec<(FileId, Location)> {
    let paths: Vec<_> = urls.into_iter().map(|(file, url)| (file, path_of(url))).collect();
    let cut = prefix_length(paths.iter().map(|(_, path)| *path), root, disk);
    paths.into_iter().map(|(file, path)| (file, locate(root, &path[cut..], disk))).collect()
}

/// The root may be the web root or the build folder, so as much of the URLs' common folder is
/// dropped as finds the most files.
fn prefix_length<'a>(
    paths: impl Iterator<Item = &'a str> + Clone,
    root: &Path,
    disk: Disk<'_>,
) -> usize {
    let common = url::common_folder(paths.clone());
    let cuts = [0].into_iter().chain(common.match_indices('/').map(|(slash, _)| slash + 1).take(8));
    let absent_in_sample = |cut: &usize| {
        let is_absent =
            |path: &&str| !matches!(locate(root, &path[*cut..], disk), Location::Found(..));
        paths.clone().take(32).filter(is_absent).count()
    };
    cuts.min_by_key(absent_in_sample).unwrap_or(0)
}

/// Some tools percent-encode a file's name and some do not, so both readings are tried.
fn locate(root: &Path, path: &str, disk: Disk<'_>) -> Location {
    let decoded = percent_decode_str(path).decode_utf8().unwrap_or(Cow::Borrowed(path));
    // On Windows a backslash separates too, and a drive's letter starts anew.
    let leaves = |step| !matches!(step, Component::Normal(_) | Component::CurDir);
    if Path::new(url::trim_root(&decoded)).components().any(leaves) {
        return Location::Outside;
    }
    // An import map may name a whole folder.
    let is_folder = path.is_empty() || path.ends_with('/');
    let readings: &[&str] = if decoded == path { &[path] } else { &[&decoded, path] };
    for reading in readings {
        let file = under(root, reading);
        if let Ok(Some(stamp)) = disk.stamp(&file)
            && stamp.is_folder == is_folder
        {
            return Location::Found(file, stamp);
        }
    }
    Location::Absent
}

/// With the system's own separators.
fn under(root: &Path, path: &str) -> PathBuf {
    let mut file = root.to_owned();
    file.extend(Path::new(url::trim_root(path)).components());
    file
}

/// How long to leave a build alone after looking at so many of its files, so that looking takes a
/// few hundredths of the time at most.
pub(super) fn pause_after(files: usize) -> Duration {
    Duration::from_micros(100 * files.saturating_sub(64) as u64)
}

/// The `verify_root` option.
pub(crate) fn verify(table: &Table, root: &Path, disk: Disk<'_>) -> Result<()> {
    let files = locate_files(table, root, disk);
    let mut absent = files
        .iter()
        .filter(|(_, location)| !matches!(location, Location::Found(..)))
        .map(|&(file, _)| table.files.url(file))
        .peekable();
    if absent.peek().is_none() {
        return Ok(());
    }
    let cause = format!(
        "the build is incomplete: {} lacks {}. Wait for the files, or correct verify_root",
        root.display(),
        quoted_list(absent)
    );
    Err(Error::new(ErrorKind::BuildNotReady, cause))
}

//! Every call to the file system, within the host's confinement.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::stamp::Stamp;
use crate::confinement::Confinement;
use crate::decode::{LARGEST_FILE, too_large};
use crate::error::{Error, Result};
use crate::platform::{self, FileKind, Stat};
use crate::readers::is_sprockets_file_name;

#[derive(Clone, Copy)]
pub(crate) struct Disk<'a>(pub &'a Confinement);

impl Disk<'_> {
    /// `None` if there is nothing at the path.
    pub(super) fn stamp(self, path: &Path) -> Result<Option<Stamp>> {
        Ok(self.stat(path)?.as_ref().map(Stamp::of))
    }

    /// The bytes of a regular file, or `None` if there is nothing at the path.
    pub(super) fn read(self, path: &Path) -> Result<Option<Vec<u8>>> {
        let Some((file, size)) = self.open(path)? else { return Ok(None) };
        if size > LARGEST_FILE as u64 {
            return Err(too_large().in_file(path));
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        // Limited, in case it grew after its stat.
        let outcome = file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes);
        outcome.map_err(|error| unreadable(path, &error))?;
        Ok(Some(bytes))
    }

    /// A regular file and its size, or `None` if there is nothing at the path.
    pub fn open(self, path: &Path) -> Result<Option<(File, u64)>> {
        let Some(stat) = self.stat(path)? else { return Ok(None) };
        // Before opening, since opening a device can itself have effects.
        refuse_unless_regular(stat.kind).map_err(|error| error.in_file(path))?;
        Ok(unless_absent(platform::open_to_read(path), path)?.map(|file| (file, stat.size)))
    }

    pub fn sprockets_manifests(self, folder: &Path) -> Result<Vec<PathBuf>> {
        let list = || {
            self.0.permit(folder)?;
            fs::read_dir(folder)?
                .map(|entry| Ok(entry?.file_name()))
                .collect::<io::Result<Vec<_>>>()
        };
        let names = match list() {
            // A folder may let its files be read without letting them be listed.
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Vec::new(),
            names => unless_absent(names, folder)?.unwrap_or_default(),
        };
        let mut paths: Vec<_> = names
            .iter()
            .filter(|name| name.to_str().is_some_and(is_sprockets_file_name))
            .map(|name| folder.join(name))
            .collect();
        paths.sort();
        Ok(paths)
    }

    fn stat(self, path: &Path) -> Result<Option<Stat>> {
        unless_absent(self.0.permit(path).and_then(|()| platform::stat(path)), path)
    }
}

fn unless_absent<T>(outcome: io::Result<T>, path: &Path) -> Result<Option<T>> {
    use io::ErrorKind::{InvalidFilename, NotADirectory, NotFound};
    match outcome {
        Ok(found) => Ok(Some(found)),
        Err(error) if matches!(error.kind(), NotFound | NotADirectory | InvalidFilename) => {
            Ok(None)
        }
        Err(error) => Err(unreadable(path, &error)),
    }
}

fn unreadable(path: &Path, error: &io::Error) -> Error {
    let cause =
        format!("cannot read it: {error}. Check that this process may read it and its folders");
    Error::invalid_manifest(cause).in_file(path)
}

fn refuse_unless_regular(kind: FileKind) -> Result<()> {
    let what = match kind {
        FileKind::Regular => return Ok(()),
        FileKind::Folder => "a folder",
        FileKind::Special(what) => what,
    };
    Err(Error::invalid_manifest(format!(
        "this is {what}, not a regular file. Pass the manifest that your bundler wrote"
    )))
}

//! An asset's file and its bytes.

use std::io::Read;
use std::path::PathBuf;

use super::Manifest;
use crate::decode::LARGEST_FILE;
use crate::error::{Error, ErrorKind, Result, quoted};
use crate::source::disk::Disk;
use crate::source::locate::{self, Location};
use crate::static_folders::build_folder;

impl Manifest {
    /// The file of an asset that the manifest names. It is under the `verify_root` option, or else
    /// under the manifest's folder, and no symlink leads out of that.
    pub fn path(&self, name: &str) -> Result<PathBuf> {
        if self.options.stub {
            return Ok(name.into());
        }
        let refuse = |kind, reason: &str| {
            self.naming_source(Error::new(kind, format!("{} has no file: {reason}", quoted(name))))
        };
        let not_here = |reason| refuse(ErrorKind::AssetNotFound, reason);
        let Some(hit) = self.find(name) else {
            self.url(name)?;
            return Err(not_here("the manifest does not name it"));
        };
        let layer = &self.layers[hit.layer];
        if layer.dev_url().is_some() {
            return Err(not_here("a dev server has it in memory. Run the front-end build"));
        }
        let root = self.options.verify_root.as_deref().or(layer.path().map(build_folder));
        let root = root.ok_or_else(|| not_here("the manifest is in no folder. Set verify_root"))?;
        let disk = Disk(&self.options.confinement);
        let is_inside = |path: &PathBuf| match (path.canonicalize(), root.canonicalize()) {
            (Ok(real), Ok(root)) => real.starts_with(root) && real.is_file(),
            _ => false,
        };
        match locate::locate_file(hit.files, hit.file, root, disk) {
            None => Err(not_here("it is on another host")),
            Some(Location::Found(path, _)) if is_inside(&path) => Ok(path),
            Some(Location::Absent) => Err(refuse(
                ErrorKind::BuildNotReady,
                &format!(
                    "it is not under {}. Set verify_root to the build's folder",
                    root.display()
                ),
            )),
            Some(_) => Err(not_here("it is not a file inside the build's folder")),
        }
    }

    /// The bytes of [`Manifest::path`], read afresh, up to 64 MiB.
    pub fn content(&self, name: &str) -> Result<Vec<u8>> {
        let path = self.path(name)?;
        let mut bytes = Vec::new();
        if self.options.stub {
            return Ok(bytes);
        }
        let refuse = |kind, cause: String| Error::new(kind, cause).in_file(&path);
        let Some((file, _)) = Disk(&self.options.confinement).open(&path)? else {
            let cause = "the file has just been deleted. Wait for the build to finish";
            return Err(refuse(ErrorKind::BuildNotReady, cause.into()));
        };
        match file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes) {
            Ok(size) if size <= LARGEST_FILE => Ok(bytes),
            Ok(_) => Err(refuse(
                ErrorKind::InvalidOption,
                "the file is over 64 MiB. Ask for its path instead".into(),
            )),
            Err(error) => {
                Err(refuse(ErrorKind::InvalidManifest, format!("cannot read it: {error}")))
            }
        }
    }
}

//! The folders outside which a host allows no file to be touched.

use std::io;
use std::path::{Component, Path, PathBuf};

/// Everything is allowed by default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Confinement(Option<Vec<PathBuf>>);

impl Confinement {
    pub fn to(folders: Vec<PathBuf>) -> Self {
        Self(Some(folders))
    }

    /// Fails alike whether or not the path exists, so that the error tells nothing of it.
    pub fn permit(&self, path: &Path) -> io::Result<()> {
        let Some(folders) = &self.0 else { return Ok(()) };
        // Resolved afresh, since a deploy swaps the symlinks in both.
        let mut allowed = folders.iter().filter_map(|folder| folder.canonicalize().ok());
        match resolve(path) {
            Some(real) if allowed.any(|folder| real.starts_with(folder)) => Ok(()),
            _ => Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "it is outside the folders that the host allows, as by PHP's open_basedir",
            )),
        }
    }
}

/// The real path of the part that exists. `None` if the rest could lead anywhere.
fn resolve(path: &Path) -> Option<PathBuf> {
    for existing in path.ancestors() {
        if let Ok(real) = existing.canonicalize() {
            let mut rest = path.strip_prefix(existing).ok()?.components();
            return rest.all(|step| step != Component::ParentDir).then_some(real);
        }
    }
    None
}

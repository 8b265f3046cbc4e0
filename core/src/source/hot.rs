//! Decides whether a source is served by a dev server.

use std::path::{Path, PathBuf};

use super::disk::Disk;
use crate::decode;
use crate::dev_server::{Bundler, DevServer};
use crate::options::Options;
use crate::readers::{MIX, MIX_FILE_NAME, VITE};

/// A manifest's path and format. Where there is none, the source's path and the `format` option.
#[derive(Clone, Copy)]
pub(crate) struct Build<'a> {
    pub path: &'a Path,
    pub format: Option<&'a str>,
}

impl Build<'_> {
    /// Mix writes `public/hot` beside its manifest. Laravel's Vite plugin writes it above the build
    /// folder, which need not exist.
    pub fn hot_files(self) -> Vec<PathBuf> {
        let is_folder = self.is_folder();
        let folder = if is_folder { self.path } else { self.path.parent().unwrap_or(self.path) };
        if self.is_mix() {
            return vec![folder.join("hot")];
        }
        let may_be_vite = match self.format {
            Some(format) => format == VITE.name,
            None => is_folder || self.path.ends_with("manifest.json"),
        };
        if !may_be_vite {
            return Vec::new();
        }
        let above = folder.ancestors().skip(folder.ends_with(".vite").into());
        above.take(2).map(|folder| folder.join("hot")).collect()
    }

    fn is_folder(self) -> bool {
        self.path.extension().is_none() && (self.format.is_none() || !self.path.is_file())
    }

    fn is_mix(self) -> bool {
        self.path.ends_with(MIX_FILE_NAME) || self.format == Some(MIX.name)
    }
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Hot {
    pub server: Option<DevServer>,
    /// A warning about the `hot` file.
    pub note: Option<String>,
}

impl Hot {
    pub fn find(build: Build<'_>, options: &Options) -> Self {
        let server = configured_server(build.format, options);
        if server.is_some() || !options.hot {
            return Self { server, note: None };
        }
        let disk = Disk(&options.confinement);
        let bundler = if build.is_mix() { Bundler::Mix } else { Bundler::Vite };
        for path in build.hot_files() {
            // Anything else called `hot`, such as a folder of images, is not for us.
            if !matches!(disk.stamp(&path), Ok(Some(stamp)) if !stamp.is_folder) {
                continue;
            }
            let bytes = match disk.read(&path) {
                Ok(Some(bytes)) => bytes,
                Ok(None) => continue,
                Err(error) => {
                    return Self { server: None, note: Some(format!("ignored {error}")) };
                }
            };
            let content = decode::to_text(&bytes).unwrap_or_default();
            if let Some(server) = DevServer::from_hot_file(&content, bundler) {
                let note = format!(
                    "URLs point to the dev server {}, because {} exists. Delete that file if the server has stopped",
                    server.origin,
                    path.display()
                );
                return Self { server: Some(server), note: Some(note) };
            }
        }
        Self::default()
    }

    pub fn is_on(&self) -> bool {
        self.server.is_some()
    }
}

/// The `dev_server` option. Without a manifest or a `format` to say otherwise, it is Vite's.
pub(crate) fn configured_server(format: Option<&str>, options: &Options) -> Option<DevServer> {
    let bundler = match format.or(options.format.as_deref()) {
        Some(format) if format == MIX.name => Bundler::Mix,
        Some(format) if format != VITE.name => Bundler::Webpack,
        _ => Bundler::Vite,
    };
    Some(DevServer::new(options.dev_server.as_deref()?, bundler))
}

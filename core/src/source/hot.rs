//! Decides whether a source is served by a dev server.

use std::path::{Path, PathBuf};

use super::disk::Disk;
use crate::decode;
use crate::dev_server::{Bundler, DevServer};
use crate::options::Options;
use crate::readers::{MIX, MIX_FILE_NAME, VITE};

/// A manifest's path and format. Where there is none, the source's path and the `format` option.
pub(crate) type Build<'a> = (&'a Path, Option<&'a str>);

#[derive(Clone, Default, PartialEq)]
pub(super) struct Hot {
    pub server: Option<DevServer>,
    /// A warning about the `hot` file.
    pub note: Option<String>,
}

impl Hot {
    pub fn find(build: Build<'_>, options: &Options) -> Self {
        let server = configured_server(build.1, options);
        if server.is_some() || !options.hot {
            return Self { server, note: None };
        }
        let disk = Disk(&options.confinement);
        let (bundler, places) = places(build);
        for path in places {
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

/// Mix writes `public/hot` beside its manifest. Laravel's Vite plugin writes it above the build
/// folder, which need not exist.
pub(crate) fn places((path, format): Build<'_>) -> (Bundler, Vec<PathBuf>) {
    let is_folder = path.extension().is_none() && (format.is_none() || !path.is_file());
    let folder = if is_folder { path } else { path.parent().unwrap_or(path) };
    if path.ends_with(MIX_FILE_NAME) || format == Some(MIX.name) {
        return (Bundler::Mix, vec![folder.join("hot")]);
    }
    let may_be_vite = match format {
        Some(format) => format == VITE.name,
        None => is_folder || path.ends_with("manifest.json"),
    };
    if !may_be_vite {
        return (Bundler::Webpack, Vec::new());
    }
    let above = folder.ancestors().skip(folder.ends_with(".vite").into());
    (Bundler::Vite, above.take(2).map(|folder| folder.join("hot")).collect())
}

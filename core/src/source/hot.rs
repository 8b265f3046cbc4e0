//! Decides whether a source is served by a dev server.

use std::path::{Path, PathBuf};

use super::load::Loaded;
use super::probe::Probe;
use crate::decode;
use crate::dev_server::{Bundler, DevServer};
use crate::options::Options;
use crate::readers::{MIX, MIX_FILE_NAME, VITE};

/// The `dev_server` option. Without a manifest or a `format` to say otherwise, it is Vite's.
pub(crate) fn configured_server(format: Option<&str>, options: &Options) -> Option<DevServer> {
    let bundler = match format.or(options.format.as_deref()) {
        Some(format) if format == MIX.name => Bundler::Mix,
        Some(format) if format != VITE.name => Bundler::Webpack,
        _ => Bundler::Vite,
    };
    Some(DevServer::new(options.dev_server.as_deref()?, bundler))
}

/// The `hot` file of a source, and the server that it names.
pub(super) fn hot_file(
    source: &Path,
    loaded: Option<&Loaded>,
    options: &Options,
    probe: &mut Probe,
) -> Option<(PathBuf, DevServer)> {
    let format = loaded.map(|loaded| loaded.table.format).or(options.format.as_deref());
    let manifest = loaded.map_or(source, |loaded| &loaded.paths[0]);
    let (bundler, places) = hot_places(manifest, format)?;
    places.into_iter().find_map(|path| {
        // Anything else called `hot`, such as a folder of images, is not for us.
        probe.stat(&path).ok()?.filter(|stamp| !stamp.is_folder)?;
        let (bytes, _) = probe.read(&path).ok()??;
        let server =
            DevServer::from_hot_file(&decode::to_text(&bytes).unwrap_or_default(), bundler)?;
        Some((path, server))
    })
}

/// Mix writes `public/hot` beside its manifest. Laravel's Vite plugin writes it above the build
/// folder, which need not exist. `manifest` may also be a folder in which none was found.
pub(crate) fn hot_places(manifest: &Path, format: Option<&str>) -> Option<(Bundler, Vec<PathBuf>)> {
    let is_folder = manifest.extension().is_none() && (format.is_none() || !manifest.is_file());
    let folder = if is_folder { manifest } else { manifest.parent()? };
    if manifest.ends_with(MIX_FILE_NAME) || format == Some(MIX.name) {
        return Some((Bundler::Mix, vec![folder.join("hot")]));
    }
    if format
        .map_or(!is_folder && !manifest.ends_with("manifest.json"), |format| format != VITE.name)
    {
        return None;
    }
    let build = if folder.ends_with(".vite") { folder.parent()? } else { folder };
    Some((Bundler::Vite, build.ancestors().take(2).map(|folder| folder.join("hot")).collect()))
}

//! Configures a [`Resolver`].

use std::path::{Path, PathBuf};

use super::Resolver;
use crate::confinement::Confinement;
use crate::error::{Error, Result};
use crate::options::{Options, Reload, validate_prefix};
use crate::source::Source;

/// Collects sources and [`Options`], where each option is described.
///
/// ```no_run
/// let assets = assetmap::Resolver::builder().source("public/build").base_url("/build/").build()?;
/// # Ok::<(), assetmap::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    /// Each with its own `base_url`, if it has one.
    sources: Vec<(PathBuf, Option<String>)>,
    options: Options,
}

impl Builder {
    /// Adds a manifest, or a folder to search for one. Later sources win.
    pub fn source(self, path: impl AsRef<Path>) -> Self {
        self.sources([path])
    }

    /// Adds several sources.
    pub fn sources(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.sources.extend(paths.into_iter().map(|path| (path.as_ref().to_owned(), None)));
        self
    }

    /// Adds a source whose `base_url`, if it is given one, wins over the option.
    pub fn source_at(mut self, path: impl AsRef<Path>, base_url: Option<&str>) -> Self {
        self.sources.push((path.as_ref().to_owned(), base_url.map(str::to_owned)));
        self
    }

    /// Replaces all options.
    pub fn options(self, options: Options) -> Self {
        Self { options: Options { confinement: self.options.confinement, ..options }, ..self }
    }

    /// Touches no file outside these folders, symlinks resolved. For a host that confines its own
    /// file access, as PHP does with `open_basedir`.
    #[doc(hidden)]
    pub fn confine_to(self, folders: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let folders = folders.into_iter().filter_map(|folder| std::path::absolute(folder).ok());
        self.with(|options| options.confinement = Confinement::to(folders.collect()))
    }

    /// Sets [`Options::base_url`].
    pub fn base_url(self, prefix: impl Into<String>) -> Self {
        self.with(|options| options.base_url = Some(prefix.into()))
    }

    /// Sets [`Options::asset_host`].
    pub fn asset_host(self, prefix: impl Into<String>) -> Self {
        self.with(|options| options.asset_host = Some(prefix.into()))
    }

    /// Sets [`Options::format`].
    pub fn format(self, name: impl Into<String>) -> Self {
        self.with(|options| options.format = Some(name.into()))
    }

    /// Adds to [`Options::entries`].
    pub fn entry(
        self,
        name: impl Into<String>,
        assets: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.with(|options| {
            drop(options.entries.insert(name.into(), assets.into_iter().map(Into::into).collect()))
        })
    }

    /// Sets [`Options::integrity`].
    pub fn integrity(self, is_written: bool) -> Self {
        self.with(|options| options.integrity = is_written)
    }

    /// Sets [`Options::reload`].
    pub fn reload(self, mode: Reload) -> Self {
        self.with(|options| options.reload = mode)
    }

    /// Sets [`Options::poll_interval_ms`].
    pub fn poll_interval_ms(self, milliseconds: u64) -> Self {
        self.with(|options| options.poll_interval_ms = milliseconds)
    }

    /// Sets [`Options::verify_root`].
    pub fn verify_root(self, folder: impl Into<PathBuf>) -> Self {
        self.with(|options| options.verify_root = Some(folder.into()))
    }

    /// Sets [`Options::lazy`].
    pub fn lazy(self, is_lazy: bool) -> Self {
        self.with(|options| options.lazy = is_lazy)
    }

    /// Sets [`Options::hot`].
    pub fn hot(self, is_followed: bool) -> Self {
        self.with(|options| options.hot = is_followed)
    }

    /// Sets [`Options::dev_server`].
    pub fn dev_server(self, origin: impl Into<String>) -> Self {
        self.with(|options| options.dev_server = Some(origin.into()))
    }

    /// Adds to [`Options::static_folders`].
    pub fn static_folder(self, folder: impl Into<PathBuf>, url: impl Into<String>) -> Self {
        self.with(|options| drop(options.static_folders.insert(folder.into(), url.into())))
    }

    /// Sets [`Options::module`].
    pub fn module(self, are_modules: bool) -> Self {
        self.with(|options| options.module = Some(are_modules))
    }

    /// Sets [`Options::stub`].
    pub fn stub(self, is_stub: bool) -> Self {
        self.with(|options| options.stub = is_stub)
    }

    /// Loads the sources. With none, the resolver waits for [`Resolver::update`] or serves
    /// from the dev server.
    pub fn build(mut self) -> Result<Resolver> {
        self.options.validate()?;
        self.options.verify_root = self.options.verify_root.as_deref().map(absolute).transpose()?;
        for (folder, url) in std::mem::take(&mut self.options.static_folders) {
            self.options.static_folders.insert(absolute(&folder)?, url);
        }
        if self.options.stub {
            self.sources.clear();
        }
        let mut sources = Vec::new();
        for (path, base_url) in self.sources {
            if let Some(url) = &base_url {
                validate_prefix("base_url", url)?;
            }
            sources.push(Source::new(&absolute(&path)?, base_url, &self.options));
        }
        Resolver::start(sources, self.options)
    }

    fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.options);
        self
    }
}

/// Fixes the working directory, but leaves symlinks to be followed afresh on every check.
fn absolute(path: &Path) -> Result<PathBuf> {
    let unusable = |reason: &dyn std::fmt::Display| {
        Error::invalid_option(format!(
            "the path {path:?} is unusable: {reason}. Give a file or a folder"
        ))
    };
    if path.as_os_str().as_encoded_bytes().contains(&0) {
        return Err(unusable(&"it holds a NUL character"));
    }
    if path.to_str().is_some_and(|path| path.starts_with("http://") || path.starts_with("https://"))
    {
        return Err(Error::invalid_option(format!(
            "{path:?} is a URL, and assetmap opens no connection. Fetch the manifest and pass it to update"
        )));
    }
    std::path::absolute(path).map_err(|error| unusable(&error))
}

//! A version as one request sees it, with other prefixes on its root-relative URLs, or with other
//! URLs for single files.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::Manifest;
use crate::entry::{Asset, Entry};
use crate::error::{Error, Result, quoted};
use crate::options;
use crate::url;

pub(super) struct Moved {
    pub original: Arc<Manifest>,
    /// Prefixes and their replacements. The first that fits counts.
    moves: Vec<(String, String)>,
    /// Whole URLs and their replacements, and the same the other way round.
    files: HashMap<String, String>,
    file_origins: HashMap<String, String>,
}

impl Moved {
    fn of(original: Arc<Manifest>) -> Self {
        let (files, file_origins) = Default::default();
        Self { original, moves: Vec::new(), files, file_origins }
    }

    fn into_view(self) -> Arc<Manifest> {
        let original = &self.original;
        let (layers, options) = (original.layers.clone(), Arc::clone(&original.options));
        let view = Manifest::empty(layers, options, original.generation);
        Arc::new(Manifest { loaded_at: original.loaded_at, moved: Some(self), ..view })
    }

    pub fn url<'a>(&self, url: &'a str) -> Cow<'a, str> {
        let moved =
            self.moves.iter().find_map(|(from, to)| Some([to, url.strip_prefix(from)?].concat()));
        moved.map_or(Cow::Borrowed(url), Cow::Owned)
    }

    /// Each URL that may have become this one.
    pub fn origins<'a>(&'a self, url: &'a str) -> impl Iterator<Item = String> {
        let folders =
            self.moves.iter().filter_map(|(from, to)| Some([from, url.strip_prefix(to)?].concat()));
        folders.chain(self.file_origins.get(url).cloned())
    }

    pub fn asset(&self, mut asset: Asset) -> Asset {
        if let Some(url) = self.files.get(asset.url()) {
            asset.is_rooted &= !url::is_absolute(url);
            asset.url = url.as_str().into();
        } else if asset.is_rooted {
            asset.url = self.url(&asset.url).as_ref().into();
        }
        asset
    }

    pub fn entry(&self, entry: &Entry) -> Arc<Entry> {
        Arc::new(entry.map(|asset| self.asset(asset.clone())))
    }
}

impl Manifest {
    /// This version with another [`asset_host`](crate::Options::asset_host), for one request. It takes
    /// the same time whatever the manifest's size.
    ///
    /// ```
    /// use std::sync::Arc;
    ///
    /// let manifest = Arc::new(assetmap::Manifest::from_slice(br#"{"app.js": "/app.1.js"}"#)?);
    /// let page = assetmap::Page::new(manifest.with_asset_host("/shop")?);
    /// assert_eq!(page.url("app.js")?, "/shop/app.1.js");
    /// # Ok::<(), assetmap::Error>(())
    /// ```
    pub fn with_asset_host(self: Arc<Self>, asset_host: &str) -> Result<Arc<Self>> {
        options::validate_prefix("asset_host", asset_host)?;
        let original = self.moved.as_ref().map_or(&self, |moved| &moved.original);
        let own = original.options.asset_host.as_deref().unwrap_or_default();
        Arc::clone(original).with_moved_folders(&[(own, asset_host)])
    }

    /// This version with the URLs of some folders replaced, for an application that is mounted
    /// under a prefix: `[("/static", "/shop/static")]`. The first pair that fits a URL counts.
    #[doc(hidden)]
    pub fn with_moved_folders(self: Arc<Self>, moves: &[(&str, &str)]) -> Result<Arc<Self>> {
        if let Some((_, unusable)) = moves.iter().find(|(_, to)| !url::is_prefix(to)) {
            return Err(Error::invalid_option(format!(
                "files cannot be served from {}. Give a URL or a URL path, with no query",
                quoted(unusable)
            )));
        }
        let folder = |url: &str| [url.trim_end_matches('/'), "/"].concat();
        let moves: Vec<_> = moves.iter().map(|(from, to)| (folder(from), folder(to))).collect();
        if moves.iter().all(|(from, to)| from == to) {
            return Ok(self);
        }
        Ok(Moved { moves, ..Moved::of(self) }.into_view())
    }

    /// Every file that the manifests list, with or without a name, each once.
    #[doc(hidden)]
    pub fn files(&self) -> Vec<Asset> {
        let listed = self
            .tables()
            .flat_map(|table| table.files.ids().filter_map(|file| table.files.asset(file)));
        let mut seen = HashSet::default();
        listed.map(|file| self.place(file)).filter(|file| seen.insert(file.url.clone())).collect()
    }

    /// This version with the URLs of some [files](Manifest::files) replaced, for a host that gives
    /// them names of its own when it publishes them.
    ///
    /// ```
    /// use std::sync::Arc;
    ///
    /// let built = Arc::new(assetmap::Manifest::from_slice(br#"{"app.js": "/app.1.js"}"#)?);
    /// let url = built.files()[0].url().to_owned();
    /// let published = built.with_moved_files(vec![(url, "//cdn/app.1.2.js".into())])?;
    /// assert_eq!(published.url("app.js#top")?, "//cdn/app.1.2.js#top");
    ///
    /// let twice = r#"<script src="//cdn/app.1.2.js"></script>"#.repeat(2);
    /// assert_eq!(assetmap::Page::new(published).finish(&twice)?.len(), twice.len() / 2);
    /// # Ok::<(), assetmap::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn with_moved_files(self: Arc<Self>, moves: Vec<(String, String)>) -> Result<Arc<Self>> {
        let is_unusable = |to: &str| to.is_empty() || url::has_control(to) || url::is_code(to);
        if let Some((from, to)) = moves.iter().find(|(_, to)| is_unusable(to)) {
            return Err(Error::invalid_option(format!(
                "{} cannot be served from {}. Give a URL or a URL path",
                quoted(from),
                quoted(to)
            )));
        }
        let files: HashMap<_, _> = moves.into_iter().filter(|(from, to)| from != to).collect();
        if files.is_empty() {
            return Ok(self);
        }
        let file_origins = files.iter().map(|(from, to)| (to.clone(), from.clone())).collect();
        Ok(Moved { files, file_origins, ..Moved::of(self) }.into_view())
    }

    /// A file of one of the tables, at the URL that this version gives it.
    pub(crate) fn place(&self, asset: Asset) -> Asset {
        match &self.moved {
            Some(moved) => moved.asset(moved.original.place(asset)),
            None => asset,
        }
    }
}

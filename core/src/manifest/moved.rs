//! A version as one request sees it, with other prefixes on its root-relative URLs.

use std::borrow::Cow;
use std::sync::Arc;

use super::Manifest;
use crate::entry::{Asset, Entry};
use crate::error::{Error, Result, quoted};
use crate::options;
use crate::url;

pub(super) struct Moved {
    pub original: Arc<Manifest>,
    /// Prefixes and their replacements. The first that fits counts.
    moves: Vec<(String, String)>,
}

impl Moved {
    pub fn url<'a>(&self, url: &'a str) -> Cow<'a, str> {
        let moved =
            self.moves.iter().find_map(|(from, to)| Some([to, url.strip_prefix(from)?].concat()));
        moved.map_or(Cow::Borrowed(url), Cow::Owned)
    }

    /// Each URL that may have become this one.
    pub fn origins<'a>(&'a self, url: &'a str) -> impl Iterator<Item = String> {
        self.moves.iter().filter_map(|(from, to)| Some([from, url.strip_prefix(to)?].concat()))
    }

    pub fn asset(&self, mut asset: Asset) -> Asset {
        if asset.is_rooted {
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
        let view = Self::empty(self.layers.clone(), Arc::clone(&self.options), self.generation);
        let loaded_at = self.loaded_at;
        Ok(Arc::new(Self { moved: Some(Moved { original: self, moves }), loaded_at, ..view }))
    }

    /// A file of one of the tables, at the URL that this version gives it.
    pub(crate) fn place(&self, asset: Asset) -> Asset {
        match &self.moved {
            Some(moved) => moved.asset(moved.original.place(asset)),
            None => asset,
        }
    }
}

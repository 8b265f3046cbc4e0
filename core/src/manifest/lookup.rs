//! From an asset's name to its file and its URL.

use std::borrow::Cow;

use foldhash::HashSet;

use super::{Manifest, suggest};
use crate::dev_server::DevServer;
use crate::entry::Asset;
use crate::error::{Error, Result};
use crate::readers::FileId;
use crate::table::{Files, Span, Table};
use crate::url::{self, Kind};

/// A string inside a manifest, for results that hold the manifest instead of borrowing it.
#[derive(Clone, Copy)]
pub(crate) struct Stored {
    layer: usize,
    span: Span,
}

/// A file that a name resolved to, and the query or fragment that the caller added to the name.
pub(super) struct Hit<'m, 'n> {
    pub layer: usize,
    pub files: &'m Files,
    pub file: FileId,
    suffix: &'n str,
}

impl Manifest {
    /// The URL of an asset. A `?query` or `#fragment` on the name is carried over, and a full
    /// URL passes through. The error for an unknown name suggests near ones.
    pub fn url(&self, name: &str) -> Result<Cow<'_, str>> {
        self.get(name).ok_or_else(|| self.unmoved().asset_not_found(name))
    }

    /// Like [`Manifest::url`], with `None` for an unknown name.
    #[inline]
    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        if self.moved.is_none()
            && let Some(Hit { files, file, .. }) = self.find_exact(name)
        {
            return Some(Cow::Borrowed(files.url(file)));
        }
        self.build_url(name).map(Cow::Owned)
    }

    /// A small number that stands for the name's URL in this version, for bindings that keep their
    /// own strings in an array. `None` unless the name is one of the manifest's.
    #[inline]
    #[doc(hidden)]
    pub fn url_id(&self, name: impl AsRef<[u8]>) -> Option<usize> {
        let Hit { layer, file, .. } = self.find_exact(name)?;
        Some(file as usize * self.layers.len() + layer)
    }

    /// The asset's Subresource Integrity value. `None` if it has none, or if the name is unknown.
    pub fn integrity(&self, name: &str) -> Option<&str> {
        self.stored_integrity(name).map(|stored| self.text(stored))
    }

    /// All that is known of an asset, or `None` for an unknown name.
    pub fn asset(&self, name: &str) -> Option<Asset> {
        if let Some(Hit { files, file, suffix, .. }) = self.find(name) {
            let asset = self.place(files.asset(file)?);
            return Some(if suffix.is_empty() {
                asset
            } else {
                Asset { url: url::with_suffix(&asset.url, suffix).as_str().into(), ..asset }
            });
        }
        if url::has_control(name) || url::trim_root(name).is_empty() {
            None
        } else if url::is_absolute(name) || self.options.stub {
            Some(Asset::unlisted(name, Kind::of(name), false))
        } else {
            self.server().map(|server| server.asset(name))
        }
    }

    /// Every asset name as the manifest spells it, in the manifest's order.
    pub fn names(&self) -> Vec<&str> {
        let mut seen = HashSet::default();
        self.all_names().filter(|name| self.layers.len() == 1 || seen.insert(*name)).collect()
    }

    /// Whether this is one of [`Manifest::names`] to the letter, for a helper whose framework
    /// takes no other spelling.
    #[doc(hidden)]
    pub fn has_name(&self, name: &str) -> bool {
        self.tables().any(|table| table.has_spelling(name))
    }

    fn server(&self) -> Option<&DevServer> {
        self.layers.iter().rev().find_map(|layer| layer.dev_server.as_ref())
    }

    fn all_names(&self) -> impl Iterator<Item = &str> {
        self.tables().flat_map(Table::names).map(|(name, _)| name)
    }

    #[inline(always)]
    pub(super) fn find_exact(&self, name: impl AsRef<[u8]>) -> Option<Hit<'_, 'static>> {
        for (layer, source) in self.layers.iter().enumerate().rev() {
            if let Some(table) = &source.table
                && let Some(file) = table.find(&name)
            {
                return Some(Hit { layer, files: &table.files, file, suffix: "" });
            }
        }
        None
    }

    /// A key may itself hold a query, so the longest reading of the name comes first.
    pub(super) fn find<'n>(&self, name: &'n str) -> Option<Hit<'_, 'n>> {
        if let Some(hit) = self.find_exact(name) {
            return Some(hit);
        }
        if url::has_control(name) {
            return None;
        }
        for cut in [name.find('#'), name.find('?')].into_iter().flatten() {
            let (key, suffix) = name.split_at(cut);
            if let Some(hit) = self.find_exact(key) {
                return Some(Hit { suffix, ..hit });
            }
        }
        self.find_without_query(name)
    }

    /// `icons.woff2`, where the key is `icons.woff2?v=4`.
    fn find_without_query<'n>(&self, name: &'n str) -> Option<Hit<'_, 'n>> {
        let (key, suffix) = url::split_suffix(name);
        if suffix.starts_with('?') {
            return None;
        }
        self.layers.iter().enumerate().rev().find_map(|(layer, source)| {
            let table = source.table.as_ref()?;
            Some(Hit { layer, files: &table.files, file: table.find_without_query(key)?, suffix })
        })
    }

    /// The URL for a name that is not itself a key.
    #[cold]
    pub(crate) fn build_url(&self, name: &str) -> Option<String> {
        self.asset(name).map(|asset| asset.url().to_owned())
    }

    #[inline(always)]
    pub(crate) fn stored_url(&self, name: &str) -> Option<Stored> {
        self.find_exact(name)
            .map(|Hit { layer, files, file, .. }| Stored { layer, span: files.url_span(file) })
    }

    pub(crate) fn stored_integrity(&self, name: &str) -> Option<Stored> {
        let Hit { layer, files, file, .. } = self.find(name)?;
        Some(Stored { layer, span: files.integrity_span(file)? })
    }

    #[inline]
    pub(crate) fn text(&self, stored: Stored) -> &str {
        self.layers[stored.layer].table.as_ref().map_or("", |table| table.files.text(stored.span))
    }

    #[cold]
    pub(super) fn asset_not_found(&self, name: &str) -> Error {
        let explain = || self.naming_source(suggest::asset_not_found(name, self.all_names()));
        self.missed_assets.error(name, explain)
    }
}

//! A running dev server, which serves files under their source names. Nothing here connects to it.

use crate::entry::{Asset, Entry};
use crate::error::Result;
use crate::table::Table;
use crate::url::{self, Kind};

/// Where Laravel looks when Mix's `hot` file holds no URL.
const MIX_DEFAULT_ORIGIN: &str = "//localhost:8080";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bundler {
    /// Serves each source as a module, and needs its client on the page.
    Vite,
    /// Serves each asset under its name.
    Mix,
    /// Serves each asset under the path in the manifest.
    Webpack,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DevServer {
    /// Without a final slash.
    pub origin: String,
    pub bundler: Bundler,
}

impl DevServer {
    pub fn new(origin: &str, bundler: Bundler) -> Self {
        Self { origin: origin.trim_end_matches('/').to_owned(), bundler }
    }

    /// Laravel's rules: `mix()` drops the scheme and has a default; `@vite` does neither.
    pub fn from_hot_file(content: &str, bundler: Bundler) -> Option<Self> {
        let written = content.trim();
        let without_scheme = written.strip_prefix("http:").or(written.strip_prefix("https:"));
        let without_scheme = without_scheme
            .filter(|rest| rest.len() > 2 && rest.starts_with("//") && url::is_prefix(rest));
        match bundler {
            Bundler::Mix => Some(Self::new(without_scheme.unwrap_or(MIX_DEFAULT_ORIGIN), bundler)),
            _ => without_scheme.map(|_| Self::new(written, bundler)),
        }
    }

    pub fn url(&self, name: &str) -> String {
        let (path, suffix) = url::split_suffix(name);
        format!("{}/{}{suffix}", self.origin, url::normalise(path))
    }

    pub fn asset(&self, name: &str) -> Asset {
        let kind = url::extension(name).map_or(Kind::Other, Kind::of_source_extension);
        Asset::unlisted(&self.url(name), kind, self.bundler == Bundler::Vite)
    }

    /// The table with every file on this server.
    pub fn serve(&self, table: &Table) -> Result<Table> {
        table.relocated(|name, path| match (self.bundler, name) {
            (Bundler::Vite | Bundler::Mix, Some(name)) if !url::has_control(name) => self.url(name),
            _ if url::is_absolute(path) => path.to_owned(),
            _ => self.url(path),
        })
    }

    /// Vite's client, then the sources, which load their own imports.
    pub fn vite_entry(&self, sources: Vec<Asset>) -> Entry {
        let client = Asset::unlisted(&self.url("@vite/client"), Kind::Script, true);
        Entry::new([client].into_iter().chain(sources), [])
    }
}

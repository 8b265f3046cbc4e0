//! One immutable version of all sources, layered.

mod conflicts;
mod distance;
mod entries;
mod guesses;
mod layer;
mod misses;
mod suggest;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;
use std::time::SystemTime;

use foldhash::{HashMap, HashSet};
use guesses::Guesses;
pub(crate) use layer::Layer;
use misses::Misses;
use once_cell::race::OnceBox;

use crate::dev_server::DevServer;
use crate::entry::{Asset, Entry};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::readers::FileId;
use crate::table::{Files, Span, Table};
use crate::url::{self, Kind};
use crate::warnings::Warnings;

/// The names and entries of one build, with final URLs. It never changes.
///
/// ```
/// let manifest = assetmap::Manifest::from_slice(br#"{"/js/app.js": "/js/app.js?id=1e70"}"#)?;
/// assert_eq!(manifest.url("js/app.js")?, "/js/app.js?id=1e70");
/// # Ok::<(), assetmap::Error>(())
/// ```
pub struct Manifest {
    /// Later ones win. None at all stands for "not loaded" inside a resolver.
    pub(crate) layers: Vec<Layer>,
    declared: HashMap<String, Result<Arc<Entry>>>,
    pub(crate) writes_integrity: bool,
    warnings: Vec<String>,
    generation: u64,
    pub(crate) loaded_at: SystemTime,
    pub(crate) guesses: Guesses,
    pub(crate) chunk_import_map: OnceBox<String>,
    /// The entries that can be listed, and those that are refused.
    entry_names: OnceBox<[Vec<String>; 2]>,
    missed_assets: Misses,
    missed_entries: Misses,
    missed_tags: Misses,
}

/// A string inside a manifest, for results that hold the manifest instead of borrowing it.
#[derive(Clone, Copy)]
pub(crate) struct Stored {
    layer: usize,
    span: Span,
}

/// A file that a name resolved to, and the query or fragment that the caller added to the name.
struct Hit<'m, 'n> {
    layer: usize,
    files: &'m Files,
    file: FileId,
    suffix: &'n str,
}

impl Manifest {
    /// Reads a manifest of any format, with the default options.
    pub fn from_slice(bytes: &[u8]) -> Result<Self> {
        Self::from_slice_with(bytes, &Options::default())
    }

    /// Reads a manifest of any format. The options about files and reloading do not apply.
    pub fn from_slice_with(bytes: &[u8], options: &Options) -> Result<Self> {
        options.validate()?;
        let table = crate::parse::parse_alone(bytes, options)?;
        Ok(Self::compose(vec![Layer::new(Some(Arc::new(table)), None)], options, 1))
    }

    pub(crate) fn compose(layers: Vec<Layer>, options: &Options, generation: u64) -> Self {
        let mut warnings: Vec<_> = layers.iter().flat_map(Layer::warnings).collect();
        let mut own_warnings = Warnings::default();
        conflicts::report(&layers, &mut own_warnings);
        let mut manifest = Self {
            layers,
            declared: HashMap::default(),
            writes_integrity: options.integrity,
            warnings: Vec::new(),
            generation,
            loaded_at: SystemTime::now(),
            guesses: Guesses::default(),
            chunk_import_map: OnceBox::new(),
            entry_names: OnceBox::new(),
            missed_assets: Misses::default(),
            missed_entries: Misses::default(),
            missed_tags: Misses::default(),
        };
        if !manifest.layers.is_empty() {
            manifest.declare(&options.entries, &mut own_warnings);
        }
        warnings.extend(own_warnings.into_vec());
        Self { warnings, ..manifest }
    }

    /// The URL of an asset. A `?query` or `#fragment` on the name is carried over, and a full
    /// URL passes through. The error for an unknown name suggests near ones.
    pub fn url(&self, name: &str) -> Result<Cow<'_, str>> {
        self.get(name).ok_or_else(|| self.asset_not_found(name))
    }

    /// Like [`Manifest::url`], with `None` for an unknown name.
    #[inline]
    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        match self.find_exact(name) {
            Some(Hit { files, file, .. }) => Some(Cow::Borrowed(files.url(file))),
            None => self.build_url(name).map(Cow::Owned),
        }
    }

    /// The asset's Subresource Integrity value. `None` if it has none, or if the name is unknown.
    pub fn integrity(&self, name: &str) -> Option<&str> {
        self.stored_integrity(name).map(|stored| self.text(stored))
    }

    /// All that is known of an asset, or `None` for an unknown name.
    pub fn asset(&self, name: &str) -> Option<Asset> {
        if let Some(Hit { files, file, suffix, .. }) = self.find(name) {
            let asset = files.asset(file)?;
            return Some(if suffix.is_empty() {
                asset
            } else {
                Asset { url: url::with_suffix(&asset.url, suffix).as_str().into(), ..asset }
            });
        }
        if url::has_control(name) || url::trim_root(name).is_empty() {
            None
        } else if url::is_absolute(name) {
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

    /// The format's name, one of [`formats`](crate::formats). With several sources, the last one's.
    pub fn format(&self) -> &'static str {
        self.layers.last().map_or("", Layer::format)
    }

    /// The origin of the dev server that URLs point to, if one is in use.
    pub fn dev_server(&self) -> Option<&str> {
        self.layers.iter().rev().find_map(Layer::dev_url)
    }

    /// What was repaired, skipped or overridden while loading, and guessed since.
    pub fn warnings(&self) -> &[String] {
        self.guesses.warnings.get().unwrap_or(&self.warnings)
    }

    /// Counts the versions that a resolver has served, from 1.
    #[inline]
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// About how many bytes this version keeps alive, for a host's garbage collector.
    pub fn heap_size(&self) -> usize {
        self.tables().map(Table::heap_size).sum()
    }

    pub(crate) fn tables(&self) -> impl DoubleEndedIterator<Item = &Table> {
        self.layers.iter().filter_map(|layer| layer.table.as_deref())
    }

    fn server(&self) -> Option<&DevServer> {
        self.layers.iter().rev().find_map(|layer| layer.dev_server.as_ref())
    }

    fn all_names(&self) -> impl Iterator<Item = &str> {
        self.tables().flat_map(Table::names).map(|(name, _)| name)
    }

    #[inline(always)]
    fn find_exact(&self, name: &str) -> Option<Hit<'_, 'static>> {
        for (layer, source) in self.layers.iter().enumerate().rev() {
            if let Some(table) = &source.table
                && let Some(file) = table.find(name)
            {
                return Some(Hit { layer, files: &table.files, file, suffix: "" });
            }
        }
        None
    }

    /// A key may itself hold a query, so the longest reading of the name comes first.
    fn find<'n>(&self, name: &'n str) -> Option<Hit<'_, 'n>> {
        if let Some(hit) = self.find_exact(name) {
            return Some(hit);
        }
        if url::has_control(name) {
            return None;
        }
        let cuts = [name.find('#'), name.find('?')].into_iter().flatten();
        let mut readings = cuts.map(|cut| name.split_at(cut));
        let with_suffix =
            readings.find_map(|(key, suffix)| Some(Hit { suffix, ..self.find_exact(key)? }));
        with_suffix.or_else(|| {
            let (key, suffix) = url::split_suffix(name);
            self.layers.iter().enumerate().rev().find_map(|(layer, source)| {
                let table = source.table.as_ref()?;
                let file = table.find_without_query(key).filter(|_| !suffix.starts_with('?'))?;
                Some(Hit { layer, files: &table.files, file, suffix })
            })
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
    fn asset_not_found(&self, name: &str) -> Error {
        let explain = || self.naming_source(suggest::asset_not_found(name, self.all_names()));
        self.missed_assets.error(name, explain)
    }

    fn naming_source(&self, error: Error) -> Error {
        match self.layers.as_slice() {
            [Layer { paths, .. }] if !paths.is_empty() => error.in_file(&paths[0]),
            _ => error,
        }
    }
}

impl fmt::Debug for Manifest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Manifest")
            .field("format", &self.format())
            .field("generation", &self.generation)
            .finish_non_exhaustive()
    }
}

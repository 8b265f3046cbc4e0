//! One immutable version of all sources, layered.

mod conflicts;
mod content;
mod distance;
mod entries;
mod guesses;
mod layer;
mod misses;
mod moved;
mod suggest;
mod version;
mod versioned;
mod vite_records;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;
use std::time::SystemTime;

use foldhash::{HashMap, HashSet};
use guesses::Guesses;
pub(crate) use layer::Layer;
use misses::Misses;
use moved::Moved;
use once_cell::race::OnceBox;
use vite_records::ViteRecords;

use crate::dev_server::DevServer;
use crate::entry::{Asset, Entry};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::readers::FileId;
use crate::shared_text::SharedText;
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
    pub(crate) options: Arc<Options>,
    /// Set in a view of another version, to which it leaves the lookups.
    moved: Option<Moved>,
    warnings: Vec<String>,
    generation: u64,
    pub(crate) loaded_at: SystemTime,
    pub(crate) guesses: Guesses,
    pub(crate) chunk_import_map: OnceBox<String>,
    /// The entries that can be listed, and those that are refused.
    entry_names: OnceBox<[Vec<String>; 2]>,
    version: OnceBox<String>,
    vite_records: OnceBox<Option<ViteRecords>>,
    /// The URLs of the scripts and stylesheets.
    loadable: OnceBox<HashSet<SharedText>>,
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
        let table =
            (!options.stub).then(|| crate::parse::parse_alone(bytes, options)).transpose()?;
        Ok(Self::compose(
            vec![Layer::new(table.map(Arc::new), None)],
            &Arc::new(options.clone()),
            1,
        ))
    }

    pub(crate) fn compose(layers: Vec<Layer>, options: &Arc<Options>, generation: u64) -> Self {
        let mut warnings: Vec<_> = layers.iter().flat_map(Layer::warnings).collect();
        let mut own_warnings = Warnings::default();
        conflicts::report(&layers, &mut own_warnings);
        let mut manifest = Self::empty(layers, Arc::clone(options), generation);
        if !manifest.layers.is_empty() && !options.stub {
            manifest.declare(&options.entries, &mut own_warnings);
        }
        warnings.extend(own_warnings.into_vec());
        Self { warnings, ..manifest }
    }

    /// With nothing declared, and nothing worked out yet.
    fn empty(layers: Vec<Layer>, options: Arc<Options>, generation: u64) -> Self {
        Self {
            layers,
            declared: HashMap::default(),
            options,
            moved: None,
            warnings: Vec::new(),
            generation,
            loaded_at: SystemTime::now(),
            guesses: Guesses::default(),
            chunk_import_map: OnceBox::new(),
            entry_names: OnceBox::new(),
            version: OnceBox::new(),
            vite_records: OnceBox::new(),
            loadable: OnceBox::new(),
            missed_assets: Misses::default(),
            missed_entries: Misses::default(),
            missed_tags: Misses::default(),
        }
    }

    /// The URL of an asset. A `?query` or `#fragment` on the name is carried over, and a full
    /// URL passes through. The error for an unknown name suggests near ones.
    pub fn url(&self, name: &str) -> Result<Cow<'_, str>> {
        self.get(name).ok_or_else(|| self.unmoved().asset_not_found(name))
    }

    /// Like [`Manifest::url`], with `None` for an unknown name.
    #[inline]
    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        match self.find_exact(name).filter(|_| self.moved.is_none()) {
            Some(Hit { files, file, .. }) => Some(Cow::Borrowed(files.url(file))),
            None => self.build_url(name).map(Cow::Owned),
        }
    }

    /// A small number that stands for the name's URL in this version, for bindings that keep their
    /// own strings in an array. `None` unless the name is one of the manifest's.
    #[inline]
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
    pub fn has_name(&self, name: &str) -> bool {
        self.tables().any(|table| table.has_spelling(name))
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
        let own = self.unmoved();
        own.guesses.warnings.get().unwrap_or(&own.warnings)
    }

    /// Counts the versions that a resolver has served, from 1.
    #[inline]
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// The JSON that this version was read from, for a framework that writes tags from its
    /// bundler's own records: each source's manifest, then its other half if it has one. Empty
    /// without the `keep_json` option, and for YAML.
    pub fn raw_json(&self) -> Vec<&str> {
        self.unmoved().tables().flat_map(|table| &table.json).map(|text| &**text).collect()
    }

    /// About how many bytes this version keeps alive, for a host's garbage collector.
    pub fn heap_size(&self) -> usize {
        self.tables().map(Table::heap_size).sum()
    }

    pub(crate) fn tables(&self) -> impl DoubleEndedIterator<Item = &Table> {
        self.layers.iter().filter_map(|layer| layer.table.as_deref())
    }

    pub(crate) fn is_vite(&self) -> bool {
        self.layers.iter().any(Layer::is_vite)
    }

    /// Whether the URL is that of one of the build's scripts or stylesheets.
    pub(crate) fn has_loadable(&self, url: &str) -> bool {
        if let Some(moved) = &self.moved {
            return moved.original.has_loadable(url)
                || moved.origins(url).any(|url| moved.original.has_loadable(&url));
        }
        let listed = self.loadable.get_or_init(|| {
            let built = self.tables().flat_map(|table| {
                let files = &table.files;
                let loadable = files.ids().filter(|&file| files.kind(file) != Kind::Other);
                loadable.filter_map(|file| Some(files.asset(file)?.url))
            });
            let declared = self.declared.values().flatten().flat_map(|entry| entry.in_order());
            Box::new(built.chain(declared.map(|asset| asset.url.clone())).collect())
        });
        let is_served = |server| url.strip_prefix(server).is_some_and(|path| path.starts_with('/'));
        listed.contains(url) || self.layers.iter().filter_map(Layer::dev_url).any(is_served)
    }

    /// The version that keeps what is worked out once for all requests.
    fn unmoved(&self) -> &Self {
        self.moved.as_ref().map_or(self, |moved| moved.original.unmoved())
    }

    fn server(&self) -> Option<&DevServer> {
        self.layers.iter().rev().find_map(|layer| layer.dev_server.as_ref())
    }

    fn all_names(&self) -> impl Iterator<Item = &str> {
        self.tables().flat_map(Table::names).map(|(name, _)| name)
    }

    #[inline(always)]
    fn find_exact(&self, name: impl AsRef<[u8]>) -> Option<Hit<'_, 'static>> {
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

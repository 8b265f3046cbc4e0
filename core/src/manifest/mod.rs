//! One immutable version of all sources, layered.

mod conflicts;
mod content;
mod declared;
mod distance;
mod entries;
mod entry_names;
mod guesses;
mod layer;
mod lookup;
mod misses;
mod moved;
mod suggest;
mod version;
mod versioned;
mod vite_records;

use std::fmt;
use std::sync::Arc;
use std::time::SystemTime;

use entry_names::EntryNames;
use foldhash::{HashMap, HashSet};
use guesses::Guesses;
pub(crate) use layer::Layer;
pub(crate) use lookup::Stored;
use misses::Misses;
use moved::Moved;
use once_cell::race::OnceBox;
use vite_records::ViteRecords;

use crate::entry::Entry;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::parse::parse_alone;
use crate::shared_text::SharedText;
use crate::table::Table;
use crate::url::Kind;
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
    entry_names: OnceBox<EntryNames>,
    version: OnceBox<String>,
    vite_records: OnceBox<Option<ViteRecords>>,
    /// The URLs of the scripts and stylesheets.
    loadable: OnceBox<HashSet<SharedText>>,
    missed_assets: Misses,
    missed_entries: Misses,
    missed_tags: Misses,
}

impl Manifest {
    /// Reads a manifest of any format, with the default options.
    pub fn from_slice(bytes: &[u8]) -> Result<Self> {
        Self::from_slice_with(bytes, &Options::default())
    }

    /// Reads a manifest of any format. The options about files and reloading do not apply.
    pub fn from_slice_with(bytes: &[u8], options: &Options) -> Result<Self> {
        options.validate()?;
        let table = if options.stub { None } else { Some(Arc::new(parse_alone(bytes, options)?)) };
        Ok(Self::compose(vec![Layer::new(table, None)], &Arc::new(options.clone()), 1))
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
    #[doc(hidden)]
    pub fn raw_json(&self) -> Vec<&str> {
        self.unmoved().tables().flat_map(|table| &table.json).map(|text| &**text).collect()
    }

    /// About how many bytes this version keeps alive, for a host's garbage collector.
    #[doc(hidden)]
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
        let listed = self.loadable.get_or_init(|| Box::new(self.loadable_urls()));
        let is_served = |server| url.strip_prefix(server).is_some_and(|path| path.starts_with('/'));
        listed.contains(url) || self.layers.iter().filter_map(Layer::dev_url).any(is_served)
    }

    fn loadable_urls(&self) -> HashSet<SharedText> {
        let mut urls = HashSet::default();
        for Table { files, .. } in self.tables() {
            for file in files.ids().filter(|&file| files.kind(file) != Kind::Other) {
                urls.extend(files.asset(file).map(|asset| asset.url));
            }
        }
        for entry in self.declared.values().flatten() {
            urls.extend(entry.in_order().iter().map(|asset| asset.url.clone()));
        }
        urls
    }

    /// The version that keeps what is worked out once for all requests.
    fn unmoved(&self) -> &Self {
        self.moved.as_ref().map_or(self, |moved| moved.original.unmoved())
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

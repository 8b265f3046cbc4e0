//! One source's manifest, with final URLs, laid out for lookups.

mod arena;
mod digests;
mod entries;
mod evidence;
mod files;
mod imports;
mod infer;
mod lists;
mod names;
mod repair;

use std::sync::Arc;

pub(crate) use arena::Span;
pub(crate) use evidence::{Evidence, Witness};
pub(crate) use files::Files;
pub(crate) use imports::Walk;

use crate::entry::{Asset, Entry};
use crate::error::{ErrorKind, Result, quoted};
use crate::options::Options;
use crate::readers::{ChunkAlias, Draft, FileId, ImportMap};
use entries::Entries;
use names::Names;

/// An entry, `None` for an unknown name, or the reason why its files cannot be told.
pub(crate) type EntryLookup = Result<Option<Arc<Entry>>, Refusal>;

#[derive(Debug, PartialEq)]
pub(crate) struct Refusal {
    pub kind: ErrorKind,
    pub reason: String,
}

impl Refusal {
    fn not_ready(reason: String) -> Self {
        Self { kind: ErrorKind::BuildNotReady, reason }
    }
}

impl From<String> for Refusal {
    fn from(reason: String) -> Self {
        Self { kind: ErrorKind::EntryNotFound, reason }
    }
}

pub(crate) struct Table {
    pub format: &'static str,
    pub files: Files,
    names: Names,
    entries: Entries,
    pub import_map: Option<Arc<ImportMap>>,
    pub chunk_aliases: Vec<ChunkAlias>,
    /// The dev server that the manifest's own URLs point to.
    pub dev_server: Option<String>,
    pub inline_runtime: Option<(Arc<str>, FileId)>,
    pub built_at: Option<i64>,
    pub warnings: Vec<String>,
    /// With `keep_json`: the manifest's own text, then that of its other half.
    pub json: Vec<Arc<str>>,
}

impl Table {
    /// `text` is the document that `draft` borrows from, for the positions in errors.
    pub fn build(mut draft: Draft<'_>, text: &str, options: &Options) -> Result<Self> {
        repair::repair(&mut draft, text, options)?;
        let files = Files::build(&mut draft, options)?;
        let names = Names::build(&draft.names, &files, |first, second| {
            let (first, second) = (quoted(first), quoted(second));
            draft.warnings.add(format!(
                "{first} and {second} are spellings of one name, with different URLs"
            ));
        });
        Ok(Self {
            format: draft.format,
            entries: Entries::plan(&mut draft),
            import_map: draft.import_map.map(Arc::new),
            chunk_aliases: draft.chunk_aliases,
            dev_server: draft.dev_server,
            inline_runtime: draft.inline_runtime.map(|(code, file)| (code.into(), file)),
            built_at: draft.built_at,
            warnings: draft.warnings.into_vec(),
            json: Vec::new(),
            files,
            names,
        })
    }

    /// A copy whose files have other URLs and no digests. `relocate` gets a file's name and URL.
    pub fn relocated(&self, relocate: impl Fn(Option<&str>, &str) -> String) -> Result<Self> {
        let mut names = vec![None; self.files.len()];
        for (name, file) in self.names() {
            names[file as usize] = Some(name);
        }
        Ok(Self {
            files: self.files.relocated(|file, url| relocate(names[file as usize], url))?,
            names: self.names.clone(),
            entries: self.entries.without_cache(),
            import_map: self.import_map.clone(),
            chunk_aliases: Vec::new(),
            dev_server: None,
            inline_runtime: None,
            warnings: self.warnings.clone(),
            json: self.json.clone(),
            ..*self
        })
    }

    #[inline(always)]
    pub fn find(&self, name: impl AsRef<[u8]>) -> Option<FileId> {
        self.names.find(name.as_ref())
    }

    pub fn has_spelling(&self, name: &str) -> bool {
        self.names.has_spelling(name)
    }

    pub fn find_without_query(&self, name: &str) -> Option<FileId> {
        self.names.find_without_query(name)
    }

    /// Every name as the manifest spells it, in the manifest's order.
    pub fn names(&self) -> impl Iterator<Item = (&str, FileId)> {
        self.names.iter()
    }

    pub fn entry(&self, name: &str) -> EntryLookup {
        self.entries.find(self, name)
    }

    /// The entries, those that are refused among them.
    pub fn entry_names(&self) -> Vec<String> {
        self.entries.names(self)
    }

    /// Whether the files beside the manifest could tell what its entries need.
    pub fn wants_evidence(&self) -> bool {
        self.entries.wants_evidence()
    }

    pub fn with_witness(mut self, witness: Arc<dyn Witness>) -> Self {
        self.entries.witness = Some(witness);
        self
    }

    /// Whether the file is a module. Only its text may show that, so this can read bundles.
    pub fn is_module(&self, file: FileId) -> bool {
        self.entries.asset(self, file).is_some_and(|asset| asset.module)
    }

    pub fn unplaced_scripts(&self) -> &[String] {
        self.entries.unplaced()
    }

    /// The entries that the manifest gives as lists of files.
    pub fn stated_entry_names(&self) -> impl Iterator<Item = &str> {
        self.entries.lists().into_iter().flat_map(|lists| lists.names())
    }

    /// All that the manifest states of entries, without expanding any.
    pub fn stated_lists(&self) -> Vec<(&str, &[FileId])> {
        let lists = self.entries.lists().into_iter().flat_map(|lists| lists.iter());
        lists
            .chain(self.entries.imports().into_iter().flat_map(|graph| graph.lists(self)))
            .collect()
    }

    pub fn states_entry(&self, name: &str) -> bool {
        self.entries.lists().is_some_and(|lists| lists.find(name).is_some())
    }

    /// The names that stand in the manifest itself.
    pub fn listed_names(&self) -> impl Iterator<Item = &str> {
        self.names().map(|(name, _)| name).chain(self.stated_entry_names())
    }

    pub fn lists(&self, name: &str) -> bool {
        self.find(name).is_some() || self.states_entry(name)
    }

    /// `None` unless the entries come from a graph of imports.
    pub fn walk(&self) -> Option<Walk<'_>> {
        Some(self.entries.imports()?.walk(self))
    }

    pub fn heap_size(&self) -> usize {
        let json: usize = self.json.iter().map(|text| text.len()).sum();
        self.files.heap_size() + self.names.heap_size() + json
    }

    /// The chunks that a Vite entry name stands for, without what they import.
    pub fn entry_roots(&self, name: &str) -> Result<Vec<Asset>, String> {
        let Some(imports) = self.entries.imports() else { return Ok(Vec::new()) };
        Ok(imports.roots(self, name)?.iter().filter_map(|&file| self.files.asset(file)).collect())
    }
}

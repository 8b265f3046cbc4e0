//! Expands a Vite chunk into an entry by following its static imports.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::Table;
use crate::entry::Entry;
use crate::error::quoted_list;
use crate::readers::{FileId, ImportGraph};
use crate::url::Kind;

pub(super) struct Imports {
    graph: ImportGraph,
    by_short_name: HashMap<String, Vec<FileId>>,
}

impl Imports {
    pub fn new(graph: ImportGraph) -> Self {
        let mut by_short_name: HashMap<String, Vec<FileId>> = HashMap::default();
        for (_, name, file) in &graph.entries {
            by_short_name.entry(name.clone()).or_default().push(*file);
        }
        Self { graph, by_short_name }
    }

    /// Not those of images and the like, which a bundler can also take as entry points.
    pub fn entry_keys(&self, table: &Table) -> Vec<String> {
        let is_loadable = |key: &&String| {
            table.find(key).is_some_and(|file| table.files.kind(file) != Kind::Other)
        };
        self.graph.entries.iter().map(|(key, ..)| key).filter(is_loadable).cloned().collect()
    }

    /// Each entry's chunk under its name, and what each chunk needs under its URL.
    pub fn lists<'a>(&'a self, table: &'a Table) -> impl Iterator<Item = (&'a str, &'a [FileId])> {
        let entries = self.graph.entries.iter();
        let entries = entries.map(|(_, name, file)| (&**name, std::slice::from_ref(file)));
        let needs = (0..).zip(&self.graph.needs).filter(|(_, needs)| !needs.is_empty());
        entries.chain(needs.map(|(file, needs)| (table.files.url(file), &**needs)))
    }

    /// The chunk with this key, or the entries with this name: at most a script and a stylesheet.
    pub fn roots(&self, table: &Table, name: &str) -> Result<Cow<'_, [FileId]>, String> {
        if let Some(file) = table.find(name).filter(|&file| table.files.kind(file) != Kind::Other) {
            return Ok(Cow::Owned(vec![file]));
        }
        match self.by_short_name.get(name).map_or(&[][..], Vec::as_slice) {
            roots @ ([] | [_]) => Ok(Cow::Borrowed(roots)),
            roots @ &[first, second] if table.files.kind(first) != table.files.kind(second) => {
                Ok(Cow::Borrowed(roots))
            }
            _ => {
                let keys = self
                    .graph
                    .entries
                    .iter()
                    .filter(|(_, short, _)| short == name)
                    .map(|(key, ..)| key);
                Err(format!(
                    "several entries have that name. Ask for one by its key: {}",
                    quoted_list(keys)
                ))
            }
        }
    }

    pub fn walk<'a>(&'a self, table: &'a Table) -> Walk<'a> {
        Walk { imports: self, table, seen: HashSet::default() }
    }
}

/// Expands entries one after another, leaving out what an earlier one had.
pub(crate) struct Walk<'a> {
    imports: &'a Imports,
    table: &'a Table,
    seen: HashSet<FileId>,
}

impl Walk<'_> {
    /// `None` for a name that is no entry here.
    pub fn what_is_new(&mut self, name: &str) -> Option<Entry> {
        let roots = self.imports.roots(self.table, name).ok().filter(|roots| !roots.is_empty())?;
        Some(self.expand(&roots))
    }

    pub(super) fn expand(&mut self, roots: &[FileId]) -> Entry {
        let (graph, files) = (&self.imports.graph, &self.table.files);
        let is_script = |file: &FileId| files.kind(*file) == Kind::Script;
        let is_module = |file: &FileId| files.asset(*file).is_some_and(|asset| asset.module);
        let mut reached = self.reach(roots);
        if roots.iter().any(is_script) {
            reached.extend(graph.global_style);
        }
        let (mut loaded, mut imported) = (Vec::new(), Vec::new());
        if roots.iter().any(is_module) {
            loaded.extend(graph.polyfills);
        }
        for file in reached {
            if !is_script(&file) || roots.contains(&file) {
                loaded.push(file);
            } else if is_module(&file) {
                imported.push(file);
            }
        }
        let assets = |list: Vec<FileId>| list.into_iter().filter_map(|file| files.asset(file));
        Entry::new(assets(loaded), assets(imported))
    }

    /// Depth first, so that a chunk's styles follow those of its imports, as in Vite's own HTML.
    fn reach(&mut self, roots: &[FileId]) -> Vec<FileId> {
        let graph = &self.imports.graph;
        let needs = |file: FileId| graph.needs.get(file as usize).map_or(&[][..], |needs| needs);
        let mut reached = Vec::new();
        for &root in roots {
            if !self.seen.insert(root) {
                continue;
            }
            // An explicit stack, since a chain of imports can be longer than the call stack allows.
            let mut stack = vec![(root, needs(root).iter())];
            while let Some((file, pending)) = stack.last_mut() {
                match pending.next() {
                    Some(&next) if self.seen.insert(next) => stack.push((next, needs(next).iter())),
                    Some(_) => {}
                    None => {
                        reached.push(*file);
                        stack.pop();
                    }
                }
            }
        }
        reached
    }
}

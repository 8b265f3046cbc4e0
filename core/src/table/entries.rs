//! Finds a table's entries, expands each on first use and keeps the result.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::HashMap;
use once_cell::race::OnceBox;

use super::imports::Imports;
use super::infer::{Hints, Inference};
use super::{EntryLookup, Table};
use crate::entry::Entry;
use crate::readers::{Draft, FileId};
use crate::url;

/// How many files the kept entries may list, beyond twice the manifest's own. Past that, entries
/// are expanded on every use: together they can list quadratically many.
const SPARE_FILES: usize = 32_768;

enum Plan {
    Stated { lists: Vec<(Box<str>, Vec<FileId>)>, by_name: HashMap<Box<str>, usize> },
    Imports(Imports),
    Inferred(Hints),
}

// `OnceBox` takes no lock, so a fork cannot leave it locked.
pub(super) struct Entries {
    plan: Arc<Plan>,
    inference: OnceBox<Inference>,
    expanded: OnceBox<Vec<OnceBox<Arc<Entry>>>>,
    files_kept: AtomicUsize,
}

impl Entries {
    pub fn plan(draft: &mut Draft<'_>) -> Self {
        let plan = if let Some(graph) = draft.graph.take() {
            Plan::Imports(Imports::new(graph))
        } else if draft.entries.is_empty() {
            Plan::Inferred(Hints::take(draft))
        } else {
            let lists: Vec<(Box<str>, _)> =
                draft.entries.drain(..).map(|(name, files)| (name.into(), files)).collect();
            let names = lists.iter().enumerate();
            let normalised =
                names.clone().map(|(index, (name, _))| (url::normalise(name).into(), index));
            let by_name =
                normalised.chain(names.map(|(index, (name, _))| (name.clone(), index))).collect();
            Plan::Stated { lists, by_name }
        };
        Self::new(Arc::new(plan))
    }

    fn new(plan: Arc<Plan>) -> Self {
        Self {
            plan,
            inference: OnceBox::new(),
            expanded: OnceBox::new(),
            files_kept: AtomicUsize::new(0),
        }
    }

    pub fn without_cache(&self) -> Self {
        Self::new(Arc::clone(&self.plan))
    }

    pub fn find(&self, table: &Table, name: &str) -> EntryLookup {
        let listed = |files: &[FileId]| {
            let assets = files.iter().filter_map(|&file| table.files.asset(file));
            Entry::new(assets.filter(|asset| !url::is_by_product(asset.url())), [])
        };
        Ok(match &*self.plan {
            Plan::Stated { lists, by_name } => {
                let index = by_name.get(name).or_else(|| by_name.get(&*url::normalise(name)));
                index.map(|&index| self.kept(table, index, lists.len(), || listed(&lists[index].1)))
            }
            Plan::Imports(imports) => match &*imports.roots(table, name)? {
                [] => None,
                &[root] => Some(self.kept(table, root as usize, table.files.len(), || {
                    imports.walk(table).expand(&[root])
                })),
                roots => Some(Arc::new(imports.walk(table).expand(roots))),
            },
            Plan::Inferred(hints) => {
                let inference = self.inference(table, hints);
                let Some(own) = inference.find(name)? else { return Ok(None) };
                let infer = || listed(&inference.files(&own)).marked_inferred();
                Some(match own.slot() {
                    Some(slot) => self.kept(table, slot, inference.slots(), infer),
                    None => Arc::new(infer()),
                })
            }
        })
    }

    pub fn names(&self, table: &Table) -> Vec<String> {
        match &*self.plan {
            Plan::Stated { lists, .. } => lists.iter().map(|(name, _)| name.to_string()).collect(),
            Plan::Imports(imports) => imports.entry_keys(),
            Plan::Inferred(hints) => self.inference(table, hints).entry_names(),
        }
    }

    pub fn stated_names(&self) -> impl Iterator<Item = &str> {
        let lists = match &*self.plan {
            Plan::Stated { lists, .. } => lists.as_slice(),
            _ => &[],
        };
        lists.iter().map(|(name, _)| &**name)
    }

    pub fn states(&self, name: &str) -> bool {
        matches!(&*self.plan, Plan::Stated { by_name, .. } if by_name.contains_key(name))
    }

    pub fn imports(&self) -> Option<&Imports> {
        match &*self.plan {
            Plan::Imports(imports) => Some(imports),
            _ => None,
        }
    }

    fn inference(&self, table: &Table, hints: &Hints) -> &Inference {
        self.inference.get_or_init(|| Box::new(Inference::new(table, hints)))
    }

    fn kept(
        &self,
        table: &Table,
        slot: usize,
        slots: usize,
        expand: impl FnOnce() -> Entry,
    ) -> Arc<Entry> {
        let cell = &self
            .expanded
            .get_or_init(|| Box::new((0..slots).map(|_| OnceBox::new()).collect()))[slot];
        if let Some(entry) = cell.get() {
            return Arc::clone(entry);
        }
        let entry = Arc::new(expand());
        let files = entry.in_order().len() + entry.preloads().len();
        if self.files_kept.load(Relaxed) + files <= SPARE_FILES + 2 * table.files.len() {
            self.files_kept.fetch_add(files, Relaxed);
            // Losing a race only means that an equal entry is already there.
            let _ = cell.set(Box::new(Arc::clone(&entry)));
        }
        entry
    }
}

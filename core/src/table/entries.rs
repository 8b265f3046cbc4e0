//! Finds a table's entries, expands each on first use and keeps the result.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use once_cell::race::OnceBox;

use super::imports::Imports;
use super::infer::{Hints, Inference};
use super::lists::Lists;
use super::{EntryLookup, Evidence, Refusal, Table, Witness};
use crate::entry::{Asset, Entry};
use crate::readers::{Chunking, Draft, FileId};
use crate::url;

/// How many files the kept entries may list, beyond twice the manifest's own. Past that, entries
/// are expanded on every use: together they can list quadratically many.
const SPARE_FILES: usize = 32_768;

enum Plan {
    Stated(Lists),
    Imports(Imports),
    Inferred(Hints),
}

// `OnceBox` takes no lock, so a fork cannot leave it locked.
pub(super) struct Entries {
    plan: Arc<Plan>,
    pub witness: Option<Arc<dyn Witness>>,
    no_evidence: Evidence,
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
            Plan::Stated(Lists::take(draft))
        };
        Self::new(Arc::new(plan))
    }

    fn new(plan: Arc<Plan>) -> Self {
        Self {
            plan,
            witness: None,
            no_evidence: Evidence::default(),
            inference: OnceBox::new(),
            expanded: OnceBox::new(),
            files_kept: AtomicUsize::new(0),
        }
    }

    /// For files that a dev server has, of which those on disk say nothing.
    pub fn without_cache(&self) -> Self {
        Self::new(Arc::clone(&self.plan))
    }

    pub fn wants_evidence(&self) -> bool {
        matches!(&*self.plan, Plan::Inferred(hints) if hints.chunking != Chunking::WholeFiles)
    }

    pub fn find(&self, table: &Table, name: &str) -> EntryLookup {
        match &*self.plan {
            Plan::Stated(lists) => {
                let Some(index) = lists.find(name) else { return Ok(None) };
                self.kept(table, index, lists.len(), || Ok(lists.expand(table, index)))
            }
            Plan::Imports(imports) => match &*imports.roots(table, name)? {
                [] => Ok(None),
                &[root] => self.kept(table, root as usize, table.files.len(), || {
                    Ok(imports.walk(table).expand(&[root]))
                }),
                roots => Ok(Some(Arc::new(imports.walk(table).expand(roots)))),
            },
            Plan::Inferred(hints) => {
                let inference = self.inference(table, hints);
                let Some(chunk) = inference.find(name)? else { return Ok(None) };
                let infer = || {
                    let (files, origin) =
                        inference.files(table, self.evidence(table), chunk, name)?;
                    let assets = files.into_iter().filter_map(|file| self.asset(table, file));
                    let loaded = assets.filter(|asset| !url::is_by_product(asset.url()));
                    Ok(Entry::new(loaded, []).inferred_from(origin))
                };
                if inference.has_one_entry(chunk) {
                    self.kept(table, chunk, inference.slots(), infer)
                } else {
                    infer().map(|entry| Some(Arc::new(entry)))
                }
            }
        }
    }

    /// The file, as a module if its text shows it to be one.
    pub fn asset(&self, table: &Table, file: FileId) -> Option<Asset> {
        let mut asset = table.files.asset(file)?;
        if let Plan::Inferred(hints) = &*self.plan
            && !table.files.are_modules_settled
        {
            asset.module |=
                self.inference(table, hints).is_module(table, self.evidence(table), file);
        }
        Some(asset)
    }

    /// The entries, those that are refused among them.
    pub fn names(&self, table: &Table) -> Vec<String> {
        match &*self.plan {
            Plan::Stated(lists) => lists.names().map(str::to_owned).collect(),
            Plan::Imports(imports) => imports.entry_keys(table),
            Plan::Inferred(hints) => {
                self.inference(table, hints).candidates(table, self.evidence(table))
            }
        }
    }

    /// The scripts that an entry from chunk names may need without listing them.
    pub fn unplaced(&self) -> &[String] {
        self.inference.get().map_or(&[], |inference| &inference.unplaced)
    }

    pub fn lists(&self) -> Option<&Lists> {
        match &*self.plan {
            Plan::Stated(lists) => Some(lists),
            _ => None,
        }
    }

    pub fn imports(&self) -> Option<&Imports> {
        match &*self.plan {
            Plan::Imports(imports) => Some(imports),
            _ => None,
        }
    }

    fn evidence<'a>(&'a self, table: &Table) -> &'a Evidence {
        self.witness.as_ref().map_or(&self.no_evidence, |witness| witness.evidence(table))
    }

    fn inference(&self, table: &Table, hints: &Hints) -> &Inference {
        self.inference.get_or_init(|| Box::new(Inference::new(table, hints, self.evidence(table))))
    }

    fn kept(
        &self,
        table: &Table,
        slot: usize,
        slots: usize,
        expand: impl FnOnce() -> Result<Entry, Refusal>,
    ) -> EntryLookup {
        let cells =
            self.expanded.get_or_init(|| Box::new((0..slots).map(|_| OnceBox::new()).collect()));
        if let Some(entry) = cells[slot].get() {
            return Ok(Some(Arc::clone(entry)));
        }
        let entry = Arc::new(expand()?);
        let files = entry.in_order().len() + entry.preloads().len();
        if self.files_kept.load(Relaxed) + files <= SPARE_FILES + 2 * table.files.len() {
            self.files_kept.fetch_add(files, Relaxed);
            // Losing a race only means that an equal entry is already there.
            let _ = cells[slot].set(Box::new(Arc::clone(&entry)));
        }
        Ok(Some(entry))
    }
}

//! All of a manifest's entries together.

use foldhash::HashSet;

use super::{Layer, Manifest};
use crate::loads::Loads;

pub(super) struct EntryNames {
    pub listed: Vec<String>,
    /// Those whose files cannot be told.
    refused: Vec<String>,
}

impl EntryNames {
    fn of(manifest: &Manifest) -> Self {
        let mut listed: Vec<_> = manifest.declared.keys().cloned().collect();
        listed.sort();
        let mut refused = Vec::new();
        for table in manifest.tables() {
            for name in table.entry_names() {
                if table.wants_evidence() && table.entry(&name).is_err() {
                    refused.push(name);
                } else {
                    listed.push(name);
                }
            }
        }
        let mut seen = HashSet::default();
        listed.retain(|name| seen.insert(name.clone()));
        refused.retain(|name| seen.insert(name.clone()));
        Self { listed, refused }
    }
}

impl Manifest {
    /// The declared, stated and inferred entries. Formats that bundle whole files list none,
    /// though any of their scripts or styles can be asked for as an entry.
    pub fn entry_names(&self) -> Vec<String> {
        self.sorted_entries().listed.clone()
    }

    /// The entries whose files cannot be told. [`Manifest::entry`] gives the reason for each.
    #[doc(hidden)]
    pub fn refused_entry_names(&self) -> Vec<String> {
        self.sorted_entries().refused.clone()
    }

    pub(super) fn sorted_entries(&self) -> &EntryNames {
        let own = self.unmoved();
        own.entry_names.get_or_init(|| Box::new(EntryNames::of(own)))
    }

    /// The files of every entry. Time follows the manifest's size, however much they share.
    pub(crate) fn all_entries(&self) -> Loads {
        if let Some(moved) = &self.moved {
            return moved.original.all_entries().map(|asset| moved.asset(asset));
        }
        let mut loads = Loads::default();
        let mut walks: Vec<_> = self.layers.iter().rev().filter_map(Layer::walk).collect();
        for name in &self.sorted_entries().listed {
            if !self.declared.contains_key(name)
                && let Some(new) = walks.iter_mut().find_map(|walk| walk.what_is_new(name))
            {
                loads.add(&new);
            } else if let Ok(entry) = self.entry(name) {
                loads.add(&entry);
            }
        }
        loads
    }
}

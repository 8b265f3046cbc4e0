//! The `entries` option.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Manifest;
use crate::entry::{Entry, Origin};
use crate::error::{Result, quoted};
use crate::readers::VITE;
use crate::warnings::Warnings;

impl Manifest {
    pub(super) fn declare(
        &mut self,
        declared: &BTreeMap<String, Vec<String>>,
        warnings: &mut Warnings,
    ) {
        for (name, assets) in declared {
            let entry = self.assemble(assets).map(Arc::new);
            if let Err(error) = &entry {
                warnings.add(format!("the declared entry {} is unusable: {error}", quoted(name)));
            }
            self.declared.insert(name.clone(), entry);
        }
    }

    fn assemble(&self, names: &[String]) -> Result<Entry> {
        let (mut files, mut preloads) = (Vec::new(), Vec::new());
        for name in names {
            // A chunk does not work without what it imports.
            if self.knows_imports_of(name)
                && let Some(entry) = self.find_in_layers(name)?
            {
                files.extend(entry.styles.iter().chain(&entry.scripts).cloned());
                preloads.extend(entry.preloads.iter().cloned());
            } else {
                let asset = self.asset(name).ok_or_else(|| self.asset_not_found(name))?;
                files.push(self.loadable(name, asset)?);
            }
        }
        let mut entry = Entry::new(files, preloads);
        entry.origin = Origin::Declared;
        Ok(entry)
    }

    fn knows_imports_of(&self, name: &str) -> bool {
        let layer = match self.find(name) {
            Some(hit) => self.layers.get(hit.layer),
            None => self.layers.last(),
        };
        layer.is_some_and(|layer| layer.format() == VITE.name || layer.walk().is_some())
    }
}

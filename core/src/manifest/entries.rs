//! A manifest's entries: declared ones first, then each layer's.

use std::sync::Arc;

use super::{Layer, Manifest, suggest};
use crate::entry::{Asset, Entry};
use crate::error::{Error, ErrorKind, Result, quoted};
use crate::loads::Loads;
use crate::table::Refusal;
use crate::url::{self, Kind};

impl Manifest {
    /// An entry's files in load order.
    pub fn entry(&self, name: &str) -> Result<Arc<Entry>> {
        if let Some(moved) = &self.moved {
            return Ok(moved.entry(&*moved.original.entry(name)?));
        }
        let explain = || self.entry_not_found(name, |near| self.as_entry_name(&near));
        self.find_entry(name)?.ok_or_else(|| self.missed_entries.error(name, explain))
    }

    /// The entry if the manifest states it or the `entries` option declares it; `None` if it is
    /// unknown or could only be inferred. For helpers whose callers expect no extra files.
    pub fn stated_entry(&self, name: &str) -> Result<Option<Arc<Entry>>> {
        if let Some(moved) = &self.moved {
            return Ok(moved.original.stated_entry(name)?.map(|entry| moved.entry(&entry)));
        }
        if self.options.stub || self.declared.contains_key(name) {
            return self.find_entry(name);
        }
        // With no layer that states entries, there is no cause to read bundles.
        let infers =
            |layer: &Layer| layer.table.as_ref().is_some_and(|table| table.wants_evidence());
        if self.layers.iter().all(infers) {
            return Ok(None);
        }
        Ok(self.find_in_layers(name).ok().flatten().filter(|entry| !entry.inferred))
    }

    pub(crate) fn loads(&self, names: &[&str]) -> Result<Loads> {
        let mut loads = Loads::default();
        for name in names {
            loads.add(&*self.entry_or_asset(name)?);
        }
        Ok(loads)
    }

    /// What the tag calls write for a name: an entry, or else one asset.
    pub(crate) fn entry_or_asset(&self, name: &str) -> Result<Arc<Entry>> {
        if let Some(moved) = &self.moved {
            return Ok(moved.entry(&*moved.original.entry_or_asset(name)?));
        }
        if let Some(entry) = self.find_entry(name)? {
            return Ok(entry);
        }
        let Some(asset) = self.lone_asset(name) else {
            return Err(self.missed_tags.error(name, || self.entry_not_found(name, Some)));
        };
        // A URL such as a font service's says nothing of its type, so the call decides.
        let has_extension = url::extension(asset.url()).is_some() || url::extension(name).is_some();
        if asset.kind == Kind::Other && !has_extension {
            return Ok(Arc::new(Entry::of_either_kind(asset)));
        }
        Ok(Arc::new(Entry::new([self.loadable(name, asset)?], [])))
    }

    fn lone_asset(&self, name: &str) -> Option<Asset> {
        let mut asset = self.asset(name)?;
        match self.find(name) {
            Some(hit) => {
                let table = self.layers[hit.layer].table.as_ref();
                asset.module |= table.is_some_and(|table| table.is_module(hit.file));
            }
            // A dev server answers any name, but a bare word is an entry that it does not know.
            None if !url::is_absolute(name) && url::extension(name).is_none() => return None,
            None => {}
        }
        Some(asset)
    }

    /// Whether the tag calls take the name as one of the build's, and not as a URL. For a name from
    /// text that may not be the application's, so no time goes into explaining a miss.
    pub(crate) fn lists_loadable(&self, name: &str) -> bool {
        match self.unmoved().find_entry(name) {
            Ok(None) => self.find_exact(name).is_some() && self.entry_or_asset(name).is_ok(),
            found => found.is_ok(),
        }
    }

    /// Falls back on the name where the URL does not say what the file is.
    pub(super) fn loadable(&self, name: &str, mut asset: Asset) -> Result<Asset> {
        if url::extension(asset.url()).is_none() && asset.kind == Kind::Other {
            asset.kind = Kind::of(name);
        }
        if asset.kind != Kind::Other {
            return Ok(asset);
        }
        let cause = format!(
            "{} is neither a script nor a stylesheet. Ask for its URL instead",
            quoted(name)
        );
        Err(self.naming_source(Error::new(ErrorKind::EntryNotFound, cause)))
    }

    fn find_entry(&self, name: &str) -> Result<Option<Arc<Entry>>> {
        if self.options.stub {
            return Ok(Some(Arc::default()));
        }
        if !self.declared.is_empty()
            && let Some(declared) = self.declared.get(name)
        {
            return declared.clone().map(Some);
        }
        self.find_in_layers(name)
    }

    /// A stated entry beats one that is only inferred, whichever layer is later.
    pub(super) fn find_in_layers(&self, name: &str) -> Result<Option<Arc<Entry>>> {
        let mut fallback = Ok(None);
        for layer in self.layers.iter().rev() {
            let found = layer.entry(name);
            if let Ok(Some(entry)) = &found {
                self.note_if_guess(layer, entry);
            }
            match (found, &mut fallback) {
                (Ok(Some(entry)), _) if !entry.inferred => return Ok(Some(entry)),
                (found, Ok(None)) => fallback = found,
                // One build often makes `js/app.js` and another `css/app.css`.
                (Ok(Some(earlier)), Ok(Some(later))) => *later = complete(later, &earlier),
                _ => {}
            }
        }
        match fallback {
            Ok(None) if !url::is_absolute(name) && !url::has_control(name) => {
                let served = self.layers.iter().rev().find_map(|layer| layer.unlisted_entry(name));
                Ok(served.map(Arc::new))
            }
            Ok(found) => Ok(found),
            Err(Refusal { kind, reason }) => Err(self.naming_source(Error::new(
                kind,
                format!("cannot list the entry {}: {reason}", quoted(name)),
            ))),
        }
    }

    /// Unlike the tag calls, `entry` takes `js/app` and not `js/app.js`.
    fn as_entry_name(&self, name: &str) -> Option<String> {
        let stem = name.rsplit_once('.').map(|(stem, _)| stem);
        let is_entry = |name: &&str| matches!(self.find_entry(name), Ok(Some(_)));
        [name].into_iter().chain(stem).find(is_entry).map(str::to_owned)
    }

    fn entry_not_found(
        &self,
        name: &str,
        accepted_spelling: impl Fn(String) -> Option<String>,
    ) -> Error {
        let loadable = self.tables().flat_map(|table| {
            let names = table.names().filter(|&(_, file)| table.files.kind(file) != Kind::Other);
            names.map(|(name, _)| name)
        });
        let entries = &self.sorted_entries().listed;
        self.naming_source(suggest::entry_not_found(name, entries, loadable, accepted_spelling))
    }
}

/// `later`, with the scripts or the styles of `earlier` if it has none of its own.
fn complete(later: &Entry, earlier: &Entry) -> Arc<Entry> {
    let either =
        |own: &[Asset], other: &[Asset]| if own.is_empty() { other.to_vec() } else { own.to_vec() };
    let files = [either(&later.styles, &earlier.styles), either(&later.scripts, &earlier.scripts)];
    let origin = if later.scripts.is_empty() { earlier.origin } else { later.origin };
    Arc::new(Entry::new(files.concat(), []).inferred_from(origin))
}

//! The warning about entries from chunk names. It waits for the first such entry to be asked for,
//! since a program that wants only URLs has no cause for it.

use std::panic::RefUnwindSafe;
use std::sync::Arc;

use once_cell::race::OnceBox;

use super::{Layer, Manifest};
use crate::entry::{Entry, Origin};
use crate::error::quoted_list;

/// Tells the host's log of a warning that arises after the load.
pub(crate) type Announce = Arc<dyn Fn(&str) + Send + Sync + RefUnwindSafe>;

#[derive(Default)]
pub(crate) struct Guesses {
    /// The load's warnings, and then this one.
    pub(super) warnings: OnceBox<Vec<String>>,
    pub announce: Option<Announce>,
}

impl Manifest {
    #[inline]
    pub(super) fn note_if_guess(&self, layer: &Layer, entry: &Entry) {
        if entry.origin == Origin::Names && self.guesses.warnings.get().is_none() {
            self.warn_of_guess(layer, entry);
        }
    }

    fn warn_of_guess(&self, layer: &Layer, entry: &Entry) {
        let unplaced = layer.unplaced_scripts();
        if unplaced.is_empty() || entry.scripts.is_empty() {
            return;
        }
        let warning = layer.label(&format!(
            "entries are inferred from chunk names, and no rule places {}. If one needs another, keep the bundles beside the manifest or declare it with the entries option",
            quoted_list(unplaced)
        ));
        let all = [&self.warnings[..], std::slice::from_ref(&warning)].concat();
        if let (Ok(()), Some(announce)) =
            (self.guesses.warnings.set(Box::new(all)), &self.guesses.announce)
        {
            announce(&warning);
        }
    }
}

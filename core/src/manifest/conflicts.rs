//! Finds the names that two layers answer differently.

use super::Layer;
use crate::error::quoted;
use crate::warnings::Warnings;

pub(super) fn report(layers: &[Layer], warnings: &mut Warnings) {
    let label = |layer: &Layer| {
        layer.path().map_or_else(|| "a later source".to_owned(), |path| path.display().to_string())
    };
    for (index, later) in layers.iter().enumerate() {
        for earlier in &layers[..index] {
            let (Some(winner), Some(loser)) = (&later.table, &earlier.table) else { continue };
            let mut warn = |what, name: &str| {
                warnings.add(format!(
                    "conflict over the {what} {}: {} overrides {}",
                    quoted(name),
                    label(later),
                    label(earlier)
                ))
            };
            for (name, file) in winner.names() {
                if loser
                    .find(name)
                    .is_some_and(|other| loser.files.url(other) != winner.files.url(file))
                {
                    warn("asset", name);
                }
            }
            // Other entries are made of assets, whose conflicts are reported above.
            for name in winner.stated_entry_names().filter(|name| loser.states_entry(name)) {
                if winner.entry(name) != loser.entry(name) {
                    warn("entry", name);
                }
            }
        }
    }
}

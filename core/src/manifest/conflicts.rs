//! Finds the names that two layers answer differently.

use foldhash::HashSet;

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
            let earlier_entries: HashSet<_> = loser.entry_names().into_iter().collect();
            for name in winner.entry_names().iter().filter(|name| earlier_entries.contains(*name)) {
                // Inferred entries are made of assets, whose conflicts are reported above.
                if let (Ok(Some(won)), Ok(Some(lost))) = (winner.entry(name), loser.entry(name))
                    && won != lost
                    && !won.inferred
                {
                    warn("entry", name);
                }
            }
        }
    }
}

//! An array of URLs in load order, or of `{name, path}` records.

use super::draft::location;
use super::{Chunking, Reader, entry_lists};
use crate::url;

pub(super) static ARRAY: Reader = Reader {
    name: "array",
    detect: |input| input.root.is_list(),
    read: |input, draft| {
        let items = if input.root.is_list() { input.root.items() } else { &[] };
        if !items.iter().any(|item| item.get("name").text().is_some()) {
            let mut values = items.iter().filter_map(location);
            if values.any(|value| url::extension(value).is_some()) {
                entry_lists::add_entry(draft, entry_lists::DEFAULT_ENTRY, input.root);
            }
            return Ok(());
        }
        // Records come in webpack's chunk order, which is not load order.
        draft.chunking = Chunking::Webpack;
        for item in items {
            match item.get("name").text() {
                Some(name) => drop(draft.add_asset(name, item)),
                None => draft.warnings.add(format!("skipped {} that has no name", item.describe())),
            }
        }
        Ok(())
    },
};

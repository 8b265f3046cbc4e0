//! Rsbuild, whose files have no logical names.

use super::{Reader, entry_lists};

pub(super) static RSBUILD: Reader = Reader {
    name: "rsbuild",
    detect: |input| input.field("allFiles").is_list() && input.field("entries").is_map(),
    read: |input, draft| {
        draft.is_recognised = input.field("entries").is_map();
        for (name, entry) in input.field("entries").members() {
            entry_lists::add_entry(draft, name, entry.get("initial"));
        }
        // Nameless, but a deploy is not complete without them.
        for file in input.field("allFiles").items() {
            draft.add_value("allFiles", file);
        }
        draft.add_digests(input.field("integrity"), |digest| digest);
        Ok(())
    },
};

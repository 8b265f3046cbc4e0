//! Symfony's Webpack Encore, which splits a build over `entrypoints.json` and `manifest.json`.

use foldhash::HashSet;

use super::{Draft, Reader, entry_lists, flat};

const ENTRIES_FILE: &str = "entrypoints.json";
const NAMES_FILE: &str = "manifest.json";

pub(super) static ENCORE: Reader = Reader {
    name: "encore",
    detect: |input| input.section("entrypoints").is_some() && !input.has_file_keys(),
    read: |input, draft| {
        let Some(entrypoints) = input.section("entrypoints") else {
            return (flat::WEBPACK.read)(input, draft);
        };
        draft.is_recognised = true;
        entry_lists::add_entrypoints(draft, entrypoints);
        draft.add_digests(input.field("integrity"), |digest| digest);
        Ok(())
    },
};

/// The name of the file that holds the other half, if this may be one half.
pub(crate) fn other_half(draft: &Draft<'_>, file_name: &str) -> Option<&'static str> {
    match file_name {
        ENTRIES_FILE if draft.format == ENCORE.name => Some(NAMES_FILE),
        NAMES_FILE if is_names_half(draft) => Some(ENTRIES_FILE),
        _ => None,
    }
}

pub(crate) fn are_halves(one: &Draft<'_>, other: &Draft<'_>) -> bool {
    let is_entries_half = |draft: &Draft<'_>| draft.format == ENCORE.name && draft.names.is_empty();
    is_entries_half(one) && is_names_half(other) || is_names_half(one) && is_entries_half(other)
}

fn is_names_half(draft: &Draft<'_>) -> bool {
    draft.entries.is_empty()
        && [&flat::WEBPACK, &flat::MIX, &ENCORE].iter().any(|reader| reader.name == draft.format)
}

/// Joins the halves. Gives false if they look like the halves of two builds.
pub(crate) fn join<'a>(draft: &mut Draft<'a>, other: Draft<'a>) -> bool {
    draft.format = ENCORE.name;
    draft.absorb(other);

    let named: HashSet<&str> =
        draft.names.iter().map(|&(_, file)| &*draft.file(file).value).collect();
    let mut listed =
        draft.entries.iter().flat_map(|(_, files)| files).map(|&file| &*draft.file(file).value);
    let agree = listed.all(|value| named.contains(value) || crate::url::is_by_product(value));
    if !agree {
        draft.warnings.add(format!("{ENTRIES_FILE} lists files that {NAMES_FILE} lacks, so the two may be from different builds"));
    }
    agree
}

//! Create React App, and webpack-manifest-plugin's `generate` recipe that it uses from version 3.

use foldhash::HashMap;

use super::{Chunking, Draft, FileId, Reader, entry_lists, flat};
use crate::entry::Origin;
use crate::generated_page::loaded_urls;
use crate::url;

pub(crate) static CRA: Reader = Reader {
    name: "cra",
    detect: |input| match input.section("files") {
        Some(_) => true,
        // Versions 1 and 2 write a flat map.
        None => {
            !input.has("entrypoints")
                && input
                    .root
                    .get("main.js")
                    .text()
                    .is_some_and(|main| main.contains("static/js/main."))
        }
    },
    read: |input, draft| {
        let Some(files) = input.section("files") else {
            return flat::read(input, draft, Chunking::Webpack);
        };
        draft.chunking = Chunking::Webpack;
        draft.add_assets(files);
        entry_lists::add_entrypoints(draft, input.field("entrypoints"));
        Ok(())
    },
};

/// Whether only the `index.html` beside the manifest knows which chunks the page starts with.
pub(crate) fn needs_index(draft: &Draft<'_>) -> bool {
    draft.format == CRA.name && draft.entries.is_empty() && runtime(draft).is_some()
}

/// Takes the entry from the page's tags. Gives whether the page, if there is one, is of this build.
pub(crate) fn add_entry_from_index(draft: &mut Draft<'_>, page: Option<&[u8]>) -> Option<bool> {
    let Some(page) = page else {
        draft.warnings.add("there is no index.html beside it to give the order of the chunks");
        return None;
    };
    let urls = loaded_urls(page);
    let by_file_name: HashMap<_, _> =
        (0..).zip(&draft.files).map(|(id, file)| (url::last_segment(&file.value), id)).collect();
    let loaded = urls.iter().filter_map(|url| by_file_name.get(url::last_segment(url)).copied());
    // The page holds the runtime inline, ahead of everything else.
    let files: Vec<FileId> = runtime(draft).into_iter().chain(loaded).collect();
    let is_same_build = named(draft, "main.js").is_some_and(|main| files.contains(&main));
    if is_same_build {
        draft.entries.push((entry_lists::DEFAULT_ENTRY, files));
        draft.origin = Origin::Page;
    } else {
        draft.warnings.add("the index.html beside it does not load its main.js, so the two are from different builds");
    }
    Some(is_same_build)
}

fn runtime(draft: &Draft<'_>) -> Option<FileId> {
    named(draft, "runtime~main.js").or_else(|| named(draft, "runtime-main.js"))
}

fn named(draft: &Draft<'_>, wanted: &str) -> Option<FileId> {
    draft.names.iter().find(|(name, _)| name == wanted).map(|&(_, file)| file)
}

//! Create React App, and webpack-manifest-plugin's `generate` recipe that it uses from version 3.

use foldhash::HashMap;

use super::{Chunking, Draft, FileId, Reader, entry_lists, flat};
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

/// Takes the entry from the page's tags. Gives false if the page belongs to another build.
pub(crate) fn add_entry_from_index(draft: &mut Draft<'_>, html: &str) -> bool {
    let by_file_name: HashMap<_, _> =
        (0..).zip(&draft.files).map(|(id, file)| (url::last_segment(&file.value), id)).collect();
    let loaded =
        loaded_urls(html).filter_map(|url| by_file_name.get(url::last_segment(url)).copied());
    // The page holds the runtime inline, ahead of everything else.
    let files: Vec<FileId> = runtime(draft).into_iter().chain(loaded).collect();
    let is_same_build = named(draft, "main.js").is_some_and(|main| files.contains(&main));
    if is_same_build {
        draft.entries.push((entry_lists::DEFAULT_ENTRY, files));
    } else {
        draft.warnings.add("the index.html beside it does not load its main.js, so the two are from different builds");
    }
    is_same_build
}

fn runtime(draft: &Draft<'_>) -> Option<FileId> {
    named(draft, "runtime~main.js").or_else(|| named(draft, "runtime-main.js"))
}

fn named(draft: &Draft<'_>, wanted: &str) -> Option<FileId> {
    draft.names.iter().find(|(name, _)| name == wanted).map(|&(_, file)| file)
}

/// The URLs of a page's scripts and stylesheets, in order. The page is html-webpack-plugin's
/// output and only URLs that the manifest has are used, so this need not be an HTML parser.
fn loaded_urls(html: &str) -> impl Iterator<Item = &str> {
    html.split('<').filter_map(|rest| {
        let tag = rest.split('>').next()?;
        let mut words = tag.split_ascii_whitespace();
        let attribute = match words.next()? {
            "script" => "src=",
            "link" if tag.contains("stylesheet") => "href=",
            _ => return None,
        };
        let value = words.find_map(|word| word.strip_prefix(attribute))?;
        Some(value.trim_end_matches('/').trim_matches(['"', '\'']))
    })
}

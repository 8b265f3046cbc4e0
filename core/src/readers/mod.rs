//! One reader per document shape. A reader does no I/O and builds no URL.

mod array;
mod bundle_tracker;
mod chunk_types;
pub(crate) mod cra;
mod django;
mod draft;
pub(crate) mod encore;
mod entry_lists;
pub(crate) mod esbuild;
mod evidence;
mod flat;
mod foreign;
mod import_map;
mod input;
mod isomorphic_tools;
mod phoenix;
mod rsbuild;
mod sprockets;
pub(crate) mod symfony_vite;
mod vite;
pub(crate) mod vite_import_map;
mod vite_legacy;
mod webpack_stats;

pub(crate) use draft::{ChunkAlias, Chunking, Draft, FileId, ImportGraph, ImportMap, RawFile};
pub(crate) use flat::{MIX, MIX_FILE_NAME};
use input::Input;
pub(crate) use sprockets::is_sprockets_file_name;
pub(crate) use vite::VITE;

use std::path::Path;

use crate::budget::Budget;
use crate::decode::Document;
use crate::error::{Error, Position, Result, quoted};

pub(crate) struct Reader {
    pub name: &'static str,
    detect: fn(&Input<'_>) -> bool,
    read: for<'a> fn(&Input<'a>, &mut Draft<'a>) -> Result<()>,
}

/// The first that recognises a document reads it, so specific shapes come first.
static READERS: &[&Reader] = &[
    &array::ARRAY,
    &bundle_tracker::BUNDLE_TRACKER,
    &webpack_stats::WEBPACK_STATS,
    &esbuild::ESBUILD,
    &symfony_vite::SYMFONY_VITE,
    &isomorphic_tools::ISOMORPHIC_TOOLS,
    &phoenix::PHOENIX,
    &django::DJANGO,
    &rsbuild::RSBUILD,
    &import_map::IMPORT_MAP,
    &sprockets::MANIFEST_REVISION,
    &sprockets::SPROCKETS,
    &cra::CRA,
    &encore::ENCORE,
    &vite::VITE,
    &chunk_types::FILE_LIST,
    &chunk_types::ASSETS_WEBPACK_PLUGIN,
    &flat::WEBPACK_ASSETS_MANIFEST,
    &flat::MIX,
    &flat::PROPSHAFT,
    &flat::GULP_REV,
    &flat::WEBPACK,
];

/// The names that the `format` option takes, and that [`Manifest::format`](crate::Manifest::format) gives.
pub fn formats() -> impl Iterator<Item = &'static str> {
    READERS.iter().map(|reader| reader.name)
}

/// Vite's own manifest, or the one that its Symfony plugins write.
pub(crate) fn is_vite_format(format: &str) -> bool {
    format == VITE.name || format == symfony_vite::SYMFONY_VITE.name
}

pub(crate) fn named(name: &str) -> Result<&'static Reader> {
    READERS.iter().copied().find(|reader| reader.name == name).ok_or_else(|| {
        let known = formats().collect::<Vec<_>>().join(", ");
        Error::invalid_option(format!("option format is {}. Use one of {known}", quoted(name)))
    })
}

/// Reads a document with the named reader, or with the one that recognises it.
pub(crate) fn read<'a>(
    document: &'a Document<'a>,
    path: &'a Path,
    format: Option<&str>,
) -> Result<Draft<'a>> {
    let input = Input::new(document, path);
    foreign::refuse(&input)?;
    let reader = match format {
        Some(name) => named(name)?,
        None => detect(&input),
    };
    let mut draft = Draft::new(reader.name, Budget::for_file(document.text.len()));
    (reader.read)(&input, &mut draft)?;
    draft.budget.spend(0)?;
    let is_manifest = if draft.files.is_empty() {
        // A build with no output writes its usual shape with nothing in it.
        draft.is_recognised && draft.warnings.first().is_none() || input.is_empty()
    } else {
        !is_loose(reader) || evidence::is_manifest(&input, &draft, format.is_some())
    };
    if !is_manifest {
        let cause = match (format, draft.warnings.first()) {
            (Some(name), _) => format!("the file is not in the {name} format. Drop the format option to detect it"),
            (None, Some(warning)) => format!("the file holds no usable asset: {warning}. Run the build again"),
            (None, None) => "the file is not an asset manifest: it names no assets. Pass the manifest that your bundler wrote".to_owned(),
        };
        return Err(Error::invalid_manifest(cause).at(Position::START));
    }
    Ok(draft)
}

fn detect(input: &Input<'_>) -> &'static Reader {
    READERS.iter().copied().find(|reader| (reader.detect)(input)).unwrap_or(&flat::WEBPACK)
}

/// Whether much other JSON has the reader's shape too.
fn is_loose(reader: &Reader) -> bool {
    let loose = [
        &array::ARRAY,
        &sprockets::MANIFEST_REVISION,
        &sprockets::SPROCKETS,
        &cra::CRA,
        &vite::VITE,
        &flat::WEBPACK_ASSETS_MANIFEST,
        &flat::MIX,
        &flat::PROPSHAFT,
        &flat::GULP_REV,
        &flat::WEBPACK,
    ];
    loose.iter().any(|loose| loose.name == reader.name)
}

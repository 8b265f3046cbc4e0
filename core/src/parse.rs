//! Bytes to a [`Table`], together with the neighbouring files that some formats need.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::decode::{self, Document};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::readers::{self, Draft, cra, encore, symfony_vite, vite_import_map};
use crate::static_folders::build_folder;
use crate::table::Table;

/// vite_ruby's second manifest, which names the images that only templates use.
const VITE_ASSETS: &str = "manifest-assets.json";

pub(crate) struct Parsed {
    pub table: Table,
    /// The neighbouring files that were read with the manifest.
    pub companions: Vec<PathBuf>,
    /// Whether this is valid, but also what a build that is still writing would leave.
    pub may_be_unfinished: bool,
}

/// Gives the bytes of a file near the manifest, if there is one.
pub(crate) type Neighbours<'a> = &'a mut dyn FnMut(&Path) -> Result<Option<Vec<u8>>>;

/// Parses bytes that come from no file.
pub(crate) fn parse_alone(bytes: &[u8], options: &Options) -> Result<Table> {
    parse(bytes, "".as_ref(), options, &mut |_| Ok(None)).map(|parsed| parsed.table)
}

pub(crate) fn parse(
    bytes: &[u8],
    path: &Path,
    options: &Options,
    neighbours: Neighbours<'_>,
) -> Result<Parsed> {
    let text = decode::to_text(bytes)?;
    let document = decode::parse(&text)?;
    // Declared first, because the draft comes to borrow from them.
    let (other_path, other_text, other_document);
    let mut draft = readers::read(&document, path, options.format.as_deref())?;
    // Unlike JSON, YAML is still valid when it is cut short.
    let mut may_be_unfinished = document.json.is_none() || draft.files.is_empty();
    let mut json = Vec::from_iter(document.json);
    let mut companions = Vec::new();
    let mut joined = |path: PathBuf, is_same_build: Option<bool>| {
        if let Some(is_same_build) = is_same_build {
            may_be_unfinished |= !is_same_build;
            companions.push(path);
        }
    };

    if let Some(name) = other_half(&draft, path) {
        other_path = path.with_file_name(name);
        other_text = read_text(&other_path, neighbours)?;
        other_document = parse_text(&other_path, other_text.as_deref())?;
        if let Some(other) = &other_document {
            let is_same_build = join(&mut draft, other, &other_path)?;
            json.extend(is_same_build.and(other.json));
            joined(other_path.clone(), is_same_build);
        }
    }
    if cra::needs_index(&draft) {
        let index = path.with_file_name("index.html");
        let html = neighbours(&index)?;
        joined(index, cra::add_entry_from_index(&mut draft, html.as_deref()));
    } else if readers::is_vite_format(draft.format) {
        let map_path = build_folder(path).join(vite_import_map::FILE_NAME);
        let map_text = read_text(&map_path, neighbours)?;
        let map = parse_text(&map_path, map_text.as_deref())?;
        joined(map_path, map.and_then(|map| vite_import_map::add(&mut draft, &map.root)));
    }
    let mut table = Table::build(draft, &text, options)?;
    if options.keep_json {
        table.json = json.into_iter().map(Arc::from).collect();
    }
    Ok(Parsed { table, companions, may_be_unfinished })
}

fn read_text(path: &Path, neighbours: Neighbours<'_>) -> Result<Option<String>> {
    let Some(bytes) = neighbours(path)? else { return Ok(None) };
    decode::to_text(&bytes).map(Cow::into_owned).map(Some).map_err(|error| error.in_file(path))
}

fn parse_text<'a>(path: &Path, text: Option<&'a str>) -> Result<Option<Document<'a>>> {
    text.map(decode::parse).transpose().map_err(|error| error.in_file(path))
}

/// The name of the file that holds the rest of the build, if this may be a part of one.
fn other_half(draft: &Draft<'_>, path: &Path) -> Option<&'static str> {
    let file_name = path.file_name()?.to_str()?;
    match (draft.format, file_name) {
        (format, "manifest.json") if format == readers::VITE.name => Some(VITE_ASSETS),
        // The dev server leaves the last build's manifest behind.
        (format, "entrypoints.json") if format == symfony_vite::SYMFONY_VITE.name => {
            draft.dev_server.is_none().then_some("manifest.json")
        }
        _ => encore::other_half(draft, file_name),
    }
}

/// Gives `None` for something else that happens to have the name, and otherwise whether the two
/// are of one build.
fn join<'a>(
    draft: &mut Draft<'a>,
    document: &'a Document<'a>,
    path: &'a Path,
) -> Result<Option<bool>> {
    let other = match readers::read(document, path, None) {
        Ok(other) => other,
        Err(error) if error.kind() == ErrorKind::InvalidManifest => return Ok(None),
        Err(error) => return Err(Error::in_file(error, path)),
    };
    if draft.format == readers::VITE.name {
        draft.absorb(other);
        Ok(Some(true))
    } else if draft.format == symfony_vite::SYMFONY_VITE.name {
        draft.absorb(other);
        symfony_vite::strip_public_folder(draft);
        Ok(Some(true))
    } else {
        Ok(encore::are_halves(draft, &other).then(|| encore::join(draft, other)))
    }
}

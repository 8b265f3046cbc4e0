//! Bytes to a [`Table`], together with the neighbouring file that some formats need.

use crate::decode;
use crate::error::{ErrorKind, Result};
use crate::options::Options;
use crate::readers::{self, cra, encore};
use crate::table::Table;

pub(crate) struct Parsed {
    pub table: Table,
    /// The neighbouring file that was read with the manifest.
    pub companion: Option<&'static str>,
    /// Whether this is valid, but also what a build that is still writing would leave.
    pub may_be_unfinished: bool,
}

/// Gives the bytes of a file beside the manifest, if there is one.
pub(crate) type Neighbours<'a> = &'a mut dyn FnMut(&str) -> Result<Option<Vec<u8>>>;

/// Parses bytes that come from no file.
pub(crate) fn parse_alone(bytes: &[u8], options: &Options) -> Result<Table> {
    parse(bytes, "".as_ref(), options, &mut |_| Ok(None)).map(|parsed| parsed.table)
}

pub(crate) fn parse(
    bytes: &[u8],
    path: &std::path::Path,
    options: &Options,
    neighbours: Neighbours<'_>,
) -> Result<Parsed> {
    let file_name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let text = decode::to_text(bytes)?;
    let document = decode::parse(&text)?;
    // Declared first, because the draft comes to borrow from them.
    let (other_bytes, other_text, other_document);
    let mut draft = readers::read(&document, file_name, options.format.as_deref())?;
    let mut may_be_unfinished = document.is_yaml || draft.files.is_empty();
    let mut companion = None;

    if cra::needs_index(&draft) {
        const INDEX: &str = "index.html";
        match neighbours(INDEX)? {
            Some(html) => {
                let html =
                    decode::to_text(&html).unwrap_or_else(|_| String::from_utf8_lossy(&html));
                may_be_unfinished |= !cra::add_entry_from_index(&mut draft, &html);
                companion = Some(INDEX);
            }
            None => draft
                .warnings
                .add("there is no index.html beside it to give the order of the chunks"),
        }
    } else if let Some(other_name) = encore::other_half(&draft, file_name)
        && let Some(bytes) = neighbours(other_name)?
    {
        let in_other = |error: crate::Error| error.in_file(&path.with_file_name(other_name));
        other_bytes = bytes;
        other_text = decode::to_text(&other_bytes).map_err(in_other)?;
        other_document = decode::parse(&other_text).map_err(in_other)?;
        match readers::read(&other_document, other_name, None) {
            Ok(other) if encore::are_halves(&draft, &other) => {
                may_be_unfinished |= !encore::join(&mut draft, other);
                companion = Some(other_name);
            }
            Err(error) if error.kind() != ErrorKind::InvalidManifest => {
                return Err(in_other(error));
            }
            // Something else that happens to have the name.
            _ => {}
        }
    }
    Ok(Parsed { table: Table::build(draft, &text, options)?, companion, may_be_unfinished })
}

//! Error codes and their details.

use assetmap_core::{Error, ErrorKind};

use crate::strings::{assetmap_str, assetmap_strings};

/// The numbers never change. Later releases may add more.
#[repr(u32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum assetmap_result {
    ASSETMAP_OK = 0,
    ASSETMAP_ASSET_NOT_FOUND = 1,
    ASSETMAP_ENTRY_NOT_FOUND = 2,
    ASSETMAP_MANIFEST_NOT_FOUND = 3,
    ASSETMAP_INVALID_MANIFEST = 4,
    ASSETMAP_BUILD_NOT_READY = 5,
    ASSETMAP_INVALID_OPTION = 6,
    ASSETMAP_NULL_ARGUMENT = 100,
    ASSETMAP_INVALID_UTF8 = 101,
    ASSETMAP_PANIC = 102,
}

/// Why a call failed.
#[derive(Debug)]
pub struct assetmap_error {
    pub(crate) code: assetmap_result,
    message: String,
    path: Option<String>,
    line: usize,
    column: usize,
    suggestions: assetmap_strings,
}

impl assetmap_error {
    #[cold]
    pub(crate) fn new(code: assetmap_result, message: String) -> Self {
        Self {
            code,
            message,
            path: None,
            line: 0,
            column: 0,
            suggestions: assetmap_strings::default(),
        }
    }
}

impl From<Error> for assetmap_error {
    fn from(error: Error) -> Self {
        Self {
            code: match error.kind() {
                ErrorKind::AssetNotFound => assetmap_result::ASSETMAP_ASSET_NOT_FOUND,
                ErrorKind::EntryNotFound => assetmap_result::ASSETMAP_ENTRY_NOT_FOUND,
                ErrorKind::ManifestNotFound => assetmap_result::ASSETMAP_MANIFEST_NOT_FOUND,
                ErrorKind::InvalidManifest => assetmap_result::ASSETMAP_INVALID_MANIFEST,
                ErrorKind::BuildNotReady => assetmap_result::ASSETMAP_BUILD_NOT_READY,
                ErrorKind::InvalidOption => assetmap_result::ASSETMAP_INVALID_OPTION,
            },
            message: error.to_string(),
            path: error.path().map(|path| path.to_string_lossy().into_owned()),
            line: error.line().unwrap_or(0),
            column: error.column().unwrap_or(0),
            suggestions: error.suggestions().iter().collect(),
        }
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_error_code(error: Option<&assetmap_error>) -> assetmap_result {
    error.map_or(assetmap_result::ASSETMAP_OK, |error| error.code)
}

/// The cause, and what to do next.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_error_message(error: Option<&assetmap_error>) -> assetmap_str {
    error.map(|error| error.message.as_str()).into()
}

/// The file at fault, or none.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_error_path(error: Option<&assetmap_error>) -> assetmap_str {
    error.and_then(|error| error.path.as_deref()).into()
}

/// Counted from 1; 0 if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_error_line(error: Option<&assetmap_error>) -> usize {
    error.map_or(0, |error| error.line)
}

/// In characters, counted from 1; 0 if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_error_column(error: Option<&assetmap_error>) -> usize {
    error.map_or(0, |error| error.column)
}

/// Known names that are close to an unknown one.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_error_suggestions(
    error: Option<&assetmap_error>,
) -> Option<&assetmap_strings> {
    error.map(|error| &error.suggestions)
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_error_free(error: Option<Box<assetmap_error>>) {
    drop(error);
}

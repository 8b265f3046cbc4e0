//! Borrowed strings, owned strings and lists of them.

use crate::boundary::{Fallible, slice};
use crate::error::{assetmap_error, assetmap_result};

/// A borrowed string.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct assetmap_str {
    pub data: *const std::ffi::c_char,
    pub length: usize,
}

impl assetmap_str {
    pub(crate) unsafe fn bytes<'a>(self, name: &str) -> Fallible<&'a [u8]> {
        unsafe { slice(self.data.cast(), self.length, name) }
    }

    #[inline]
    pub(crate) unsafe fn text<'a>(self, name: &str) -> Fallible<&'a str> {
        let invalid = |_| {
            assetmap_error::new(
                assetmap_result::ASSETMAP_INVALID_UTF8,
                format!("the argument {name} is not UTF-8"),
            )
        };
        std::str::from_utf8(unsafe { self.bytes(name) }?).map_err(invalid)
    }

    pub(crate) unsafe fn optional_text<'a>(self, name: &str) -> Fallible<Option<&'a str>> {
        let text = unsafe { self.text(name) }?;
        Ok((!self.data.is_null()).then_some(text))
    }
}

impl Default for assetmap_str {
    fn default() -> Self {
        Self { data: std::ptr::null(), length: 0 }
    }
}

impl From<&[u8]> for assetmap_str {
    fn from(bytes: &[u8]) -> Self {
        // An empty Rust slice may have a dangling pointer, which C must not be given.
        Self {
            data: if bytes.is_empty() { c"".as_ptr() } else { bytes.as_ptr().cast() },
            length: bytes.len(),
        }
    }
}

impl From<&str> for assetmap_str {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<Option<&str>> for assetmap_str {
    fn from(text: Option<&str>) -> Self {
        text.map(Self::from).unwrap_or_default()
    }
}

pub(crate) unsafe fn texts<'a>(
    items: *const assetmap_str,
    count: usize,
    name: &str,
) -> Fallible<Vec<&'a str>> {
    unsafe { slice(items, count, name)?.iter().map(|item| item.text(name)).collect() }
}

/// An owned string.
pub struct assetmap_string(Vec<u8>);

impl assetmap_string {
    pub(crate) fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self(bytes.into())
    }
}

/// The string's text.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_string_text(string: Option<&assetmap_string>) -> assetmap_str {
    string.map(|string| string.0.as_slice().into()).unwrap_or_default()
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_string_free(string: Option<Box<assetmap_string>>) {
    drop(string);
}

/// A list of strings.
#[derive(Debug, Default)]
pub struct assetmap_strings(Vec<String>);

impl<S: Into<String>> FromIterator<S> for assetmap_strings {
    fn from_iter<I: IntoIterator<Item = S>>(items: I) -> Self {
        Self(items.into_iter().map(Into::into).collect())
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_strings_count(strings: Option<&assetmap_strings>) -> usize {
    strings.map_or(0, |strings| strings.0.len())
}

/// None past the end.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_strings_get(
    strings: Option<&assetmap_strings>,
    index: usize,
) -> assetmap_str {
    strings.and_then(|strings| strings.0.get(index)).map(String::as_str).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_strings_free(strings: Option<Box<assetmap_strings>>) {
    drop(strings);
}

//! The arguments of the tag calls.

use assetmap_core::{AttributeValue, Attributes, Error};

use crate::boundary::{Fallible, slice};
use crate::strings::assetmap_str;

/// Modulepreload and script tags.
pub const ASSETMAP_TAGS_SCRIPTS: u32 = 0;
pub const ASSETMAP_TAGS_STYLES: u32 = 1;
/// Takes no names.
pub const ASSETMAP_TAGS_IMPORT_MAP: u32 = 2;
/// webpack's runtime inline. Takes no names.
pub const ASSETMAP_TAGS_RUNTIME: u32 = 3;
/// Only for a page. With no names, of every entry.
pub const ASSETMAP_TAGS_PREFETCH: u32 = 4;
/// Only for a page. Takes no names.
pub const ASSETMAP_TAGS_REACT_REFRESH: u32 = 5;
/// Preload hints, for fonts and images too.
pub const ASSETMAP_TAGS_PRELOAD: u32 = 6;

/// Write the name alone.
pub const ASSETMAP_ATTRIBUTE_BARE: u32 = 1;
/// Leave the attribute out, even if assetmap would add it.
pub const ASSETMAP_ATTRIBUTE_OMITTED: u32 = 2;
/// The name is an identifier, in which `data_x` means `data-x`.
pub const ASSETMAP_ATTRIBUTE_KEYWORD: u32 = 4;

/// An attribute for each tag. Its value is escaped.
#[repr(C)]
pub struct assetmap_attribute {
    pub name: assetmap_str,
    pub value: assetmap_str,
    /// 0, or ASSETMAP_ATTRIBUTE_* joined with `|`.
    pub flags: u32,
}

pub(crate) unsafe fn attributes(
    given: *const assetmap_attribute,
    count: usize,
) -> Fallible<Attributes> {
    let mut attributes = Attributes::new();
    for attribute in unsafe { slice(given, count, "attributes") }? {
        let has = |flag| attribute.flags & flag != 0;
        let value = if has(ASSETMAP_ATTRIBUTE_OMITTED) {
            AttributeValue::Omitted
        } else if has(ASSETMAP_ATTRIBUTE_BARE) {
            AttributeValue::Bare
        } else {
            unsafe { attribute.value.text("attributes") }?.into()
        };
        let name = unsafe { attribute.name.text("attributes") }?;
        if has(ASSETMAP_ATTRIBUTE_KEYWORD) {
            attributes.set_keyword(name, value)
        } else {
            attributes.set(name, value)
        }
    }
    Ok(attributes)
}

pub(crate) fn unknown_kind(kind: u32) -> Error {
    Error::invalid_option(format!(
        "{kind} is not a kind of tags that this handle writes. Use an ASSETMAP_TAGS_ constant"
    ))
}

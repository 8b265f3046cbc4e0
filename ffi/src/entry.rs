//! Assets and entries.

use assetmap_core::{Asset, Entry};

use crate::strings::assetmap_str;

/// One file, with its final URL.
pub struct assetmap_asset(pub(crate) Asset);

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_asset_url(asset: Option<&assetmap_asset>) -> assetmap_str {
    asset.map(|asset| asset.0.url()).into()
}

/// The Subresource Integrity value, or none.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_asset_integrity(asset: Option<&assetmap_asset>) -> assetmap_str {
    asset.and_then(|asset| asset.0.integrity()).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_asset_is_module(asset: Option<&assetmap_asset>) -> bool {
    asset.is_some_and(|asset| asset.0.is_module())
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_asset_free(asset: Option<Box<assetmap_asset>>) {
    drop(asset);
}

/// The lists of an entry.
pub const ASSETMAP_LIST_SCRIPTS: u32 = 0;
pub const ASSETMAP_LIST_STYLES: u32 = 1;
pub const ASSETMAP_LIST_PRELOADS: u32 = 2;

/// The files that one entry point needs, in load order.
pub struct assetmap_entry {
    scripts: Vec<assetmap_asset>,
    styles: Vec<assetmap_asset>,
    preloads: Vec<assetmap_asset>,
    is_inferred: bool,
}

impl From<&Entry> for assetmap_entry {
    fn from(entry: &Entry) -> Self {
        let list = |assets: &[Asset]| assets.iter().cloned().map(assetmap_asset).collect();
        Self {
            scripts: list(entry.scripts()),
            styles: list(entry.styles()),
            preloads: list(entry.preloads()),
            is_inferred: entry.is_inferred(),
        }
    }
}

/// A file of an ASSETMAP_LIST_*, or null past its end.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_entry_get(
    entry: Option<&assetmap_entry>,
    list: u32,
    index: usize,
) -> Option<&assetmap_asset> {
    match list {
        ASSETMAP_LIST_SCRIPTS => entry?.scripts.get(index),
        ASSETMAP_LIST_STYLES => entry?.styles.get(index),
        ASSETMAP_LIST_PRELOADS => entry?.preloads.get(index),
        _ => None,
    }
}

/// Whether the lists were worked out, and not stated or declared.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_entry_is_inferred(entry: Option<&assetmap_entry>) -> bool {
    entry.is_some_and(|entry| entry.is_inferred)
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_entry_free(entry: Option<Box<assetmap_entry>>) {
    drop(entry);
}

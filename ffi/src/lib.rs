//! libassetmap. The rules for pointers, ownership and threads head `include/assetmap.h`, and come
//! from `cbindgen.toml`. They are the safety contract of every function here.

#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod boundary;
mod entry;
mod error;
mod manifest;
mod page;
mod resolver;
mod status;
mod strings;
mod tags;

use strings::assetmap_str;

/// Changes only if a program built against an older header would break.
pub const ASSETMAP_ABI_VERSION: u32 = 1;

/// The ASSETMAP_ABI_VERSION of the library that is loaded.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_abi_version() -> u32 {
    ASSETMAP_ABI_VERSION
}

/// The library's release, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_version() -> assetmap_str {
    env!("CARGO_PKG_VERSION").into()
}

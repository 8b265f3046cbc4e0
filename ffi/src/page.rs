//! One document.

use std::mem::MaybeUninit;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use assetmap_core::Page;

use crate::boundary::{Fallible, attempt, produce, required};
use crate::error::{assetmap_error, assetmap_result};
use crate::manifest::assetmap_manifest;
use crate::strings::{assetmap_str, assetmap_string, texts};
use crate::tags::{self, assetmap_attribute};

/// The usual byte budget of a Link header.
pub const ASSETMAP_LINK_HEADER_BUDGET: usize = 1000;
// cbindgen needs the literal.
const _: () = assert!(ASSETMAP_LINK_HEADER_BUDGET == Page::LINK_HEADER_BUDGET);

/// One document: one manifest version, each file once.
pub struct assetmap_page {
    manifest: assetmap_manifest,
    inner: Mutex<Page>,
}

fn lock(page: Option<&assetmap_page>) -> Fallible<MutexGuard<'_, Page>> {
    Ok(required(page, "page")?.inner.lock().unwrap_or_else(PoisonError::into_inner))
}

/// Begins a document, with a nonce for every tag unless that is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_page_new(
    manifest: Option<&assetmap_manifest>,
    nonce: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_page>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        Ok(begin(required(manifest, "manifest")?, unsafe { nonce.text("nonce") }?, false))
    })
}

/// Like assetmap_page_new, but each tag call writes all that its names need, for
/// assetmap_page_finish to put right.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_page_new_whole(
    manifest: Option<&assetmap_manifest>,
    nonce: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_page>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        Ok(begin(required(manifest, "manifest")?, unsafe { nonce.text("nonce") }?, true))
    })
}

fn begin(manifest: &assetmap_manifest, nonce: &str, is_whole: bool) -> assetmap_page {
    let page = Page::new(Arc::clone(&manifest.0)).with_nonce(nonce);
    let inner = Mutex::new(if is_whole { page.writing_whole() } else { page });
    assetmap_page { manifest: assetmap_manifest(Arc::clone(&manifest.0)), inner }
}

/// The page's version, for lookups.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_page_manifest(
    page: Option<&assetmap_page>,
) -> Option<&assetmap_manifest> {
    page.map(|page| &page.manifest)
}

/// Replaces the page's nonce. What was required stays so.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_page_set_nonce(
    page: Option<&assetmap_page>,
    nonce: assetmap_str,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    attempt(error, || {
        let mut page = lock(page)?;
        *page = page.clone().with_nonce(unsafe { nonce.text("nonce") }?);
        Ok(())
    })
}

/// Adds an entry or asset to the later tag calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_page_require(
    page: Option<&assetmap_page>,
    name: assetmap_str,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    attempt(error, || Ok(lock(page)?.require(unsafe { name.text("name") }?)?))
}

/// Like assetmap_page_require, and gives an inert element to print, for assetmap_page_finish.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_page_mark(
    page: Option<&assetmap_page>,
    name: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_string>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        Ok(assetmap_string::new(lock(page)?.mark(unsafe { name.text("name") }?)?))
    })
}

/// The document without repeated scripts and stylesheets, and with the required entries. Neither
/// text need be UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_page_finish(
    page: Option<&assetmap_page>,
    html: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_string>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        Ok(assetmap_string::new(lock(page)?.finish_bytes(unsafe { html.bytes("html") }?)?))
    })
}

/// HTML of an ASSETMAP_TAGS_* kind, without the files that the page already has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_page_tags(
    page: Option<&assetmap_page>,
    kind: u32,
    names: *const assetmap_str,
    name_count: usize,
    attributes: *const assetmap_attribute,
    attribute_count: usize,
    out: Option<&mut MaybeUninit<*mut assetmap_string>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let names = unsafe { texts(names, name_count, "names") }?;
        let attributes = unsafe { tags::attributes(attributes, attribute_count) }?;
        let mut page = lock(page)?;
        Ok(assetmap_string::new(match kind {
            tags::ASSETMAP_TAGS_SCRIPTS => page.script_tags(&names, &attributes),
            tags::ASSETMAP_TAGS_STYLES => page.style_tags(&names, &attributes),
            tags::ASSETMAP_TAGS_IMPORT_MAP => page.import_map_tag(&attributes),
            tags::ASSETMAP_TAGS_RUNTIME => page.runtime_tag(&attributes),
            tags::ASSETMAP_TAGS_PREFETCH => page.prefetch_tags(&names, &attributes),
            tags::ASSETMAP_TAGS_REACT_REFRESH => page.react_refresh_tag(&attributes),
            tags::ASSETMAP_TAGS_PRELOAD => page.preload_tags(&names, &attributes),
            other => Err(tags::unknown_kind(other)),
        }?))
    })
}

/// A Link header value for the files written or required so far, styles first.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_page_link_header(
    page: Option<&assetmap_page>,
    max_bytes: usize,
    out: Option<&mut MaybeUninit<*mut assetmap_string>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || Ok(assetmap_string::new(lock(page)?.link_header_within(max_bytes))))
}

/// Marks a file as loaded, and tells whether it was new to the page.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_page_claim(
    page: Option<&assetmap_page>,
    url: assetmap_str,
    is_new: Option<&mut MaybeUninit<bool>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    attempt(error, || {
        required(is_new, "is_new")?.write(lock(page)?.claim(unsafe { url.text("url") }?));
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_page_free(page: Option<Box<assetmap_page>>) {
    drop(page);
}

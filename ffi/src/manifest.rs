//! One manifest version.

use std::mem::MaybeUninit;
use std::sync::Arc;

use assetmap_core::{Asset, Manifest};

use crate::boundary::{contained, produce, required};
use crate::entry::{assetmap_asset, assetmap_entry};
use crate::error::{assetmap_error, assetmap_result};
use crate::strings::{assetmap_str, assetmap_string, assetmap_strings, texts};
use crate::tags::{self, assetmap_attribute};

/// One version of a resolver's manifest. It never changes. No call on it does I/O, except for a
/// path or content, and that the first to need an entry may read the bundles beside the manifest.
pub struct assetmap_manifest(pub(crate) Arc<Manifest>);

/// The URL of an asset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_manifest_url(
    manifest: Option<&assetmap_manifest>,
    name: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_string>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let url = required(manifest, "manifest")?.0.url(unsafe { name.text("name") }?)?;
        Ok(assetmap_string::new(url.into_owned()))
    })
}

/// A small number from 1 that stands for the name's URL in this version, for a binding that keeps
/// its own strings in an array. 0 unless the name is one of the manifest's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_manifest_url_id(
    manifest: Option<&assetmap_manifest>,
    name: assetmap_str,
) -> usize {
    contained(|| manifest?.0.url_id(unsafe { name.bytes("name") }.ok()?)).map_or(0, |id| id + 1)
}

/// An asset's file, whose path need not be UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_manifest_path(
    manifest: Option<&assetmap_manifest>,
    name: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_string>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let path = required(manifest, "manifest")?.0.path(unsafe { name.text("name") }?)?;
        Ok(assetmap_string::new(path.into_os_string().into_encoded_bytes()))
    })
}

/// The bytes of an asset's file, which need not be UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_manifest_content(
    manifest: Option<&assetmap_manifest>,
    name: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_string>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let manifest = &required(manifest, "manifest")?.0;
        Ok(assetmap_string::new(manifest.content(unsafe { name.text("name") }?)?))
    })
}

/// This version with another asset_host, for the pages of one request.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_manifest_with_asset_host(
    manifest: Option<&assetmap_manifest>,
    asset_host: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_manifest>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let manifest = Arc::clone(&required(manifest, "manifest")?.0);
        Ok(assetmap_manifest(manifest.with_asset_host(unsafe { asset_host.text("asset_host") }?)?))
    })
}

/// This version with each URL in `from` replaced by the one at the same place in `to`. Apply it
/// after assetmap_manifest_with_asset_host.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_manifest_with_moved_files(
    manifest: Option<&assetmap_manifest>,
    from: *const assetmap_str,
    to: *const assetmap_str,
    count: usize,
    out: Option<&mut MaybeUninit<*mut assetmap_manifest>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let manifest = Arc::clone(&required(manifest, "manifest")?.0);
        let (from, to) = unsafe { (texts(from, count, "from")?, texts(to, count, "to")?) };
        let moves = from.into_iter().zip(to).map(|(from, to)| (from.into(), to.into()));
        Ok(assetmap_manifest(manifest.with_moved_files(moves.collect())?))
    })
}

/// The URL of every file, with or without a name.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_manifest_urls(
    manifest: Option<&assetmap_manifest>,
    out: Option<&mut MaybeUninit<*mut assetmap_strings>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let files = required(manifest, "manifest")?.0.files();
        Ok(assetmap_strings::from_iter(files.iter().map(Asset::url)))
    })
}

/// The URLs that have a hash or a version query, and can take a further query: not those of ES
/// modules, which would run twice. It may read the bundles.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_manifest_versioned_urls(
    manifest: Option<&assetmap_manifest>,
    out: Option<&mut MaybeUninit<*mut assetmap_strings>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let files = required(manifest, "manifest")?.0.versioned_files();
        let classic = files.iter().filter(|file| !file.is_module());
        Ok(assetmap_strings::from_iter(classic.map(Asset::url)))
    })
}

/// Whether the URL is that of another version of one of the files, as a page from before a deploy
/// has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_manifest_is_outdated(
    manifest: Option<&assetmap_manifest>,
    url: assetmap_str,
) -> bool {
    contained(|| Some(manifest?.0.is_outdated(unsafe { url.text("url") }.ok()?))) == Some(true)
}

/// A digest of what is served, which is the same on every machine.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_manifest_version(manifest: Option<&assetmap_manifest>) -> assetmap_str {
    contained(|| manifest.map(|manifest| manifest.0.version()).into())
}

/// An asset's URL and digest. An unknown name is no error: *out becomes null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_manifest_asset(
    manifest: Option<&assetmap_manifest>,
    name: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_asset>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let manifest = &required(manifest, "manifest")?.0;
        Ok(manifest.asset(unsafe { name.text("name") }?).map(assetmap_asset))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_manifest_entry(
    manifest: Option<&assetmap_manifest>,
    name: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_entry>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let entry = required(manifest, "manifest")?.0.entry(unsafe { name.text("name") }?)?;
        Ok(assetmap_entry::from(&*entry))
    })
}

/// The names of the assets.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_manifest_names(
    manifest: Option<&assetmap_manifest>,
    out: Option<&mut MaybeUninit<*mut assetmap_strings>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        Ok(assetmap_strings::from_iter(required(manifest, "manifest")?.0.names()))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_manifest_entry_names(
    manifest: Option<&assetmap_manifest>,
    out: Option<&mut MaybeUninit<*mut assetmap_strings>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        Ok(assetmap_strings::from_iter(required(manifest, "manifest")?.0.entry_names()))
    })
}

/// HTML of an ASSETMAP_TAGS_* kind, for entries or assets, each file once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_manifest_tags(
    manifest: Option<&assetmap_manifest>,
    kind: u32,
    names: *const assetmap_str,
    name_count: usize,
    attributes: *const assetmap_attribute,
    attribute_count: usize,
    out: Option<&mut MaybeUninit<*mut assetmap_string>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let manifest = &required(manifest, "manifest")?.0;
        let names = unsafe { texts(names, name_count, "names") }?;
        let attributes = unsafe { tags::attributes(attributes, attribute_count) }?;
        Ok(assetmap_string::new(match kind {
            tags::ASSETMAP_TAGS_SCRIPTS => manifest.script_tags(&names, &attributes),
            tags::ASSETMAP_TAGS_STYLES => manifest.style_tags(&names, &attributes),
            tags::ASSETMAP_TAGS_IMPORT_MAP => manifest.import_map_tag(&attributes),
            tags::ASSETMAP_TAGS_RUNTIME => manifest.runtime_tag(&attributes),
            tags::ASSETMAP_TAGS_PRELOAD => manifest.preload_tags(&names, &attributes),
            other => Err(tags::unknown_kind(other)),
        }?))
    })
}

/// Counts the versions that the resolver has served, from 1.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_manifest_generation(manifest: Option<&assetmap_manifest>) -> u64 {
    manifest.map_or(0, |manifest| manifest.0.generation())
}

/// About how many bytes the version keeps alive, for a host's garbage collector.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_manifest_heap_size(manifest: Option<&assetmap_manifest>) -> usize {
    manifest.map_or(0, |manifest| manifest.0.heap_size())
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_manifest_free(manifest: Option<Box<assetmap_manifest>>) {
    drop(manifest);
}

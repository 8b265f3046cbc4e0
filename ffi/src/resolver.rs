//! The resolver.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use assetmap_core::{Options, Resolver};

use crate::boundary::{Fallible, attempt, contained, produce, required, slice};
use crate::error::{assetmap_error, assetmap_result};
use crate::manifest::assetmap_manifest;
use crate::status::assetmap_status;
use crate::strings::{assetmap_str, assetmap_string, assetmap_strings};

/// Answers from the newest good manifest.
pub struct assetmap_resolver(Resolver);

impl assetmap_resolver {
    #[inline]
    fn is_idle(&self) -> bool {
        !self.0.is_poll_due() && !self.0.has_log()
    }
}

/// Opens manifests or folders, of which later ones win. Paths are any bytes on Unix, and UTF-8
/// on Windows. The options are a JSON object, or empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_resolver_open(
    paths: *const assetmap_str,
    path_count: usize,
    options: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_resolver>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        let paths = unsafe { slice(paths, path_count, "paths") }?.iter();
        let base_url = assetmap_str::default();
        unsafe { open(paths.map(|&path| assetmap_source { path, base_url }), options) }
    })
}

/// A manifest or a folder, with its own base_url or none.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct assetmap_source {
    pub path: assetmap_str,
    pub base_url: assetmap_str,
}

/// Like assetmap_resolver_open, for builds that each have their own prefix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_resolver_open_sources(
    sources: *const assetmap_source,
    source_count: usize,
    options: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_resolver>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || unsafe {
        open(slice(sources, source_count, "sources")?.iter().copied(), options)
    })
}

unsafe fn open(
    sources: impl Iterator<Item = assetmap_source>,
    options: assetmap_str,
) -> Fallible<assetmap_resolver> {
    let mut builder = Resolver::builder().options(match unsafe { options.text("options") }? {
        "" => Options::default(),
        json => Options::from_json(json)?,
    });
    for assetmap_source { path, base_url } in sources {
        #[cfg(unix)]
        let path: &std::ffi::OsStr =
            std::os::unix::ffi::OsStrExt::from_bytes(unsafe { path.bytes("paths") }?);
        #[cfg(windows)]
        let path = unsafe { path.text("paths") }?;
        builder = builder.source_at(path, unsafe { base_url.optional_text("base_url") }?);
    }
    Ok(assetmap_resolver(builder.build()?))
}

/// The URL of an asset in the current version.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_resolver_url(
    resolver: Option<&assetmap_resolver>,
    name: assetmap_str,
    out: Option<&mut MaybeUninit<*mut assetmap_string>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        Ok(assetmap_string::new(
            required(resolver, "resolver")?.0.url(unsafe { name.text("name") }?)?.as_str(),
        ))
    })
}

/// The current version, for the other lookups and for pages. Checks the files if that is due.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_resolver_manifest(
    resolver: Option<&assetmap_resolver>,
    out: Option<&mut MaybeUninit<*mut assetmap_manifest>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || {
        Ok(assetmap_manifest(required(resolver, "resolver")?.0.manifest()?.into()))
    })
}

/// Checks the files now. Fails with the reason if one is unusable.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_resolver_reload(
    resolver: Option<&assetmap_resolver>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    attempt(error, || Ok(required(resolver, "resolver")?.0.reload()?))
}

/// Serves a manifest that the caller fetched itself. Its bytes need not be UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_resolver_update(
    resolver: Option<&assetmap_resolver>,
    manifest: assetmap_str,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    attempt(error, || {
        Ok(required(resolver, "resolver")?.0.update(unsafe { manifest.bytes("manifest") }?)?)
    })
}

/// Checks the files if that is due.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_resolver_status(
    resolver: Option<&assetmap_resolver>,
    out: Option<&mut MaybeUninit<*mut assetmap_status>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || Ok(assetmap_status::from(required(resolver, "resolver")?.0.status())))
}

/// Checks the files if that is due, and removes the reload failures and the warnings since the
/// last call, each reported once.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_resolver_poll(
    resolver: Option<&assetmap_resolver>,
    failures: Option<&mut MaybeUninit<*mut assetmap_strings>>,
    warnings: Option<&mut MaybeUninit<*mut assetmap_strings>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    attempt(error, || {
        let resolver = &required(resolver, "resolver")?.0;
        let outputs =
            [(required(failures, "failures")?, true), (required(warnings, "warnings")?, false)];
        resolver.poll();
        let log = resolver.take_log();
        for (out, is_error) in outputs {
            let records = log.iter().filter(|record| record.is_error == is_error);
            out.write(Box::into_raw(Box::new(records.map(|record| &record.message).collect())));
        }
        Ok(())
    })
}

/// Like assetmap_resolver_manifest, with no I/O.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_resolver_peek(
    resolver: Option<&assetmap_resolver>,
    out: Option<&mut MaybeUninit<*mut assetmap_manifest>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
) -> assetmap_result {
    produce(out, error, || Ok(assetmap_manifest(required(resolver, "resolver")?.0.peek()?.into())))
}

/// The current generation, or 0 if assetmap_resolver_poll has work to do. No I/O.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_resolver_idle_generation(resolver: Option<&assetmap_resolver>) -> u64 {
    resolver.filter(|resolver| resolver.is_idle()).map_or(0, |resolver| resolver.0.generation())
}

/// Copies a URL into `buffer` and gives its length, with no I/O and, for a plain name, no
/// allocation. Gives 0 in every other case: polling has work to do, the name is unknown, or the
/// URL does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_resolver_try_url(
    resolver: Option<&assetmap_resolver>,
    name: assetmap_str,
    buffer: *mut c_char,
    capacity: usize,
) -> usize {
    let copy = || {
        let manifest =
            resolver.filter(|resolver| resolver.is_idle() && !buffer.is_null())?.0.peek().ok()?;
        let url =
            manifest.get(unsafe { name.text("name") }.ok()?).filter(|url| url.len() <= capacity)?;
        // SAFETY: the caller promises `capacity` bytes, which cannot overlap ours.
        unsafe { buffer.copy_from_nonoverlapping(url.as_ptr().cast(), url.len()) };
        Some(url.len())
    };
    contained(copy).unwrap_or(0)
}

/// Like assetmap_manifest_url_id, with no I/O, for a name in UTF-16. Gives 0 also if polling has
/// work to do, if the current version is not of this generation, or if the name is long or not ASCII.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn assetmap_resolver_try_url_id(
    resolver: Option<&assetmap_resolver>,
    generation: u64,
    name: *const u16,
    length: usize,
) -> usize {
    let find = || {
        let mut buffer = [0; 128];
        let name = ascii(unsafe { slice(name, length, "name") }.ok()?, &mut buffer)?;
        let manifest = resolver.filter(|resolver| resolver.is_idle())?.0.peek().ok()?;
        if manifest.generation() != generation {
            return None;
        }
        manifest.url_id(name)
    };
    contained(find).map_or(0, |id| id + 1)
}

#[inline]
fn ascii<'a>(utf16: &[u16], buffer: &'a mut [u8]) -> Option<&'a [u8]> {
    let bytes = buffer.get_mut(..utf16.len())?;
    let mut bits = 0;
    // No early exit, so that the loop is vectorised.
    for (byte, &unit) in bytes.iter_mut().zip(utf16) {
        *byte = unit as u8;
        bits |= unit;
    }
    (bits < 0x80).then_some(bytes)
}

/// Also stops the watcher's thread, if there is one, without waiting for its reload.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_resolver_free(resolver: Option<Box<assetmap_resolver>>) {
    contained(|| drop(resolver));
}

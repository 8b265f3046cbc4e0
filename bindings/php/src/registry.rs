//! Keeps resolvers between requests, so that a worker parses a manifest once per change.

use std::borrow::Cow;
use std::ffi::{CStr, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use assetmap::{Options, Resolver};
use ext_php_rs::zend::ProcessGlobals;

use crate::arguments::Source;

pub const CAPACITY: usize = 64;

#[derive(PartialEq)]
struct Key {
    sources: Vec<Source>,
    options: Cow<'static, str>,
    /// One process can serve sites that must not see each other's files.
    open_basedir: Option<Vec<PathBuf>>,
    /// Only where a relative path depends on it.
    working_directory: Option<PathBuf>,
}

/// The most recently opened last.
static RESOLVERS: Mutex<Vec<(Key, Arc<Resolver>)>> = Mutex::new(Vec::new());

fn resolvers() -> MutexGuard<'static, Vec<(Key, Arc<Resolver>)>> {
    RESOLVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn len() -> usize {
    resolvers().len()
}

pub fn open(sources: Vec<Source>, options: Cow<'static, str>) -> assetmap::Result<Arc<Resolver>> {
    let open_basedir = open_basedir();
    let mut paths = sources.iter().map(|(path, _)| path).chain(open_basedir.iter().flatten());
    let is_relative = paths.any(|path| path.is_relative())
        || ["verify_root", "static_folders"].iter().any(|name| options.contains(name));
    let key = Key {
        working_directory: is_relative.then(std::env::current_dir).and_then(Result::ok),
        open_basedir,
        sources,
        options,
    };
    let known = touch(&mut resolvers(), &key);
    if let Some(resolver) = known {
        return Ok(resolver);
    }

    let mut builder = Resolver::builder();
    for (path, base_url) in &key.sources {
        builder = builder.source_at(path, base_url.as_deref());
    }
    if let Some(folders) = &key.open_basedir {
        builder = builder.confine_to(folders);
    }
    // Without the lock, so that other threads' requests do not wait for this load.
    let resolver = Arc::new(builder.options(Options::from_json(&key.options)?).build()?);
    // With no path, nothing says that two callers mean the same manifest.
    if key.sources.is_empty() {
        return Ok(resolver);
    }
    let mut resolvers = resolvers();
    Ok(touch(&mut resolvers, &key).unwrap_or_else(|| {
        if resolvers.len() == CAPACITY {
            resolvers.remove(0);
        }
        resolvers.push((key, Arc::clone(&resolver)));
        resolver
    }))
}

/// The folders that this request may read, unless it may read all.
fn open_basedir() -> Option<Vec<PathBuf>> {
    let setting = ProcessGlobals::get().open_basedir;
    if setting.is_null() {
        return None;
    }
    // SAFETY: a C string that lives until this thread changes the setting.
    let setting = unsafe { CStr::from_ptr(setting) }.to_bytes();
    (!setting.is_empty()).then(|| std::env::split_paths(OsStr::from_bytes(setting)).collect())
}

fn touch(resolvers: &mut [(Key, Arc<Resolver>)], key: &Key) -> Option<Arc<Resolver>> {
    let index = resolvers.iter().rposition(|(known, _)| known == key)?;
    resolvers[index..].rotate_left(1);
    resolvers.last().map(|(_, resolver)| Arc::clone(resolver))
}

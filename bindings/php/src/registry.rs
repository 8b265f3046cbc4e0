//! Keeps resolvers between requests, so that a worker parses a manifest once per change.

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
    /// As JSON.
    options: Option<String>,
    /// One process can serve sites that must not see each other's files.
    open_basedir: Option<Vec<PathBuf>>,
    /// Only where a relative path depends on it.
    working_directory: Option<PathBuf>,
}

impl Key {
    fn may_have_relative_path(&self) -> bool {
        let has_paths =
            |json: &str| json.contains("verify_root") || json.contains("static_folders");
        self.sources.iter().any(|(path, _)| path.is_relative())
            || self.open_basedir.iter().flatten().any(|folder| folder.is_relative())
            || self.options.as_deref().is_some_and(has_paths)
    }

    fn build(&self) -> assetmap::Result<Resolver> {
        let mut builder = Resolver::builder();
        for (path, base_url) in &self.sources {
            builder = builder.source_at(path, base_url.as_deref());
        }
        if let Some(folders) = &self.open_basedir {
            builder = builder.confine_to(folders);
        }
        if let Some(json) = &self.options {
            builder = builder.options(Options::from_json(json)?);
        }
        builder.build()
    }
}

/// The most recently opened last.
static RESOLVERS: Mutex<Vec<(Key, Arc<Resolver>)>> = Mutex::new(Vec::new());

fn resolvers() -> MutexGuard<'static, Vec<(Key, Arc<Resolver>)>> {
    RESOLVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn len() -> usize {
    resolvers().len()
}

pub fn open(sources: Vec<Source>, options: Option<String>) -> assetmap::Result<Arc<Resolver>> {
    let mut key = Key { sources, options, open_basedir: open_basedir(), working_directory: None };
    if key.may_have_relative_path() {
        key.working_directory = std::env::current_dir().ok();
    }
    let known = touch(&mut resolvers(), &key);
    known.map_or_else(|| add(key), Ok)
}

#[cold]
fn add(key: Key) -> assetmap::Result<Arc<Resolver>> {
    // Without the lock, so that other threads' requests do not wait for this load.
    let resolver = Arc::new(key.build()?);
    // With no path, nothing says that two callers mean the same manifest.
    if key.sources.is_empty() {
        return Ok(resolver);
    }
    let mut resolvers = resolvers();
    if let Some(another_threads) = touch(&mut resolvers, &key) {
        return Ok(another_threads);
    }
    if resolvers.len() == CAPACITY {
        resolvers.remove(0);
    }
    resolvers.push((key, Arc::clone(&resolver)));
    Ok(resolver)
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
    let resolver = Arc::clone(&resolvers[index].1);
    if index + 1 < resolvers.len() {
        resolvers[index..].rotate_left(1);
    }
    Some(resolver)
}

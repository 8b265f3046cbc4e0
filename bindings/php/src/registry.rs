//! Keeps resolvers between requests, so that a worker parses a manifest once per change.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use assetmap::{Options, Resolver};

pub const CAPACITY: usize = 64;

#[derive(PartialEq)]
struct Key {
    sources: Vec<PathBuf>,
    options: Cow<'static, str>,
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

pub fn open(sources: Vec<PathBuf>, options: Cow<'static, str>) -> assetmap::Result<Arc<Resolver>> {
    let is_relative =
        sources.iter().any(|path| path.is_relative()) || options.contains("verify_root");
    let key = Key {
        working_directory: is_relative.then(std::env::current_dir).and_then(Result::ok),
        sources,
        options,
    };
    let known = touch(&mut resolvers(), &key);
    if let Some(resolver) = known {
        return Ok(resolver);
    }

    // Without the lock, so that other threads' requests do not wait for this load.
    let resolver = Arc::new(
        Resolver::builder()
            .sources(&key.sources)
            .options(Options::from_json(&key.options)?)
            .build()?,
    );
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

fn touch(resolvers: &mut [(Key, Arc<Resolver>)], key: &Key) -> Option<Arc<Resolver>> {
    let index = resolvers.iter().rposition(|(known, _)| known == key)?;
    resolvers[index..].rotate_left(1);
    resolvers.last().map(|(_, resolver)| Arc::clone(resolver))
}

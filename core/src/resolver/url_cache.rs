//! The bindings' cache of URLs as their own language's strings.

use std::sync::Arc;

use super::{Resolver, Snapshot};
use crate::manifest::Manifest;

/// One string for each [URL id](Manifest::url_id) of one version, so that a repeated lookup makes
/// no new object. It cannot outgrow the manifest, whatever names it is asked for.
#[derive(Debug)]
pub struct UrlCache<T> {
    version: Option<Arc<Manifest>>,
    strings: Vec<Option<T>>,
}

impl<T> Default for UrlCache<T> {
    fn default() -> Self {
        Self { version: None, strings: Vec::new() }
    }
}

impl<T> UrlCache<T> {
    /// The string that was kept for the resolver's current version. It does not poll.
    #[inline]
    pub fn get(&self, resolver: &Resolver, name: impl AsRef<[u8]>) -> Option<&T> {
        let version = self.version.as_ref()?;
        if version.generation() != resolver.generation() {
            return None;
        }
        self.strings.get(version.url_id(name)?)?.as_ref()
    }

    /// Keeps the name's URL in this version, and forgets those of any other.
    pub fn put(&mut self, manifest: Snapshot, name: &str, url: T) {
        let Some(id) = manifest.url_id(name) else { return };
        if self.version.as_ref().is_none_or(|known| known.generation() != manifest.generation()) {
            *self = Self { version: Some(manifest.into()), strings: Vec::new() };
        }
        if self.strings.len() <= id {
            self.strings.resize_with(id + 1, || None);
        }
        self.strings[id] = Some(url);
    }

    /// What is kept, for a garbage collector to mark.
    pub fn strings(&self) -> impl Iterator<Item = &T> {
        self.strings.iter().flatten()
    }
}

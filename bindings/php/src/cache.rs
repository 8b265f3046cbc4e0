//! The URLs of one manifest version as PHP strings, so that a repeated lookup copies nothing.

use ext_php_rs::boxed::ZBox;
use ext_php_rs::types::{ArrayKey, ZendHashTable, ZendStr, Zval};

/// Callers can pass endless different names, through query strings.
const MOST_CACHED: usize = 4096;
const LONGEST_CACHED: usize = 1024;
/// Under FPM a cache ends with its request, and most requests look up too few names to repay one.
const UNCACHED_LOOKUPS: u8 = 16;

/// In PHP's request memory, so it belongs to one object and not to the registry.
#[derive(Default)]
pub struct Cache {
    misses: u8,
    generation: u64,
    urls: Option<ZBox<ZendHashTable>>,
}

impl Cache {
    /// Uses the hash that PHP keeps in the string.
    #[inline]
    pub fn get(&self, generation: u64, name: &ZendStr) -> Option<Zval> {
        let urls = self.urls.as_ref().filter(|_| self.generation == generation)?;
        urls.get(ArrayKey::ZendString(name)).map(Zval::shallow_clone)
    }

    pub fn put(&mut self, generation: u64, name: &ZendStr, url: &Zval) {
        if self.misses < UNCACHED_LOOKUPS {
            self.misses += 1;
            return;
        }
        let urls = self.urls.get_or_insert_with(ZendHashTable::new);
        if std::mem::replace(&mut self.generation, generation) != generation
            || urls.len() >= MOST_CACHED
        {
            urls.clear();
        }
        if name.len().max(url.zend_str().map_or(0, ZendStr::len)) <= LONGEST_CACHED {
            // A URL that is not cached is only looked up again.
            let _ = urls.insert(ArrayKey::ZendString(name), url.shallow_clone());
        }
    }
}

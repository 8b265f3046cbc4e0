//! Text that an adapter has worked out from one version of a manifest, kept between requests.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError, Weak};

use assetmap::Manifest;

/// A key can hold a request's host, so there can be any number of them.
const MOST_BYTES: usize = 8 << 20;

/// A version's address, and the adapter's own key.
type Key = (usize, Vec<u8>);

#[derive(Default)]
struct Memo {
    /// The weak pointer keeps another version from having the same address.
    texts: HashMap<Key, (Weak<Manifest>, Vec<u8>)>,
    bytes: usize,
}

static MEMO: LazyLock<Mutex<Memo>> = LazyLock::new(Mutex::default);

fn memo() -> MutexGuard<'static, Memo> {
    MEMO.lock().unwrap_or_else(PoisonError::into_inner)
}

fn key_in(version: &Arc<Manifest>, key: &[u8]) -> Key {
    (Arc::as_ptr(version).addr(), key.to_vec())
}

pub fn recall(version: &Arc<Manifest>, key: &[u8]) -> Option<Vec<u8>> {
    memo().texts.get(&key_in(version, key)).map(|(_, text)| text.clone())
}

pub fn remember(version: &Arc<Manifest>, key: &[u8], text: &[u8]) {
    let size = key.len() + text.len() + size_of::<Manifest>();
    let mut memo = memo();
    if memo.bytes + size > MOST_BYTES {
        *memo = Memo::default();
    }
    if size <= MOST_BYTES {
        memo.bytes += size;
        memo.texts.insert(key_in(version, key), (Arc::downgrade(version), text.to_vec()));
    }
}

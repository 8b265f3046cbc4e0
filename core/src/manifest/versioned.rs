//! Which URLs change with their file's content.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::Manifest;
use crate::entry::Asset;
use crate::readers::esbuild;
use crate::url::{self, Kind};

/// Query parameters whose value is a version, whatever it looks like.
const VERSION_PARAMETERS: [&str; 9] = ["id", "v", "ver", "version", "vsn", "rev", "hash", "h", "t"];

/// Rollup's hashes are base 64, so they can hold the `-` that otherwise ends a word.
const ROLLUP_HASH_LENGTH: usize = 8;

impl Manifest {
    /// The [files](Manifest::files) that browsers may keep for good, since their URL has a hash or a
    /// version query. A file that was only renamed is not among them. This may read the bundles,
    /// to tell which are ES modules.
    ///
    /// ```
    /// let manifest = assetmap::Manifest::from_slice(br#"{"a.js": "/a.57995b36.js", "b.js": "/b.bundle.js"}"#)?;
    /// let files = manifest.versioned_files();
    /// assert_eq!(files.iter().map(|file| file.url()).collect::<Vec<_>>(), ["/a.57995b36.js"]);
    /// # Ok::<(), assetmap::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn versioned_files(&self) -> Vec<Asset> {
        let mut versioned = Vec::new();
        for layer in self.layers.iter().filter(|layer| layer.dev_url().is_none()) {
            let Some(table) = &layer.table else { continue };
            let mut names: HashMap<&str, Vec<&str>> = HashMap::default();
            // Vite names a shared chunk after its hashed file.
            let is_source = |name: &str| !(layer.is_vite() && name.starts_with('_'));
            for (name, file) in table.names().filter(|(name, _)| is_source(name)) {
                names.entry(table.files.url(file)).or_default().push(name);
            }
            for file in table.files.ids() {
                let Some(mut asset) = table.files.asset(file) else { continue };
                let names = names.get(asset.url()).map_or(&[][..], Vec::as_slice);
                let path = table.files.local_path(file).unwrap_or(asset.url());
                if is_versioned(path, asset.kind, names, layer.is_vite()) {
                    asset.module |= asset.kind == Kind::Script && table.is_module(file);
                    versioned.push(self.place(asset));
                }
            }
        }
        let mut seen = HashSet::default();
        versioned.retain(|file| seen.insert(file.url.clone()));
        versioned
    }

    /// Whether the URL is that of another version of one of the files, as a page from before a
    /// deploy has. Its origin and any further prefix do not count.
    ///
    /// ```
    /// let manifest = assetmap::Manifest::from_slice(br#"{"app.js": "/app.js?id=1e70"}"#)?;
    /// assert!(manifest.is_outdated("https://example.com/app.js?id=0c3f"));
    /// assert!(!manifest.is_outdated("https://example.com/other.js?id=0c3f"));
    /// # Ok::<(), assetmap::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn is_outdated(&self, url: &str) -> bool {
        let (path, query) = path_and_query(url);
        let shape = without_hashes(path, self.is_vite());
        let mut has_other_version = false;
        for table in self.tables() {
            for file in table.files.ids().filter(|&file| table.files.is_usable(file)) {
                let own = table.files.local_path(file).unwrap_or(table.files.url(file));
                let (own_path, own_query) = path_and_query(own);
                if url::last_segment(own_path).len() != url::last_segment(path).len() {
                    continue;
                }
                if !path.ends_with(own_path) {
                    has_other_version |= shape.ends_with(&without_hashes(own_path, self.is_vite()));
                } else if has_other_version_query(query, own_query) {
                    has_other_version = true;
                } else {
                    return false;
                }
            }
        }
        has_other_version
    }
}

fn is_versioned(url: &str, kind: Kind, names: &[&str], is_rollup: bool) -> bool {
    let (path, query) = path_and_query(url);
    let is_added = |hash: &str| names.iter().all(|name| !name.contains(hash));
    // webpack lists a chunk that has no name under its hashed file's.
    let is_chunks = |hash: &str| {
        kind != Kind::Other && hash.len() >= 8 && is_hex(hash) && class_changes(hash) > 0
    };
    let mut hashes = hashes(path, is_rollup).into_iter().map(|range| &path[range]);
    hashes.any(|hash| is_added(hash) || is_chunks(hash)) || query.split('&').any(is_version)
}

fn path_and_query(url: &str) -> (&str, &str) {
    let (address, suffix) = url::split_suffix(url);
    let query = suffix.strip_prefix('?').and_then(|query| query.split('#').next());
    (&address[url::origin(address).len()..], query.unwrap_or_default())
}

fn is_version(parameter: &str) -> bool {
    match parameter.split_once('=') {
        Some((name, value)) => VERSION_PARAMETERS.contains(&name) && !value.is_empty(),
        None => is_hash(parameter),
    }
}

/// A URL that was written by hand, with no version, never goes out of date.
fn has_other_version_query(query: &str, own_query: &str) -> bool {
    let is_missing = |version: &str| query.split('&').all(|parameter| parameter != version);
    query.split('&').any(is_version)
        && own_query.split('&').any(|parameter| is_version(parameter) && is_missing(parameter))
}

fn without_hashes(path: &str, is_rollup: bool) -> Vec<u8> {
    let mut shape = path.as_bytes().to_vec();
    for hash in hashes(path, is_rollup) {
        shape[hash].fill(b'*');
    }
    shape
}

fn hashes(path: &str, is_rollup: bool) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    if is_rollup {
        found.extend(rollup_hash(path));
    }
    let mut start = 0;
    for word in path.as_bytes().split(|byte| !byte.is_ascii_alphanumeric()) {
        let range = start..start + word.len();
        start = range.end + 1;
        if !word.is_empty() && is_hash(&path[range.clone()]) {
            found.push(range);
        }
    }
    found
}

fn rollup_hash(path: &str) -> Option<Range<usize>> {
    let end = path.rfind('.')?;
    let start = end.checked_sub(ROLLUP_HASH_LENGTH)?;
    let (before, hash) = (path.get(..start)?, path.get(start..end)?);
    let is_base_64 = hash.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    let is_word = !hash.bytes().any(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit());
    (before.ends_with(['-', '.', '/']) && is_base_64 && !is_word).then_some(start..end)
}

/// In doubt it is none: a wrong yes keeps an old file in browsers for a year.
fn is_hash(word: &str) -> bool {
    match word.len() {
        ..5 => false,
        // Short numbers are chunk ids and sizes.
        5..8 => is_hex(word) && class_changes(word) > 0,
        _ => is_hex(word) || esbuild::is_hash(word) || class_changes(word) >= 4.max(word.len() / 3),
    }
}

fn is_hex(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// How often digits and letters alternate, or a capital follows a small letter. Words do so seldom.
fn class_changes(word: &str) -> usize {
    let changes = |pair: &&[u8]| {
        pair[0].is_ascii_digit() != pair[1].is_ascii_digit()
            || pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase()
    };
    word.as_bytes().windows(2).filter(changes).count()
}

//! Compares a file with its integrity value.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use sha2::{Digest, Sha256, Sha384, Sha512};

use crate::integrity;

/// The file's own digest if no listed one matches. As in browsers, only the strongest algorithm
/// that is listed counts.
pub(super) fn mismatch(path: &Path, digests: &str) -> io::Result<Option<String>> {
    let is_listed = |algorithm: &&str| integrity::hashes(digests, algorithm).next().is_some();
    let Some(algorithm) = integrity::ALGORITHMS.into_iter().rfind(is_listed) else {
        return Ok(None);
    };
    let actual = match algorithm {
        "sha256" => hash::<Sha256>(path),
        "sha384" => hash::<Sha384>(path),
        _ => hash::<Sha512>(path),
    }?;
    // Browsers accept the URL-safe alphabet and missing padding.
    let canonical = |base64: &str| base64.trim_end_matches('=').replace('-', "+").replace('_', "/");
    if integrity::hashes(digests, algorithm).any(|listed| canonical(listed) == canonical(&actual)) {
        return Ok(None);
    }
    Ok(Some(format!("{algorithm}-{actual}")))
}

fn hash<D: Digest>(path: &Path) -> io::Result<String> {
    let (mut file, mut digest, mut buffer) = (File::open(path)?, D::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(STANDARD.encode(digest.finalize())),
            length => digest.update(&buffer[..length]),
        }
    }
}

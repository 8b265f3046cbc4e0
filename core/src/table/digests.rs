//! Keeps the integrity values that a browser would use.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::error::quoted;
use crate::integrity;
use crate::readers::{Draft, RawFile};

/// A browser would ignore such a digest, or block the file.
pub(super) fn drop_invalid(draft: &mut Draft<'_>) {
    let prefix = draft.digest_prefix;
    for file in draft.files.iter_mut().filter(|file| !file.integrity.is_empty()) {
        let written = file.integrity;
        let invalid = if written.len() > integrity::LONGEST {
            Some(written)
        } else {
            written.split_ascii_whitespace().find(|token| !is_digest(token, prefix))
        };
        let Some(invalid) = invalid else { continue };
        draft.warnings.add(format!(
            "ignored the integrity value {} of {}: it is not a SHA-2 digest",
            quoted(invalid),
            quoted(&file.value)
        ));
        if invalid == written {
            file.integrity = "";
        }
    }
}

/// The usable digests of a value, each with its algorithm, and one space between them.
pub(super) fn spelled<'a>(written: &'a str, prefix: &str) -> Cow<'a, str> {
    if written.is_empty() || prefix.is_empty() && is_digest(written, prefix) {
        return Cow::Borrowed(written);
    }
    let usable = written.split_ascii_whitespace().filter(|token| is_digest(token, prefix));
    Cow::Owned(usable.map(|token| [prefix, token].concat()).collect::<Vec<_>>().join(" "))
}

fn is_digest(token: &str, prefix: &str) -> bool {
    if prefix.is_empty() { integrity::parse(token).is_some() } else { integrity::is_base64(token) }
}

/// Entry lists often repeat a file without the digest that its record has.
pub(super) fn share(files: &mut [RawFile<'_>]) {
    let lacks_digest = |file: &RawFile<'_>| file.integrity.is_empty();
    if files.iter().all(lacks_digest) || !files.iter().any(lacks_digest) {
        return;
    }
    let known: HashMap<_, _> = files
        .iter()
        .filter(|file| !lacks_digest(file))
        .map(|file| (file.value.clone(), file.integrity))
        .collect();
    for file in files.iter_mut().filter(|file| lacks_digest(file)) {
        file.integrity = known.get(&file.value).copied().unwrap_or_default();
    }
}

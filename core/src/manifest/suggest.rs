//! The errors for unknown names, with the known names nearest to them.

use crate::error::{Error, ErrorKind, quoted, quoted_list};
use crate::url;

const MOST: usize = 3;
/// Edit distance is quadratic in length, and a longer name is not a typing mistake.
const LONGEST_COMPARED: usize = 200;

pub(super) fn asset_not_found<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let near = nearest(name, known);
    let advice = match near.as_slice() {
        [] => "Check that the build emits it; `assetmap inspect` lists the names".to_owned(),
        near => format!("Did you mean {}?", quoted_list(near)),
    };
    Error::new(ErrorKind::AssetNotFound, format!("no asset is named {}. {advice}", quoted(name)))
        .suggesting(near)
}

pub(super) fn entry_not_found<'a>(
    name: &str,
    entries: &'a [String],
    assets: impl Iterator<Item = &'a str>,
    accepted_spelling: impl Fn(String) -> Option<String>,
) -> Error {
    let near = nearest(name, entries.iter().map(String::as_str).chain(assets));
    let mut near: Vec<_> = near.into_iter().filter_map(accepted_spelling).collect();
    near.dedup();
    let advice = match (near.as_slice(), entries) {
        ([], []) => "Give an asset's name, or declare the entry with the entries option".to_owned(),
        ([], entries) => {
            format!("Use one of {}, or declare it with the entries option", quoted_list(entries))
        }
        (near, _) => format!("Did you mean {}?", quoted_list(near)),
    };
    Error::new(ErrorKind::EntryNotFound, format!("no entry is named {}. {advice}", quoted(name)))
        .suggesting(near)
}

/// Names within a few edits of `name`, and the same file name in another folder.
fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Vec<String> {
    let wanted = url::normalise(url::split_suffix(name).0);
    if wanted.is_empty() || wanted.len() > LONGEST_COMPARED {
        return Vec::new();
    }
    let file_name = url::last_segment(&wanted);
    let tolerance = (wanted.len() / 3).clamp(1, 3);
    let distance = |candidate: &str| {
        let candidate = url::trim_root(candidate);
        if candidate.eq_ignore_ascii_case(&wanted) {
            return Some(0);
        }
        let edits = (candidate.len().abs_diff(wanted.len()) <= tolerance)
            .then(|| strsim::osa_distance(candidate, &wanted));
        edits
            .filter(|&edits| edits <= tolerance)
            .or_else(|| (url::last_segment(candidate) == file_name).then_some(1))
    };
    let mut near: Vec<_> = known
        .filter(|&candidate| candidate != name)
        .filter_map(|candidate| Some((distance(candidate)?, candidate)))
        .collect();
    near.sort_unstable();
    near.dedup();
    near.into_iter().take(MOST).map(|(_, name)| name.to_owned()).collect()
}

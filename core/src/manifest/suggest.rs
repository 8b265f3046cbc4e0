//! The errors for unknown names, with the known names nearest to them.

use super::distance::{MOST_EDITS, common_prefix, edits_within};
use crate::error::{Error, ErrorKind, quoted, quoted_list};
use crate::url;

const MOST: usize = 3;
/// A longer name is not a typing mistake.
pub(super) const LONGEST_COMPARED: usize = 200;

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
    let tolerance = (wanted.len() / 3).clamp(1, MOST_EDITS);
    let file_name = url::last_segment(&wanted);
    let mut near: Vec<(usize, &str)> = Vec::new();
    for candidate in known {
        let limit = near.get(MOST - 1).map_or(tolerance, |&(worst, _)| worst);
        let Some(edits) = distance(url::trim_root(candidate), &wanted, file_name, limit) else {
            continue;
        };
        let is_better = near.get(MOST - 1).is_none_or(|&worst| (edits, candidate) < worst);
        if is_better && candidate != name && !near.contains(&(edits, candidate)) {
            near.push((edits, candidate));
            near.sort_unstable();
            near.truncate(MOST);
        }
    }
    near.into_iter().map(|(_, name)| name.to_owned()).collect()
}

fn distance(candidate: &str, wanted: &str, file_name: &str, limit: usize) -> Option<usize> {
    let same = common_prefix(candidate.as_bytes(), wanted.as_bytes());
    let (rest, wanted_rest) = (&candidate.as_bytes()[same..], &wanted.as_bytes()[same..]);
    if rest.eq_ignore_ascii_case(wanted_rest) {
        return Some(0);
    }
    if wanted_rest.is_empty() && rest.starts_with(b"?") {
        return Some(1);
    }
    match candidate.strip_suffix(file_name) {
        Some(folder) if folder.is_empty() || folder.ends_with(['/', '\\']) => Some(1),
        _ => edits_within(rest, wanted_rest, limit),
    }
}

//! Which of a build's runtimes starts an entry. webpack 5 leaves it out of the entry's list.

use super::by_bundles::Build;
use super::links::Family;
use crate::bundle::{Bundle, Id, Runtime};
use crate::readers::FileId;
use crate::table::Refusal;

/// `None` if the script has its own, gets it through a `dependOn`, or the page has it inline.
pub(super) fn of(build: Build<'_>, script: FileId) -> Result<Option<FileId>, Refusal> {
    let (Some(Bundle::Chunk(_)), Some((waits, family))) =
        (build.bundle(script), build.waits(script))
    else {
        return Ok(None);
    };
    let mut awaited =
        waits.iter().filter_map(|id| family.by_id.get(id)).flat_map(|holders| &holders.files);
    if awaited.any(|&other| other != script && build.starts_entry(other) == Some(true)) {
        return Ok(None);
    }
    let mut found = by_id(waits, family).or_else(|| by_name(build, script, family));
    if found.is_none() && !lacks_a_runtime(build, family) {
        found = by_elimination(build, waits, family);
    }
    match found {
        Some(runtime) => Ok(Some(runtime)),
        None if build.links.lacks_scripts => Err(build.incomplete("its runtime")),
        None if family.runtimes.is_empty() => Ok(None),
        None => Err(String::from(
            "its script does not say which of several runtimes it needs. Set optimization.runtimeChunk to \"single\", or declare the entry with the entries option",
        )
        .into()),
    }
}

fn runtimes<'a>(build: Build<'a>, family: &Family) -> impl Iterator<Item = (FileId, &'a Runtime)> {
    family.runtimes.iter().filter_map(move |&file| match build.bundle(file) {
        Some(Bundle::Runtime(runtime)) => Some((file, runtime)),
        _ => None,
    })
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    match (items.next(), items.next()) {
        (only, None) => only,
        _ => None,
    }
}

/// webpack 4 and early 5 wait for their runtime like any other chunk.
fn by_id(waits: &[Id], family: &Family) -> Option<FileId> {
    let not_chunks = waits.iter().filter(|id| !family.by_id.contains_key(*id));
    not_chunks
        .filter_map(|id| family.installers.get(id))
        .find_map(|files| only(files.iter().copied()))
}

/// One runtime for each entry is named after it, as `runtime~app` or `app-runtime`.
fn by_name(build: Build<'_>, script: FileId, family: &Family) -> Option<FileId> {
    let entry = &build.chunks.of_file(script)?.name;
    let has_entrys_name = |name: &str| {
        let is_apart = |c: char| !c.is_alphanumeric();
        name.match_indices(entry.as_str()).any(|(start, _)| {
            let (before, after) = (&name[..start], &name[start + entry.len()..]);
            (before.is_empty() || before.ends_with(is_apart))
                && (after.is_empty() || after.starts_with(is_apart))
        })
    };
    let bare = runtimes(build, family).filter(|(_, runtime)| runtime.is_bare);
    let named = bare.filter_map(|(file, _)| Some((file, &build.chunks.of_file(file)?.name)));
    let matching = named.filter(|(_, name)| has_entrys_name(name));
    matching.min_by_key(|(_, name)| name.len()).map(|(file, _)| file)
}

/// Without a bare runtime, the entry depends on another that has its own.
fn by_elimination(build: Build<'_>, waits: &[Id], family: &Family) -> Option<FileId> {
    // What that entry waits for, this one does too.
    let is_possible = |runtime: &Runtime| {
        (runtime.can_wait || waits.is_empty()) && runtime.waits.iter().all(|id| waits.contains(id))
    };
    // Then it has code that only another entry can have a use for.
    let serves_others =
        |runtime: &Runtime| runtime.waits.is_empty() && (runtime.can_wait || !runtime.loads_lazily);
    let only_such = |test: &dyn Fn(&Runtime) -> bool| {
        let matching =
            runtimes(build, family).filter(|(_, runtime)| is_possible(runtime) && test(runtime));
        only(matching.map(|(file, _)| file))
    };
    only(family.runtimes.iter().copied())
        .or_else(|| only_such(&|_| true))
        .or_else(|| only_such(&|runtime| runtime.is_bare))
        .or_else(|| only_such(&serves_others))
}

/// Whether the right one may be a script that has not arrived, while another entry's has.
fn lacks_a_runtime(build: Build<'_>, family: &Family) -> bool {
    let name = |file| build.chunks.of_file(file).map_or("", |chunk| chunk.leaf());
    let is_for_one_entry = |(file, runtime): (FileId, &Runtime)| {
        let is_entrys =
            |&entry: &FileId| !name(entry).is_empty() && name(file).contains(name(entry));
        !runtime.is_bare || family.chunks.iter().any(is_entrys)
    };
    build.links.lacks_scripts && runtimes(build, family).all(is_for_one_entry)
}

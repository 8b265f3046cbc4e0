//! webpack 3, whose entries do not list their chunks. Only the runtime is certain.

use super::by_bundles::{Build, Verdict};
use super::chunks::Own;
use super::role::Role;
use crate::bundle::{Bundle, Chunk};
use crate::error::quoted;
use crate::readers::{Chunking, FileId};

pub(super) fn verdict(build: Build<'_>, own: &Own, script: FileId, chunk: &Chunk) -> Verdict {
    let family = build.links.family(std::slice::from_ref(&chunk.global));
    let (Some(family), Some(_)) = (family, &chunk.waits) else { return Verdict::Silent };
    let runtime = match family.runtimes[..] {
        [only] => only,
        [] if build.links.lacks_scripts => return Verdict::Unsure(build.incomplete("its runtime")),
        _ => return Verdict::Silent,
    };
    let role = |file| build.chunks.of_file(file).map_or(Role::Other, |chunk| chunk.role);
    let (mut shared, mut other_entries) = (Vec::new(), Vec::new());
    for &file in family.chunks.iter().filter(|&&file| file != script) {
        let Some(Bundle::Chunk(other)) = build.bundle(file) else { continue };
        // Only a chunk that is loaded on demand can lack a name. In Mix, all others start a module.
        let is_unnamed =
            build.chunks.of_file(file).is_none_or(|named| *named.leaf() == *other.ids[0]);
        if other.waits.is_none()
            && (is_unnamed
                || build.chunking == Chunking::Mix
                || family.lazy.contains(&other.ids[0]))
        {
            continue;
        }
        match role(file) {
            Role::Polyfills | Role::Vendor if role(file) < role(script) => shared.push(file),
            _ if other.waits.is_some() => other_entries.push(file),
            _ => return refuse(build, file),
        }
    }
    // A runtime with no modules was split off a shared chunk, which can look like an entry.
    if let (Some(false), [], &[suspect, ..]) =
        (build.starts_entry(runtime), &shared[..], &other_entries[..])
        && role(script) == Role::Other
    {
        return refuse(build, suspect);
    }
    let is_exact = shared.is_empty() && other_entries.is_empty();
    shared.sort_by_key(|&file| role(file));
    let needed = [runtime].into_iter().chain(shared).flat_map(|file| build.with_styles(file));
    let files = needed.chain(own.files.iter().copied()).collect();
    if is_exact { Verdict::Exact(files) } else { Verdict::Likely(files) }
}

fn refuse(build: Build<'_>, suspect: FileId) -> Verdict {
    let reason = format!(
        "webpack 3 does not say which entries need {}, so any list would be a guess. Declare the entry's files with the entries option",
        quoted(build.table.files.url(suspect))
    );
    Verdict::Unsure(reason.into())
}

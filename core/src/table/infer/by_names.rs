//! The weakest evidence: the conventions for naming chunks.

use foldhash::HashMap;

use super::chunks::{Chunk, Chunks, Own, chunk_name};
use super::role::{FOR_EVERY_ENTRY, Role};
use crate::readers::{Chunking, FileId};
use crate::url::{self, Kind};

/// Past this, all entries together could list quadratically many files.
const MOST_NEEDED: usize = 1000;
const LONGEST_JOINED_NAME: usize = 1024;

pub(super) struct Conventions {
    chunking: Chunking,
    /// For each entry, the chunks whose `~`-joined name includes it.
    shared: HashMap<usize, Vec<usize>>,
    /// Mix's runtime and extracted libraries, which every entry needs wherever they lie.
    for_all: Vec<usize>,
    by_priority: Vec<usize>,
    ranks: HashMap<usize, usize>,
}

impl Conventions {
    pub fn new(chunks: &Chunks, chunking: Chunking, priorities: &[(String, f64)]) -> Self {
        let mut ranked: Vec<_> = priorities
            .iter()
            .filter_map(|(name, priority)| Some((chunks.get(&chunk_name(name))?, *priority)))
            .collect();
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        let by_priority: Vec<_> = ranked.into_iter().map(|(chunk, _)| chunk).collect();
        let ranks = by_priority.iter().copied().zip(0..).collect();
        let mut this =
            Self { chunking, shared: HashMap::default(), for_all: Vec::new(), by_priority, ranks };

        // Only `.extract()` writes a runtime, and it puts it beside the last entry.
        if let (Chunking::Mix, &[runtime]) = (chunking, chunks.with_leaf("manifest")) {
            this.for_all.push(runtime);
            if let &[vendor] = chunks.with_leaf("vendor") {
                this.for_all.push(vendor);
            }
        }
        for (index, chunk) in chunks.all.iter().enumerate() {
            if !chunk.name.contains('~') || chunk.name.len() > LONGEST_JOINED_NAME {
                continue;
            }
            let served = entries_in_name(chunks, &chunk.name);
            if served.is_empty() && chunking == Chunking::Mix && chunk.role == Role::Vendor {
                this.for_all.push(index);
            }
            for entry in served {
                this.shared.entry(entry).or_default().push(index);
            }
        }
        this
    }

    /// Whether the manifest gives the chunk a place in one load order.
    pub fn is_ranked(&self, chunk: usize) -> bool {
        self.ranks.contains_key(&chunk)
    }

    /// The runtime, `polyfills`, `vendor`, shared chunks, then the entry's own files.
    pub fn files(&self, chunks: &Chunks, own: &Own) -> Result<Vec<FileId>, String> {
        let needed = match self.ranks.get(&own.chunk) {
            Some(&rank) => {
                self.by_priority.iter().take(rank.min(MOST_NEEDED + 1)).copied().collect()
            }
            None => self.needed(chunks, own.chunk),
        };
        let files = needed.into_iter().flat_map(|other| chunks.all[other].files());
        let mut files: Vec<_> = files.take(MOST_NEEDED + 1).collect();
        if files.len() > MOST_NEEDED {
            return Err(format!(
                "it would need too many other files: the limit is {MOST_NEEDED}. Declare the entry's files with the entries option"
            ));
        }
        files.extend(&own.files);
        Ok(files)
    }

    pub fn needed(&self, chunks: &Chunks, own: usize) -> Vec<usize> {
        let entry = &chunks.all[own];
        let is_runtime = entry.role == Role::Runtime && !entry.leaf().starts_with("runtime-");
        if self.chunking == Chunking::WholeFiles || !entry.has(Kind::Script) || is_runtime {
            return Vec::new();
        }
        let own_runtime = format!("runtime-{}", entry.leaf());
        let conventional = FOR_EVERY_ENTRY.into_iter().chain([(&*own_runtime, Role::Runtime)]);
        // In Mix, a script of that name is one that the page itself names.
        let applies = |role| role != Role::Polyfills || self.chunking != Chunking::Mix;
        let mut needed: Vec<_> = conventional
            .filter(|&(_, role)| {
                applies(role) && (entry.role != Role::Polyfills || role == Role::Runtime)
            })
            .filter_map(|(leaf, _)| nearest(chunks, entry, leaf))
            .collect();
        let shared = self.shared.get(&own).into_iter().flatten();
        needed.extend(self.for_all.iter().chain(shared).take(MOST_NEEDED + 1));
        needed.retain(|&other| {
            let chunk = &chunks.all[other];
            other != own
                && (chunk.has(Kind::Script)
                    || !matches!(chunk.role, Role::Runtime | Role::Polyfills))
        });
        needed.sort_by_key(|&other| chunks.all[other].role);
        needed
    }
}

/// The entries that a name such as `vendors~admin~app` joins.
fn entries_in_name(chunks: &Chunks, joined: &str) -> Vec<usize> {
    // A key prefix such as `shop/` stands before the first part only.
    let first = joined.split('~').next().unwrap_or_default();
    let prefix = &first[..first.len() - url::last_segment(first).len()];
    let parts = joined.split('~').map(chunk_name);
    let named =
        parts.filter_map(|part| chunks.get(&format!("{prefix}{part}")).or(chunks.get(&part)));
    named.filter(|&entry| chunks.all[entry].role != Role::Vendor).collect()
}

/// The chunk called `leaf` in the entry's folder, or in the closest folder above it.
fn nearest(chunks: &Chunks, entry: &Chunk, leaf: &str) -> Option<usize> {
    let above = entry.name.rmatch_indices('/').map(|(slash, _)| &entry.name[..=slash]);
    above.take(16).chain([""]).find_map(|folder| chunks.get(&format!("{folder}{leaf}")))
}

//! Infers an entry from chunk names, where the manifest states none.
//!
//! Assets are grouped into chunks by name, ignoring the extension and folders that only say what
//! type a file is: `js/app.js` and `css/app.css` are the chunk `app`.

use std::borrow::Cow;

use foldhash::HashMap;

use super::Table;
use crate::error::{quoted, quoted_list};
use crate::readers::{Chunking, Draft, FileId};
use crate::url::{self, Kind};

const TYPE_FOLDERS: [&str; 9] =
    ["js", "css", "javascript", "javascripts", "stylesheets", "scripts", "styles", "sass", "scss"];
const RUNTIMES: [&str; 2] = ["manifest", "runtime"];
const VENDORS: [&str; 2] = ["vendor", "vendors"];
/// What webpack's manual and Vue CLI call chunks that some entries need and others do not.
const SHARED: [&str; 3] = ["commons", "chunk-common", "chunk-vendors"];

/// What a reader knows about chunks beyond their names.
pub(super) struct Hints {
    chunking: Chunking,
    siblings: Vec<(String, FileId)>,
    priorities: Vec<(String, f64)>,
}

impl Hints {
    pub fn take(draft: &mut Draft<'_>) -> Self {
        Self {
            chunking: draft.chunking,
            siblings: std::mem::take(&mut draft.chunk_siblings),
            priorities: std::mem::take(&mut draft.priorities),
        }
    }
}

struct Member {
    /// The asset's name without its extension.
    stem: String,
    kind: Kind,
    file: FileId,
}

struct Chunk {
    name: String,
    members: Vec<Member>,
    /// Whether two assets of one kind, such as `app.js` and `js/app.js`, fell into this chunk.
    is_ambiguous: bool,
    /// The place in `Inference::by_priority`.
    rank: Option<usize>,
}

impl Chunk {
    fn leaf(&self) -> &str {
        url::last_segment(&self.name)
    }

    fn folder(&self) -> &str {
        &self.name[..self.name.len() - self.leaf().len()]
    }

    fn has_script(&self) -> bool {
        self.members.iter().any(|member| member.kind == Kind::Script)
    }

    fn is_runtime(&self) -> bool {
        let leaf = self.leaf();
        self.has_script()
            && (RUNTIMES.contains(&leaf)
                || leaf.starts_with("runtime~")
                || leaf.starts_with("runtime-"))
    }

    fn is_vendor(&self) -> bool {
        VENDORS.contains(&self.leaf())
            || self
                .name
                .split('~')
                .next()
                .is_some_and(|first| VENDORS.contains(&url::last_segment(first)))
    }
}

/// The chunk that a name selects.
pub(super) struct Own {
    chunk: usize,
    /// Its files, if the name had to choose among them.
    chosen: Option<Vec<FileId>>,
}

impl Own {
    /// Where the entry can be cached: nowhere if it depends on how the name was spelled.
    pub fn slot(&self) -> Option<usize> {
        self.chosen.is_none().then_some(self.chunk)
    }
}

pub(super) struct Inference {
    chunking: Chunking,
    chunks: Vec<Chunk>,
    by_name: HashMap<String, usize>,
    by_leaf: HashMap<String, Vec<usize>>,
    /// For each entry, the chunks whose `~`-joined name includes it.
    shared: HashMap<String, Vec<usize>>,
    /// Mix's runtime and extracted libraries, which every entry needs wherever they lie.
    for_all: Vec<usize>,
    by_priority: Vec<usize>,
    /// Why a list of scripts would be a guess.
    doubt: Option<String>,
}

impl Inference {
    pub fn new(table: &Table, hints: &Hints) -> Self {
        let mut this = Self {
            chunking: hints.chunking,
            chunks: Vec::new(),
            by_name: HashMap::default(),
            by_leaf: HashMap::default(),
            shared: HashMap::default(),
            for_all: Vec::new(),
            by_priority: Vec::new(),
            doubt: None,
        };
        let siblings = hints.siblings.iter().map(|(name, file)| (name.as_str(), *file));
        for (name, file) in table.names().chain(siblings) {
            let kind = table.files.kind(file);
            if kind != Kind::Other && !url::is_by_product(name) {
                this.add(Member { stem: stem(&url::normalise(name)).to_owned(), kind, file });
            }
        }
        if this.chunking != Chunking::WholeFiles {
            this.index_shared_chunks();
            this.rank(&hints.priorities);
            this.doubt = this.find_doubt(table);
        }
        this
    }

    fn add(&mut self, member: Member) {
        let name = chunk_name(&member.stem).into_owned();
        let index = *self.by_name.entry(name).or_insert_with_key(|name| {
            self.by_leaf
                .entry(url::last_segment(name).to_owned())
                .or_default()
                .push(self.chunks.len());
            self.chunks.push(Chunk {
                name: name.clone(),
                members: Vec::new(),
                is_ambiguous: false,
                rank: None,
            });
            self.chunks.len() - 1
        });
        let chunk = &mut self.chunks[index];
        let previous = chunk.members.iter().rfind(|other| other.kind == member.kind);
        chunk.is_ambiguous |= previous.is_some_and(|previous| previous.stem != member.stem);
        chunk.members.push(member);
    }

    fn index_shared_chunks(&mut self) {
        for (index, chunk) in self.chunks.iter().enumerate() {
            let Some((first, _)) = chunk.name.split_once('~').filter(|_| chunk.name.len() <= 1024)
            else {
                continue;
            };
            // A key prefix such as `shop/` stands before the first part only.
            let prefix = &first[..first.len() - url::last_segment(first).len()];
            let mut serves_an_entry = false;
            for part in chunk.name.split('~').map(chunk_name) {
                let entry = [format!("{prefix}{part}"), part.into_owned()]
                    .into_iter()
                    .find(|name| self.by_name.contains_key(name));
                if let Some(entry) =
                    entry.filter(|name| !VENDORS.contains(&url::last_segment(name)))
                {
                    self.shared.entry(entry).or_default().push(index);
                    serves_an_entry = true;
                }
            }
            if self.chunking == Chunking::Mix && chunk.is_vendor() && !serves_an_entry {
                self.for_all.push(index);
            }
        }
        if self.chunking == Chunking::Mix {
            let only = |leaf| {
                self.by_leaf.get(leaf).filter(|chunks| chunks.len() == 1).map(|chunks| chunks[0])
            };
            // Only `.extract()` writes a runtime, and it puts it beside the last entry.
            if let Some(runtime) = only("manifest") {
                self.for_all.splice(..0, [runtime].into_iter().chain(only("vendor")));
            }
        }
    }

    fn rank(&mut self, priorities: &[(String, f64)]) {
        let mut ranked: Vec<_> = priorities
            .iter()
            .filter_map(|(name, priority)| {
                Some((*self.by_name.get(&*chunk_name(name))?, *priority))
            })
            .collect();
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        self.by_priority = ranked.into_iter().map(|(chunk, _)| chunk).collect();
        for (rank, &chunk) in self.by_priority.iter().enumerate() {
            self.chunks[chunk].rank = Some(rank);
        }
    }

    /// Looks for a script that entries may need and that no naming convention ties to them.
    fn find_doubt(&self, table: &Table) -> Option<String> {
        let scripts = || {
            table.names().filter(|&(name, file)| {
                table.files.kind(file) == Kind::Script && !url::is_by_product(name)
            })
        };
        let splits_runtime = self.chunks.iter().any(Chunk::is_runtime);
        let names_vendor = self.chunks.iter().any(Chunk::is_vendor);
        let origin = |file| match table.files.local_path(file) {
            Some(_) => "",
            None => url::origin(table.files.url(file)),
        };
        let home = scripts().map(|(_, file)| origin(file)).min()?;

        scripts().find_map(|(name, file)| {
            let leaf = url::last_segment(name);
            let is_numbered =
                leaf.split(['.', '-']).next().is_some_and(|id| id.parse::<u32>().is_ok());
            let is_unnamed = is_numbered && table.files.url(file).ends_with(leaf);
            let what = match self.chunking {
                Chunking::Mix if splits_runtime && leaf.starts_with("vendor-") => {
                    "the extracted chunk"
                }
                Chunking::Mix => return None,
                _ if origin(file) != home => "the external script",
                _ if is_unnamed && splits_runtime && !names_vendor
                    || leaf.starts_with("vendors-node_modules") =>
                {
                    "the unnamed chunk"
                }
                _ if self.looks_shared(stem(leaf), splits_runtime) => "the shared chunk",
                _ => return None,
            };
            Some(format!("the manifest does not say which entries need {what} {}", quoted(name)))
        })
    }

    fn looks_shared(&self, leaf: &str, splits_runtime: bool) -> bool {
        let served = leaf.strip_prefix("vendors-").or(leaf.strip_prefix("vendor-"));
        SHARED.contains(&leaf)
            || served.is_some_and(|entry| self.by_leaf.contains_key(entry))
            // In a build that splits nothing off, this is more often an entry of its own.
            || leaf == "common" && splits_runtime
    }

    pub fn slots(&self) -> usize {
        self.chunks.len()
    }

    pub fn find(&self, name: &str) -> Result<Option<Own>, String> {
        let name = url::normalise(name);
        let Some(index) = self.find_chunk(&chunk_name(&name))? else { return Ok(None) };
        let chunk = &self.chunks[index];
        if let Some(doubt) =
            self.doubt.as_ref().filter(|_| chunk.has_script() && chunk.rank.is_none())
        {
            return Err(format!(
                "{doubt}, so any list would be a guess. Declare the entry's files with the entries option"
            ));
        }
        let chosen = chunk.is_ambiguous.then(|| choose(chunk, &name)).transpose()?;
        Ok(Some(Own { chunk: index, chosen }))
    }

    /// By its whole name, or by a tail of it that no other chunk has.
    fn find_chunk(&self, name: &str) -> Result<Option<usize>, String> {
        if let Some(&index) = self.by_name.get(name) {
            return Ok(Some(index));
        }
        let ends_with_name = |index: &usize| {
            self.chunks[*index].name.strip_suffix(name).is_some_and(|folder| folder.ends_with('/'))
        };
        let mut matches = self
            .by_leaf
            .get(url::last_segment(name))
            .into_iter()
            .flatten()
            .copied()
            .filter(ends_with_name);
        match (matches.next(), matches.next()) {
            (Some(first), Some(second)) => Err(ambiguous(
                [first, second]
                    .into_iter()
                    .chain(matches)
                    .map(|index| &self.chunks[index].members[0].stem),
            )),
            (only, _) => Ok(only),
        }
    }

    /// The runtime, `vendor`, shared chunks, then the entry's own files.
    pub fn files(&self, own: &Own) -> Vec<FileId> {
        let chunk = &self.chunks[own.chunk];
        let mut needed = Vec::new();
        if let Some(rank) = chunk.rank {
            needed.extend(&self.by_priority[..rank]);
        } else if self.chunking != Chunking::WholeFiles
            && chunk.has_script()
            && !RUNTIMES.contains(&chunk.leaf())
        {
            let own_runtime = format!("runtime-{}", chunk.leaf());
            needed.extend(
                RUNTIMES
                    .into_iter()
                    .chain([&*own_runtime])
                    .chain(VENDORS)
                    .filter_map(|leaf| self.nearest(chunk, leaf)),
            );
            needed.extend(
                self.for_all.iter().chain(self.shared.get(&chunk.name).into_iter().flatten()),
            );
            // A `manifest.css` is somebody's stylesheet, not part of the runtime.
            needed.retain(|&other| {
                other != own.chunk
                    && (self.chunks[other].has_script()
                        || !RUNTIMES.contains(&self.chunks[other].leaf()))
            });
            needed.sort_by_key(|&other| {
                (!self.chunks[other].is_runtime(), !self.chunks[other].is_vendor())
            });
        }
        let files_of =
            |chunk: &Chunk| chunk.members.iter().map(|member| member.file).collect::<Vec<_>>();
        let own_files = own.chosen.clone().unwrap_or_else(|| files_of(chunk));
        needed
            .into_iter()
            .flat_map(|other| files_of(&self.chunks[other]))
            .chain(own_files)
            .collect()
    }

    /// The chunk called `leaf` in the entry's folder, or in the closest folder above it.
    fn nearest(&self, entry: &Chunk, leaf: &str) -> Option<usize> {
        let folder = entry.folder();
        let folders =
            folder.rmatch_indices('/').map(|(slash, _)| &folder[..=slash]).take(16).chain([""]);
        folders.filter_map(|folder| self.by_name.get(&format!("{folder}{leaf}"))).copied().next()
    }

    /// The chunks that could be entries. Lazy chunks look no different, so they are among them.
    pub fn entry_names(&self) -> Vec<String> {
        if self.chunking == Chunking::WholeFiles {
            return Vec::new();
        }
        let is_entry = |chunk: &&Chunk| {
            !chunk.is_ambiguous
                && !chunk.is_runtime()
                && !chunk.is_vendor()
                && !chunk.name.contains('~')
        };
        let is_certain =
            |chunk: &&Chunk| self.doubt.is_none() || chunk.rank.is_some() || !chunk.has_script();
        let shortest_name = |chunk: &Chunk| {
            if self.by_leaf[chunk.leaf()].len() == 1 {
                chunk.leaf().to_owned()
            } else {
                chunk.name.clone()
            }
        };
        self.chunks.iter().filter(is_entry).filter(is_certain).map(shortest_name).collect()
    }
}

/// Where a chunk has rival scripts or styles, only the exact name selects one.
fn choose(chunk: &Chunk, name: &str) -> Result<Vec<FileId>, String> {
    let mut chosen = Vec::new();
    for kind in [Kind::Script, Kind::Style] {
        let rivals: Vec<_> = chunk.members.iter().filter(|member| member.kind == kind).collect();
        let stem = match rivals.first() {
            Some(first) if rivals.iter().all(|rival| rival.stem == first.stem) => &first.stem,
            Some(_) if !rivals.iter().any(|rival| rival.stem == name) => {
                return Err(ambiguous(rivals.iter().map(|rival| &rival.stem)));
            }
            _ => name,
        };
        chosen.extend(rivals.iter().filter(|rival| rival.stem == stem).map(|rival| rival.file));
    }
    Ok(chosen)
}

fn ambiguous<'a>(stems: impl Iterator<Item = &'a String>) -> String {
    format!(
        "it could mean any of {}. Ask for one of those, or declare the entry with the entries option",
        quoted_list(stems)
    )
}

fn stem(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, extension)) if Kind::of_source_extension(extension) != Kind::Other => stem,
        _ => name,
    }
}

fn chunk_name(stem: &str) -> Cow<'_, str> {
    let Some((folders, leaf)) = stem.rsplit_once('/') else { return Cow::Borrowed(stem) };
    let segments: Vec<_> =
        folders.split('/').filter(|folder| !TYPE_FOLDERS.contains(folder)).chain([leaf]).collect();
    Cow::Owned(segments.join("/"))
}

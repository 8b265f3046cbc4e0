//! Works out an entry where the manifest states none: from the bundles, else from a generated
//! page, else from chunk names.

mod by_bundles;
mod by_names;
mod by_page;
mod chunks;
mod doubt;
mod links;
mod pick_runtime;
mod role;
mod webpack_3;

use foldhash::{HashMap, HashSet};

use super::{Evidence, Refusal, Table};
use crate::entry::Origin;
use crate::readers::{Chunking, Draft, FileId};
use crate::url::Kind;
use by_bundles::{Build, Verdict};
use by_names::Conventions;
use by_page::Pages;
use chunks::{Chunks, Own};
use links::Links;
use role::Role;

/// What a reader knows about chunks beyond their names.
pub(super) struct Hints {
    pub chunking: Chunking,
    siblings: HashMap<FileId, Vec<FileId>>,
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

pub(super) struct Inference {
    chunking: Chunking,
    chunks: Chunks,
    conventions: Conventions,
    links: Links,
    pages: Pages,
    /// Why no list of scripts can be trusted, and why none from names can.
    external: Option<String>,
    shared: Option<String>,
    pub unplaced: Vec<String>,
}

impl Inference {
    pub fn new(table: &Table, hints: &Hints, evidence: &Evidence) -> Self {
        let (chunking, chunks) = (hints.chunking, Chunks::new(table, &hints.siblings));
        let links = Links::new(table, &chunks, evidence);
        let has_order = chunking == Chunking::WholeFiles || !hints.priorities.is_empty();
        let build = Build { table, chunks: &chunks, links: &links, evidence, chunking };
        let unplaced = if has_order { Vec::new() } else { doubt::unplaced(build) };
        Self {
            chunking,
            conventions: Conventions::new(&chunks, chunking, &hints.priorities),
            links,
            pages: Pages::new(table, &evidence.pages),
            external: doubt::external(table, chunking),
            shared: doubt::shared(table, &chunks, chunking),
            unplaced,
            chunks,
        }
    }

    pub fn slots(&self) -> usize {
        self.chunks.all.len()
    }

    pub fn find(&self, name: &str) -> Result<Option<usize>, Refusal> {
        Ok(self.chunks.find(name)?)
    }

    /// Whether the chunk's entry is the same however its name is spelled.
    pub fn has_one_entry(&self, chunk: usize) -> bool {
        !self.chunks.all[chunk].is_ambiguous
    }

    pub fn files(
        &self,
        table: &Table,
        evidence: &Evidence,
        chunk: usize,
        name: &str,
    ) -> Result<(Vec<FileId>, Origin), Refusal> {
        let own = self.chunks.choose(chunk, name)?;
        let from_names = || Ok((self.conventions.files(&self.chunks, &own)?, Origin::Names));
        if self.conventions.is_ranked(chunk) || !self.chunks.all[chunk].has(Kind::Script) {
            return from_names();
        }
        let verdict = match &self.external {
            Some(reason) => Verdict::Unsure(reason.clone().into()),
            None => self.build(table, evidence).verdict(&own),
        };
        let from_page = self.pages.files(table, &self.chunks, &own);
        if let Verdict::Exact(files) = verdict {
            // Rspack sorts its list, and some versions leave out chunks that have no script. So a
            // page with the same scripts knows more of the stylesheets.
            let scripts = |files: &[FileId]| -> HashSet<_> {
                files
                    .iter()
                    .copied()
                    .filter(|&file| table.files.kind(file) == Kind::Script)
                    .collect()
            };
            let agreeing = from_page.filter(|page| scripts(page) == scripts(&files));
            return Ok(([agreeing.unwrap_or_default(), files].concat(), Origin::Bundles));
        }
        if let Some(files) = from_page {
            return Ok((self.with_runtime(&own, files), Origin::Page));
        }
        match (verdict, &self.shared) {
            (Verdict::Likely(files), _) => Ok((files, Origin::Names)),
            (Verdict::Unsure(refusal), _) => Err(refusal),
            (_, Some(reason)) => Err(reason.clone().into()),
            (_, None) => from_names(),
        }
    }

    /// A generated page often has the runtime inline.
    fn with_runtime(&self, own: &Own, files: Vec<FileId>) -> Vec<FileId> {
        let is_runtime =
            |file: &FileId| self.chunks.of_file(*file).is_some_and(|chunk| chunk.is_runtime());
        if files.iter().any(is_runtime) {
            return files;
        }
        let needed = self.conventions.needed(&self.chunks, own.chunk);
        let needed =
            needed.into_iter().flat_map(|chunk| self.chunks.all[chunk].files_of(Kind::Script));
        needed.filter(is_runtime).chain(files).collect()
    }

    pub fn is_module(&self, table: &Table, evidence: &Evidence, script: FileId) -> bool {
        self.build(table, evidence).is_module(script)
    }

    /// The chunks that could be entries. By name alone, lazy chunks look no different.
    pub fn candidates(&self, table: &Table, evidence: &Evidence) -> Vec<String> {
        if self.chunking == Chunking::WholeFiles {
            return Vec::new();
        }
        let build = self.build(table, evidence);
        let is_entry = |chunk: &&chunks::Chunk| {
            let starts =
                chunk.files_of(Kind::Script).last().and_then(|file| build.starts_entry(file));
            let by_name = match chunk.role {
                Role::Other | Role::Polyfills => true,
                Role::Runtime => !chunk.is_runtime(),
                Role::Vendor | Role::Joined => false,
            };
            !chunk.is_ambiguous && !chunk.is_runtime() && starts.unwrap_or(by_name)
        };
        let entries = self.chunks.all.iter().filter(is_entry);
        entries.map(|chunk| self.chunks.shortest_name(chunk).to_owned()).collect()
    }

    fn build<'a>(&'a self, table: &'a Table, evidence: &'a Evidence) -> Build<'a> {
        Build { table, chunks: &self.chunks, links: &self.links, evidence, chunking: self.chunking }
    }
}

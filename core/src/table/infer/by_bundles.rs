//! The strongest evidence: an entry's script lists the chunks that it waits for.

use foldhash::HashSet;

use super::chunks::{Chunks, Own};
use super::links::{Family, Holders, Links, id_in_file_name};
use super::{pick_runtime, webpack_3};
use crate::bundle::{Bundle, Id};
use crate::error::quoted;
use crate::readers::{Chunking, FileId};
use crate::table::{Evidence, Refusal, Table};
use crate::url::Kind;

/// Longer chains of `dependOn` or of imports are no build's.
const DEEPEST: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Build<'a> {
    pub table: &'a Table,
    pub chunks: &'a Chunks,
    pub links: &'a Links,
    pub evidence: &'a Evidence,
    pub chunking: Chunking,
}

pub(super) enum Verdict {
    Exact(Vec<FileId>),
    /// Some of the chunks could be told only by their names, or not at all.
    Likely(Vec<FileId>),
    /// A generated page may still tell. Chunk names must not.
    Unsure(Refusal),
    /// The bundles say nothing of this script.
    Silent,
}

impl<'a> Build<'a> {
    pub fn bundle(self, script: FileId) -> Option<&'a Bundle> {
        self.evidence.bundles.get(&script)
    }

    pub fn is_module(self, script: FileId) -> bool {
        match self.bundle(script) {
            Some(Bundle::Module(_)) => true,
            Some(Bundle::Alone { is_wrapped }) => !is_wrapped && self.links.has_modules,
            _ => false,
        }
    }

    /// Whether the script starts an entry. `None` if its text does not tell.
    pub fn starts_entry(self, script: FileId) -> Option<bool> {
        match self.bundle(script)? {
            Bundle::Chunk(chunk) => Some(chunk.waits.is_some()),
            Bundle::Runtime(runtime) => Some(!runtime.is_bare),
            Bundle::Module(module) if !module.ids.is_empty() => Some(!module.imports.is_empty()),
            Bundle::Alone { .. } => Some(true),
            _ => None,
        }
    }

    /// Whether the bundles leave no doubt of which entries need the script.
    pub fn places(self, script: FileId) -> bool {
        if !self.links.has_bundles {
            return false;
        }
        match self.bundle(script) {
            Some(Bundle::Chunk(chunk)) => chunk.lazy.is_none() || chunk.waits.is_none(),
            Some(Bundle::Unknown | Bundle::CutShort) | None => false,
            Some(_) => true,
        }
    }

    pub fn verdict(self, own: &Own) -> Verdict {
        let of_kind =
            |kind| own.files.iter().filter(move |&&file| self.table.files.kind(file) == kind);
        if !self.links.has_bundles {
            return Verdict::Silent;
        }
        let Some(&script) = of_kind(Kind::Script).next_back() else { return Verdict::Silent };
        let is_absent = |file: &FileId| self.evidence.absent.contains(file);
        match self.bundle(script) {
            // Plugins delete the empty script of an entry that is only a stylesheet.
            None if !is_absent(&script) || !of_kind(Kind::Style).all(is_absent) => Verdict::Silent,
            None | Some(Bundle::CutShort) => Verdict::Unsure(self.incomplete("its script")),
            Some(Bundle::Unknown) => Verdict::Silent,
            Some(Bundle::Chunk(chunk)) if chunk.lazy.is_some() => {
                webpack_3::verdict(self, own, script, chunk)
            }
            Some(Bundle::Chunk(chunk)) if chunk.waits.is_none() => Verdict::Silent,
            Some(_) => {
                let mut list = List {
                    build: self,
                    scripts: HashSet::default(),
                    files: Vec::new(),
                    is_exact: true,
                };
                match list.add_needs(script, 0).map(|()| [&list.files[..], &own.files].concat()) {
                    Ok(files) if list.is_exact => Verdict::Exact(files),
                    Ok(files) => Verdict::Likely(files),
                    Err(refusal) => Verdict::Unsure(refusal),
                }
            }
        }
    }

    pub fn incomplete(self, lacking: &str) -> Refusal {
        Refusal::not_ready(format!(
            "the build is incomplete: {lacking} is not beside the manifest. Wait for the files, or declare the entry with the entries option"
        ))
    }

    /// The chunks that a script waits for, and the bundles among which to seek them.
    pub fn waits(self, script: FileId) -> Option<(&'a [Id], &'a Family)> {
        match self.bundle(script)? {
            Bundle::Chunk(chunk) => Some((
                chunk.waits.as_deref()?,
                self.links.family(std::slice::from_ref(&chunk.global))?,
            )),
            Bundle::Runtime(runtime) => {
                Some((&runtime.waits, self.links.family(&runtime.globals)?))
            }
            _ => None,
        }
    }

    /// A script with the stylesheets of its chunk.
    pub fn with_styles(self, script: FileId) -> Vec<FileId> {
        let chunk = self.chunks.of_file(script).filter(|chunk| !chunk.is_ambiguous);
        let mut files: Vec<_> =
            chunk.into_iter().flat_map(|chunk| chunk.files_of(Kind::Style)).collect();
        if files.is_empty() && chunk.is_none_or(|chunk| chunk.is_unnamed()) {
            files.extend(self.links.styles_named(&id_in_file_name(self.table.files.url(script))));
        }
        files.push(script);
        files
    }

    /// The stylesheets of a chunk that has no script. `None` if they cannot be told.
    fn lone_styles(self, id: &Id, family: &Family) -> Option<Vec<FileId>> {
        let has_only_its_own = |&runtime: &FileId| match self.bundle(runtime) {
            Some(Bundle::Runtime(runtime)) => runtime.installed.len() == 1,
            _ => false,
        };
        // Mix ties every stylesheet to its first entry, whichever pages use it.
        if self.chunking == Chunking::Mix || family.installers[id].iter().all(has_only_its_own) {
            return Some(Vec::new());
        }
        if let styles @ [_, ..] = self.links.styles_named(id) {
            return Some(styles.to_vec());
        }
        let named = self.chunks.get(id).filter(|&chunk| !self.chunks.all[chunk].has(Kind::Script));
        // A production build numbers its named chunks, so one can be told only by elimination.
        match (named, &self.links.lone_styles[..]) {
            (Some(chunk), _) | (None, &[chunk]) => Some(self.chunks.all[chunk].files().collect()),
            (None, []) => Some(Vec::new()),
            (None, _) => None,
        }
    }
}

/// What an entry needs, in load order.
struct List<'a> {
    build: Build<'a>,
    scripts: HashSet<FileId>,
    files: Vec<FileId>,
    is_exact: bool,
}

/// One thing that a script needs before it.
enum Need {
    Script(FileId),
    Styles(Option<Vec<FileId>>),
}

impl List<'_> {
    fn add_needs(&mut self, script: FileId, depth: usize) -> Result<(), Refusal> {
        if depth > DEEPEST {
            return Err(format!("its chunks depend on each other more than {DEEPEST} deep").into());
        }
        self.scripts.insert(script);
        let (runtime, mut needs) = self.needs(script)?;
        // The entries of a `dependOn` are listed last and must run first.
        needs.sort_by_key(|need| match need {
            Need::Script(other) => self.build.starts_entry(*other) != Some(true),
            Need::Styles(_) => true,
        });
        for need in runtime.map(Need::Script).into_iter().chain(needs) {
            match need {
                Need::Script(other) if self.scripts.contains(&other) => {}
                Need::Script(other) => {
                    self.add_needs(other, depth + 1)?;
                    self.files.extend(self.build.with_styles(other));
                }
                Need::Styles(Some(styles)) => self.files.extend(styles),
                Need::Styles(None) => self.is_exact = false,
            }
        }
        Ok(())
    }

    /// The script's runtime, and the rest.
    fn needs(&self, script: FileId) -> Result<(Option<FileId>, Vec<Need>), Refusal> {
        let build = self.build;
        if let Some(Bundle::Module(module)) = build.bundle(script) {
            let base = build.table.files.url(script);
            let imported =
                module.imports.iter().filter_map(|path| build.links.imported(base, path));
            let mut imported = imported.peekable();
            // A chunk imports its runtime first.
            let runtime = imported.next_if(|_| !module.ids.is_empty());
            return Ok((runtime, imported.map(Need::Script).collect()));
        }
        let Some((waits, family)) = build.waits(script) else { return Ok((None, Vec::new())) };
        let mut needs = Vec::new();
        for id in waits {
            if let Some(holders) = family.by_id.get(id) {
                needs.push(Need::Script(self.holder(id, holders)?));
            } else if !family.installers.contains_key(id) {
                return Err(self.lacks(id));
            } else {
                needs.push(Need::Styles(build.lone_styles(id, family)));
            }
        }
        Ok((pick_runtime::of(build, script)?, needs))
    }

    fn holder(&self, id: &Id, holders: &Holders) -> Result<FileId, Refusal> {
        match holders.files[..] {
            // It may only include the chunk, which is still to come.
            _ if holders.claims > 1 && self.build.links.lacks_scripts => Err(self.lacks(id)),
            [only] => Ok(only),
            _ => Err(format!(
                "several scripts are the chunk {}, as when the manifest holds more than one build. Declare the entry's files with the entries option",
                quoted(id)
            )
            .into()),
        }
    }

    fn lacks(&self, id: &Id) -> Refusal {
        if self.build.links.lacks_scripts {
            return self.build.incomplete(&format!("its chunk {}", quoted(id)));
        }
        format!(
            "it waits for the chunk {}, which the manifest lacks. Have the plugin list every chunk, or declare the entry with the entries option",
            quoted(id)
        )
        .into()
    }
}

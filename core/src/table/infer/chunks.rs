//! Groups a manifest's scripts and styles into chunks, and finds the chunk that a name means.
//!
//! The extension, and folders that only say what type a file is, do not count: `js/app.js` and
//! `css/app.css` are the chunk `app`.

use std::borrow::Cow;

use foldhash::HashMap;

use super::role::Role;
use crate::error::quoted_list;
use crate::readers::FileId;
use crate::table::Table;
use crate::url::{self, Kind};

const TYPE_FOLDERS: [&str; 9] =
    ["js", "css", "javascript", "javascripts", "stylesheets", "scripts", "styles", "sass", "scss"];

pub(super) struct Member {
    /// The asset's name without its extension.
    stem: String,
    pub kind: Kind,
    pub file: FileId,
}

pub(super) struct Chunk {
    pub name: String,
    pub role: Role,
    pub members: Vec<Member>,
    /// Whether two assets of one kind, such as `app.js` and `js/app.js`, fell into this chunk.
    pub is_ambiguous: bool,
}

impl Chunk {
    pub fn leaf(&self) -> &str {
        url::last_segment(&self.name)
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.members.iter().map(|member| member.file)
    }

    pub fn files_of(&self, kind: Kind) -> impl Iterator<Item = FileId> {
        self.members.iter().filter(move |member| member.kind == kind).map(|member| member.file)
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.files_of(kind).next().is_some()
    }

    pub fn is_unnamed(&self) -> bool {
        self.leaf().split('.').next().is_some_and(|id| id.parse::<u32>().is_ok())
    }

    /// A `manifest.css` is somebody's stylesheet, not a runtime.
    pub fn is_runtime(&self) -> bool {
        self.role == Role::Runtime && self.has(Kind::Script)
    }
}

/// The chunk that a name selects, and those of its files that the name means.
pub(super) struct Own {
    pub chunk: usize,
    pub files: Vec<FileId>,
}

#[derive(Default)]
pub(super) struct Chunks {
    pub all: Vec<Chunk>,
    by_name: HashMap<String, usize>,
    by_leaf: HashMap<String, Vec<usize>>,
    by_file: HashMap<FileId, usize>,
}

impl Chunks {
    /// `siblings` has the further files of a chunk, each under the file that took its name.
    pub fn new(table: &Table, siblings: &HashMap<FileId, Vec<FileId>>) -> Self {
        let mut this = Self::default();
        let mut hashed = Vec::new();
        for (name, file) in table.names().filter(|&(name, file)| is_loadable(table, name, file)) {
            let stem = stem(&url::normalise(name)).to_owned();
            // Tools name an unnamed chunk after its file, and some do so with every chunk.
            if table.files.url(file).ends_with(url::last_segment(name))
                && without_hash(&stem) != stem
            {
                hashed.push((stem, file));
                continue;
            }
            let chunk = this.named(&chunk_name(&stem));
            for &file in [&file].into_iter().chain(siblings.get(&file).into_iter().flatten()) {
                this.add(chunk, Member { stem: stem.clone(), kind: table.files.kind(file), file });
            }
        }
        for (stem, file) in hashed {
            let (kind, full_name) = (table.files.kind(file), chunk_name(&stem).into_owned());
            let name = without_hash(&full_name);
            let is_taken = this.get(&name).is_some_and(|chunk| this.all[chunk].has(kind));
            let chunk = this.named(if is_taken { &full_name } else { &name });
            this.by_name.entry(full_name).or_insert(chunk);
            this.add(chunk, Member { stem, kind, file });
        }
        this
    }

    fn named(&mut self, name: &str) -> usize {
        if let Some(index) = self.get(name) {
            return index;
        }
        let index = self.all.len();
        self.by_name.insert(name.to_owned(), index);
        self.by_leaf.entry(url::last_segment(name).to_owned()).or_default().push(index);
        let (name, role) = (name.to_owned(), Role::of(name));
        self.all.push(Chunk { name, role, members: Vec::new(), is_ambiguous: false });
        index
    }

    fn add(&mut self, index: usize, member: Member) {
        self.by_file.insert(member.file, index);
        let chunk = &mut self.all[index];
        let previous = chunk.members.iter().rfind(|other| other.kind == member.kind);
        chunk.is_ambiguous |= previous.is_some_and(|previous| previous.stem != member.stem);
        chunk.members.push(member);
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    pub fn with_leaf(&self, leaf: &str) -> &[usize] {
        self.by_leaf.get(leaf).map_or(&[], Vec::as_slice)
    }

    pub fn of_file(&self, file: FileId) -> Option<&Chunk> {
        self.by_file.get(&file).map(|&index| &self.all[index])
    }

    pub fn shortest_name<'a>(&self, chunk: &'a Chunk) -> &'a str {
        if self.with_leaf(chunk.leaf()).len() == 1 { chunk.leaf() } else { &chunk.name }
    }

    /// By its whole name, or by a tail of it that no other chunk has.
    pub fn find(&self, name: &str) -> Result<Option<usize>, String> {
        let name = url::normalise(name);
        let name = chunk_name(&name);
        if let Some(index) = self.get(&name) {
            return Ok(Some(index));
        }
        let ends_with_name = |index: &&usize| {
            self.all[**index].name.strip_suffix(&*name).is_some_and(|folder| folder.ends_with('/'))
        };
        let same_leaf = self.with_leaf(url::last_segment(&name));
        match same_leaf.iter().filter(ends_with_name).copied().collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            ref many => Err(ambiguous(many.iter().map(|&index| &self.all[index].members[0].stem))),
        }
    }

    /// Where a chunk has rival scripts or styles, only the exact name selects one.
    pub fn choose(&self, index: usize, name: &str) -> Result<Own, String> {
        let (chunk, name) = (&self.all[index], url::normalise(name));
        if !chunk.is_ambiguous {
            return Ok(Own { chunk: index, files: chunk.files().collect() });
        }
        let mut members: Vec<_> = chunk.members.iter().collect();
        for kind in [Kind::Script, Kind::Style] {
            let rivals = chunk.members.iter().filter(|member| member.kind == kind);
            let stems: Vec<_> = rivals.map(|member| &member.stem).collect();
            if stems.iter().all(|stem| *stem == stems[0]) {
                continue;
            }
            if !stems.iter().any(|stem| **stem == name) {
                return Err(ambiguous(stems.into_iter()));
            }
            members.retain(|member| member.kind != kind || member.stem == name);
        }
        Ok(Own { chunk: index, files: members.iter().map(|member| member.file).collect() })
    }
}

/// Whether a page could load the asset. `app.js.gz` is only a copy of `app.js`.
pub(super) fn is_loadable(table: &Table, name: &str, file: FileId) -> bool {
    table.files.kind(file) != Kind::Other && !url::is_by_product(name) && !url::is_compressed(name)
}

fn ambiguous<'a>(stems: impl Iterator<Item = &'a String>) -> String {
    format!(
        "it could mean any of {}. Ask for one of those, or declare the entry with the entries option",
        quoted_list(stems)
    )
}

pub(super) fn stem(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, extension)) if Kind::of_source_extension(extension) != Kind::Other => stem,
        _ => name,
    }
}

pub(super) fn chunk_name(stem: &str) -> Cow<'_, str> {
    let Some((folders, leaf)) = stem.rsplit_once('/') else { return Cow::Borrowed(stem) };
    let segments: Vec<_> =
        folders.split('/').filter(|folder| !TYPE_FOLDERS.contains(folder)).chain([leaf]).collect();
    Cow::Owned(segments.join("/"))
}

/// `app.57995b36.chunk` without its hash.
pub(super) fn without_hash(name: &str) -> Cow<'_, str> {
    let leaf_start = name.len() - url::last_segment(name).len();
    let hash = name[leaf_start..].rmatch_indices(['.', '-']).find_map(|(dot, _)| {
        let start = leaf_start + dot;
        let word = name[start + 1..].split(['.', '-']).next()?;
        let is_hash =
            word.len() >= 8 || word.len() >= 5 && word.contains(|c: char| c.is_ascii_digit());
        (is_hash && word.bytes().all(|byte| byte.is_ascii_hexdigit()))
            .then_some((start, word.len()))
    });
    match hash {
        Some((start, length)) => Cow::Owned([&name[..start], &name[start + 1 + length..]].concat()),
        None => Cow::Borrowed(name),
    }
}

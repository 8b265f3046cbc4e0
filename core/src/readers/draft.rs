//! What a reader produces: files, names and entries, with values as the manifest spells them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::budget::Budget;
use crate::decode::Node;
use crate::entry::Origin;
use crate::error::quoted;
use crate::url::{self, Kind};
use crate::warnings::Warnings;

/// An index into a manifest's files.
pub(crate) type FileId = u32;

pub(crate) struct RawFile<'a> {
    pub value: Cow<'a, str>,
    /// Empty for none, as some tools write it.
    pub integrity: &'a str,
    /// Set where the manifest says what the file is, which its extension may not.
    pub kind: Option<Kind>,
    /// Whether it is no module, though the format's scripts are.
    pub is_classic: bool,
}

/// Which other chunks an entry needs when the manifest states no entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Chunking {
    /// None: each file is a whole bundle.
    WholeFiles,
    /// Those that webpack's naming conventions tie to it.
    Webpack,
    /// Likewise, but Mix names every chunk that a page needs, and has one runtime.
    Mix,
}

/// Chunks and their static imports.
#[derive(Debug, Default)]
pub(crate) struct ImportGraph {
    /// What each chunk needs: chunks, then its stylesheets. Indexed by the chunk's file.
    pub needs: Vec<Box<[FileId]>>,
    /// The key, the short name and the file of each entry chunk.
    pub entries: Vec<(String, String, FileId)>,
    /// The one stylesheet of a build without CSS splitting.
    pub global_style: Option<FileId>,
    /// The script that runs before every entry's own.
    pub polyfills: Option<FileId>,
}

/// Another name, in its own folder, by which chunks import a file.
#[derive(Debug)]
pub(crate) struct ChunkAlias {
    pub file_name: String,
    pub file: FileId,
}

/// The parts of an import map beyond `imports`.
#[derive(Debug, Default)]
pub(crate) struct ImportMap {
    pub scopes: Vec<(String, Vec<(String, FileId)>)>,
}

pub(crate) struct Draft<'a> {
    pub format: &'static str,
    /// Whether the reader found its sections, even if they are empty.
    pub is_recognised: bool,
    pub files: Vec<RawFile<'a>>,
    pub names: Vec<(Cow<'a, str>, FileId)>,
    /// The entries that the manifest states.
    pub entries: Vec<(&'a str, Vec<FileId>)>,
    /// Where those came from.
    pub origin: Origin,
    /// The files in those that an entry's scripts import.
    pub preloads: Vec<FileId>,
    pub graph: Option<ImportGraph>,
    pub chunk_aliases: Vec<ChunkAlias>,
    pub dev_server: Option<String>,
    pub dev_client: Option<FileId>,
    pub import_map: Option<ImportMap>,
    pub chunking: Chunking,
    /// Further files of a chunk, under the first, which took the asset name.
    pub chunk_siblings: HashMap<FileId, Vec<FileId>>,
    /// Chunk names with their place in one global load order.
    pub priorities: Vec<(String, f64)>,
    /// webpack's runtime as source code, and the file that it stands in for.
    pub inline_runtime: Option<(&'a str, FileId)>,
    pub public_path: Option<&'a str>,
    pub conventional_base: Cow<'static, str>,
    /// For digests that the manifest writes without their algorithm.
    pub digest_prefix: &'static str,
    pub scripts_are_modules: bool,
    /// Vite's loader fetches stylesheets with CORS, and fails on a copy that was cached without.
    pub styles_use_cors: bool,
    /// When the manifest says it was built, in seconds since 1970.
    pub built_at: Option<i64>,
    pub warnings: Warnings,
    pub budget: Budget,
}

impl<'a> Draft<'a> {
    pub fn new(format: &'static str, budget: Budget) -> Self {
        Self {
            format,
            is_recognised: false,
            files: Vec::new(),
            names: Vec::new(),
            entries: Vec::new(),
            origin: Origin::Manifest,
            preloads: Vec::new(),
            graph: None,
            chunk_aliases: Vec::new(),
            dev_server: None,
            dev_client: None,
            import_map: None,
            chunking: Chunking::WholeFiles,
            chunk_siblings: HashMap::default(),
            priorities: Vec::new(),
            inline_runtime: None,
            public_path: None,
            conventional_base: "/".into(),
            digest_prefix: "",
            scripts_are_modules: false,
            styles_use_cors: false,
            built_at: None,
            warnings: Warnings::default(),
            budget,
        }
    }

    pub fn add_file(&mut self, value: &'a str, integrity: Option<&'a str>) -> FileId {
        let integrity = integrity.unwrap_or_default();
        self.files.push(RawFile {
            value: Cow::Borrowed(value),
            integrity,
            kind: None,
            is_classic: false,
        });
        (self.files.len() - 1) as FileId
    }

    /// Adds the file in a string or a record. Anything else costs a warning that names `owner`.
    pub fn add_value(&mut self, owner: &str, value: &'a Node<'a>) -> Option<FileId> {
        match location(value) {
            Some(location) => Some(self.add_file(location, value.get("integrity").text())),
            None => {
                self.skip(owner, value);
                None
            }
        }
    }

    pub fn add_asset(&mut self, name: &'a str, value: &'a Node<'a>) -> Option<FileId> {
        let file = self.add_value(name, value)?;
        self.names.push((Cow::Borrowed(name), file));
        Some(file)
    }

    /// Adds every member of a map from names to files.
    pub fn add_assets(&mut self, map: &'a Node<'a>) {
        self.is_recognised |= map.is_map();
        self.reserve(map.members().len());
        for (name, value) in map.members() {
            self.add_asset(name, value);
        }
    }

    /// Names a chunk's files of one type `<chunk>.<extension>`.
    pub fn name_chunk_files(&mut self, chunk: &str, extension: &str, files: &[FileId]) {
        // Tools file their unnamed chunks under these keys.
        if matches!(chunk, "" | "null" | "undefined") || chunk.len() > url::LONGEST {
            return;
        }
        let Some((&first, rest)) = files.split_first() else { return };
        // Building the table then fails.
        if self.budget.spend((chunk.len() + extension.len()) * files.len()).is_err() {
            return;
        }
        let name = format!("{chunk}.{extension}");
        if !rest.is_empty() {
            // Nothing says which of a chunk's images a name like `app.svg` means.
            if Kind::of_extension(extension) == Kind::Other {
                return;
            }
            self.chunk_siblings.insert(first, rest.to_vec());
        }
        self.names.push((Cow::Owned(name), first));
    }

    /// [`Draft::name_chunk_files`] for files of any type.
    pub fn name_by_extension(&mut self, chunk: &str, files: &[FileId]) {
        let mut by_extension: BTreeMap<String, (Vec<FileId>, Vec<FileId>)> = BTreeMap::new();
        for &file in files.iter().filter(|&&file| !url::is_by_product(&self.file(file).value)) {
            let value = &self.file(file).value;
            let original = url::without_compression(value);
            let Some(extension) = url::extension(original.unwrap_or(value)) else { continue };
            let (plain, compressed) = by_extension.entry(extension.to_owned()).or_default();
            if original.is_some() { compressed.push(file) } else { plain.push(file) }
        }
        for (extension, (plain, compressed)) in by_extension {
            let files = if plain.is_empty() { &compressed[..1] } else { &plain };
            self.name_chunk_files(chunk, &extension, files);
        }
    }

    /// Adds the files, names, lists and warnings of another file of the same build.
    pub fn absorb(&mut self, other: Self) {
        let offset = self.files.len() as FileId;
        self.files.extend(other.files);
        self.names.extend(other.names.into_iter().map(|(name, file)| (name, file + offset)));
        for (name, files) in other.entries {
            self.entries.push((name, files.iter().map(|file| file + offset).collect()));
        }
        for warning in other.warnings.into_vec() {
            self.warnings.add(warning);
        }
    }

    pub fn reserve(&mut self, assets: usize) {
        self.files.reserve(assets);
        self.names.reserve(assets);
    }

    pub fn skip(&mut self, owner: &str, value: &Node<'_>) {
        self.warnings.add(format!(
            "skipped {} in {}, where a URL should be",
            value.describe(),
            quoted(owner)
        ));
    }

    pub fn file(&self, file: FileId) -> &RawFile<'a> {
        &self.files[file as usize]
    }

    pub fn file_mut(&mut self, file: FileId) -> &mut RawFile<'a> {
        &mut self.files[file as usize]
    }

    /// Applies a table that is keyed by each file's value as written.
    pub fn add_digests(
        &mut self,
        table: &'a Node<'a>,
        digest_of: impl Fn(&'a Node<'a>) -> &'a Node<'a>,
    ) {
        let digests: HashMap<_, _> = table
            .members()
            .filter_map(|(value, record)| Some((value, digest_of(record).text()?)))
            .collect();
        if digests.is_empty() {
            return;
        }
        for file in self.files.iter_mut().filter(|file| file.integrity.is_empty()) {
            file.integrity = digests.get(&*file.value).copied().unwrap_or_default();
        }
    }
}

/// The URL or path in a string, or in any tool's record of one file.
pub(super) fn location<'a>(value: &'a Node<'a>) -> Option<&'a str> {
    value.text().or_else(|| {
        ["src", "digested_path", "url", "path"].iter().find_map(|key| value.get(key).text())
    })
}

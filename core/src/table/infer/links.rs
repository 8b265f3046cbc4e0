//! A build's bundles, indexed by what they say of each other.

use foldhash::HashMap;

use super::chunks::{Chunks, stem, without_hash};
use crate::bundle::{Bundle, Chunk, Id, Runtime};
use crate::readers::FileId;
use crate::table::{Evidence, Table};
use crate::url::{self, Kind};

#[derive(Default)]
pub(super) struct Links {
    /// By global, since one folder can hold several builds.
    families: HashMap<String, Family>,
    by_path: HashMap<String, FileId>,
    /// Stylesheets by what their file names begin with, for chunks that have no name.
    styles_by_id: HashMap<String, Vec<FileId>>,
    /// The named chunks that have a stylesheet and no script.
    pub lone_styles: Vec<usize>,
    /// Whether a runtime shows that some of those are parts of entries.
    pub has_style_chunks: bool,
    pub has_bundles: bool,
    pub has_modules: bool,
    pub lacks_scripts: bool,
}

/// The bundles that share one global, in the manifest's order.
#[derive(Default)]
pub(super) struct Family {
    pub chunks: Vec<FileId>,
    pub runtimes: Vec<FileId>,
    pub by_id: HashMap<Id, Holders>,
    /// The runtimes that count each id as loaded.
    pub installers: HashMap<Id, Vec<FileId>>,
    /// webpack 3's chunks that something loads on demand.
    pub lazy: foldhash::HashSet<Id>,
}

/// A chunk also claims the ids of those whose modules it happens to include. So an id belongs to
/// the script that claims the fewest.
#[derive(Default)]
pub(super) struct Holders {
    pub files: Vec<FileId>,
    pub claims: usize,
}

impl Links {
    pub fn new(table: &Table, chunks: &Chunks, evidence: &Evidence) -> Self {
        let mut this = Self { has_bundles: evidence.has_bundles(), ..Self::default() };
        if !this.has_bundles {
            return this;
        }
        for file in table.files.ids() {
            let path = url::split_suffix(table.files.url(file)).0;
            match table.files.kind(file) {
                Kind::Script if !this.by_path.contains_key(path) => {
                    this.by_path.insert(path.to_owned(), file);
                    this.lacks_scripts |= evidence.absent.contains(&file);
                    if let Some(bundle) = evidence.bundles.get(&file) {
                        this.add(file, bundle);
                    }
                }
                Kind::Style
                    if chunks.of_file(file).is_none_or(|chunk| !chunk.has(Kind::Script)) =>
                {
                    this.styles_by_id.entry(id_in_file_name(path)).or_default().push(file);
                }
                _ => {}
            }
        }
        let is_lone = |&index: &usize| {
            !chunks.all[index].has(Kind::Script) && !chunks.all[index].is_unnamed()
        };
        this.lone_styles = (0..chunks.all.len()).filter(is_lone).collect();
        this
    }

    fn add(&mut self, file: FileId, bundle: &Bundle) {
        match bundle {
            Bundle::Chunk(Chunk { global, ids, lazy, .. }) => {
                let family = self.families.entry(global.clone()).or_default();
                family.chunks.push(file);
                family.lazy.extend(lazy.iter().flatten().cloned());
                for id in ids {
                    let holders = family.by_id.entry(id.clone()).or_default();
                    if holders.files.is_empty() || ids.len() < holders.claims {
                        *holders = Holders { files: vec![file], claims: ids.len() };
                    } else if ids.len() == holders.claims {
                        holders.files.push(file);
                    }
                }
            }
            Bundle::Runtime(Runtime { globals, installed, lazy, .. }) => {
                self.has_style_chunks |= installed.len() > 1;
                for global in globals {
                    let family = self.families.entry(global.clone()).or_default();
                    if family.runtimes.last() != Some(&file) {
                        family.runtimes.push(file);
                        family.lazy.extend(lazy.iter().flatten().cloned());
                        for id in installed {
                            family.installers.entry(id.clone()).or_default().push(file);
                        }
                    }
                }
            }
            Bundle::Module(module) => self.has_modules |= !module.ids.is_empty(),
            _ => {}
        }
    }

    /// Of a bundle's possible globals, the one that chunks use.
    pub fn family(&self, globals: &[String]) -> Option<&Family> {
        let families = globals.iter().filter_map(|global| self.families.get(global));
        families.max_by_key(|family| family.chunks.len())
    }

    pub fn styles_named(&self, id: &str) -> &[FileId] {
        self.styles_by_id.get(id).map_or(&[], Vec::as_slice)
    }

    /// The script that a module at `base` means by `import`.
    pub fn imported(&self, base: &str, import: &str) -> Option<FileId> {
        let (base, import) = (url::split_suffix(base).0, url::split_suffix(import).0);
        if import.starts_with('/') {
            return self.by_path.get(&[url::origin(base), import].concat()).copied();
        }
        let mut path: Vec<_> = base.split('/').collect();
        path.pop();
        for segment in import.split('/') {
            match segment {
                "." => {}
                ".." => drop(path.pop()),
                name => path.push(name),
            }
        }
        self.by_path.get(&path.join("/")).copied()
    }
}

/// What the file of a chunk with no name is named after.
pub(super) fn id_in_file_name(url: &str) -> String {
    let name = without_hash(stem(url::file_name(url)));
    name.split('.').next().unwrap_or_default().to_owned()
}

//! The entries that a manifest gives as lists of files.

use foldhash::{HashMap, HashSet};

use super::Table;
use crate::entry::{Entry, Origin};
use crate::readers::{Draft, FileId};
use crate::url;

pub(super) struct Lists {
    lists: Vec<(Box<str>, Vec<FileId>)>,
    by_name: HashMap<Box<str>, usize>,
    preloads: HashSet<FileId>,
    /// What every entry's tags begin with, though no entry lists it.
    dev_client: Option<FileId>,
    origin: Origin,
}

impl Lists {
    pub fn take(draft: &mut Draft<'_>) -> Self {
        let lists: Vec<(Box<str>, _)> =
            draft.entries.drain(..).map(|(name, files)| (name.into(), files)).collect();
        let names = lists.iter().enumerate();
        let normalised =
            names.clone().map(|(index, (name, _))| (url::normalise(name).into(), index));
        let by_name =
            normalised.chain(names.map(|(index, (name, _))| (name.clone(), index))).collect();
        Self {
            lists,
            by_name,
            preloads: draft.preloads.drain(..).collect(),
            dev_client: draft.dev_client,
            origin: draft.origin,
        }
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.lists.iter().map(|(name, _)| &**name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &[FileId])> {
        self.lists.iter().map(|(name, files)| (&**name, &**files))
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).or_else(|| self.by_name.get(&*url::normalise(name))).copied()
    }

    pub fn expand(&self, table: &Table, index: usize) -> Entry {
        let url = |&file: &FileId| table.files.url(file);
        let files = self.lists[index].1.iter().filter(|file| !url::is_by_product(url(file)));
        // A compressed copy is loaded only in place of its original.
        let mut originals: HashSet<_> = files.clone().map(url).collect();
        let is_wanted = |file: &&FileId| match url::without_compression(url(file)) {
            Some(original) => originals.insert(original),
            None => true,
        };
        let (preloads, loaded): (Vec<_>, Vec<_>) =
            files.filter(is_wanted).partition(|file| self.preloads.contains(file));
        let assets =
            |files: Vec<FileId>| files.into_iter().filter_map(|file| table.files.asset(file));
        let mut entry = Entry::new(assets(loaded), assets(preloads).filter(|asset| asset.module));
        entry.origin = self.origin;
        entry.dev_client = self.dev_client.and_then(|file| table.files.asset(file));
        entry
    }
}

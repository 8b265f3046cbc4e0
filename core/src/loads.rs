//! The files of several entries together.

use foldhash::HashSet;

use crate::entry::{Asset, Entry, Role};
use crate::shared_text::SharedText;

/// Each file once in each role, in the order added, so that shared chunks take no more room.
#[derive(Clone, Debug, Default)]
pub(crate) struct Loads {
    files: Vec<(Asset, Role)>,
    /// Empty until a second entry is added, since one entry has each file once.
    known: HashSet<(SharedText, Role)>,
}

impl Loads {
    pub fn add(&mut self, entry: &Entry) {
        self.extend(entry.with_roles());
    }

    /// `files` must have no repeats of their own.
    pub fn extend<'a>(&mut self, files: impl Iterator<Item = (&'a Asset, Role)>) {
        let is_first = self.files.is_empty();
        for (asset, role) in files {
            if !is_first && self.known.is_empty() {
                self.known
                    .extend(self.files.iter().map(|(asset, role)| (asset.url.clone(), *role)));
            }
            if is_first || self.known.insert((asset.url.clone(), role)) {
                self.files.push((asset.clone(), role));
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Asset, Role)> {
        self.files.iter().map(|(asset, role)| (asset, *role))
    }

    pub fn map(&self, change: impl Fn(Asset) -> Asset) -> Self {
        let files = self.files.iter().map(|(asset, role)| (change(asset.clone()), *role));
        let files: Vec<_> = files.collect();
        let known = files.iter().map(|(asset, role)| (asset.url.clone(), *role)).collect();
        Self { files, known }
    }

    /// One alone has each file in one role.
    pub fn has_several_entries(&self) -> bool {
        !self.known.is_empty()
    }

    pub fn has_module(&self) -> bool {
        self.in_role(Role::Script).any(Asset::is_module)
    }

    pub fn in_role(&self, wanted: Role) -> impl Iterator<Item = &Asset> {
        self.iter().filter(move |&(_, role)| role == wanted).map(|(asset, _)| asset)
    }
}

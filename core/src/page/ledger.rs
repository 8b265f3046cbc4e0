//! What a document has been given so far.

use foldhash::HashSet;

use crate::entry::{Asset, Role};
use crate::html::TagWriter;
use crate::html::link_header::Fetch;
use crate::shared_text::SharedText;

#[derive(Clone, Debug, Default)]
pub(super) struct Ledger {
    pub loaded: HashSet<SharedText>,
    /// Preloaded or prefetched. Such a file still gets its own tag when it is asked for.
    pub hinted: HashSet<SharedText>,
    pub fetches: Vec<Fetch>,
}

impl Ledger {
    /// Tells whether the file's tag is new to the document.
    pub fn claim(&mut self, writer: &TagWriter<'_>, asset: &Asset, role: Role) -> bool {
        let is_hint = role == Role::Preload || role == Role::Style && writer.only_hints_styles();
        let is_new = if is_hint { self.hint(asset) } else { self.loaded.insert(asset.url.clone()) };
        if is_new {
            self.fetches.push(Fetch::of(writer, asset, role));
        }
        is_new
    }

    pub fn hint(&mut self, asset: &Asset) -> bool {
        !self.loaded.contains(&asset.url) && self.hinted.insert(asset.url.clone())
    }
}

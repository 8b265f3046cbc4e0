//! @vitejs/plugin-legacy, which adds polyfills and a SystemJS twin of each chunk.

use foldhash::HashMap;

use super::FileId;
use crate::decode::Node;
use crate::url;

const POLYFILLS: &str = "vite/legacy-polyfills";
const MARK: &str = "-legacy";

#[derive(Default)]
pub(super) struct Legacy {
    pub modern_polyfills: Option<FileId>,
    is_in_use: bool,
}

impl Legacy {
    pub fn find(chunks: &[(&str, &Node<'_>, FileId)], by_key: &HashMap<&str, FileId>) -> Self {
        let mut this = Self::default();
        for &(key, chunk, file) in chunks.iter().filter(|(key, ..)| key.contains("legacy")) {
            // Early versions give that key to the twins' polyfills.
            if key.ends_with(POLYFILLS) && !has_marked_file(chunk) {
                this.modern_polyfills = Some(file);
            } else if key.trim_end_matches(MARK).ends_with(POLYFILLS) {
                this.is_in_use = true;
            }
            // With no polyfills, a twin shows by having the name of its original.
            let name = chunk.get("name").text().unwrap_or(MARK);
            this.is_in_use |=
                !name.contains(MARK) && has_original(key, by_key) && has_marked_file(chunk);
        }
        this
    }

    pub fn is_twin(&self, key: &str, chunk: &Node<'_>, by_key: &HashMap<&str, FileId>) -> bool {
        // A source that is itself called `a-legacy.js` has the twin `a-legacy-legacy.js`.
        let has_twin = || {
            key.rsplit_once('.').is_some_and(|(stem, extension)| {
                by_key.contains_key(&*format!("{stem}{MARK}.{extension}"))
            })
        };
        self.is_in_use && has_marked_file(chunk) && key.contains("legacy") && !has_twin()
    }
}

fn has_marked_file(chunk: &Node<'_>) -> bool {
    chunk.get("file").text().is_some_and(|file| url::last_segment(file).contains(MARK))
}

fn has_original(key: &str, by_key: &HashMap<&str, FileId>) -> bool {
    key.rsplit_once(MARK)
        .is_some_and(|(before, after)| by_key.contains_key(&*[before, after].concat()))
}

//! What a page has handed out, so that finishing can recognise it in the rendered text.

use std::hash::{BuildHasher, RandomState};
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use foldhash::{HashMap, HashSet};
use memchr::{memchr, memmem};

use crate::entry::Role;
use crate::html::{Attributes, push_attribute_value, unescape};
use crate::loads::Loads;

/// A mark is a script element, since no sanitiser lets one through. Browsers ignore this type.
pub(crate) const MARK_TYPE: &str = "text/x-assetmap";
const MARK_END: &str = "\"></script>";

/// A call to `script_tags` or `style_tags` that wrote whole.
#[derive(Debug)]
pub(crate) struct Call {
    pub role: Role,
    pub loads: Loads,
    pub attributes: Attributes,
    pub tags: String,
    pub takes_required: bool,
    /// How many entries had been required by then.
    pub required: usize,
}

pub(crate) enum OwnMark {
    Require(String),
    /// In place of a call that had no tags of its own.
    Call(usize),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// Names, since entries that share chunks can together list quadratically many files.
    pub required: Vec<String>,
    is_required: HashSet<String>,
    pub calls: Vec<Arc<Call>>,
    /// The longest output first.
    calls_by_first_tag: HashMap<Vec<u8>, Vec<usize>>,
    /// How this page's marks begin. Nobody can guess it, so they can be removed from any place.
    own_start: Option<String>,
    hasher: foldhash::quality::RandomState,
    last_result: Option<u64>,
}

impl Record {
    pub fn require(&mut self, name: &str) {
        if self.is_required.insert(name.to_owned()) {
            self.required.push(name.to_owned());
        }
    }

    pub fn has_required(&self, name: &str) -> bool {
        self.is_required.contains(name)
    }

    pub fn require_mark(&mut self, name: &str) -> String {
        self.mark("require", name)
    }

    /// Gives what stands for the call in the text.
    pub fn add_call(&mut self, call: Call, needs_mark: bool) -> String {
        let (index, tags) = (self.calls.len(), call.tags.clone());
        if needs_mark {
            self.calls.push(Arc::new(call));
            return self.mark("call", &index.to_string());
        }
        if let Some(first_tag) = first_tag(tags.as_bytes()) {
            let alike = self.calls_by_first_tag.entry(first_tag.to_owned()).or_default();
            if alike.iter().all(|&known| self.calls[known].tags != tags) {
                let longer =
                    alike.partition_point(|&known| self.calls[known].tags.len() > tags.len());
                alike.insert(longer, index);
                self.calls.push(Arc::new(call));
            }
        }
        tags
    }

    /// The call whose output the text begins with, and that output's length.
    pub fn call_at(&self, html: &[u8]) -> Option<(usize, usize)> {
        let alike = self.calls_by_first_tag.get(first_tag(html)?)?;
        let mut outputs = alike.iter().map(|&call| (call, self.calls[call].tags.as_bytes()));
        outputs.find(|(_, tags)| html.starts_with(tags)).map(|(call, tags)| (call, tags.len()))
    }

    fn mark(&mut self, attribute: &str, value: &str) -> String {
        let start = self.own_start.get_or_insert_with(|| {
            // With the time, since forked workers have the same keys.
            let secret = RandomState::new().hash_one(Instant::now());
            format!("<script type=\"{MARK_TYPE}\" data-page=\"{secret:016x}\" data-")
        });
        let mut mark = format!("{start}{attribute}=\"");
        push_attribute_value(&mut mark, value);
        mark + MARK_END
    }

    pub fn is_own(&self, mark: &[u8]) -> bool {
        self.own_start.as_ref().is_some_and(|start| mark.starts_with(start.as_bytes()))
    }

    /// This page's marks in the text, each with its place.
    pub fn own_marks(&self, html: &[u8]) -> Vec<(Range<usize>, OwnMark)> {
        let Some(own_start) = &self.own_start else { return Vec::new() };
        let mut marks = Vec::new();
        for start in memmem::find_iter(html, own_start) {
            let rest = start + own_start.len();
            if let Some((mark, length)) = self.read_mark(&html[rest..]) {
                marks.push((start..rest + length, mark));
            }
        }
        marks
    }

    /// What follows a mark's start, as in `require="form"></script>`, and its length.
    fn read_mark(&self, text: &[u8]) -> Option<(OwnMark, usize)> {
        let length = memchr(b'<', text)? + "</script>".len();
        let attribute = str::from_utf8(text.get(..length)?).ok()?.strip_suffix(MARK_END)?;
        let mark = match attribute.split_once("=\"")? {
            ("require", name) => OwnMark::Require(unescape(name)),
            (_, call) => OwnMark::Call(call.parse().ok().filter(|&call| call < self.calls.len())?),
        };
        Some((mark, length))
    }

    /// In its own result the page would recognise its calls, and give them the entries again.
    pub fn is_last_result(&self, html: &[u8]) -> bool {
        self.last_result.is_some_and(|last| last == self.digest(html))
    }

    pub fn set_last_result(&mut self, html: &[u8]) {
        self.last_result = (!self.required.is_empty()).then(|| self.digest(html));
    }

    fn digest(&self, html: &[u8]) -> u64 {
        self.hasher.hash_one((html, self.required.len()))
    }
}

/// The tags that assetmap writes have no `>` in an attribute.
fn first_tag(html: &[u8]) -> Option<&[u8]> {
    Some(&html[..memchr(b'>', html)?])
}

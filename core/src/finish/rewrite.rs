//! The second half of finishing: drops repeats, and writes the required entries, in text order.

use std::ops::Range;
use std::sync::Arc;

use super::load::{How, Loaded};
use super::scanner::{Scanner, Token};
use super::survey::{Marked, Site, Survey, What};
use crate::entry::Role;
use crate::error::Result;
use crate::html::{AttributeValue, Attributes};
use crate::loads::Loads;
use crate::page::Page;

/// What required entries take from the page's last call, since a shared chunk depends on it.
const INHERITED: [&str; 5] = ["defer", "crossorigin", "referrerpolicy", "nonce", "integrity"];

/// How many of the page's required entries, and of the marked ones.
#[derive(Clone, Copy, Debug, Default)]
struct Count {
    required: usize,
    marked: usize,
}

/// The state of the styles, or of the scripts.
#[derive(Debug, Default)]
struct Track {
    written: Count,
    last_call: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Rewriter {
    loaded: Loaded,
    marked: Marked,
    marks_passed: usize,
    styles: Track,
    scripts: Track,
    has_deferred_script: bool,
}

impl Rewriter {
    pub fn new(page: &Page) -> Self {
        Self {
            loaded: Loaded::new(page.manifest(), page.nonce()),
            marked: Marked::default(),
            marks_passed: 0,
            styles: Track::default(),
            scripts: Track::default(),
            has_deferred_script: false,
        }
    }

    pub fn survey(&mut self, page: &Page, html: &[u8], scanner: &mut Scanner) -> Vec<Site> {
        let Self { loaded, marked, .. } = self;
        Survey { page, html, loaded, marked, sites: Vec::new() }.run(scanner)
    }

    /// Appends a part of the text, with the sites in it rewritten.
    pub fn rewrite_range(
        &mut self,
        page: &mut Page,
        sites: &[Site],
        html: &[u8],
        part: Range<usize>,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let mut copied = part.start;
        for site in sites {
            out.extend_from_slice(&html[copied..site.range.start]);
            self.rewrite(page, site, html, out)?;
            copied = site.range.end;
        }
        out.extend_from_slice(&html[copied..part.end]);
        Ok(())
    }

    /// Appends what takes the place of the site's bytes.
    pub fn rewrite(
        &mut self,
        page: &mut Page,
        site: &Site,
        html: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let bytes = &html[site.range.clone()];
        let replacement = match &site.what {
            What::File(load) => {
                self.has_deferred_script |= load.is_deferred;
                if self.loaded.is_needed(load) {
                    out.extend_from_slice(bytes);
                    return Ok(());
                }
                String::new()
            }
            What::Call(call) => self.call(page, *call)?,
            What::Mark(count) => {
                self.marks_passed = *count;
                String::new()
            }
            What::HeadEnd | What::BodyEnd => String::new(),
        };
        // Without the element, a stray `<` before it would make a tag of the text after it.
        let needs_filler = replacement.is_empty()
            && !bytes.is_empty()
            && out.ends_with(b"<")
            && !page.record.is_own(bytes);
        out.extend_from_slice(if needs_filler { b"<!---->" } else { replacement.as_bytes() });
        Ok(())
    }

    /// A call's own files, then those of the entries that were required before it.
    fn call(&mut self, page: &mut Page, index: usize) -> Result<String> {
        let call = Arc::clone(&page.record.calls[index]);
        let mut loads = call.loads.clone();
        if call.takes_required {
            let before = Count { required: call.required, marked: self.marks_passed };
            self.take(page, call.role, before, &mut loads)?;
            self.track(call.role).last_call = Some(index);
        }
        self.new_tags(page, call.role, &loads, &call.attributes)
    }

    /// The styles or the scripts of every required entry that no call has taken.
    pub fn rest(&mut self, page: &mut Page, role: Role) -> Result<String> {
        let all = Count { required: page.record.required.len(), marked: self.marked.names.len() };
        let mut loads = Loads::default();
        self.take(page, role, all, &mut loads)?;
        if loads.in_role(role).next().is_none() {
            return Ok(String::new());
        }
        let mut attributes = Attributes::new();
        if role == Role::Script && self.has_deferred_script {
            attributes.set("defer", true);
        }
        if let Some(call) = self.track(role).last_call {
            for name in INHERITED {
                match page.record.calls[call].attributes.get(name) {
                    Some(AttributeValue::Text(_)) if name == "integrity" => {}
                    Some(AttributeValue::Omitted) if name == "defer" => {}
                    Some(value) => attributes.set(name, value.clone()),
                    None => {}
                }
            }
        }
        self.new_tags(page, role, &loads, &attributes)
    }

    /// Counts an entry as written once either kind of call has taken it.
    pub fn skip_what_calls_took(&mut self) {
        let (styles, scripts) = (self.styles.written, self.scripts.written);
        let required = styles.required.max(scripts.required);
        self.styles.written = Count { required, marked: styles.marked.max(scripts.marked) };
        self.scripts.written = self.styles.written;
    }

    fn track(&mut self, role: Role) -> &mut Track {
        if role == Role::Style { &mut self.styles } else { &mut self.scripts }
    }

    fn take(&mut self, page: &Page, role: Role, up_to: Count, loads: &mut Loads) -> Result<()> {
        let from = self.track(role).written;
        let to = Count {
            required: up_to.required.max(from.required),
            marked: up_to.marked.max(from.marked),
        };
        self.track(role).written = to;
        let required = &page.record.required[from.required..to.required];
        for name in required.iter().chain(&self.marked.names[from.marked..to.marked]) {
            loads.add(&*page.manifest().entry_or_asset(name)?);
        }
        Ok(())
    }

    /// Writes the tags whole and reads them back, so that they count just as the text's own do.
    fn new_tags(
        &mut self,
        page: &mut Page,
        role: Role,
        loads: &Loads,
        attributes: &Attributes,
    ) -> Result<String> {
        let tags = page.whole_tags(role, loads, attributes)?;
        let mut needed = Vec::new();
        Scanner::default().scan(tags.as_bytes(), 0, |token| {
            let Token::Element(element) = token else { return };
            let load = self.loaded.read(&element, tags.as_bytes(), |_| true);
            self.has_deferred_script |=
                load.as_ref().is_some_and(|load| load.how == How::Script && load.is_deferred);
            if load.is_none_or(|load| self.loaded.is_needed(&load)) {
                needed.push(&tags[element.whole]);
            }
        });
        Ok(needed.join("\n"))
    }
}

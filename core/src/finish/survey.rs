//! The first half of finishing: the places in a text where something may change.

use std::ops::Range;

use foldhash::HashMap;

use super::load::{Load, Loaded, Tag};
use super::scanner::{Element, Name, Scanner, Token};
use crate::page::Page;
use crate::page::record::{MARK_TYPE, OwnMark};

pub(super) struct Site {
    pub range: Range<usize>,
    pub what: What,
}

pub(super) enum What {
    /// One of the manifest's files, whoever wrote its tag.
    File(Load),
    /// The output of one of this page's tag calls.
    Call(usize),
    /// A mark, with the number of marked entries up to it.
    Mark(usize),
    HeadEnd,
    BodyEnd,
}

/// The entries that the text's marks name, in its order.
#[derive(Debug, Default)]
pub(super) struct Marked {
    pub names: Vec<String>,
    is_known: HashMap<String, bool>,
}

impl Marked {
    /// Gives false for a name that is not this page's to expand.
    fn add(&mut self, page: &Page, name: String) -> bool {
        *self.is_known.entry(name).or_insert_with_key(|name| {
            let is_known = page.record.has_required(name) || page.manifest().lists_loadable(name);
            self.names.extend(is_known.then(|| name.clone()));
            is_known
        })
    }
}

pub(super) struct Survey<'a> {
    pub page: &'a Page,
    pub html: &'a [u8],
    pub loaded: &'a Loaded,
    pub marked: &'a mut Marked,
    pub sites: Vec<Site>,
}

impl Survey<'_> {
    /// This page's own marks are taken out first, since a template may print one anywhere.
    pub fn run(mut self, scanner: &mut Scanner) -> Vec<Site> {
        let (page, html, mut at) = (self.page, self.html, 0);
        for (range, mark) in page.record.own_marks(html) {
            scanner.scan(&html[at..range.start], at, |token| self.note(token));
            at = range.end;
            let what = match mark {
                OwnMark::Call(call) if scanner.is_live() => What::Call(call),
                OwnMark::Call(_) => self.mark(),
                OwnMark::Require(name) => {
                    self.marked.add(page, name);
                    self.mark()
                }
            };
            self.sites.push(Site { range, what });
        }
        scanner.scan(&html[at..], at, |token| self.note(token));
        self.sites
    }

    fn mark(&self) -> What {
        What::Mark(self.marked.names.len())
    }

    fn note(&mut self, token: Token) {
        let site = match token {
            Token::HeadEnd(at) => Some(Site { range: at..at, what: What::HeadEnd }),
            Token::BodyEnd(at) => Some(Site { range: at..at, what: What::BodyEnd }),
            Token::Element(element) => self.element(&element),
        };
        self.sites.extend(site);
    }

    fn element(&mut self, element: &Element) -> Option<Site> {
        let (page, html, range) = (self.page, self.html, element.whole.clone());
        if self.sites.last().is_some_and(|call| call.range.end > range.start) {
            return None;
        }
        let tag = Tag::of(element, html);
        let is_empty_script = element.name == Name::Script && element.content.is_empty();
        if is_empty_script && tag.keyword("type") == MARK_TYPE {
            // A name that this manifest lacks may be another resolver's.
            let is_ours = tag.get("data-require").is_none_or(|name| self.marked.add(page, name));
            let removed = if element.is_certain { range } else { range.start..range.start };
            return is_ours.then(|| Site { range: removed, what: self.mark() });
        }
        if !element.is_live {
            return None;
        }
        if element.is_certain
            && let Some((call, length)) = page.record.call_at(&html[range.start..])
        {
            return Some(Site { range: range.start..range.start + length, what: What::Call(call) });
        }
        let load = self.loaded.read(element, html, |url| page.is_own(url))?;
        Some(Site { range, what: What::File(load) })
    }
}

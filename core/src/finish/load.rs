//! What an element makes a browser load, and whether an earlier one has.

use foldhash::HashMap;

use super::markup;
use super::scanner::{Element, Name};
use crate::html::{inline, unescape};
use crate::manifest::Manifest;

/// An element's attributes.
#[derive(Clone, Copy)]
pub(super) struct Tag<'a>(&'a [u8]);

impl<'a> Tag<'a> {
    pub fn of(element: &Element, html: &'a [u8]) -> Self {
        Self(&html[element.attributes.clone()])
    }

    /// Of a repeated attribute the first counts.
    pub fn get(self, wanted: &str) -> Option<String> {
        let is_wanted = |(name, _): &(&[u8], _)| name.eq_ignore_ascii_case(wanted.as_bytes());
        let (_, value) = markup::attributes(self.0).find(is_wanted)?;
        Some(unescape(&String::from_utf8_lossy(value)))
    }

    pub fn has(self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// Empty if it is absent.
    pub fn keyword(self, name: &str) -> String {
        self.get(name).unwrap_or_default().trim_ascii().to_ascii_lowercase()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum How {
    Script,
    /// Only in browsers without modules.
    LegacyScript,
    ModulePreload,
    Style {
        media: String,
    },
    ImportMap,
    NonceMeta,
    ReactRefresh,
}

pub(super) struct Load {
    /// The URL, for what has one.
    pub subject: String,
    pub how: How,
    /// It has another request's nonce, from a cache, so a browser may refuse it.
    is_stale: bool,
    /// It must stay even if it is a repeat.
    is_indispensable: bool,
    pub is_deferred: bool,
}

/// Tells the loads of one manifest, and keeps those of one document.
#[derive(Debug)]
pub(super) struct Loaded {
    nonce: Option<String>,
    is_vite: bool,
    /// The inline scripts that the tag calls write, each with what it stands for.
    inline: Vec<(String, String, How)>,
    /// What an import map must have for Vite's chunks to need no other.
    chunk_alias: Option<String>,
    /// With whether only stale tags have loaded it.
    seen: HashMap<(String, How), bool>,
}

impl Loaded {
    pub fn new(manifest: &Manifest, nonce: Option<&str>) -> Self {
        let runtimes = inline::runtimes(manifest)
            .filter_map(|(code, file)| Some((code, file?.url().to_owned(), How::Script)));
        let import_map = inline::chunk_import_map(manifest)
            .map(|json| (json.to_owned(), String::new(), How::ImportMap));
        let refresh =
            inline::react_refresh(manifest).map(|code| (code, String::new(), How::ReactRefresh));
        Self {
            nonce: nonce.map(str::to_owned),
            is_vite: manifest.is_vite(),
            inline: runtimes.chain(import_map).chain(refresh).collect(),
            chunk_alias: inline::first_chunk_alias(manifest),
            seen: HashMap::default(),
        }
    }

    /// `None` for an element that loads nothing, or nothing that `is_own` accepts.
    pub fn read(
        &self,
        element: &Element,
        html: &[u8],
        is_own: impl Fn(&str) -> bool,
    ) -> Option<Load> {
        let tag = Tag::of(element, html);
        let own_url = |name| tag.get(name).filter(|url| is_own(url));
        let mut is_indispensable = !element.is_certain;
        let (subject, how) = match element.name {
            Name::Script if tag.has("src") => (own_url("src")?, script(tag)?),
            Name::Script => {
                let content = &html[element.content.clone()];
                match self.inline.iter().find(|(code, ..)| code.as_bytes() == content) {
                    Some((_, subject, how)) => (subject.clone(), how.clone()),
                    None if self.maps_chunks(tag, content) => {
                        is_indispensable = true;
                        (String::new(), How::ImportMap)
                    }
                    None => return None,
                }
            }
            Name::Link => (own_url("href")?, link(tag)?),
            Name::Meta if self.is_vite && tag.keyword("property") == "csp-nonce" => {
                (tag.get("nonce")?, How::NonceMeta)
            }
            Name::Meta => return None,
        };
        let is_stale =
            self.nonce.is_some() && tag.get("nonce").is_some_and(|nonce| Some(nonce) != self.nonce);
        Some(Load { subject, how, is_stale, is_indispensable, is_deferred: tag.has("defer") })
    }

    /// Whether the script is an import map that has what Vite's chunks need, and more.
    fn maps_chunks(&self, script: Tag<'_>, content: &[u8]) -> bool {
        let Some(alias) = &self.chunk_alias else { return false };
        script.keyword("type") == "importmap"
            && memchr::memmem::find(content, alias.as_bytes()).is_some()
    }

    /// Records the load, and tells whether its element must stay.
    pub fn is_needed(&mut self, load: &Load) -> bool {
        let covers = |how: &How| {
            let earlier = self.seen.get(&(load.subject.clone(), how.clone()));
            earlier.is_some_and(|&was_stale| !was_stale || load.is_stale)
        };
        if covers(&load.how) || load.how == How::ModulePreload && covers(&How::Script) {
            return load.is_indispensable;
        }
        self.seen.insert((load.subject.clone(), load.how.clone()), load.is_stale);
        true
    }
}

/// A script of any other type is data, or waits for a consent manager.
fn script(tag: Tag<'_>) -> Option<How> {
    match tag.keyword("type").as_str() {
        "module" => Some(How::Script),
        "" | "text/javascript" | "application/javascript" => {
            Some(if tag.has("nomodule") { How::LegacyScript } else { How::Script })
        }
        _ => None,
    }
}

fn link(tag: Tag<'_>) -> Option<How> {
    match tag.keyword("rel").as_str() {
        "modulepreload" => Some(How::ModulePreload),
        // One with a title belongs to a set that the reader can switch off.
        "stylesheet" if !tag.has("disabled") && !tag.has("title") => {
            let media = Some(tag.keyword("media")).filter(|media| media != "all");
            Some(How::Style { media: media.unwrap_or_default() })
        }
        _ => None,
    }
}

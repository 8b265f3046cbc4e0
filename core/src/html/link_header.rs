//! The `Link` header, for preloads and early hints.

use std::fmt::Write;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::TagWriter;
use super::preload::Destination;
use crate::entry::{Asset, Role};
use crate::shared_text::SharedText;

/// Not `%`, so that nothing is encoded twice. Browsers encode the same ones in a tag's URL.
const UNSAFE_IN_URL: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>');

/// How a tag fetches its file. A preload that differs in any of it is fetched twice.
#[derive(Clone, Debug)]
pub(crate) struct Fetch {
    pub url: SharedText,
    pub role: Role,
    destination: Option<Destination>,
    module: bool,
    integrity: Option<String>,
    crossorigin: Option<String>,
}

impl Fetch {
    pub fn of(writer: &TagWriter<'_>, asset: &Asset, role: Role) -> Self {
        Self {
            url: asset.url.clone(),
            role,
            destination: writer.destination(asset, role),
            module: writer.is_module(asset, role),
            integrity: writer.integrity(asset, role).map(str::to_owned),
            crossorigin: writer.crossorigin(asset, role).map(str::to_owned),
        }
    }

    /// Preloads a module as a plain download, in the mode that the module will be fetched in.
    pub fn only_download(&mut self) {
        if std::mem::take(&mut self.module) {
            self.crossorigin.get_or_insert_with(|| "anonymous".to_owned());
        }
    }

    fn link(&self, nonce: Option<&str>) -> String {
        let mut link = format!("<{}>; rel=", utf8_percent_encode(&self.url, UNSAFE_IN_URL));
        match self.destination {
            Some(destination) if !self.module => link.extend(["preload; as=", destination.name]),
            _ => link.push_str("modulepreload"),
        }
        if let Some(mode) = &self.crossorigin {
            // HTML reads every other value as anonymous.
            link.push_str(if mode.eq_ignore_ascii_case("use-credentials") {
                "; crossorigin=use-credentials"
            } else {
                "; crossorigin=anonymous"
            });
        }
        let media_type = self.destination.and_then(|destination| destination.media_type);
        for (name, value) in
            [("type", media_type), ("integrity", self.integrity.as_deref()), ("nonce", nonce)]
        {
            // No real digest or nonce has a character that a header would need escaped.
            let is_plain = |value: &&str| {
                value.bytes().all(|byte| matches!(byte, b' '..=b'~') && !b"\"\\".contains(&byte))
            };
            if let Some(value) = value.filter(is_plain) {
                let _ = write!(link, "; {name}=\"{value}\"");
            }
        }
        link
    }
}

/// As many links as fit in `budget` bytes, in the order given.
pub(crate) fn link_header<'a>(
    fetches: impl Iterator<Item = &'a Fetch>,
    nonce: Option<&str>,
    budget: usize,
) -> String {
    let mut header = String::new();
    for fetch in fetches.filter(|fetch| !fetch.url.starts_with("data:")) {
        let (separator, link) = (if header.is_empty() { "" } else { ", " }, fetch.link(nonce));
        if header.len() + separator.len() + link.len() > budget {
            break;
        }
        header.extend([separator, &link]);
    }
    header
}

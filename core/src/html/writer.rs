//! Writes script and link tags, one a line.

use super::attributes::{AttributeValue, Attributes, validate_value};
use super::escape::push_attribute_value;
use super::preload::Destination;
use crate::entry::{Asset, Role};
use crate::error::Result;
use crate::loads::Loads;

/// The caller's attributes that decide how a file is fetched, which its preload must repeat.
const FETCH_ATTRIBUTES: [&str; 4] = ["crossorigin", "nonce", "referrerpolicy", "fetchpriority"];

pub(crate) struct TagWriter<'a> {
    attributes: &'a Attributes,
    nonce: Option<&'a str>,
    writes_integrity: bool,
    out: String,
}

impl<'a> TagWriter<'a> {
    pub fn new(
        attributes: &'a Attributes,
        nonce: Option<&'a str>,
        writes_integrity: bool,
    ) -> Result<Self> {
        attributes.validate()?;
        nonce.map_or(Ok(()), |nonce| validate_value("nonce", nonce))?;
        Ok(Self { attributes, nonce, writes_integrity, out: String::new() })
    }

    pub fn finish(self) -> String {
        self.out
    }

    /// Writes the styles that `is_new` accepts.
    pub fn styles(&mut self, loads: &Loads, mut is_new: impl FnMut(&Self, &Asset, Role) -> bool) {
        for style in loads.in_role(Role::Style) {
            if is_new(self, style, Role::Style) {
                self.file(style, Role::Style);
            }
        }
    }

    /// Writes the preloads, then the scripts, that `is_new` accepts.
    pub fn scripts(&mut self, loads: &Loads, mut is_new: impl FnMut(&Self, &Asset, Role) -> bool) {
        // Scripts are offered first: a module that gets a script tag needs no preload.
        let scripts: Vec<_> = loads
            .in_role(Role::Script)
            .filter(|script| is_new(self, script, Role::Script))
            .collect();
        for preload in loads.in_role(Role::Preload) {
            if is_new(self, preload, Role::Preload) {
                self.file(preload, Role::Preload);
            }
        }
        for script in scripts {
            self.file(script, Role::Script);
        }
    }

    /// Writes a hint for each file that `is_new` accepts.
    pub fn preloads(&mut self, loads: &Loads, mut is_new: impl FnMut(&Self, &Asset, Role) -> bool) {
        for (asset, role) in loads.iter() {
            if is_new(self, asset, role) {
                self.preload(asset, role);
            }
        }
    }

    /// Whether `rel` turns the stylesheet tags into mere hints.
    pub fn only_hints_styles(&self) -> bool {
        let applies = |rel: &str| {
            rel.split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case("stylesheet"))
        };
        matches!(self.attributes.get("rel"), Some(AttributeValue::Text(rel)) if !applies(rel))
    }

    /// Whether a browser may find that it need not fetch the file.
    pub fn is_conditional(&self) -> bool {
        let is_set = |name| matches!(self.attributes.get(name), Some(AttributeValue::Text(_)));
        is_set("media") || is_set("imagesrcset")
    }

    pub fn destination(&self, asset: &Asset, role: Role) -> Option<Destination> {
        Destination::of(asset, role, self.attributes)
    }

    /// The digest that the file's tag carries.
    pub fn integrity<'s>(&'s self, asset: &'s Asset, role: Role) -> Option<&'s str> {
        match self.attributes.get("integrity") {
            Some(AttributeValue::Omitted) => None,
            Some(AttributeValue::Text(digest)) if role != Role::Preload => Some(digest),
            Some(_) => asset.integrity(),
            // What uses a font or an image has no digest, and would not take the preload.
            None if role == Role::Resource => None,
            None if self.writes_integrity => asset.integrity(),
            None => None,
        }
    }

    /// The CORS mode of the file's tag. A digest needs one, or browsers block a file from a CDN.
    pub fn crossorigin<'s>(&'s self, asset: &'s Asset, role: Role) -> Option<&'s str> {
        match self.attributes.get("crossorigin") {
            Some(AttributeValue::Omitted) => None,
            Some(AttributeValue::Bare) => Some("anonymous"),
            Some(AttributeValue::Text(mode)) => Some(mode),
            None => self.needs_cors(asset, role).then_some("anonymous"),
        }
    }

    fn needs_cors(&self, asset: &Asset, role: Role) -> bool {
        asset.uses_cors()
            || self.integrity(asset, role).is_some()
            || role == Role::Resource
                && self.destination(asset, role).is_some_and(Destination::needs_cors)
    }

    /// The nonce that the tags carry.
    pub fn nonce(&self) -> Option<&str> {
        match self.attributes.get("nonce") {
            Some(AttributeValue::Omitted) => None,
            Some(AttributeValue::Text(nonce)) => Some(nonce),
            _ => self.nonce,
        }
    }

    /// Whether the file's tag loads it as a module.
    pub fn is_module(&self, asset: &Asset, role: Role) -> bool {
        match (role, self.attributes.get("type")) {
            (Role::Script, Some(kind)) => {
                matches!(kind, AttributeValue::Text(kind) if kind == "module")
            }
            _ => asset.module,
        }
    }

    fn file(&mut self, asset: &Asset, role: Role) {
        let mut out = self.open(if role == Role::Script { "script" } else { "link" });
        match role {
            Role::Script if asset.module => self.push_default(&mut out, "type", "module"),
            Role::Script => {}
            Role::Style => self.push_default(&mut out, "rel", "stylesheet"),
            Role::Preload | Role::Resource => push_attribute(&mut out, "rel", "modulepreload"),
        }
        push_attribute(&mut out, if role == Role::Script { "src" } else { "href" }, asset.url());
        self.push_protection(&mut out, asset, role);
        self.close(out, |name| match role {
            Role::Preload => FETCH_ATTRIBUTES.iter().any(|known| known.eq_ignore_ascii_case(name)),
            _ => !name.eq_ignore_ascii_case("integrity"),
        });
        if role == Role::Script {
            self.out.push_str("</script>");
        }
    }

    fn push_protection(&self, out: &mut String, asset: &Asset, role: Role) {
        if let Some(digest) = self.integrity(asset, role) {
            push_attribute(out, "integrity", digest);
        }
        if self.needs_cors(asset, role) {
            self.push_default(out, "crossorigin", "anonymous");
        }
    }

    fn preload(&mut self, asset: &Asset, role: Role) {
        let mut out = self.open("link");
        self.push_default(&mut out, "rel", if asset.module { "modulepreload" } else { "preload" });
        push_attribute(&mut out, "href", asset.url());
        if !asset.module
            && let Some(destination) = self.destination(asset, role)
        {
            push_attribute(&mut out, "as", destination.name);
            if let Some(media_type) = destination.media_type {
                self.push_default(&mut out, "type", media_type);
            }
        }
        self.push_protection(&mut out, asset, role);
        self.close(out, |name| {
            !["integrity", "as"].iter().any(|own| own.eq_ignore_ascii_case(name))
        });
    }

    /// A hint for a later page. It fetches in the mode that the file's real tag will.
    pub fn prefetch(&mut self, asset: &Asset, role: Role) {
        let mut out = self.open("link");
        self.push_default(&mut out, "rel", "prefetch");
        push_attribute(&mut out, "href", asset.url());
        self.push_default(&mut out, "as", if role == Role::Style { "style" } else { "script" });
        if asset.module || self.needs_cors(asset, role) {
            self.push_default(&mut out, "crossorigin", "anonymous");
        }
        self.close(out, |name| !name.eq_ignore_ascii_case("integrity"));
    }

    /// `content` must already be safe inside a script element.
    pub(super) fn inline_script(&mut self, kind: Option<&str>, content: &str) {
        let mut out = self.open("script");
        if let Some(kind) = kind {
            self.push_default(&mut out, "type", kind);
        }
        self.close(out, |_| true);
        self.out.extend([content, "</script>"]);
    }

    pub fn nonce_meta(&mut self) {
        if let Some(nonce) = self.nonce().map(str::to_owned) {
            let mut out = self.open("meta");
            push_attribute(&mut out, "property", "csp-nonce");
            push_attribute(&mut out, "nonce", &nonce);
            self.out = out + ">";
        }
    }

    /// An import map that comes with script tags, of whose attributes it takes only the nonce.
    pub(super) fn accompanying_import_map(&mut self, json: &str) {
        let mut out = self.open("script");
        push_attribute(&mut out, "type", "importmap");
        self.close(out, |name| name.eq_ignore_ascii_case("nonce"));
        self.out.extend([json, "</script>"]);
    }

    /// Hands over the buffer, so that `self` can be read while a tag is written.
    fn open(&mut self, element: &str) -> String {
        let mut out = std::mem::take(&mut self.out);
        let separator = if out.is_empty() { "<" } else { "\n<" };
        out.reserve(256);
        out.push_str(separator);
        out.push_str(element);
        out
    }

    fn close(&mut self, mut out: String, applies: impl Fn(&str) -> bool) {
        if let Some(nonce) = self.nonce {
            self.push_default(&mut out, "nonce", nonce);
        }
        for (name, value) in self.attributes.iter().filter(|(name, _)| applies(name)) {
            match value {
                AttributeValue::Omitted => {}
                // `nonce: true` asks for the page's nonce, as in Rails.
                AttributeValue::Bare
                    if name.eq_ignore_ascii_case("nonce") && self.nonce.is_some() =>
                {
                    push_attribute(&mut out, name, self.nonce.unwrap_or_default());
                }
                AttributeValue::Bare => out.extend([" ", name]),
                AttributeValue::Text(text) => push_attribute(&mut out, name, text),
            }
        }
        out.push('>');
        self.out = out;
    }

    fn push_default(&self, out: &mut String, name: &str, value: &str) {
        if self.attributes.get(name).is_none() {
            push_attribute(out, name, value);
        }
    }
}

fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.push(' ');
    out.push_str(name);
    out.push_str("=\"");
    push_attribute_value(out, value);
    out.push('"');
}

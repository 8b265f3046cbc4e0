//! One document: one manifest version, each file once.

mod ledger;
pub(crate) mod record;
mod whole;

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::HashSet;
use ledger::Ledger;
use record::Record;

use crate::entry::Role;
use crate::error::Result;
use crate::html::link_header::{Fetch, link_header};
use crate::html::{Attributes, TagWriter, each_once, inline};
use crate::loads::Loads;
use crate::manifest::Manifest;

/// The state of one HTML document. It keeps the manifest version that it began with, and writes
/// each file once however many calls ask for it. That is right where calls are made in the order
/// of their output. For a template engine, use [`Page::writing_whole`] and [`Page::finish`].
///
/// ```
/// use assetmap::{Attributes, Manifest, Page};
///
/// let manifest = Manifest::from_slice(br#"{"entrypoints": {"a": ["/rt.js", "/a.js"], "b": ["/rt.js", "/b.js"]}}"#)?;
/// let mut page = Page::new(manifest.into());
/// page.require("b")?;
/// let tags = page.script_tags(&["a"], &Attributes::new())?;
/// assert_eq!(tags.lines().count(), 3);
/// assert_eq!(page.script_tags(&["b"], &Attributes::new())?, "");
/// # Ok::<(), assetmap::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Page {
    manifest: Arc<Manifest>,
    nonce: Option<String>,
    writes_whole: bool,
    required: Loads,
    pub(crate) record: Record,
    ledger: Ledger,
    has_react_refresh: bool,
    has_nonce_meta: bool,
    has_import_map: Latch,
}

/// A flag that a shared reference can set.
#[derive(Debug, Default)]
struct Latch(AtomicBool);

impl Latch {
    /// Gives whether it was set already.
    fn set(&self) -> bool {
        self.0.swap(true, Relaxed)
    }
}

impl Clone for Latch {
    fn clone(&self) -> Self {
        Self(self.0.load(Relaxed).into())
    }
}

impl Page {
    /// The byte budget of [`Page::link_header`]. Proxies often allow 4 KiB for all headers.
    pub const LINK_HEADER_BUDGET: usize = 1000;

    /// Begins a document. [`Resolver::page`](crate::Resolver::page) does so on the current version.
    pub fn new(manifest: Arc<Manifest>) -> Self {
        Self {
            manifest,
            nonce: None,
            writes_whole: false,
            required: Loads::default(),
            record: Record::default(),
            ledger: Ledger::default(),
            has_react_refresh: false,
            has_nonce_meta: false,
            has_import_map: Latch::default(),
        }
    }

    /// Puts a Content-Security-Policy nonce on every tag.
    #[must_use]
    pub fn with_nonce(self, nonce: impl Into<String>) -> Self {
        Self { nonce: Some(nonce.into()).filter(|nonce| !nonce.is_empty()), ..self }
    }

    /// Makes each tag call write all that its names need, whatever other calls have written.
    /// [`Page::finish`] then drops the repeats, and adds the required entries.
    #[must_use]
    pub fn writing_whole(self) -> Self {
        Self { writes_whole: true, ..self }
    }

    /// The version that this document uses.
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// [`Manifest::url`] on this document's version.
    pub fn url(&self, name: &str) -> Result<Cow<'_, str>> {
        self.manifest.url(name)
    }

    /// Adds an entry or asset to the later tag calls, after the names that they are given.
    /// For partials, which render before their layout.
    pub fn require(&mut self, name: &str) -> Result<()> {
        self.required.add(&*self.manifest.entry_or_asset(name)?);
        self.record.require(name);
        Ok(())
    }

    /// [`Page::require`], and an inert element to print. [`Page::finish`] replaces that, also on a
    /// later page that has it from a cache.
    pub fn mark(&mut self, name: &str) -> Result<String> {
        self.require(name)?;
        Ok(if self.manifest.options.stub { String::new() } else { self.record.require_mark(name) })
    }

    /// The modulepreload and script tags that `names` and the required entries still need.
    pub fn script_tags(&mut self, names: &[&str], attributes: &Attributes) -> Result<String> {
        if self.writes_whole {
            return self.whole_call(Role::Script, names, attributes);
        }
        let loads = self.with_required(names)?;
        let mut writer = self.manifest.writer(attributes, self.nonce.as_deref())?;
        if needs_nonce_meta(&self.manifest, &loads, &writer)
            && !std::mem::replace(&mut self.has_nonce_meta, true)
        {
            writer.nonce_meta();
        }
        self.manifest.write_chunk_import_map(&loads, &mut writer, || !self.has_import_map.set());
        writer.scripts(&loads, |writer, asset, role| self.ledger.claim(writer, asset, role));
        Ok(writer.finish())
    }

    /// The stylesheet tags that `names` and the required entries still need.
    pub fn style_tags(&mut self, names: &[&str], attributes: &Attributes) -> Result<String> {
        if self.writes_whole {
            return self.whole_call(Role::Style, names, attributes);
        }
        let loads = self.with_required(names)?;
        let mut writer = self.manifest.writer(attributes, self.nonce.as_deref())?;
        writer.styles(&loads, |writer, asset, role| self.ledger.claim(writer, asset, role));
        Ok(writer.finish())
    }

    /// [`Manifest::preload_tags`] with the nonce. The files enter the `Link` header, and still get
    /// their own tags when they are asked for.
    pub fn preload_tags(&mut self, names: &[&str], attributes: &Attributes) -> Result<String> {
        let loads = self.manifest.preloads(names, attributes)?;
        let mut writer = self.manifest.writer(attributes, self.nonce.as_deref())?;
        let is_new = || !self.has_import_map.set() || self.writes_whole;
        self.manifest.write_chunk_import_map(&loads, &mut writer, is_new);
        let mut is_first = each_once(&loads);
        writer.preloads(&loads, |writer, asset, role| {
            let is_new = self.ledger.hint(asset);
            if is_new && !writer.is_conditional() {
                self.ledger.fetches.push(Fetch::of(writer, asset, role));
            }
            if self.writes_whole { is_first(writer, asset, role) } else { is_new }
        });
        Ok(writer.finish())
    }

    /// Prefetch tags for the files of `names` that this document does not use. With no names,
    /// for those of every entry. Call it last.
    pub fn prefetch_tags(&mut self, names: &[&str], attributes: &Attributes) -> Result<String> {
        let loads = match names {
            [] => self.manifest.all_entries(),
            names => self.manifest.loads(names)?,
        };
        let mut writer = self.manifest.writer(attributes, self.nonce.as_deref())?;
        let pending: HashSet<_> = self.required.iter().map(|(asset, _)| asset.url()).collect();
        for (asset, role) in loads.iter() {
            if !pending.contains(asset.url()) && self.ledger.hint(asset) {
                writer.prefetch(asset, role);
            }
        }
        Ok(writer.finish())
    }

    /// [`Manifest::import_map_tag`] with the nonce.
    pub fn import_map_tag(&self, attributes: &Attributes) -> Result<String> {
        let writer = self.manifest.writer(attributes, self.nonce.as_deref())?;
        self.has_import_map.set();
        Ok(inline::import_map_tag(&self.manifest, writer))
    }

    /// [`Manifest::runtime_tag`], after which the script tags leave out the runtime's file.
    pub fn runtime_tag(&mut self, attributes: &Attributes) -> Result<String> {
        let writer = self.manifest.writer(attributes, self.nonce.as_deref())?;
        Ok(inline::runtime_tag(&self.manifest, writer, |asset| {
            self.ledger.loaded.insert(asset.url.clone()) || self.writes_whole
        }))
    }

    /// The preamble that Vite's React plugin needs before the script tags. Empty after the
    /// first call, and without Vite's dev server.
    pub fn react_refresh_tag(&mut self, attributes: &Attributes) -> Result<String> {
        let writer = self.manifest.writer(attributes, self.nonce.as_deref())?;
        let is_repeat = std::mem::replace(&mut self.has_react_refresh, true);
        Ok(if is_repeat && !self.writes_whole {
            String::new()
        } else {
            inline::react_refresh_tag(&self.manifest, writer)
        })
    }

    /// Records that the document loads `url`, and tells whether it did not already.
    /// For adapters that write tags the way their framework does.
    pub fn claim(&mut self, url: &str) -> bool {
        !self.ledger.loaded.contains(url) && self.ledger.loaded.insert(url.into())
    }

    /// [`Page::link_header_within`] the default budget.
    pub fn link_header(&self) -> String {
        self.link_header_within(Self::LINK_HEADER_BUDGET)
    }

    /// A `Link` header value that preloads what the tags so far and the required entries load,
    /// styles first, in at most `budget` bytes. Empty if there is nothing to preload.
    pub fn link_header_within(&self, budget: usize) -> String {
        let mut ledger = self.ledger.clone();
        if let Ok(writer) = self.manifest.writer(&Attributes::new(), None) {
            for (asset, role) in self.required.iter() {
                ledger.claim(&writer, asset, role);
            }
        }
        ledger.fetches.sort_by_key(|fetch| fetch.role != Role::Style);
        // A modulepreload in a header would come before the import map, and make browsers ignore it.
        if inline::chunk_import_map(&self.manifest).is_some() {
            ledger.fetches.iter_mut().for_each(Fetch::only_download);
        }
        let mut seen = HashSet::default();
        link_header(
            ledger.fetches.iter().filter(|fetch| seen.insert(&fetch.url)),
            self.nonce.as_deref(),
            budget,
        )
    }

    fn with_required(&self, names: &[&str]) -> Result<Loads> {
        let mut loads = self.manifest.loads(names)?;
        loads.extend(self.required.iter());
        Ok(loads)
    }
}

/// Vite's own code finds the nonce there, for the styles and preloads that it adds.
fn needs_nonce_meta(manifest: &Manifest, loads: &Loads, writer: &TagWriter<'_>) -> bool {
    writer.nonce().is_some() && manifest.is_vite() && loads.has_module()
}

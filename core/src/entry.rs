//! An entry's files, in load order.

use foldhash::HashSet;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::shared_text::SharedText;
use crate::url::{self, Kind};

/// What a tag does with its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Style,
    Preload,
    Script,
    /// A font, an image or the like, which can only be preloaded.
    Resource,
}

/// One file, with its final URL. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Asset {
    pub(crate) url: SharedText,
    pub(crate) integrity: Option<SharedText>,
    pub(crate) kind: Kind,
    pub(crate) module: bool,
    /// Whether other code fetches it with CORS, if it is on another host.
    pub(crate) needs_cors_elsewhere: bool,
    /// Whether the URL is root-relative, apart from the `asset_host` option.
    pub(crate) is_rooted: bool,
}

impl Asset {
    /// A file that no manifest describes: a full URL, or a source on a dev server.
    pub(crate) fn unlisted(url: &str, kind: Kind, module: bool) -> Self {
        let module = kind == Kind::Script && (module || url::extension(url) == Some("mjs"));
        Self {
            url: url.into(),
            integrity: None,
            kind,
            module,
            needs_cors_elsewhere: false,
            is_rooted: false,
        }
    }

    /// Whether its tag must ask for CORS, to share one download with that other code.
    pub(crate) fn uses_cors(&self) -> bool {
        self.needs_cors_elsewhere && url::is_absolute(&self.url)
    }

    /// The URL for a browser.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// The Subresource Integrity value: one or more digests, separated by spaces.
    pub fn integrity(&self) -> Option<&str> {
        self.integrity.as_deref()
    }

    /// Whether the file is an ES module, which must keep the URL that its importers use.
    pub fn is_module(&self) -> bool {
        self.module
    }
}

impl Serialize for Asset {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut asset = serializer.serialize_struct("Asset", 2)?;
        asset.serialize_field("url", self.url())?;
        asset.serialize_field("integrity", &self.integrity())?;
        asset.end()
    }
}

/// Where an entry's list came from, the strongest evidence first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Origin {
    /// The `entries` option.
    Declared,
    /// The manifest itself.
    #[default]
    Manifest,
    /// The text of the bundles beside the manifest.
    Bundles,
    /// A page that the same build generated.
    Page,
    /// The conventions for naming chunks.
    Names,
}

impl Origin {
    /// The name that the command's JSON uses.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Declared => "declared",
            Self::Manifest => "manifest",
            Self::Bundles => "bundles",
            Self::Page => "page",
            Self::Names => "names",
        }
    }
}

/// The files that one entry point needs, each once and in load order.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Entry {
    pub(crate) scripts: Vec<Asset>,
    pub(crate) styles: Vec<Asset>,
    pub(crate) preloads: Vec<Asset>,
    #[serde(skip)]
    in_order: Vec<Asset>,
    #[serde(skip)]
    pub(crate) inferred: bool,
    #[serde(skip)]
    pub(crate) origin: Origin,
    /// A dev server's client, which the tags add.
    #[serde(skip)]
    pub(crate) dev_client: Option<Asset>,
}

impl Entry {
    /// Sorts files into scripts and styles, without repeats or files of other kinds.
    pub(crate) fn new(
        files: impl IntoIterator<Item = Asset>,
        preloads: impl IntoIterator<Item = Asset>,
    ) -> Self {
        let mut seen = HashSet::default();
        let mut is_new =
            |asset: &Asset| asset.kind != Kind::Other && seen.insert(asset.url.clone());
        let in_order: Vec<_> = files.into_iter().filter(&mut is_new).collect();
        let (scripts, styles) =
            in_order.iter().cloned().partition(|asset| asset.kind == Kind::Script);
        Self {
            scripts,
            styles,
            preloads: preloads.into_iter().filter(is_new).collect(),
            in_order,
            ..Self::default()
        }
    }

    /// One file that is a script or a stylesheet, whichever the tag call asks for.
    pub(crate) fn of_either_kind(asset: Asset) -> Self {
        Self { scripts: vec![asset.clone()], styles: vec![asset], ..Self::default() }
    }

    pub(crate) fn map(&self, change: impl Fn(&Asset) -> Asset) -> Self {
        let [scripts, styles, preloads, in_order] =
            [&self.scripts, &self.styles, &self.preloads, &self.in_order]
                .map(|list| list.iter().map(&change).collect());
        let dev_client = self.dev_client.as_ref().map(&change);
        Self { scripts, styles, preloads, in_order, dev_client, ..*self }
    }

    pub(crate) fn inferred_from(self, origin: Origin) -> Self {
        Self { inferred: true, origin, ..self }
    }

    /// The scripts and styles together, as the manifest interleaves them.
    pub fn in_order(&self) -> &[Asset] {
        &self.in_order
    }

    /// The scripts to run.
    pub fn scripts(&self) -> &[Asset] {
        &self.scripts
    }

    /// The stylesheets to apply.
    pub fn styles(&self) -> &[Asset] {
        &self.styles
    }

    /// The modules that the scripts import.
    pub fn preloads(&self) -> &[Asset] {
        &self.preloads
    }

    /// Where the list came from.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// Whether the list was worked out, because neither the manifest nor the `entries` option
    /// gives it.
    pub fn is_inferred(&self) -> bool {
        self.inferred
    }

    pub(crate) fn with_roles(&self) -> impl Iterator<Item = (&Asset, Role)> {
        let styles = self.styles.iter().map(|asset| (asset, Role::Style));
        let scripts =
            self.dev_client.iter().chain(&self.scripts).map(|asset| (asset, Role::Script));
        styles.chain(scripts).chain(self.preloads.iter().map(|asset| (asset, Role::Preload)))
    }
}

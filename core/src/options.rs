//! The options, as one serde type that crosses every language boundary.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::confinement::Confinement;
use crate::error::{Error, Result, quoted};
use crate::{readers, static_folders, url};

/// How a [`Resolver`](crate::Resolver) notices a new build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reload {
    /// At most once per interval, one caller checks the files. Needs no thread.
    #[default]
    Poll,
    /// A thread reloads on file events, so that callers never parse. Polls where no watcher
    /// can be had, or without the `watch` feature.
    Watch,
    /// Only [`Resolver::reload`](crate::Resolver::reload) checks.
    Off,
}

impl Reload {
    /// The name that the `reload` option uses.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Poll => "poll",
            Self::Watch => "watch",
            Self::Off => "off",
        }
    }
}

/// Everything that can be configured. Start from [`Options::default`].
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// Prefix for relative values. Defaults to the manifest's public path, then the format's
    /// convention, then `/`.
    pub base_url: Option<String>,
    /// Prefix for root-relative URLs: a CDN origin, a path, or both.
    pub asset_host: Option<String>,
    /// One of [`formats`](crate::formats), instead of detection.
    pub format: Option<String>,
    /// Entries as ordered lists of asset names. They win over the manifest's.
    pub entries: BTreeMap<String, Vec<String>>,
    /// Whether tags and headers carry the manifest's digests. Defaults to true.
    pub integrity: bool,
    /// How a new build is noticed.
    pub reload: Reload,
    /// The least time between two polls. Defaults to 100; 0 checks on every call.
    pub poll_interval_ms: u64,
    /// Adopt a manifest only when every local file that it names exists under this folder.
    pub verify_root: Option<PathBuf>,
    /// Let a missing or unusable manifest fail lookups instead of the constructor.
    pub lazy: bool,
    /// Follow the `hot` file of Mix or of Laravel's Vite plugin. Defaults to true.
    pub hot: bool,
    /// The URL of a running dev server, with the base that it serves under. No manifest is needed.
    pub dev_server: Option<String>,
    /// The folders that the application serves, each with its URL. A build inside one has its own
    /// folder's URL as the default `base_url`.
    pub static_folders: BTreeMap<PathBuf, String>,
    /// Whether the build's scripts are ES modules, instead of what its format or bundles show.
    pub module: Option<bool>,
    /// For tests with no build: no file is read, names resolve to themselves and tags are empty.
    pub stub: bool,
    /// Keep the files' own JSON, for [`Manifest::raw_json`](crate::Manifest::raw_json).
    #[doc(hidden)]
    pub keep_json: bool,
    /// Whether `base_url` is the URL of the manifest's own folder.
    #[serde(skip)]
    pub(crate) base_is_build_folder: bool,
    /// The host's to set, not the application's.
    #[serde(skip)]
    pub(crate) confinement: Confinement,
    /// For `check`, which reads no bundle outside its root and verifies the files itself.
    #[serde(skip)]
    pub(crate) bundles: Option<(Option<PathBuf>, Confinement)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            base_url: None,
            asset_host: None,
            format: None,
            entries: BTreeMap::new(),
            integrity: true,
            reload: Reload::default(),
            poll_interval_ms: 100,
            verify_root: None,
            lazy: false,
            hot: true,
            dev_server: None,
            static_folders: BTreeMap::new(),
            module: None,
            stub: false,
            keep_json: false,
            base_is_build_folder: false,
            confinement: Confinement::default(),
            bundles: None,
        }
    }
}

impl Options {
    /// Reads a JSON object, in which `null` selects an option's default.
    ///
    /// ```
    /// let options = assetmap::Options::from_json(r#"{"base_url": "/build/"}"#)?;
    /// assert_eq!(options.base_url.as_deref(), Some("/build/"));
    /// # Ok::<(), assetmap::Error>(())
    /// ```
    pub fn from_json(json: &str) -> Result<Self> {
        let mut given: Map<String, Value> = serde_json::from_str(json).map_err(|error| {
            Error::invalid_option(format!("pass the options as a JSON object: {error}"))
        })?;
        // PHP cannot tell an empty map from an empty list.
        given.retain(|name, value| {
            !["entries", "static_folders"].contains(&name.as_str()) || *value != json!([])
        });
        for (name, value) in &given {
            Self::check_alone(name, value)?;
        }
        given.retain(|_, value| !value.is_null());
        Self::deserialize(Value::Object(given))
            .map_err(|error| Error::invalid_option(error.to_string()))
    }

    /// serde does not say which field a wrong value is in.
    fn check_alone(name: &str, value: &Value) -> Result<()> {
        let Err(error) = Self::deserialize(json!({ name: value })) else { return Ok(()) };
        let reason = error.to_string();
        if reason.starts_with("unknown field")
            && let Some((_, known)) = reason.rsplit_once("expected one of ")
        {
            let (name, known) = (quoted(name), known.replace('`', ""));
            return Err(Error::invalid_option(format!(
                "unknown option {name}. Use one of {known}"
            )));
        }
        if value.is_null() {
            return Ok(());
        }
        Err(Error::invalid_option(format!("option {name}: {reason}")))
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let prefixes = [
            ("base_url", &self.base_url),
            ("asset_host", &self.asset_host),
            ("dev_server", &self.dev_server),
        ];
        for (name, value) in prefixes {
            if let Some(value) = value {
                validate_prefix(name, value)?;
            }
        }
        for url in self.static_folders.values() {
            validate_prefix("static_folders", url)?;
        }
        if let Some(format) = &self.format {
            readers::named(format)?;
        }
        Ok(())
    }

    /// These options with the `base_url` that the static folders give a manifest.
    pub(crate) fn for_manifest(&self, path: &Path) -> Cow<'_, Self> {
        if self.base_url.is_some() || self.static_folders.is_empty() {
            return Cow::Borrowed(self);
        }
        match static_folders::build_url(path, self) {
            None => Cow::Borrowed(self),
            base_url => Cow::Owned(Self { base_url, base_is_build_folder: true, ..self.clone() }),
        }
    }
}

pub(crate) fn validate_prefix(name: &str, value: &str) -> Result<()> {
    let expected = if !url::is_prefix(value) {
        "a URL or a URL path, with no query, fragment, backslash or control character"
    } else if name == "dev_server" && !url::is_absolute(value) {
        "a URL such as \"http://localhost:5173\", followed by Vite's base if it has one"
    } else if name == "asset_host"
        && !(value.is_empty() || value.starts_with('/') || url::is_absolute(value))
    {
        "an origin such as \"https://cdn.example.com\", or a path that starts with \"/\""
    } else {
        return Ok(());
    };
    Err(Error::invalid_option(format!("option {name} is {}. Give {expected}", quoted(value))))
}

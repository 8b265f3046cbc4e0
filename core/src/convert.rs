//! Writes a manifest in the format that a stock framework reads.

use std::str::FromStr;

use serde_json::{Map, Value, json};

use crate::entry::Asset;
use crate::error::{Error, Result, quoted, quoted_list};
use crate::html::inline::import_map;
use crate::manifest::Manifest;
use crate::{integrity, url};

/// A format that [`Manifest::convert`] can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// `mix-manifest.json`, for Laravel's `mix()`.
    Mix,
    /// A Sprockets manifest, for sprockets-rails.
    Sprockets,
    /// `cache_manifest.json`, for Phoenix.
    Phoenix,
    /// An import map.
    ImportMap,
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "mix" => Ok(Self::Mix),
            "sprockets" => Ok(Self::Sprockets),
            "phoenix" => Ok(Self::Phoenix),
            "import-map" => Ok(Self::ImportMap),
            other => Err(Error::invalid_option(format!(
                "cannot convert to {}. Use mix, sprockets, phoenix or import-map",
                quoted(other)
            ))),
        }
    }
}

/// The result of [`Manifest::convert`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Converted {
    /// The manifest, as indented JSON.
    pub json: String,
    /// What the format cannot hold, and what the framework must be told.
    pub notes: Vec<String>,
}

const SPROCKETS_PREFIX: &str = "/assets/";

impl Manifest {
    /// Writes the assets in another format. Fails if that format cannot express their URLs.
    pub fn convert(&self, target: Target) -> Result<Converted> {
        // Each name once, as the normalised spelling resolves.
        let assets: Vec<_> = self
            .names()
            .into_iter()
            .map(url::normalise)
            .filter_map(|name| Some((name.to_string(), self.asset(&name)?)))
            .collect();
        let mut notes = Vec::new();
        let entries = self.entry_names();
        let needs_chunks = |name: &&String| {
            self.entry(name).is_ok_and(|entry| {
                entry.scripts.len() + entry.preloads.len() > 1 || entry.styles.len() > 1
            })
        };
        if assets.is_empty() && !entries.is_empty() {
            return Err(Error::invalid_option(
                "the manifest has entries but no named assets, and the target formats hold only names. Have the bundler list its assets too",
            ));
        } else if let Some(name) = entries.iter().find(needs_chunks) {
            notes.push(format!("entries are not kept, so templates must name each chunk that an entry such as {} needs", quoted(name)));
        }
        let document = match target {
            Target::Mix => {
                assets.iter().map(|(name, asset)| (format!("/{name}"), asset.url())).collect()
            }
            Target::Sprockets => sprockets(&assets, &mut notes)?,
            Target::Phoenix => phoenix(&assets, &mut notes)?,
            Target::ImportMap => import_map(self, self.options.integrity, |_| true),
        };
        Ok(Converted { json: format!("{document:#}\n"), notes })
    }
}

/// The origin that all assets share. These frameworks put one host before every path.
fn shared_origin(assets: &[(String, Asset)]) -> Result<&str> {
    let shared = assets.iter().map(|(_, asset)| url::origin(asset.url())).min().unwrap_or_default();
    let is_stray = |asset: &Asset| {
        url::origin(asset.url()) != shared || !asset.url()[shared.len()..].starts_with('/')
    };
    let mut strays =
        assets.iter().filter(|(_, asset)| is_stray(asset)).map(|(name, _)| name).peekable();
    match strays.peek() {
        None => Ok(shared),
        Some(_) => Err(Error::invalid_option(format!(
            "this format holds paths on one host, which excludes {}. Convert to mix or import-map",
            quoted_list(strays)
        ))),
    }
}

fn sprockets(assets: &[(String, Asset)], notes: &mut Vec<String>) -> Result<Value> {
    let origin = shared_origin(assets)?;
    let paths = || assets.iter().map(|(_, asset)| &asset.url()[origin.len()..]);
    let prefix = if paths().all(|path| path.starts_with(SPROCKETS_PREFIX)) {
        SPROCKETS_PREFIX
    } else {
        url::common_folder(paths())
    };
    let (mut names, mut files) = (Map::new(), Map::new());
    for ((name, asset), path) in assets.iter().zip(paths()) {
        let path = &path[prefix.len()..];
        names.insert(name.clone(), path.into());
        files.insert(path.to_owned(), record(name, "integrity", asset.integrity()));
    }
    let mut document = json!({ "assets": names, "files": files });
    if prefix != SPROCKETS_PREFIX {
        notes.push(format!("set config.assets.prefix to {}", quoted(prefix)));
    }
    if !origin.is_empty() {
        notes.push(format!("set config.asset_host to {}", quoted(origin)));
    }
    if prefix != SPROCKETS_PREFIX || !origin.is_empty() {
        // Sprockets ignores this; assetmap reads the same URLs back from it.
        document["publicPath"] = [origin, prefix].concat().into();
    }
    Ok(document)
}

fn phoenix(assets: &[(String, Asset)], notes: &mut Vec<String>) -> Result<Value> {
    let origin = shared_origin(assets)?;
    if !origin.is_empty() {
        notes.push(format!("set the endpoint's static_url to {}", quoted(origin)));
    }
    if assets.iter().any(|(_, asset)| asset.module || asset.url().contains('?')) {
        notes.push(
            "set cache_manifest_skip_vsn: true, since these URLs must not get ?vsn=d".to_owned(),
        );
    }
    let (mut latest, mut digests) = (Map::new(), Map::new());
    for (name, asset) in assets {
        let path = &asset.url()[origin.len() + 1..];
        let sha512 = asset.integrity().and_then(|value| integrity::hashes(value, "sha512").next());
        latest.insert(name.clone(), path.into());
        digests.insert(path.to_owned(), record(name, "sha512", sha512));
    }
    Ok(json!({ "version": 1, "latest": latest, "digests": digests }))
}

fn record(name: &str, digest_key: &str, digest: Option<&str>) -> Value {
    [("logical_path", Some(name)), (digest_key, digest)]
        .into_iter()
        .filter_map(|(key, value)| Some((key, value?)))
        .collect()
}

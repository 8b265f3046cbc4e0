//! What `inspect` prints, for people and as JSON.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use assetmap::{Asset, Entry, Error, Manifest, Origin};
use serde::{Serialize, Serializer};
use serde_json::json;

use crate::output;

/// Names wider than this do not push every other URL to the right.
const WIDEST_COLUMN: usize = 48;
/// About a gigabyte of output. A chain of imports lists quadratically many files.
const MOST_FILES: usize = 10_000_000;

pub fn refuse_if_endless(manifest: &Manifest) -> assetmap::Result<()> {
    let mut files = 0;
    for (_, entry) in entries(manifest, manifest.entry_names()) {
        files += entry.in_order().len() + entry.preloads().len();
        if files > MOST_FILES {
            return Err(Error::invalid_option(format!(
                "the entries are too large to list: the limit is {MOST_FILES} files in all. Ask for one with `assetmap entry`"
            )));
        }
    }
    Ok(())
}

fn entries(manifest: &Manifest, names: Vec<String>) -> impl Iterator<Item = (String, Arc<Entry>)> {
    names.into_iter().filter_map(|name| manifest.entry(&name).ok().map(|entry| (name, entry)))
}

/// Each entry that cannot be listed, with the reason.
fn refusals(manifest: &Manifest) -> impl Iterator<Item = (String, String)> {
    // A declared entry is listed even if it names an unknown asset.
    let names = manifest.entry_names().into_iter().chain(manifest.refused_entry_names());
    names.filter_map(|name| manifest.entry(&name).err().map(|error| (name, error.to_string())))
}

#[derive(Serialize)]
struct Inspection<'a> {
    assets: BTreeMap<&'a str, Option<Asset>>,
    #[serde(serialize_with = "each_entry")]
    entries: &'a Manifest,
    format: &'a str,
    refused: BTreeMap<String, String>,
    warnings: &'a [String],
}

fn each_entry<S: Serializer>(manifest: &Manifest, serializer: S) -> Result<S::Ok, S::Error> {
    let mut names = manifest.entry_names();
    names.sort();
    serializer.collect_map(entries(manifest, names).map(|(name, entry)| {
        let mut listed = json!(*entry);
        listed["origin"] = entry.origin().as_str().into();
        (name, listed)
    }))
}

pub fn json(manifest: &Manifest, out: &mut impl Write) -> io::Result<()> {
    let inspection = Inspection {
        assets: manifest.names().into_iter().map(|name| (name, manifest.asset(name))).collect(),
        entries: manifest,
        format: manifest.format(),
        refused: refusals(manifest).collect(),
        warnings: manifest.warnings(),
    };
    serde_json::to_writer_pretty(&mut *out, &inspection)?;
    writeln!(out)
}

pub fn text(manifest: &Manifest, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "Format: {}", manifest.format())?;
    if let Some(origin) = manifest.dev_server() {
        writeln!(out, "Dev server: {origin}")?;
    }

    let names = manifest.names();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(WIDEST_COLUMN);
    writeln!(out, "\nAssets ({}):", names.len())?;
    for (name, asset) in names.iter().filter_map(|name| Some((name, manifest.asset(name)?))) {
        let mark = if asset.integrity().is_some() { "  (integrity)" } else { "" };
        writeln!(out, "  {:width$}  {}{mark}", printable(name), asset.url())?;
    }

    let names = manifest.entry_names();
    writeln!(out, "\nEntries ({}):", names.len())?;
    for (name, entry) in entries(manifest, names) {
        let origin = match entry.origin() {
            Origin::Declared => "declared",
            Origin::Manifest => "stated in the manifest",
            Origin::Bundles => "read from the bundles",
            Origin::Page => "read from a generated page",
            _ => "inferred from chunk names",
        };
        write!(out, "  {} ({origin})\n{}", printable(&name), output::entry(&entry, "    "))?;
    }

    let refused: Vec<_> = refusals(manifest).collect();
    if !refused.is_empty() {
        writeln!(out, "\nRefused entries ({}):", refused.len())?;
    }
    for (name, reason) in refused {
        writeln!(out, "  {}\n    {reason}", printable(&name))?;
    }

    if !manifest.warnings().is_empty() {
        writeln!(out, "\nWarnings ({}):", manifest.warnings().len())?;
    }
    manifest.warnings().iter().try_for_each(|warning| writeln!(out, "  {warning}"))
}

/// Keeps a manifest's names from controlling the terminal.
fn printable(name: &str) -> String {
    name.chars()
        .map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() })
        .collect()
}

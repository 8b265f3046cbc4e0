//! What the commands print, for people and as JSON.

use std::fmt::Write;
use std::sync::Arc;

use assetmap::{Entry, Manifest, Report};
use serde_json::{Map, Value, json};

/// Names wider than this do not push every other URL to the right.
const WIDEST_COLUMN: usize = 48;

pub fn json(value: &Value) -> String {
    format!("{value:#}\n")
}

pub fn entry(entry: &Entry, indent: &str) -> String {
    let lists =
        [("style", entry.styles()), ("preload", entry.preloads()), ("script", entry.scripts())];
    lists
        .iter()
        .flat_map(|(role, assets)| {
            assets.iter().map(move |asset| format!("{indent}{role:<8}{}\n", asset.url()))
        })
        .collect()
}

fn entries(manifest: &Manifest) -> Vec<(String, Arc<Entry>)> {
    manifest
        .entry_names()
        .into_iter()
        .filter_map(|name| manifest.entry(&name).ok().map(|entry| (name, entry)))
        .collect()
}

pub fn inspection_json(manifest: &Manifest) -> Value {
    let assets: Map<_, _> = manifest
        .names()
        .into_iter()
        .map(|name| (name.to_owned(), json!(manifest.asset(name))))
        .collect();
    let entries: Map<_, _> =
        entries(manifest).into_iter().map(|(name, entry)| (name, json!(*entry))).collect();
    json!({ "format": manifest.format(), "assets": assets, "entries": entries, "warnings": manifest.warnings() })
}

pub fn inspection(manifest: &Manifest) -> String {
    let mut out = format!("Format: {}\n", manifest.format());
    if let Some(origin) = manifest.dev_server() {
        let _ = writeln!(out, "Dev server: {origin}");
    }

    let names = manifest.names();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(WIDEST_COLUMN);
    let _ = writeln!(out, "\nAssets ({}):", names.len());
    for (name, asset) in names.iter().filter_map(|name| Some((name, manifest.asset(name)?))) {
        let mark = if asset.integrity().is_some() { "  (integrity)" } else { "" };
        let _ = writeln!(out, "  {:width$}  {}{mark}", printable(name), asset.url());
    }

    let entries = entries(manifest);
    let _ = writeln!(out, "\nEntries ({}):", entries.len());
    for (name, files) in entries {
        let mark = if files.is_inferred() { " (inferred from chunk names)" } else { "" };
        let _ = write!(out, "  {}{mark}\n{}", printable(&name), entry(&files, "    "));
    }

    if !manifest.warnings().is_empty() {
        let _ = writeln!(out, "\nWarnings ({}):", manifest.warnings().len());
        out.extend(manifest.warnings().iter().map(|warning| format!("  {warning}\n")));
    }
    out
}

pub fn report(report: &Report, is_fit: bool) -> String {
    let problems = report
        .problems
        .iter()
        .map(|problem| format!("{}: {}: {}\n", problem.kind, problem.subject, problem.message));
    let warnings = report.warnings.iter().map(|warning| format!("warning: {warning}\n"));
    let summary = format!(
        "{}: {} checked, {} on other hosts, {}, {}\n",
        if is_fit { "ok" } else { "not fit to deploy" },
        count(report.checked, "file"),
        report.remote,
        count(report.problems.len(), "problem"),
        count(report.warnings.len(), "warning"),
    );
    problems.chain(warnings).chain([summary]).collect()
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Keeps a manifest's names from controlling the terminal.
fn printable(name: &str) -> String {
    name.chars()
        .map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() })
        .collect()
}

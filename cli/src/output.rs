//! What the commands print, for people and as JSON.

use assetmap::{Entry, Report};
use serde_json::Value;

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

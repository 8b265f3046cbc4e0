//! The `assetmap` command.

mod args;
mod inspect;
mod output;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use args::{Cli, Command, attributes};
use assetmap::{Attributes, ErrorKind, Snapshot};
use clap::Parser;
use serde_json::json;

const DONE: u8 = 0;
const FAILED: u8 = 1;
const USAGE: u8 = 2;
const UNUSABLE_MANIFEST: u8 = 3;

enum Output {
    Text(String),
    /// Written piece by piece, since entries that share chunks can make it far larger than the file.
    Inspection(Snapshot),
    InspectionJson(Snapshot),
}

fn main() -> ExitCode {
    let (output, status) = run(Cli::parse().command).unwrap_or_else(|error| {
        tell(&error);
        let status = match error.kind() {
            ErrorKind::AssetNotFound | ErrorKind::EntryNotFound => FAILED,
            ErrorKind::InvalidOption => USAGE,
            ErrorKind::ManifestNotFound | ErrorKind::InvalidManifest | ErrorKind::BuildNotReady => {
                UNUSABLE_MANIFEST
            }
        };
        (Output::Text(String::new()), status)
    });
    let mut stdout = BufWriter::new(io::stdout().lock());
    let written = match output {
        Output::Text(text) => stdout.write_all(text.as_bytes()),
        Output::Inspection(manifest) => inspect::text(&manifest, &mut stdout),
        Output::InspectionJson(manifest) => inspect::json(&manifest, &mut stdout),
    };
    match written.and_then(|()| stdout.flush()) {
        // A reader such as `head` has all that it wants.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            tell(&format_args!("cannot write the output: {error}"));
            FAILED.into()
        }
        _ => status.into(),
    }
}

/// Gives the whole output or none, so that a script never pairs a name with another's URL.
fn run(command: Command) -> assetmap::Result<(Output, u8)> {
    let text = match command {
        Command::Url { source, names } => {
            let manifest = source.load()?;
            names
                .iter()
                .map(|name| Ok(format!("{}\n", manifest.url(name)?)))
                .collect::<assetmap::Result<_>>()?
        }
        Command::Path { source, names } => {
            let manifest = source.load()?;
            let line = |name: &String| Ok(format!("{}\n", manifest.path(name)?.display()));
            names.iter().map(line).collect::<assetmap::Result<_>>()?
        }
        Command::Version { source } => format!("{}\n", source.load()?.version()),
        Command::Entry { source, name, json } => {
            let entry = source.load()?.entry(&name)?;
            if json { output::json(&json!(*entry)) } else { output::entry(&entry, "") }
        }
        Command::Tags { source, names, script_attr, style_attr, preload, nonce } => {
            let mut page = source.load()?.page().with_nonce(nonce.unwrap_or_default());
            let [names, preload]: [Vec<_>; 2] =
                [&names, &preload].map(|list| list.iter().map(String::as_str).collect());
            let tags = [
                page.preload_tags(&preload, &Attributes::new())?,
                page.style_tags(&names, &attributes(&style_attr))?,
                page.script_tags(&names, &attributes(&script_attr))?,
            ];
            tags.into_iter().filter(|tags| !tags.is_empty()).map(|tags| tags + "\n").collect()
        }
        Command::Inspect { source, json } => {
            let manifest = source.load()?;
            inspect::refuse_if_endless(&manifest)?;
            let output = if json { Output::InspectionJson } else { Output::Inspection };
            return Ok((output(manifest), DONE));
        }
        Command::Check { source, root, strict, json } => {
            let report = assetmap::check(&source.paths(), &root, source.options())?;
            let is_fit = report.problems.is_empty() && (report.warnings.is_empty() || !strict);
            let mut document = json!(report);
            document["ok"] = is_fit.into();
            let text = if json { output::json(&document) } else { output::report(&report, is_fit) };
            return Ok((Output::Text(text), if is_fit { DONE } else { FAILED }));
        }
        Command::Convert { source, to } => {
            let converted = source.built_unless_asked().load()?.convert(to)?;
            for note in &converted.notes {
                tell(&format_args!("note: {note}"));
            }
            converted.json
        }
    };
    Ok((Output::Text(text), DONE))
}

/// Unlike `eprintln!`, does not panic when standard error is closed.
fn tell(message: &dyn std::fmt::Display) {
    let _ = writeln!(io::stderr(), "assetmap: {message}");
}

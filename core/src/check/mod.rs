//! Whether a build is fit to deploy.

mod digest;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use crate::confinement::Confinement;
use crate::entry::{Entry, Origin};
use crate::error::{Error, Result, quoted_list};
use crate::manifest::{Layer, Manifest};
use crate::options::{Options, Reload};
use crate::resolver::Resolver;
use crate::source::disk::Disk;
use crate::source::hot;
use crate::source::locate::{Location, locate_files};
use crate::table::Table;

/// What [`check`] found.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// How many files were looked for under the root.
    pub checked: usize,
    /// How many files were not, because the manifest puts them on another host.
    pub remote: usize,
    /// What makes the build unfit.
    pub problems: Vec<Problem>,
    /// The manifest's load warnings, and the entries that are only a guess.
    pub warnings: Vec<String>,
}

/// One reason not to deploy.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// `absent`, `outside-root`, `unreadable`, `digest-mismatch`, `hot-file`, `stale-manifest`,
    /// `unusable-entry` or `no-assets`.
    pub kind: &'static str,
    /// The URL, path or entry at fault.
    pub subject: String,
    /// What is wrong, for people.
    pub message: String,
}

impl Report {
    /// [`check`] for sources that each have their own `base_url`, or `None` for the option's.
    #[doc(hidden)]
    pub fn of_builds(
        builds: &[(PathBuf, Option<String>)],
        root: &Path,
        options: Options,
    ) -> Result<Self> {
        check_builds(builds, root, options)
    }

    fn add(&mut self, kind: &'static str, subject: impl ToString, message: impl Into<String>) {
        self.problems.push(Problem { kind, subject: subject.to_string(), message: message.into() });
    }
}

/// Compares a manifest with the files under `root`: the web root or the build folder.
/// Apart from the manifest, no file outside `root` is read.
///
/// A `hot` file is reported instead of followed.
pub fn check(sources: &[impl AsRef<Path>], root: &Path, options: Options) -> Result<Report> {
    let builds: Vec<_> = sources.iter().map(|path| (path.as_ref().to_owned(), None)).collect();
    check_builds(&builds, root, options)
}

fn check_builds(
    builds: &[(PathBuf, Option<String>)],
    root: &Path,
    options: Options,
) -> Result<Report> {
    let root = root.canonicalize().ok().filter(|root| root.is_dir()).ok_or_else(|| {
        Error::invalid_option(format!(
            "the root {root:?} is not a folder. Give the folder that the files are served from"
        ))
    })?;
    let declared: Vec<_> = options.entries.keys().cloned().collect();
    let options = Options {
        bundles: Some((options.verify_root.clone(), Confinement::to(vec![root.clone()]))),
        hot: false,
        dev_server: None,
        verify_root: None,
        lazy: false,
        stub: false,
        reload: Reload::Off,
        ..options
    };
    let mut builder = Resolver::builder().options(options);
    for (path, base_url) in builds {
        builder = builder.source_at(path, base_url.as_deref());
    }
    let manifest = builder.build()?.manifest()?;

    let mut report = Report { warnings: manifest.warnings().to_vec(), ..Report::default() };
    for table in manifest.tables() {
        check_files(table, &root, &mut report);
    }
    if report.checked + report.remote == 0 {
        let subject = builds.first().map_or(&root, |(path, _)| path).display();
        report.add(
            "no-assets",
            subject,
            "the manifest names no file. Check that the build finished",
        );
    }
    for name in declared {
        if let Err(error) = manifest.entry(&name) {
            report.add("unusable-entry", name, error.to_string());
        }
    }
    check_guesses(&manifest, &mut report);
    check_hot_files(&manifest, &root, &mut report);
    check_stale_manifests(&manifest, &mut report);
    Ok(report)
}

/// No problem, since a page may never ask for the entry.
fn check_guesses(manifest: &Manifest, report: &mut Report) {
    for layer in &manifest.layers {
        if !layer.table.as_ref().is_some_and(|table| table.wants_evidence()) {
            continue;
        }
        let is_guess = |name: &String| {
            let is_from_names =
                |entry: Arc<Entry>| entry.origin == Origin::Names && !entry.scripts.is_empty();
            layer.entry(name).is_ok_and(|entry| entry.is_some())
                && manifest.entry(name).is_ok_and(is_from_names)
        };
        let guesses: Vec<_> = manifest.entry_names().into_iter().filter(is_guess).collect();
        if !guesses.is_empty() && !layer.unplaced_scripts().is_empty() {
            report.warnings.push(layer.label(&format!(
                "the files of {} are only a guess from chunk names, and no rule places {}. Keep the bundles beside the manifest, or declare the entries",
                quoted_list(guesses),
                quoted_list(layer.unplaced_scripts())
            )));
        }
    }
}

fn check_files(table: &Table, root: &Path, report: &mut Report) {
    let remote = table.files.ids().filter(|&file| table.files.local_path(file).is_none());
    report.remote += remote.map(|file| table.files.url(file)).collect::<BTreeSet<_>>().len();
    for (file, location) in locate_files(table, root, Disk(&Confinement::default())) {
        report.checked += 1;
        let url = table.files.url(file);
        let path = match location {
            Location::Absent => {
                report.add(
                    "absent",
                    url,
                    "the file is missing from the root. If the URL is wrong, set base_url",
                );
                continue;
            }
            Location::Found(path, _) => {
                path.canonicalize().ok().filter(|path| path.starts_with(root))
            }
            Location::Outside => None,
        };
        let Some(path) = path else {
            report.add("outside-root", url, "the path leads outside the root, so it was not read");
            continue;
        };
        let Some(digests) = table.files.integrity(file) else { continue };
        match digest::mismatch(&path, digests) {
            Ok(None) => {}
            Ok(Some(actual)) => report.add(
                "digest-mismatch",
                url,
                format!("the file does not match its integrity digest: it hashes to {actual}"),
            ),
            Err(error) => {
                report.add("unreadable", url, format!("the file cannot be read: {error}"))
            }
        }
    }
}

fn check_hot_files(manifest: &Manifest, root: &Path, report: &mut Report) {
    let mut places = vec![root.join("hot")];
    for layer in &manifest.layers {
        if let Some(path) = layer.path() {
            places.extend(hot::Build { path, format: Some(layer.format()) }.hot_files());
        }
    }
    let found = places.iter().filter(|path| path.is_file());
    let folders: BTreeSet<_> = found.filter_map(|path| real(path.parent()?)).collect();
    for folder in folders {
        let advice = "a leftover hot file would send visitors to a dev server. Delete it";
        report.add("hot-file", folder.join("hot").display(), advice);
    }
}

fn check_stale_manifests(manifest: &Manifest, report: &mut Report) {
    let in_use: Vec<_> = manifest.layers.iter().filter_map(Layer::path).filter_map(real).collect();
    let mut found = BTreeSet::new();
    for layer in manifest.layers.iter().filter(|layer| layer.format() == "sprockets") {
        if let Some(folder) = layer.path().and_then(Path::parent) {
            let listing = Disk(&Confinement::default()).sprockets_manifests(folder);
            found.extend(listing.unwrap_or_default());
        }
    }
    for path in found {
        if real(&path).is_none_or(|path| !in_use.contains(&path)) {
            let advice = "Rails may pick this stale Sprockets manifest instead. Delete it";
            report.add("stale-manifest", path.display(), advice);
        }
    }
}

fn real(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}

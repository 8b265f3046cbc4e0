//! The deploy check, for the Rails task.

use std::path::PathBuf;

use assetmap::{Options, Report};
use magnus::prelude::*;
use magnus::{Error, RModule, Ruby, function};

use crate::convert::OrRaise;

/// The numbers of files checked and on other hosts, the problems, and the warnings.
type Findings = (usize, usize, Vec<(&'static str, String, String)>, Vec<String>);

fn run(
    ruby: &Ruby,
    builds: Vec<(PathBuf, Option<String>)>,
    options: String,
    root: PathBuf,
) -> Result<Findings, Error> {
    let options = Options::from_json(&options).or_raise(ruby)?;
    let report = Report::of_builds(&builds, &root, options).or_raise(ruby)?;
    let problems = report.problems.into_iter().map(|each| (each.kind, each.subject, each.message));
    Ok((report.checked, report.remote, problems.collect(), report.warnings))
}

pub fn define(module: RModule) -> Result<(), Error> {
    module.define_module("Check")?.define_singleton_method("run", function!(run, 3))
}

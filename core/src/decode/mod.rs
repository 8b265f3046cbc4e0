//! Bytes to a document tree, whatever their encoding and syntax.

mod encoding;
mod json;
mod node;
mod yaml;

pub(crate) use encoding::to_text;
pub(crate) use node::Node;

use crate::error::{Error, Position, Result};

pub(crate) const LARGEST_FILE: usize = 64 << 20;
const DEEPEST_NESTING: usize = 128;
/// A value takes tens of bytes in the tree, and as few as two in the file.
const MOST_VALUES: usize = 4_000_000;

pub(crate) struct Document<'a> {
    pub text: &'a str,
    pub root: Node<'a>,
    /// The JSON within `text`. `None` for YAML.
    pub json: Option<&'a str>,
}

pub(crate) fn parse(text: &str) -> Result<Document<'_>> {
    let body = skip_banner(text);
    let refusal = |cause| {
        Error::invalid_manifest(cause).at(Position::of(body, text).unwrap_or(Position::START))
    };
    if body.is_empty() {
        return Err(refusal("the file is empty. Wait for the build to finish, or run it again"));
    }
    let json = if body.starts_with(['{', '[']) { Some(body) } else { script_value(body) };
    let root = match json {
        Some(json) => json::parse(json, text),
        None if body.starts_with('<') => Err(refusal(
            "the file is HTML or XML, not JSON. If it was downloaded, the server sent a page instead",
        )),
        None => yaml::parse(text),
    };
    let error = match root {
        Ok(root @ (Node::Map(_) | Node::List(_))) => return Ok(Document { text, root, json }),
        Ok(_) => refusal(
            "the file is neither a JSON nor a YAML map or list. Pass the manifest that your bundler wrote",
        ),
        Err(error) => error,
    };
    let Some(marker) = conflict_marker(text) else { return Err(error) };
    let cause = "the file holds merge-conflict markers. Run the build again to replace it";
    Err(Error::invalid_manifest(cause).at(marker))
}

/// Skips the comments that a generator puts at the top of its file.
fn skip_banner(text: &str) -> &str {
    let mut body = text.trim_start();
    loop {
        let after_line = || body.strip_prefix("//")?.split_once('\n');
        match after_line().or_else(|| body.strip_prefix("/*")?.split_once("*/")) {
            Some((_, rest)) => body = rest.trim_start(),
            None => return body,
        }
    }
}

/// The JSON in `window.assets = {...};`, `module.exports = {...}` or `export default {...}`.
fn script_value(script: &str) -> Option<&str> {
    let value = script.strip_prefix("export default").or_else(|| {
        let (target, value) = script.split_once('=')?;
        let is_name = |c: char| c.is_alphanumeric() || " \t._$-[]\"'".contains(c);
        target.chars().all(is_name).then_some(value)
    })?;
    Some(value.trim().trim_end_matches(';')).filter(|value| value.starts_with(['{', '[']))
}

fn conflict_marker(text: &str) -> Option<Position> {
    let marker =
        text.lines().find(|line| line.starts_with("<<<<<<<") || line.starts_with(">>>>>>>"))?;
    Position::of(marker, text)
}

pub(crate) fn too_large() -> Error {
    let limit = LARGEST_FILE >> 20;
    Error::invalid_manifest(format!(
        "the file is too large: the limit is {limit} MiB. Pass the manifest, not the bundler's full statistics"
    ))
}

fn too_deep() -> Error {
    Error::invalid_manifest(format!(
        "the nesting is too deep: the limit is {DEEPEST_NESTING} levels. Pass the manifest that your bundler wrote"
    ))
}

fn too_many_values() -> Error {
    Error::invalid_manifest(format!(
        "the file has too many values: the limit is {MOST_VALUES}. Pass the manifest, not the bundler's full statistics"
    ))
}

fn cut_short() -> Error {
    Error::invalid_manifest(
        "the file is cut short: the JSON ends unexpectedly. Wait for the build to finish, or run it again",
    )
}

//! Tells a manifest from other data that happens to hold a path or a URL.

use std::borrow::Cow;

use super::{Draft, Input};
use crate::url::{self, Kind};

/// What bundlers emit besides scripts and stylesheets.
const OTHER_EXTENSIONS: [&str; 31] = [
    "apng",
    "avif",
    "bmp",
    "br",
    "cur",
    "eot",
    "gif",
    "gz",
    "htm",
    "html",
    "ico",
    "jpeg",
    "jpg",
    "json",
    "map",
    "mp3",
    "mp4",
    "ogg",
    "otf",
    "pdf",
    "png",
    "svg",
    "ttf",
    "txt",
    "wasm",
    "wav",
    "webm",
    "webmanifest",
    "webp",
    "woff",
    "woff2",
];

/// What any JSON calls a path that it mentions. No chunk is named so.
const PATH_FIELDS: [&str; 13] = [
    "endpoint", "file", "filename", "href", "instance", "key", "link", "location", "path",
    "resource", "src", "uri", "url",
];

/// What a server's answer calls its parts.
const ERROR_FIELDS: [&str; 11] = [
    "code",
    "detail",
    "error",
    "errors",
    "exception",
    "message",
    "msg",
    "reason",
    "status",
    "statusCode",
    "success",
];

/// Whether anything in the draft shows that a bundler wrote it. `is_vouched_for` is true where
/// the caller named the format.
pub(super) fn is_manifest(input: &Input<'_>, draft: &Draft<'_>, is_vouched_for: bool) -> bool {
    let value = |file| draft.file(file).value.trim_ascii();
    let is_loadable =
        |&file: &_| draft.file(file).kind.unwrap_or(Kind::of(value(file))) != Kind::Other;
    let is_error_body = ERROR_FIELDS.iter().any(|name| {
        let field = input.field(name);
        !field.is_null() && !field.text().is_some_and(is_asset_path)
    });
    let names_a_file = |(name, file): &(Cow<'_, str>, _)| {
        // In a name, it can be part of the file's own.
        let name = name.replace('#', "%23");
        match url::extension(&name) {
            Some(_) => maps_file(&name, value(*file)),
            None => !is_error_body && maps_chunk(&name, value(*file), is_vouched_for),
        }
    };
    draft.names.iter().any(names_a_file)
        || draft.entries.iter().flat_map(|(_, files)| files).any(is_loadable)
        || draft.graph.as_ref().is_some_and(|graph| !graph.entries.is_empty())
}

/// A key that is named like a file, such as `app.js`, and a value that can be that file.
fn maps_file(name: &str, value: &str) -> bool {
    let path = &value[url::origin(value).len()..];
    if is_asset_path(name) {
        // A URL need not say what it serves.
        url::extension(path).is_some() || !url::is_relative(value)
    } else {
        let is_copy = url::extension(path) == url::extension(name) && has_stem_of(name, path);
        is_copy || is_asset_path(path) && (name.contains(['/', '\\']) || is_built(name, path))
    }
}

/// A bare word, such as `app`, and a value that a bundler would give that chunk.
fn maps_chunk(name: &str, value: &str, is_vouched_for: bool) -> bool {
    let last_word = name.rsplit(['_', '-']).next().unwrap_or(name).to_ascii_lowercase();
    let is_path_field = PATH_FIELDS.contains(&last_word.as_str())
        || ["Url", "URL", "Uri", "Path"].iter().any(|word| name.ends_with(word));
    if !is_asset_path(value) || value.contains(' ') {
        return false;
    }
    if is_path_field {
        return has_stem_of(name, value) && has_hash(value);
    }
    let is_served_bundle = Kind::of(value) != Kind::Other && !url::is_relative(value);
    is_vouched_for || is_served_bundle || is_built(name, value)
}

fn is_built(name: &str, value: &str) -> bool {
    has_stem_of(name, value) || has_hash(value)
}

fn is_asset_path(path: &str) -> bool {
    url::extension(path).is_some_and(|extension| {
        Kind::of_source_extension(extension) != Kind::Other
            || OTHER_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
    })
}

fn has_stem_of(name: &str, value: &str) -> bool {
    let stem = url::last_segment(name).split('.').next().unwrap_or_default();
    url::file_name(value).contains(stem)
}

fn has_hash(value: &str) -> bool {
    let mut words = url::last_segment(value).split(|c: char| !c.is_ascii_alphanumeric());
    words.any(|word| word.len() >= 6 && word.bytes().any(|byte| byte.is_ascii_digit()))
}

//! Files that share a manifest's name or folder and are something else.

use super::Input;
use crate::error::{ErrorKind, Result};

pub(super) fn refuse(input: &Input<'_>) -> Result<()> {
    if input.has_file_keys() {
        return Ok(());
    }
    let (field, what) = if input.has("manifest_version") && input.field("name").text().is_some() {
        ("manifest_version", "a browser-extension manifest")
    } else if let Some(field) = web_app_field(input) {
        (field, "a web-app (PWA) manifest")
    } else if let Some(field) = package_field(input) {
        (field, "an npm package file or the like")
    } else {
        return Ok(());
    };
    let cause = format!(
        "this is {what}, not an asset manifest. Pass the manifest that your bundler wrote, such as asset-manifest.json or .vite/manifest.json"
    );
    Err(input.refuse(field, ErrorKind::InvalidManifest, cause))
}

fn web_app_field(input: &Input<'_>) -> Option<&'static str> {
    const TEXTS: [&str; 4] = ["start_url", "short_name", "theme_color", "display"];
    match TEXTS.into_iter().find(|field| input.has(field)) {
        Some(field) if input.field(field).text().is_some() => Some(field),
        _ => input.field("icons").is_list().then_some("icons"),
    }
}

/// What marks `package.json`, `composer.json` or `bower.json`, which may mention scripts.
fn package_field(input: &Input<'_>) -> Option<&'static str> {
    const LISTS: [&str; 5] =
        ["dependencies", "devDependencies", "peerDependencies", "lockfileVersion", "require"];
    const OTHERS: [&str; 8] =
        ["main", "module", "browser", "exports", "imports", "bin", "license", "private"];
    // A chunk may be called `name`, `require` or `main`, and then has a file.
    let has_name =
        input.field("name").text().is_some_and(|name| !name.contains('.') || input.has("version"));
    let is_list =
        |field: &&str| input.section(field).is_some() || input.field(field).number().is_some();
    let list = LISTS.into_iter().find(is_list);
    if has_name {
        list.or_else(|| OTHERS.into_iter().find(|field| input.has(field)))
    } else if input.has("entrypoints") {
        None
    } else {
        list
    }
}

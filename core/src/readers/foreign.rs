//! Files that share a manifest's name or folder and are something else.

use super::Input;
use crate::error::{ErrorKind, Result};

pub(super) fn refuse(input: &Input<'_>) -> Result<()> {
    let first_of = |fields: &[&'static str]| fields.iter().copied().find(|field| input.has(field));
    let is_text = |field| input.field(field).text().is_some();
    let web_app_field = first_of(&["start_url", "short_name", "theme_color", "display"])
        .filter(|field| is_text(field))
        .or_else(|| input.field("icons").is_list().then_some("icons"));

    let (field, what) =
        if input.has("manifest_version") && is_text("name") && !input.has_file_keys() {
            ("manifest_version", "a browser-extension manifest")
        } else if let Some(field) = web_app_field.filter(|_| !input.has_file_keys()) {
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
    if input.has_file_keys() {
        return None;
    }
    let other = OTHERS.into_iter().find(|field| has_name && input.has(field));
    LISTS.into_iter().find(is_list).filter(|_| has_name || !input.has("entrypoints")).or(other)
}

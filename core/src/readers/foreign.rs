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
        } else if let Some(field) =
            first_of(&["dependencies", "devDependencies", "lockfileVersion"])
                .filter(|_| is_text("name"))
        {
            (field, "an npm package file")
        } else {
            return Ok(());
        };
    let cause = format!(
        "this is {what}, not an asset manifest. Pass the manifest that your bundler wrote, such as asset-manifest.json or .vite/manifest.json"
    );
    Err(input.refuse(field, ErrorKind::InvalidManifest, cause))
}

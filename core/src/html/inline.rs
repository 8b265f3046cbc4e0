//! Script elements with content: the import map, webpack's runtime and React's refresh preamble.

use serde_json::{Map, Value, json};

use super::TagWriter;
use super::escape::{code_in_script, json_in_script};
use crate::entry::Asset;
use crate::manifest::Manifest;
use crate::url::Kind;

/// An import map's own content, or else the assets that `include` accepts.
pub(crate) fn import_map(
    manifest: &Manifest,
    with_integrity: bool,
    include: impl Fn(Kind) -> bool,
) -> Value {
    let (mut imports, mut scopes, mut digests) = (Map::new(), Map::new(), Map::new());
    for table in manifest.tables() {
        let mut locate = |file| {
            let url = table.files.url(file);
            if let Some(digest) = table.files.integrity(file).filter(|_| with_integrity) {
                digests.insert(url.to_owned(), digest.into());
            }
            Value::from(url)
        };
        for (name, file) in table
            .names()
            .filter(|&(_, file)| table.import_map.is_some() || include(table.files.kind(file)))
        {
            imports.insert(name.to_owned(), locate(file));
        }
        for (scope, members) in table.import_map.iter().flat_map(|map| &map.scopes) {
            let members = members.iter().filter(|(_, file)| table.files.is_usable(*file));
            scopes.insert(
                scope.clone(),
                members.map(|(name, file)| (name.clone(), locate(*file))).collect(),
            );
        }
    }
    let mut map = json!({ "imports": imports });
    for (key, section) in [("scopes", scopes), ("integrity", digests)] {
        if !section.is_empty() {
            map[key] = section.into();
        }
    }
    map
}

pub(crate) fn import_map_tag(manifest: &Manifest, mut writer: TagWriter<'_>) -> String {
    let map = import_map(manifest, manifest.writes_integrity, |kind| kind == Kind::Script);
    writer.inline_script(Some("importmap"), &json_in_script(&map));
    writer.finish()
}

/// Writes each inline runtime whose file `is_new` accepts.
pub(crate) fn runtime_tag(
    manifest: &Manifest,
    mut writer: TagWriter<'_>,
    mut is_new: impl FnMut(&Asset) -> bool,
) -> String {
    for table in manifest.tables() {
        if let Some((code, file)) = &table.inline_runtime
            && table.files.asset(*file).is_none_or(|asset| is_new(&asset))
        {
            writer.inline_script(None, &code_in_script(code));
        }
    }
    writer.finish()
}

/// What @vitejs/plugin-react needs before any component runs. Empty without Vite's dev server.
pub(crate) fn react_refresh_tag(manifest: &Manifest, mut writer: TagWriter<'_>) -> String {
    if let Some(server) = manifest.layers.iter().rev().find_map(|layer| layer.vite_server()) {
        let module = json_in_script(&server.url("@react-refresh"));
        let code = format!(
            "import refresh from {module}; refresh.injectIntoGlobalHook(window); \
             Object.assign(window, {{ $RefreshReg$() {{}}, $RefreshSig$: () => (type) => type, \
             __vite_plugin_react_preamble_installed__: true }});"
        );
        writer.inline_script(Some("module"), &code);
    }
    writer.finish()
}

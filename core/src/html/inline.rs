//! Script elements with content: the import map, webpack's runtime and React's refresh preamble.

use serde_json::{Map, Value, json};

use super::TagWriter;
use super::escape::{code_in_script, json_in_script};
use crate::entry::Asset;
use crate::manifest::Manifest;
use crate::url::{self, Kind};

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
        let is_included = |&(name, file): &(&str, _)| {
            let kind = if url::is_compressed(name) { Kind::Other } else { table.files.kind(file) };
            table.import_map.is_some() || include(kind)
        };
        for (name, file) in table.names().filter(is_included) {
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
    imports.extend(chunk_aliases(manifest));
    let mut map = json!({ "imports": imports });
    for (key, section) in [("scopes", scopes), ("integrity", digests)] {
        if !section.is_empty() {
            map[key] = section.into();
        }
    }
    map
}

/// The URLs by which Vite's chunks import each other, each with the file's own.
fn chunk_aliases(manifest: &Manifest) -> impl Iterator<Item = (String, Value)> {
    manifest.tables().flat_map(|table| {
        table.chunk_aliases.iter().filter(|alias| table.files.is_usable(alias.file)).map(|alias| {
            let url = table.files.url(alias.file);
            let path = url::split_suffix(url).0;
            let folder = &path[..path.len() - url::last_segment(path).len()];
            // A map takes anything else for the name of a package.
            let dot = if url::is_relative(url) { "./" } else { "" };
            ([dot, folder, &alias.file_name].concat(), [dot, url].concat().into())
        })
    })
}

pub(crate) fn has_chunk_import_map(manifest: &Manifest) -> bool {
    manifest.tables().any(|table| !table.chunk_aliases.is_empty())
}

/// It must come before every module and modulepreload.
pub(crate) fn chunk_import_map(manifest: &Manifest, writer: &mut TagWriter<'_>) {
    let json = manifest.chunk_import_map.get_or_init(|| {
        Box::new(json_in_script(&json!({ "imports": Map::from_iter(chunk_aliases(manifest)) })))
    });
    writer.accompanying_import_map(json);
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
    let mut vite_layers = manifest
        .layers
        .iter()
        .rev()
        .filter(|layer| layer.is_vite() || layer.vite_server().is_some());
    if let Some(server) = vite_layers.find_map(|layer| layer.dev_url()) {
        let module = json_in_script(&format!("{server}/@react-refresh"));
        let code = format!(
            "import refresh from {module}; refresh.injectIntoGlobalHook(window); \
             Object.assign(window, {{ $RefreshReg$() {{}}, $RefreshSig$: () => (type) => type, \
             __vite_plugin_react_preamble_installed__: true }});"
        );
        writer.inline_script(Some("module"), &code);
    }
    writer.finish()
}

//! Script elements with content: the import map, webpack's runtime and React's refresh preamble.

use serde_json::{Map, Value, json};

use super::TagWriter;
use super::escape::{code_in_script, json_in_script};
use crate::entry::Asset;
use crate::manifest::Manifest;
use crate::readers::FileId;
use crate::table::Table;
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
            let url = url_of(manifest, table, file);
            if with_integrity && let Some(digest) = table.files.integrity(file) {
                digests.insert(url.clone(), digest.into());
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

fn url_of(manifest: &Manifest, table: &Table, file: FileId) -> String {
    table.files.asset(file).map(|asset| manifest.place(asset).url().to_owned()).unwrap_or_default()
}

/// The URLs by which Vite's chunks import each other, each with the file's own.
fn chunk_aliases(manifest: &Manifest) -> impl Iterator<Item = (String, Value)> {
    manifest.tables().flat_map(move |table| {
        let usable = table.chunk_aliases.iter().filter(|alias| table.files.is_usable(alias.file));
        usable.map(move |alias| mapping(&alias.file_name, &url_of(manifest, table, alias.file)))
    })
}

/// From another file name in the URL's folder to the URL.
fn mapping(file_name: &str, url: &str) -> (String, Value) {
    let path = url::split_suffix(url).0;
    let folder = &path[..path.len() - url::last_segment(path).len()];
    // A map takes anything else for the name of a package.
    let dot = if url::is_relative(url) { "./" } else { "" };
    ([dot, folder, file_name].concat(), [dot, url].concat().into())
}

/// As it stands in any import map that serves Vite's chunks.
pub(crate) fn first_chunk_alias(manifest: &Manifest) -> Option<String> {
    chunk_aliases(manifest).next().map(|(alias, _)| json_in_script(&alias))
}

/// The import map that Vite's chunks need, if they do. It must come before every module and
/// modulepreload.
pub(crate) fn chunk_import_map(manifest: &Manifest) -> Option<&str> {
    manifest.tables().find(|table| !table.chunk_aliases.is_empty())?;
    Some(manifest.chunk_import_map.get_or_init(|| {
        Box::new(json_in_script(&json!({ "imports": Map::from_iter(chunk_aliases(manifest)) })))
    }))
}

pub(crate) fn import_map_tag(manifest: &Manifest, mut writer: TagWriter<'_>) -> String {
    if !manifest.options.stub {
        let map = import_map(manifest, manifest.options.integrity, |kind| kind == Kind::Script);
        writer.inline_script(Some("importmap"), &json_in_script(&map));
    }
    writer.finish()
}

/// The code of each inline runtime, and the file that it stands in for.
pub(crate) fn runtimes(manifest: &Manifest) -> impl Iterator<Item = (String, Option<Asset>)> {
    manifest.tables().filter_map(|table| {
        let (code, file) = table.inline_runtime.as_ref()?;
        Some((code_in_script(code), table.files.asset(*file).map(|asset| manifest.place(asset))))
    })
}

/// Writes each inline runtime whose file `is_new` accepts.
pub(crate) fn runtime_tag(
    manifest: &Manifest,
    mut writer: TagWriter<'_>,
    mut is_new: impl FnMut(&Asset) -> bool,
) -> String {
    for (code, file) in runtimes(manifest) {
        if file.is_none_or(|asset| is_new(&asset)) {
            writer.inline_script(None, &code);
        }
    }
    writer.finish()
}

/// What @vitejs/plugin-react needs before any component runs. `None` without Vite's dev server.
pub(crate) fn react_refresh(manifest: &Manifest) -> Option<String> {
    let layers = manifest.layers.iter().rev();
    let mut vite_layers = layers.filter(|layer| layer.is_vite() || layer.vite_server().is_some());
    let server = vite_layers.find_map(|layer| layer.dev_url())?;
    let module = json_in_script(&format!("{server}/@react-refresh"));
    Some(format!(
        "import refresh from {module}; refresh.injectIntoGlobalHook(window); \
         Object.assign(window, {{ $RefreshReg$() {{}}, $RefreshSig$: () => (type) => type, \
         __vite_plugin_react_preamble_installed__: true }});"
    ))
}

pub(crate) fn react_refresh_tag(manifest: &Manifest, mut writer: TagWriter<'_>) -> String {
    if let Some(code) = react_refresh(manifest) {
        writer.inline_script(Some("module"), &code);
    }
    writer.finish()
}

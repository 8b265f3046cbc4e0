//! The `entrypoints.json` of vite-plugin-symfony and of Symfony Reprise.

use std::borrow::Cow;

use foldhash::HashSet;

use super::entry_lists::add_typed_list;
use super::{Draft, Input, Reader};
use crate::error::{Result, quoted};
use crate::url;

pub(crate) static SYMFONY_VITE: Reader = Reader {
    name: "symfony-vite",
    detect: |input| input.section("entryPoints").is_some() && !input.has_file_keys(),
    read,
};

const POLYFILLS: &str = "polyfills";
const LEGACY_POLYFILLS: &str = "polyfills-legacy";
/// Every entry repeats them.
const MOST_POLYFILLS: usize = 8;

fn read<'a>(input: &Input<'a>, draft: &mut Draft<'a>) -> Result<()> {
    let Some(entries) = input.section("entryPoints") else { return Ok(()) };
    draft.is_recognised = true;
    draft.scripts_are_modules = true;
    draft.public_path = input.field("base").text().or(input.field("publicPath").text());

    let mut twins: HashSet<_> =
        entries.members().filter_map(|(_, entry)| entry.get("legacy").text()).collect();
    let mut polyfills = Vec::new();
    if input.field("legacy").is_true() {
        twins.insert(LEGACY_POLYFILLS);
        polyfills = add_typed_list(draft, POLYFILLS, "js", entries.get(POLYFILLS).get("js"));
        polyfills.truncate(MOST_POLYFILLS);
    }
    for (name, entry) in entries.members().filter(|(name, _)| !twins.contains(name)) {
        let scripts = add_typed_list(draft, name, "js", entry.get("js"));
        let preloads = add_typed_list(draft, name, "js", entry.get("preload"));
        let styles = add_typed_list(draft, name, "css", entry.get("css"));
        // No page loads these, but a deploy is not complete without them.
        for file in entry.get("dynamic").items().iter().chain(entry.get("assets").items()) {
            draft.add_value(name, file);
        }
        let first = if scripts.is_empty() { &[][..] } else { &polyfills };
        draft.entries.push((name, [first, &scripts, &preloads, &styles].concat()));
        draft.preloads.extend(preloads);
    }
    draft.add_digests(input.field("metadatas"), |record| record.get("hash"));
    draft.add_digests(input.field("integrity"), |digest| digest);
    strip_public_folder(draft);
    add_dev_server(input, draft);
    draft.styles_use_cors = draft.dev_server.is_none();
    Ok(())
}

/// Reprise's files are relative to the web root, so they already begin with the public path.
pub(crate) fn strip_public_folder(draft: &mut Draft<'_>) {
    let Some(public) = draft.public_path.filter(|path| path.ends_with('/')) else { return };
    let folder = url::trim_root(&public[url::origin(public).len()..]);
    for file in &mut draft.files {
        if let Cow::Borrowed(value) = file.value {
            file.value = Cow::Borrowed(value.strip_prefix(folder).unwrap_or(value));
        }
    }
}

/// While the dev server runs, the plugin writes its URLs here. There is no `hot` file.
fn add_dev_server<'a>(input: &Input<'a>, draft: &mut Draft<'a>) {
    let (vite, reprise) = (input.field("viteServer"), input.field("devServer"));
    let origin = vite.text().or(vite.get("origin").text()).or(reprise.get("origin").text());
    let Some(origin) = origin.filter(|origin| url::is_absolute(origin) && url::is_prefix(origin))
    else {
        return;
    };
    let base = vite.get("base").text().or(draft.public_path).filter(|base| url::is_prefix(base));
    let base = base.map_or("", |base| base[url::origin(base).len()..].trim_end_matches('/'));
    let server = [origin.trim_end_matches('/'), base].concat();
    let client = match reprise.get("client").text() {
        Some(client) if url::is_absolute(client) => Some(client.to_owned()),
        // Rsbuild bundles its client into the entry.
        None if reprise.is_map() => None,
        _ => Some(format!("{server}/@vite/client")),
    };
    if let Some(client) = client {
        let file = draft.add_file("", None);
        draft.file_mut(file).value = Cow::Owned(client);
        draft.file_mut(file).kind = Some(url::Kind::Script);
        draft.dev_client = Some(file);
    }
    draft.warnings.add(format!(
        "URLs point to the dev server {}. Run a build if the server has stopped",
        quoted(origin)
    ));
    draft.dev_server = Some(server);
}

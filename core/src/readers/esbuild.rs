//! esbuild's metafile, whose paths are relative to the folder that esbuild ran in.

use std::borrow::Cow;
use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::{Draft, FileId, ImportGraph, Input, Reader};
use crate::decode::Node;
use crate::error::Result;
use crate::url::{self, Kind};

pub(super) static ESBUILD: Reader = Reader {
    name: "esbuild",
    detect: |input| {
        let is_output = |(_, output): (&str, &Node<'_>)| output.get("bytes").number().is_some();
        input.field("inputs").is_map()
            && input.section("outputs").is_some_and(|outputs| outputs.members().all(is_output))
    },
    read,
};

/// Folders that frameworks serve, each with its URL.
const WEB_ROOTS: [(&str, &str); 4] = [
    ("priv/static/", "/"),
    ("app/assets/builds/", "/assets/"),
    ("public/", "/"),
    ("wwwroot/", "/"),
];

fn read<'a>(input: &Input<'a>, draft: &mut Draft<'a>) -> Result<()> {
    let outputs = input.field("outputs");
    draft.is_recognised = outputs.is_map();
    let (folder, url) =
        output_folder(url::common_folder(outputs.members().map(|(path, _)| path)), input.folder);
    draft.conventional_base = url.into();
    let files: HashMap<_, _> = outputs
        .members()
        .map(|(path, _)| (path, draft.add_file(&path[folder.len()..], None)))
        .collect();
    let imported = |output: &'a Node<'a>, kind: &'static str| {
        let imports = output.get("imports").items().iter();
        imports
            .filter(move |import| import.get("kind").text() == Some(kind))
            .filter_map(|import| import.get("path").text())
    };
    let lazy: HashSet<_> =
        outputs.members().flat_map(|(_, output)| imported(output, "dynamic-import")).collect();

    let mut graph =
        ImportGraph { needs: vec![Box::default(); draft.files.len()], ..ImportGraph::default() };
    for (path, output) in outputs.members() {
        let (file, name) = (files[path], without_hash(&path[folder.len()..]));
        let needs = imported(output, "import-statement").chain(output.get("cssBundle").text());
        graph.needs[file as usize] = needs.filter_map(|path| files.get(path).copied()).collect();
        // The metafile does not record the format, but no other has these.
        draft.scripts_are_modules |= Kind::of(path) == Kind::Script
            && (lazy.contains(path)
                || imported(output, "import-statement").next().is_some()
                || !output.get("exports").items().is_empty());

        if let Some(source) = source(path, output) {
            draft.names.push((Cow::Borrowed(source), file));
        }
        if let Some(source) = output.get("entryPoint").text()
            && !lazy.contains(path)
        {
            let stem = name.rsplit_once('.').map_or(&*name, |(stem, _)| stem);
            graph.entries.push((source.to_owned(), url::last_segment(stem).to_owned(), file));
        }
    }
    add_output_names(draft);
    draft.graph = Some(graph);
    Ok(())
}

/// The entry point or the copied file that an output was made from.
fn source<'a>(path: &str, output: &'a Node<'a>) -> Option<&'a str> {
    let mut inputs = output.get("inputs").members().map(|(source, _)| source);
    let is_copy = Kind::of(path) == Kind::Other && inputs.len() == 1;
    match output.get("entryPoint").text() {
        None if is_copy => inputs.next(),
        entry_point => entry_point,
    }
}

/// Each output is also named as it would be with no hash, unless another would be named so too.
fn add_output_names(draft: &mut Draft<'_>) {
    let names: Vec<_> =
        draft.files.iter().map(|file| without_hash(&file.value).into_owned()).collect();
    let mut claims: HashMap<&str, usize> = HashMap::default();
    for name in &names {
        *claims.entry(name).or_default() += 1;
    }
    let sources: HashSet<_> = draft.names.iter().map(|(name, _)| name.to_string()).collect();
    for (file, name) in (0 as FileId..).zip(&names) {
        if claims[name.as_str()] == 1 && !sources.contains(name) {
            draft.names.push((Cow::Owned(name.clone()), file));
        }
    }
}

/// The part of the outputs' common folder that is no part of their URLs, and that folder's URL.
fn output_folder<'a>(common: &'a str, metafile_folder: &Path) -> (&'a str, String) {
    let mut ends = common.match_indices('/').map(|(slash, _)| slash + 1).take(64);
    let first_name = common.len() - common.trim_start_matches(['.', '/']).len();
    let web_root = WEB_ROOTS.iter().find_map(|(root, url)| {
        let is_whole = |&(start, _): &(usize, _)| start == 0 || common[..start].ends_with('/');
        Some((common.match_indices(root).find(is_whole)?.0 + root.len(), *url))
    });
    // As with other bundlers, a metafile in the output folder marks it. One above the web root, as
    // in `priv`, is only kept from being served.
    let first_end = web_root.map_or(first_name + 1, |(end, _)| end);
    let holds_metafile =
        |end: &usize| *end >= first_end && metafile_folder.ends_with(&common[first_name..*end]);
    let end = ends.clone().filter(holds_metafile).last().or_else(|| match web_root {
        Some((end, "/")) => ends.find(|&next| next > end).or(Some(end)),
        Some((end, _)) => Some(end),
        None => ends.find(|&end| end > first_name),
    });
    let end = end.unwrap_or(common.len());
    let url = match web_root {
        Some((root_end, url)) if root_end <= end => [url, &common[root_end..end]].concat(),
        _ => "/".to_owned(),
    };
    (&common[..end], url)
}

/// esbuild's hashes are eight characters of base 32.
pub(crate) fn is_hash(word: &str) -> bool {
    word.len() == 8 && word.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'2'..=b'7'))
}

fn without_hash(path: &str) -> Cow<'_, str> {
    for (separator, _) in path.rmatch_indices(['-', '.']) {
        if let Some((word, rest)) = path[separator + 1..].split_once('.')
            && is_hash(word)
        {
            return Cow::Owned(format!("{}.{rest}", &path[..separator]));
        }
    }
    Cow::Borrowed(path)
}

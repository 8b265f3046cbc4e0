//! webpack's own statistics, and the part of them that loadable-components writes.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::{Chunking, Draft, FileId, Input, Reader};
use crate::decode::Node;
use crate::error::{ErrorKind, Result, quoted};

pub(super) static WEBPACK_STATS: Reader = Reader {
    name: "webpack-stats",
    detect: |input| {
        !input.has_file_keys()
            && (is_stats(input.root) || input.field("children").items().iter().any(is_stats))
    },
    read,
};

/// What a multi-compiler build calls the compilation for browsers.
const BROWSER_NAMES: [&str; 3] = ["client", "web", "browser"];

fn is_stats(node: &Node<'_>) -> bool {
    let lists_chunks = |(_, group): (&str, &Node<'_>)| {
        group.get("chunks").is_list()
            || group.get("name").text().is_some() && group.get("assets").is_list()
    };
    node.get("assetsByChunkName").is_map() || groups(node).members().any(lists_chunks)
}

/// loadable-components writes only the second, which has lazy chunks' groups too.
fn groups<'a>(stats: &'a Node<'a>) -> &'a Node<'a> {
    let entrypoints = stats.get("entrypoints");
    if entrypoints.is_map() { entrypoints } else { stats.get("namedChunkGroups") }
}

fn read<'a>(input: &Input<'a>, draft: &mut Draft<'a>) -> Result<()> {
    let Some(stats) = compilation(input)? else { return Ok(()) };
    if let Some(error) = stats.get("errors").items().first() {
        let message = error.text().or(error.get("message").text()).unwrap_or_default();
        let line = quoted(message.lines().next().unwrap_or_default());
        let cause = format!("the build failed with an error: {line}. Fix it and build again");
        return Err(input.refuse("errors", ErrorKind::BuildNotReady, cause));
    }
    draft.is_recognised = true;
    draft.chunking = Chunking::Webpack;
    draft.public_path = stats.get("publicPath").text();

    let mut emitted = Emitted::default();
    for asset in stats.get("assets").items() {
        let Some(file) = emitted.file(draft, asset) else { continue };
        draft.scripts_are_modules |= asset.get("info").get("javascriptModule").is_true();
        if let Some(source) = asset.get("info").get("sourceFilename").text() {
            draft.names.push((Cow::Borrowed(source), file));
        }
    }
    for (chunk, names) in stats.get("assetsByChunkName").members() {
        let files: Vec<_> =
            names.items().iter().filter_map(|name| emitted.file(draft, name)).collect();
        draft.name_by_extension(chunk, &files);
    }
    let parents = Parents::of(stats);
    for (name, _) in groups(stats).members() {
        let assets =
            parents.with_ancestors(name).into_iter().flat_map(|group| group.get("assets").items());
        let files: Vec<_> = assets.filter_map(|asset| emitted.file(draft, asset)).collect();
        draft.budget.spend(size_of_val(&*files))?;
        draft.entries.push((name, files));
    }
    Ok(())
}

fn compilation<'a>(input: &Input<'a>) -> Result<Option<&'a Node<'a>>> {
    let children = input.field("children").items();
    let is_for_browsers = |child: &&Node<'_>| {
        child.get("name").text().is_some_and(|name| BROWSER_NAMES.contains(&name))
    };
    match children {
        _ if is_stats(input.root) => Ok(Some(input.root)),
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => children.iter().find(is_for_browsers).map(Some).ok_or_else(|| {
            let cause = "the statistics hold several compilations. Name the one for browsers \"client\", or write only its own";
            input.refuse("children", ErrorKind::InvalidManifest, cause)
        }),
    }
}

/// Each file once, however many lists name it.
#[derive(Default)]
struct Emitted<'a>(HashMap<&'a str, FileId>);

impl<'a> Emitted<'a> {
    fn file(&mut self, draft: &mut Draft<'a>, asset: &'a Node<'a>) -> Option<FileId> {
        let name = asset.text().or(asset.get("name").text())?;
        let file = *self.0.entry(name).or_insert_with(|| draft.add_file(name, None));
        if let Some(digest) = asset.get("integrity").text() {
            draft.file_mut(file).integrity = digest;
        }
        Some(file)
    }
}

/// An entry's list leaves out the entries that it has a `dependOn` for. They are the parents of
/// its chunk.
struct Parents<'a> {
    groups: HashMap<&'a str, &'a Node<'a>>,
    of_entry: HashMap<&'a str, Vec<&'a str>>,
}

impl<'a> Parents<'a> {
    const MOST: usize = 64;

    fn of(stats: &'a Node<'a>) -> Self {
        let groups: HashMap<_, _> = groups(stats).members().collect();
        let id =
            |id: &Node<'_>| id.text().map(str::to_owned).or(id.number().map(|id| id.to_string()));
        let entry_of = |chunk: &'a Node<'a>| {
            let mut names = chunk.get("names").items().iter().filter_map(Node::text);
            names.find(|name| chunk.get("initial").is_true() && groups.contains_key(name))
        };
        let chunks = || {
            stats.get("chunks").items().iter().filter_map(|chunk| Some((entry_of(chunk)?, chunk)))
        };
        let by_id: HashMap<_, _> =
            chunks().map(|(entry, chunk)| (id(chunk.get("id")), entry)).collect();
        let of_entry = chunks().map(|(entry, chunk)| {
            let parents = chunk.get("parents").items().iter().take(Self::MOST);
            (entry, parents.filter_map(|parent| by_id.get(&id(parent)).copied()).collect())
        });
        Self { of_entry: of_entry.collect(), groups }
    }

    /// The groups to load for an entry, its own last.
    fn with_ancestors(&self, entry: &'a str) -> Vec<&'a Node<'a>> {
        let mut order = Vec::new();
        self.visit(entry, &mut HashSet::default(), &mut order);
        order
    }

    fn visit(&self, entry: &'a str, seen: &mut HashSet<&'a str>, order: &mut Vec<&'a Node<'a>>) {
        if seen.len() < Self::MOST && seen.insert(entry) {
            for parent in self.of_entry.get(entry).into_iter().flatten() {
                self.visit(parent, seen, order);
            }
            order.push(self.groups[entry]);
        }
    }
}

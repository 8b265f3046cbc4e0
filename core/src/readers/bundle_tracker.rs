//! webpack-bundle-tracker's `webpack-stats.json`, which also records the state of the build.

use std::borrow::Cow;

use foldhash::HashMap;

use super::{Chunking, Draft, FileId, Input, Reader};
use crate::decode::Node;
use crate::error::{ErrorKind, Result, quoted};
use crate::url;

pub(super) static BUNDLE_TRACKER: Reader = Reader {
    name: "bundle-tracker",
    detect: |input| match input.field("status").text() {
        Some("compile" | "compiling" | "initialization" | "error") => !input.has_file_keys(),
        Some(_) => input.field("chunks").is_map(),
        None => {
            input
                .section("chunks")
                .is_some_and(|chunks| chunks.members().all(|(_, list)| list.is_list()))
                && !input.has_file_keys()
        }
    },
    read,
};

fn read<'a>(input: &Input<'a>, draft: &mut Draft<'a>) -> Result<()> {
    refuse_unfinished(input)?;
    if let Some(error) = input.field("error").text() {
        draft
            .warnings
            .add(format!("the build is marked done, but records the error {}", quoted(error)));
    }
    draft.is_recognised = input.field("chunks").is_map();
    draft.chunking = Chunking::Webpack;
    draft.public_path = input.field("publicPath").text();

    let mut emitted = HashMap::default();
    for (name, record) in input.field("assets").members() {
        let file = add_record(draft, name, record);
        emitted.insert(name, file);
        draft.names.push((Cow::Borrowed(name), file));
        if let Some(source) = record.get("sourceFilename").text() {
            draft.names.push((Cow::Borrowed(source), file));
        }
    }
    for (name, list) in input.field("chunks").members() {
        if list.items().iter().any(Node::is_map) {
            add_chunk(draft, name, list);
            continue;
        }
        let files = list.items().iter().filter_map(|item| {
            match item.text().and_then(|item| emitted.get(item)) {
                Some(&file) => Some(file),
                None => draft.add_value(name, item),
            }
        });
        let files = files.collect();
        draft.entries.push((name, files));
    }
    Ok(())
}

fn refuse_unfinished(input: &Input<'_>) -> Result<()> {
    let cause = match input.field("status").text() {
        Some("done") | None => return Ok(()),
        Some("error") => {
            let reason = input.field("message").text().or(input.field("error").text());
            let first_line =
                reason.and_then(|reason| reason.lines().next()).unwrap_or("no reason is recorded");
            format!(
                "the build failed with an error: {}. Fix it and build again",
                quoted(first_line)
            )
        }
        Some(status) => format!(
            "the build is not done, and may still be compiling (status {}). Wait for it, or run it again if it was interrupted",
            quoted(status)
        ),
    };
    Err(input.refuse("status", ErrorKind::BuildNotReady, cause))
}

/// Before 1.0 the lists hold records, and belong to chunks instead of entries.
fn add_chunk<'a>(draft: &mut Draft<'a>, chunk: &str, list: &'a Node<'a>) {
    let mut files = Vec::new();
    for record in list.items() {
        match record.get("name").text() {
            Some(name) => files.push(add_record(draft, name, record)),
            None => draft.skip(chunk, record),
        }
    }
    draft.name_by_extension(chunk, &files);
}

/// A record's `path` is on the build machine's disk, so it is never used.
fn add_record<'a>(draft: &mut Draft<'a>, name: &'a str, record: &'a Node<'a>) -> FileId {
    // A relative one is the manifest's public path and the name, glued together.
    let public = record
        .get("publicPath")
        .text()
        .filter(|url| !url::is_relative(url) || draft.public_path.is_none());
    draft.add_file(public.unwrap_or(name), record.get("integrity").text())
}

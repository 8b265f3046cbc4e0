//! A flat map from names to strings or records, with or without `entrypoints`.

use super::draft::location;
use super::{Chunking, Draft, Input, Reader, entry_lists};
use crate::decode::Node;
use crate::error::{Result, quoted};
use crate::url;

pub(crate) const MIX_FILE_NAME: &str = "mix-manifest.json";

/// webpack-manifest-plugin and whatever else writes its shape.
pub(super) static WEBPACK: Reader = Reader {
    name: "webpack",
    detect: |input| input.root.is_map(),
    read: |input, draft| read(input, draft, Chunking::Webpack),
};

/// Also Webpacker and Shakapacker.
pub(super) static WEBPACK_ASSETS_MANIFEST: Reader = Reader {
    name: "webpack-assets-manifest",
    detect: |input| {
        input.field("entrypoints").is_map()
            || input.root.members().any(|(_, value)| is_entry(value))
    },
    read: WEBPACK.read,
};

pub(crate) static MIX: Reader = Reader {
    name: "mix",
    detect: |input| {
        let is_mix_value = |name: &str, value: &str| {
            name.starts_with('/')
                && value
                    .strip_prefix(name)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with("?id="))
        };
        input.file_name == MIX_FILE_NAME || all_assets(input, is_mix_value)
    },
    read: |input, draft| read(input, draft, Chunking::Mix),
};

pub(super) static PROPSHAFT: Reader = Reader {
    name: "propshaft",
    detect: |input| {
        input.root.members().any(|(_, value)| !value.get("digested_path").is_null())
            || input.file_name == ".manifest.json" && all_assets(input, |_, value| url::is_relative(value))
            // Early versions wrote a whole SHA-1, which is longer than any hash of webpack's.
            || all_assets(input, |name, value| is_fingerprinted(name, value, 40))
    },
    read: |input, draft| {
        draft.conventional_base = "/assets/".into();
        read(input, draft, Chunking::WholeFiles)
    },
};

pub(super) static GULP_REV: Reader = Reader {
    name: "gulp-rev",
    detect: |input| {
        // webpack can be told to name files the same way; its runtime chunk gives it away.
        let is_revved = |name: &str, value: &str| {
            is_fingerprinted(name, value, 10)
                && !matches!(url::last_segment(name), "runtime.js" | "manifest.js")
        };
        input.file_name == "rev-manifest.json" || all_assets(input, is_revved)
    },
    read: |input, draft| read(input, draft, Chunking::WholeFiles),
};

pub(super) fn read<'a>(input: &Input<'a>, draft: &mut Draft<'a>, chunking: Chunking) -> Result<()> {
    draft.chunking = chunking;
    draft.reserve(input.root.members().len());
    for (name, value) in input.root.members() {
        if name == "entrypoints" && value.text().is_none() {
            entry_lists::add_entrypoints(draft, value);
        } else if name == "publicPath" {
            draft.public_path = value.text();
        } else if is_entry(value) {
            entry_lists::add_entry(draft, name, value);
        } else if is_asset(name, value) {
            draft.add_asset(name, value);
        } else if has_hash_sign_in_file_name(name) {
            draft.warnings.add(format!(
                "skipped {}: in a URL, \"#\" ends the path. Rename the file",
                quoted(name)
            ));
        }
    }
    Ok(())
}

fn has_hash_sign_in_file_name(name: &str) -> bool {
    name.rsplit_once('#')
        .is_some_and(|(before, after)| !before.is_empty() && url::extension(after).is_some())
}

/// An entry among the assets, as webpack-assets-manifest writes with `entrypointsKey: false`.
fn is_entry(value: &Node<'_>) -> bool {
    super::chunk_types::is_chunk(value.get("assets"))
        || value.get("js").is_list()
        || value.get("css").is_list()
}

/// Tells an asset from metadata such as `"version": "1.2.0"` or `"//": "Do not edit."`.
pub(super) fn is_asset(name: &str, value: &Node<'_>) -> bool {
    if url::extension(name).is_some() {
        return true;
    }
    let Some(value) = location(value) else { return false };
    let is_reserved = url::trim_root(name).is_empty() || name.starts_with(['$', '!', '#']);
    let is_url =
        url::extension(value).is_some() || !url::is_relative(value) && !value.ends_with('/');
    !is_reserved && (value.starts_with(name) || is_url && !value.contains(' '))
}

/// Whether there are assets, and all of them pass `test`.
fn all_assets(input: &Input<'_>, test: impl Fn(&str, &str) -> bool) -> bool {
    let mut assets = input
        .root
        .members()
        .filter(|(name, value)| is_asset(name, value))
        .filter_map(|(name, value)| Some((name, value.text()?)))
        .peekable();
    assets.peek().is_some() && assets.all(|(name, value)| test(name, value))
}

/// Whether `value` is `name` with a dash and so many hexadecimal digits before an extension.
fn is_fingerprinted(name: &str, value: &str, digits: usize) -> bool {
    let stem = name.bytes().zip(value.bytes()).take_while(|(a, b)| a == b).count();
    match value.as_bytes().get(stem..=stem + digits) {
        Some([b'-', hash @ ..]) => {
            hash.iter().all(u8::is_ascii_hexdigit)
                && matches!(value.as_bytes().get(stem + digits + 1), None | Some(b'.'))
        }
        _ => false,
    }
}

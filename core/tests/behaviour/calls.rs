//! The table of calls that every language answers alike: see tests/calls/README.md.

use std::path::Path;
use std::sync::Arc;

use assetmap::{Asset, Attributes, Builder, Manifest, Options, Page, Resolver, Result};
use serde_json::Value;

#[test]
fn every_call_gives_its_answer() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join("tests/calls");
    let manifests = std::path::absolute(folder.join("manifests")).unwrap();
    // With plain slashes, here and in the answers.
    let table = std::fs::read_to_string(folder.join("table.json"))
        .unwrap()
        .replace("{manifests}", &manifests.to_str().unwrap().replace('\\', "/"));
    let (mut resolver, mut page) = (Resolver::builder().build().unwrap(), None);
    for row in serde_json::from_str::<Vec<Value>>(&table).unwrap() {
        let fields: Vec<_> = row["call"]
            .as_array()
            .unwrap()
            .iter()
            .map(|field| field.as_str().map_or_else(|| field.to_string(), str::to_owned))
            .collect();
        let arguments: Vec<_> = fields[1..].iter().map(String::as_str).collect();
        let answer = match fields[0].strip_prefix("page.") {
            Some(operation) => call_page(page.as_mut().unwrap(), operation, &arguments),
            None => call(&mut resolver, &mut page, &fields[0], &arguments),
        };
        let answer = answer.unwrap_or_else(|error| format!("!{}: {error}", error.kind().as_str()));
        let has_path = answer.contains(manifests.to_str().unwrap());
        let answer = if has_path { answer.replace(std::path::MAIN_SEPARATOR, "/") } else { answer };
        match row["answer"].as_str().unwrap().strip_prefix('~') {
            Some(prefix) => assert!(answer.starts_with(prefix), "{fields:?} gave {answer}"),
            None => assert_eq!(answer, row["answer"], "{fields:?}"),
        }
    }
}

fn call(
    resolver: &mut Resolver,
    page: &mut Option<Page>,
    operation: &str,
    arguments: &[&str],
) -> Result<String> {
    match operation {
        "open" => {
            let sources = Some(arguments[0]).filter(|path| !path.is_empty());
            *resolver = Resolver::builder()
                .sources(sources)
                .options(Options::from_json(arguments[1])?)
                .build()?;
        }
        "open_sources" => {
            let add = |builder: Builder, pair: &[&str]| builder.source_at(pair[0], Some(pair[1]));
            *resolver = arguments.chunks(2).fold(Resolver::builder(), add).build()?;
        }
        "page" => {
            let mut manifest: Arc<Manifest> = resolver.manifest()?.into();
            if let Some(host) = arguments.get(1) {
                manifest = manifest.with_asset_host(host)?;
            }
            let begun = Page::new(manifest).with_nonce(arguments[0]);
            *page = Some(if arguments.len() > 2 { begun.writing_whole() } else { begun });
        }
        "update" => resolver.update(arguments[0].as_bytes())?,
        "reload" => resolver.reload()?,
        "status" => {
            let status = resolver.status();
            return Ok(format!(
                "{} {} {} {}",
                status.generation,
                status.format.unwrap(),
                status.reload.as_str(),
                status.warnings.len()
            ));
        }
        _ => return call_manifest(&*resolver.manifest()?, operation, arguments),
    }
    Ok(String::new())
}

fn call_page(page: &mut Page, operation: &str, arguments: &[&str]) -> Result<String> {
    let (names, attributes) = names_and_attributes(arguments);
    match operation {
        "require" => names.iter().try_for_each(|name| page.require(name)).map(|()| String::new()),
        "mark" => page.mark(arguments[0]),
        "finish" => page.finish(arguments[0]).map(String::from),
        "preload_tags" => page.preload_tags(&names, &attributes),
        "claim" => Ok(page.claim(arguments[0]).to_string()),
        "link_header" => Ok(page.link_header_within(arguments[0].parse().unwrap())),
        "script_tags" => page.script_tags(&names, &attributes),
        "style_tags" => page.style_tags(&names, &attributes),
        "prefetch_tags" => page.prefetch_tags(&names, &attributes),
        "import_map_tag" => page.import_map_tag(&attributes),
        "runtime_tag" => page.runtime_tag(&attributes),
        "react_refresh_tag" => page.react_refresh_tag(&attributes),
        _ => call_manifest(page.manifest(), operation, arguments),
    }
}

fn call_manifest(manifest: &Manifest, operation: &str, arguments: &[&str]) -> Result<String> {
    let (names, attributes) = names_and_attributes(arguments);
    let or_none = |text: Option<&str>| text.unwrap_or("(none)").to_owned();
    Ok(match operation {
        "url" => manifest.url(arguments[0])?.into_owned(),
        "get" => or_none(manifest.get(arguments[0]).as_deref()),
        "integrity" => or_none(manifest.integrity(arguments[0])),
        "asset" => or_none(manifest.asset(arguments[0]).as_ref().map(describe).as_deref()),
        "inferred" => manifest.entry(arguments[0])?.is_inferred().to_string(),
        "entry" => {
            let entry = manifest.entry(arguments[0])?;
            let lists = [
                ("script", entry.scripts()),
                ("style", entry.styles()),
                ("preload", entry.preloads()),
            ];
            let lines = lists.iter().flat_map(|(role, assets)| {
                assets.iter().map(move |asset| format!("{role} {}", describe(asset)))
            });
            lines.collect::<Vec<_>>().join("\n")
        }
        "version" => manifest.version().to_owned(),
        "path" => manifest.path(arguments[0])?.display().to_string(),
        "content" => String::from_utf8(manifest.content(arguments[0])?).unwrap(),
        "preload_tags" => manifest.preload_tags(&names, &attributes)?,
        "names" => manifest.names().join("\n"),
        "entry_names" => manifest.entry_names().join("\n"),
        "script_tags" => manifest.script_tags(&names, &attributes)?,
        "style_tags" => manifest.style_tags(&names, &attributes)?,
        "import_map_tag" => manifest.import_map_tag(&attributes)?,
        "runtime_tag" => manifest.runtime_tag(&attributes)?,
        other => panic!("unknown operation {other}"),
    })
}

fn names_and_attributes<'a>(arguments: &[&'a str]) -> (Vec<&'a str>, Attributes) {
    let (mut names, mut attributes) = (Vec::new(), Attributes::new());
    for argument in arguments {
        match argument.split_at_checked(1) {
            Some((sign @ ("+" | "-"), name)) => attributes.set(name, sign == "+"),
            Some(("=", pair)) => pair
                .split_once('=')
                .into_iter()
                .for_each(|(name, value)| attributes.set(name, value)),
            _ => names.push(*argument),
        }
    }
    (names, attributes)
}

fn describe(asset: &Asset) -> String {
    [Some(asset.url()), asset.integrity(), asset.is_module().then_some("module")]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ")
}

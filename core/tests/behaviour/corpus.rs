use std::fs;

use assetmap::{Asset, ErrorKind, Manifest, Options, Resolver};
use serde_json::{Value, json};

use crate::support::{corpus, urls};

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().map(|item| item.as_str().unwrap()).collect()
}

fn members(map: &Value) -> impl Iterator<Item = (&String, &Value)> {
    map.as_object().into_iter().flatten()
}

#[test]
fn every_case_gives_its_expected_answers() {
    for (case, expected) in corpus() {
        println!("{}", case.display());
        let options =
            Options::from_json(&expected.get("options").unwrap_or(&json!({})).to_string()).unwrap();
        let opened = Resolver::builder()
            .source(case.join(expected["manifest"].as_str().unwrap()))
            .options(options)
            .build();
        if let Some(pattern) = expected["error"].as_str() {
            let error = opened.unwrap_err();
            let said = error.to_string().replace(case.to_str().unwrap(), "");
            assert!(pattern.split('|').any(|word| said.contains(word)), "{said}");
            assert_eq!(error.kind(), ErrorKind::BuildNotReady);
            continue;
        }
        let manifest = opened.unwrap().manifest().unwrap();
        let mut seen: Vec<Asset> =
            manifest.names().iter().map(|name| manifest.asset(name).unwrap()).collect();
        for (name, url) in members(&expected["assets"]) {
            assert_eq!(manifest.url(name).unwrap(), url.as_str().unwrap());
        }
        for name in strings(&expected["missing"]) {
            assert_eq!(manifest.url(name).unwrap_err().kind(), ErrorKind::AssetNotFound);
        }
        for name in strings(&expected["missing_entries"]) {
            assert_eq!(manifest.entry(name).unwrap_err().kind(), ErrorKind::EntryNotFound);
        }
        for (name, lists) in members(&expected["entries"]) {
            let entry = manifest.entry(name).unwrap();
            for (list, assets) in [
                ("scripts", entry.scripts()),
                ("styles", entry.styles()),
                ("preloads", entry.preloads()),
            ] {
                assert_eq!(urls(assets), strings(&lists[list]), "{list} of {name}");
                seen.extend_from_slice(assets);
            }
        }
        for (url, digest) in members(&expected["integrity"]) {
            assert!(
                seen.iter().any(|asset| asset.url() == url && asset.integrity() == digest.as_str()),
                "digest of {url}"
            );
        }
    }
}

#[test]
fn a_tools_normal_output_causes_no_warning() {
    for (case, expected) in corpus() {
        // Without it, the URLs of a build whose public path is `auto` are a guess.
        let builder = Resolver::builder().base_url("/");
        if let Ok(resolver) =
            builder.source(case.join(expected["manifest"].as_str().unwrap())).build()
        {
            let warnings = resolver.status().warnings;
            let is_expected = ["mix-hot", "dynamic-cdn-public-path", "symfony-vite-dev-server"]
                .iter()
                .any(|name| case.ends_with(name));
            assert_eq!(!warnings.is_empty(), is_expected, "{case:?}: {warnings:?}");
        }
    }
}

/// Everything that a manifest answers, or why it is refused.
fn answers(bytes: &[u8], options: &Options) -> Value {
    match Manifest::from_slice_with(bytes, options) {
        Err(error) => json!(error.to_string()),
        Ok(manifest) => {
            let assets: Vec<_> = manifest
                .names()
                .into_iter()
                .map(|name| json!([name, manifest.asset(name)]))
                .collect();
            let entries: Vec<_> = manifest
                .entry_names()
                .into_iter()
                .map(|name| json!([*manifest.entry(&name).unwrap(), name]))
                .collect();
            json!({"format": manifest.format(), "assets": assets, "entries": entries})
        }
    }
}

fn texts() -> impl Iterator<Item = String> {
    corpus().into_iter().map(|(case, expected)| {
        fs::read_to_string(case.join(expected["manifest"].as_str().unwrap())).unwrap()
    })
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let options = Options::default();
    for text in texts() {
        let marked = format!("\u{FEFF}{text}");
        let variants: [Vec<u8>; 7] = [
            marked.clone().into(),
            text.replace('\n', "\r\n").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        ];
        let clean = answers(text.as_bytes(), &options);
        for variant in variants {
            assert_eq!(answers(&variant, &options), clean);
        }
    }
}

#[test]
fn metadata_keys_change_nothing() {
    let options = Options::default();
    let metadata = r#"{"//": "Generated. Do not edit.", "$schema": "https://example.com/schema.json", "commit": "0a1b2c3",
        "builtAt": "2026-01-01T00:00:00.000Z", "_meta": {"tool": "1.2.3", "count": 4}, "release": 7,"#;
    for text in texts().filter(|text| text.starts_with('{') && !text.contains("\"status\"")) {
        assert_eq!(
            answers(text.replacen('{', metadata, 1).as_bytes(), &options),
            answers(text.as_bytes(), &options),
            "{text}"
        );
    }
}

#[test]
fn naming_the_detected_format_changes_nothing() {
    for text in texts() {
        let detected = answers(text.as_bytes(), &Options::default());
        let options =
            Options::from_json(&json!({"format": detected.get("format")}).to_string()).unwrap();
        assert_eq!(answers(text.as_bytes(), &options), detected);
    }
}

#[test]
fn a_folder_gives_the_manifest_in_it() {
    for (case, expected) in corpus() {
        let path = case.join(expected["manifest"].as_str().unwrap());
        let is_conventional = ![
            "webpack-assets.js",
            "sprockets-manifest.json",
            "stats.json",
            ".vite/entrypoints.json",
        ]
        .iter()
        .any(|name| path.ends_with(name));
        if is_conventional && expected.get("error").is_none() {
            let folder =
                path.ancestors().skip(1).find(|folder| !folder.ends_with(".vite")).unwrap();
            assert!(
                Resolver::open(folder).unwrap().status().sources.contains(&path),
                "{}",
                path.display()
            );
        }
    }
}

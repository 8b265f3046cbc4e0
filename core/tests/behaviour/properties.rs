//! Seeded, so that a failure repeats.

use std::collections::BTreeMap;
use std::fs;

use assetmap::{Attributes, Options, Page};
use fastrand::Rng;
use scraper::{Html, Selector};
use serde_json::{Value, json};

use crate::support::exercise::exercise;
use crate::support::*;

const AWKWARD: [&str; 22] = [
    "\"",
    "'",
    "<",
    ">",
    "&",
    "&amp;",
    "&copy",
    " ",
    "=",
    "`",
    "é",
    "😀",
    "%20",
    "</script>",
    "<!--",
    "<script>",
    "-->",
    "a",
    "/",
    ".js",
    "~",
    "auto/",
];

fn awkward(rng: &mut Rng, extra: &[&str]) -> String {
    let pieces = [&AWKWARD[..], extra].concat();
    (0..rng.usize(..6)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}

#[test]
fn no_damage_to_a_real_manifest_causes_a_panic() {
    let mut rng = Rng::with_seed(1);
    let mut loaded = 0;
    for (case, expected) in corpus() {
        let original = fs::read(case.join(expected["manifest"].as_str().unwrap())).unwrap();
        for _ in 0..40 {
            let mut bytes = original.clone();
            let at = rng.usize(..bytes.len());
            match rng.u8(..4) {
                0 => bytes.truncate(at),
                1 => bytes[at] = rng.u8(..),
                2 => drop(bytes.drain(at..(at + rng.usize(..30)).min(original.len()))),
                _ => drop(bytes.splice(
                    at..at,
                    awkward(&mut rng, &["\\\\", "?", "#", "\\u0000"]).into_bytes(),
                )),
            }
            loaded += usize::from(exercise(&bytes, &Options::default()));
        }
    }
    assert!(
        (300..2700).contains(&loaded),
        "the damage should be fatal sometimes, not {loaded} survivals"
    );
}

fn any_value(rng: &mut Rng, depth: usize) -> Value {
    const KEYS: [&str; 26] = [
        "assets",
        "files",
        "entrypoints",
        "chunks",
        "status",
        "imports",
        "scopes",
        "latest",
        "digests",
        "paths",
        "version",
        "publicPath",
        "integrity",
        "js",
        "css",
        "file",
        "src",
        "name",
        "isEntry",
        "source",
        "priority",
        "text",
        "a.js",
        "runtime.js",
        "vendors~a.js",
        "/js/a.css",
    ];
    match rng.u8(..if depth == 0 { 5 } else { 9 }) {
        0 => json!(rng.bool()),
        1 => json!(rng.i8(..)),
        2 => json!(
            ["done", "a.js", "/b.css", "sha256-AAAA", "https://x.example/a.js", "//", ""]
                [rng.usize(..7)]
        ),
        3 | 4 => json!(
            awkward(rng, &["\\", "?", "#", "://", "https://", "\0", "."])
                + [".js", ".css", ""][rng.usize(..3)]
        ),
        5 => (0..rng.usize(..4)).map(|_| any_value(rng, depth - 1)).collect(),
        _ => (0..rng.usize(..6))
            .map(|_| {
                (
                    if rng.u8(..5) == 0 {
                        awkward(rng, &["\\"])
                    } else {
                        KEYS[rng.usize(..KEYS.len())].to_owned()
                    },
                    any_value(rng, depth - 1),
                )
            })
            .collect(),
    }
}

#[test]
fn no_document_makes_any_reader_panic() {
    let mut rng = Rng::with_seed(2);
    let formats: Vec<_> = assetmap::formats().collect();
    let mut loaded = 0;
    for _ in 0..6000 {
        let mut options = Options::default();
        options.format = rng.bool().then(|| formats[rng.usize(..formats.len())].to_owned());
        loaded += usize::from(exercise(any_value(&mut rng, 4).to_string().as_bytes(), &options));
    }
    assert!(loaded > 300, "only {loaded} documents reached the later steps");
}

#[test]
fn an_html_parser_gives_back_exactly_what_was_put_in() {
    let mut rng = Rng::with_seed(3);
    let every_element = Selector::parse("script, link, body *").unwrap();
    for _ in 0..500 {
        let [script, style] =
            ["js", "css"].map(|extension| format!("/x{}x.{extension}", awkward(&mut rng, &[])));
        let nonce = format!("n{}", awkward(&mut rng, &["\r", "\n"]));
        let given: BTreeMap<_, _> = (0..rng.usize(..4))
            .map(|index| {
                (
                    format!("data-{index}"),
                    awkward(&mut rng, &["\r\n", "\t", "\u{c}", "\\", "\u{85}"]),
                )
            })
            .collect();
        let attributes = given.iter().fold(Attributes::new(), |attributes, (name, value)| {
            attributes.with(name, value.as_str())
        });

        let mut page =
            Page::new(manifest(&json!({"entrypoints": {"a": [script, style]}}).to_string()).into())
                .with_nonce(&nonce);
        let html = Html::parse_document(
            &(page.style_tags(&["a"], &attributes).unwrap()
                + &page.script_tags(&["a"], &attributes).unwrap()),
        );
        let parsed: Vec<BTreeMap<_, _>> =
            html.select(&every_element).map(|element| element.value().attrs().collect()).collect();
        let with = |own: &[(&'static str, _)]| {
            given
                .iter()
                .map(|(name, value)| (name.as_str(), value.as_str()))
                .chain(own.to_vec())
                .chain([("nonce", nonce.as_str())])
                .collect()
        };
        assert_eq!(
            parsed,
            [
                with(&[("rel", "stylesheet"), ("href", style.as_str())]),
                with(&[("src", script.as_str())])
            ]
        );
    }
}

#[test]
fn inline_content_stays_inside_its_element() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..500 {
        let text = format!("x{}", awkward(&mut rng, &["</SCRIPT ", "<!--<script "]));
        let runtime = manifest(&json!({"manifest": {"js": "/m.js", "text": text}}).to_string())
            .runtime_tag(NONE)
            .unwrap();
        let import_map = manifest(&json!({"imports": {&text: "/a.js"}}).to_string())
            .import_map_tag(NONE)
            .unwrap();
        let html = Html::parse_document(&format!("{runtime}{import_map}<p>after</p>"));
        let contents: Vec<String> = html
            .select(&Selector::parse("script, p").unwrap())
            .map(|element| element.text().collect())
            .collect();
        assert_eq!(contents[0].replace("\\x3C", "<"), text);
        assert_eq!(
            serde_json::from_str::<Value>(&contents[1]).unwrap(),
            json!({"imports": {&text: "/a.js"}})
        );
        assert_eq!(contents[2..], ["after"]);
    }
}

use std::sync::Arc;

use assetmap::{Attributes, ErrorKind, Page, Reload};

use crate::support::*;

const ENTRIES: &str = r#"{"entrypoints": {"a": ["/rt.js", "/a.js", "/a.css"], "b": ["/rt.js", "/b.js", "/b.css"], "c": ["/rt.js", "/c.js"]}}"#;

fn page(json: &str) -> Page {
    Page::new(manifest(json).into())
}

/// The URL of each tag.
fn files(tags: assetmap::Result<String>) -> Vec<String> {
    tags.unwrap()
        .lines()
        .map(|tag| tag.split('"').find(|value| value.starts_with('/')).unwrap().to_owned())
        .collect()
}

#[test]
fn separate_calls_share_the_runtime() {
    let mut page = page(ENTRIES);
    assert_eq!(files(page.script_tags(&["a"], NONE)), ["/rt.js", "/a.js"]);
    assert_eq!(files(page.script_tags(&["b"], NONE)), ["/b.js"]);
    assert_eq!(page.script_tags(&["a"], NONE).unwrap(), "");
}

#[test]
fn every_document_gets_its_own_files() {
    let assets = Arc::new(manifest(ENTRIES));
    for _ in 0..2 {
        assert_eq!(files(Page::new(Arc::clone(&assets)).style_tags(&["a"], NONE)), ["/a.css"]);
        assert_eq!(files(assets.style_tags(&["a"], NONE)), ["/a.css"]);
    }
}

#[test]
fn partials_require_entries_for_the_layout() {
    let mut page = page(ENTRIES);
    page.require("b").unwrap();
    assert_eq!(page.require("nope").unwrap_err().kind(), ErrorKind::EntryNotFound);
    assert_eq!(files(page.style_tags(&[], NONE)), ["/b.css"]);
    assert_eq!(files(page.script_tags(&["a"], NONE)), ["/rt.js", "/a.js", "/b.js"]);
}

#[test]
fn a_failed_call_uses_up_no_file() {
    let mut page = page(ENTRIES);
    page.script_tags(&["a", "nope"], NONE).unwrap_err();
    page.script_tags(&["a"], &Attributes::new().with("a b", true)).unwrap_err();
    assert_eq!(files(page.script_tags(&["a"], NONE)), ["/rt.js", "/a.js"]);
}

#[test]
fn a_preloaded_module_still_gets_its_script_tag() {
    let mut page =
        page(r#"{"m.js": {"file": "m.js", "imports": ["n.js"]}, "n.js": {"file": "n.js"}}"#);
    assert_eq!(files(page.script_tags(&["m.js"], NONE)), ["/n.js", "/m.js"]);
    assert_eq!(
        page.script_tags(&["n.js"], NONE).unwrap(),
        r#"<script type="module" src="/n.js"></script>"#
    );
}

#[test]
fn a_page_keeps_the_version_that_it_began_with() {
    let site = Site::new();
    site.write("manifest.json", build(1));
    let resolver = site.open("manifest.json", Reload::Poll);
    let mut page = resolver.page().unwrap();
    site.write("manifest.json", build(2));
    assert_adopts(&resolver, 2);
    assert_eq!(page.url("a.js").unwrap(), "/a-1.js");
    assert_eq!(files(page.script_tags(&["a"], NONE)), ["/a-1.js"]);
}

#[test]
fn the_nonce_is_on_every_tag() {
    let mut page = page(r#"{"manifest": {"js": "/m.js", "text": "run()"}, "a": {"js": "/a.js", "css": "/a.css"}, "b": {"js": "/b.js"}}"#).with_nonce("n\"1");
    let tags = [
        page.import_map_tag(NONE),
        page.runtime_tag(NONE),
        page.style_tags(&["a"], NONE),
        page.script_tags(&["a"], NONE),
        page.prefetch_tags(&[], NONE),
    ];
    for tag in tags.map(Result::unwrap) {
        assert_eq!(
            (tag.lines().count(), tag.matches(r#" nonce="n&quot;1""#).count()),
            (1, 1),
            "{tag}"
        );
    }
}

#[test]
fn prefetch_covers_only_what_the_page_does_not_use() {
    let mut page = page(ENTRIES);
    page.style_tags(&["a"], NONE).unwrap();
    page.script_tags(&["a"], NONE).unwrap();
    page.require("c").unwrap();
    assert_eq!(
        page.prefetch_tags(&[], NONE).unwrap(),
        "<link rel=\"prefetch\" href=\"/b.css\" as=\"style\">\n<link rel=\"prefetch\" href=\"/b.js\" as=\"script\">"
    );
    assert_eq!(page.prefetch_tags(&["b"], NONE).unwrap(), "");
}

#[test]
fn adapters_can_claim_files() {
    let mut page = page(ENTRIES);
    assert_eq!([page.claim("/rt.js"), page.claim("/rt.js")], [true, false]);
    assert_eq!(files(page.script_tags(&["a"], NONE)), ["/a.js"]);
}

#[test]
fn the_link_header_puts_styles_first_within_its_budget() {
    let mut page = page(ENTRIES);
    assert_eq!(page.link_header(), "");
    page.script_tags(&["c"], NONE).unwrap();
    page.require("a").unwrap();
    let links = [
        "</a.css>; rel=preload; as=style",
        "</rt.js>; rel=preload; as=script",
        "</c.js>; rel=preload; as=script",
        "</a.js>; rel=preload; as=script",
    ];
    assert_eq!(page.link_header(), links.join(", "));
    let two = links[..2].join(", ");
    assert_eq!(page.link_header_within(two.len()), two);
    assert_eq!(page.link_header_within(two.len() - 1), links[0]);
    assert_eq!(
        files(page.style_tags(&[], NONE)),
        ["/a.css"],
        "asking for the header writes no tag"
    );
}

#[test]
fn the_link_header_fetches_as_the_tag_does() {
    let json =
        r#"{"entrypoints": {"a": {"js": ["/a.js"]}}, "integrity": {"/a.js": "sha384-AAAA"}}"#;
    let header = |attributes| {
        let mut page =
            Page::new(manifest_with(json, r#"{"asset_host": "https://cdn.example"}"#).into())
                .with_nonce("abc=");
        page.script_tags(&["a"], &attributes).unwrap();
        page.link_header()
    };
    assert_eq!(
        header(Attributes::new()),
        r#"<https://cdn.example/a.js>; rel=preload; as=script; crossorigin=anonymous; integrity="sha384-AAAA"; nonce="abc=""#
    );
    assert_says(
        header(Attributes::new().with("crossorigin", "use-credentials")),
        "crossorigin=use-credentials",
    );
    assert_says(header(Attributes::new().with("type", "module")), "rel=modulepreload");
}

#[test]
fn the_link_header_is_printable_ascii() {
    let mut page = page(r#"{"a.js": "/é >;%20\".js"}"#).with_nonce("x\r\nSet-Cookie: a");
    page.require("a.js").unwrap();
    assert_eq!(page.link_header(), "</%C3%A9%20%3E;%20%22.js>; rel=preload; as=script");
}

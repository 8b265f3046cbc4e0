//! What Vite and its plugins write beyond chunks and imports.

use assetmap::{Attributes, Page, Reload, Resolver};

use crate::support::*;

const APP: &str = r#"{"a.js": {"file": "assets/a-1.js", "isEntry": true, "imports": ["_s.js"], "css": ["assets/a-1.css"]},
    "b.js": {"file": "assets/b-1.js", "isEntry": true}, "_s.js": {"file": "assets/s-1.js"}}"#;
const MAP: &str = r#"{"imports": {"/base/assets/s-id.js": "/base/assets/s-1.js"}}"#;

#[test]
fn the_chunk_import_map_comes_once_and_first_under_the_applications_prefix() {
    for name in [".vite/manifest.json", "manifest.json"] {
        let site = Site::new();
        site.write(name, APP);
        site.write("importmap.json", MAP);
        let resolver =
            site.builder("", Reload::Poll).base_url("https://cdn.example/").build().unwrap();
        let map = r#"<script type="importmap">{"imports":{"https://cdn.example/assets/s-id.js":"https://cdn.example/assets/s-1.js"}}</script>"#;
        let mut page = resolver.page().unwrap();
        let deferred = Attributes::new().with("defer", true);
        assert_eq!(page.script_tags(&["a"], &deferred).unwrap().lines().next(), Some(map));
        assert!(!page.script_tags(&["b"], NONE).unwrap().contains("importmap"));
        assert!(resolver.script_tags(&["a"], NONE).unwrap().starts_with(map));
        let json = page.manifest().chunk_import_map().unwrap();
        assert_eq!(format!(r#"<script type="importmap">{json}</script>"#), map);
        assert_says(page.link_header(), "a-1.js>; rel=preload; as=script; crossorigin=anonymous");

        let mut page = resolver.page().unwrap();
        assert_says(page.import_map_tag(NONE).unwrap(), "s-id.js");
        assert!(!page.script_tags(&["a"], NONE).unwrap().contains("importmap"));
    }
}

#[test]
fn an_import_map_of_another_build_is_waited_for_and_one_of_another_purpose_ignored() {
    let site = Site::new();
    site.write(".vite/manifest.json", APP);
    site.write("importmap.json", r#"{"imports": {"react": "https://cdn.example/react.js"}}"#);
    let resolver = site.builder("", Reload::Poll).poll_interval_ms(0).build().unwrap();
    assert_eq!((resolver.status().sources.len(), resolver.status().warnings.len()), (1, 0));
    site.write("importmap.json", MAP.replace("s-1", "s-2"));
    assert!(!resolver.script_tags(&["a"], NONE).unwrap().contains("s-2"));
    site.write(".vite/manifest.json", APP.replace("s-1", "s-2"));
    assert_says(resolver.script_tags(&["a"], NONE).unwrap(), r#"s-id.js":"/assets/s-2.js"#);
}

#[test]
fn stylesheets_on_another_origin_are_fetched_with_cors() {
    let assets = manifest_with(APP, r#"{"asset_host": "https://cdn.example"}"#);
    let mut page = Page::new(assets.into());
    assert!(page.style_tags(&["a"], NONE).unwrap().ends_with(r#".css" crossorigin="anonymous">"#));
    assert!(page.link_header().ends_with("as=style; crossorigin=anonymous"));
    assert!(!manifest(APP).style_tags(&["a"], NONE).unwrap().contains("crossorigin"));
}

#[test]
fn a_page_with_a_nonce_tells_vite_once() {
    let meta = r#"<meta property="csp-nonce" nonce="n&quot;">"#;
    let mut page = Page::new(manifest(APP).into()).with_nonce("n\"");
    assert!(page.script_tags(&["a"], NONE).unwrap().starts_with(meta));
    assert!(!page.script_tags(&["b"], NONE).unwrap().contains("<meta"));
    assert!(!Page::new(manifest(APP).into()).script_tags(&["a"], NONE).unwrap().contains("<meta"));
}

#[test]
fn a_stylesheets_key_gives_the_stylesheet_and_not_its_stub() {
    let assets = manifest(
        r#"{"pdf.css":{"file":"pdf-1.js","isEntry":true,"css":["base-1.css","pdf-2.css"]}}"#,
    );
    assert_eq!(assets.url("pdf.css").unwrap(), "/pdf-2.css");
    for name in ["pdf", "pdf.css"] {
        assert_eq!(urls(assets.entry(name).unwrap().in_order()), ["/base-1.css", "/pdf-2.css"]);
    }
}

#[test]
fn legacy_twins_are_never_modules_preloads_or_prefetches() {
    let resolver = Resolver::open(corpus_folder().join("vite-legacy/dist")).unwrap();
    let mut page = resolver.page().unwrap();
    assert!(!page.prefetch_tags(&[], NONE).unwrap().contains("legacy"));
    let twin = resolver.script_tags(&["src/app-legacy.js"], NONE).unwrap();
    assert!(twin.starts_with(r#"<script src="/assets/app-legacy-"#) && twin.lines().count() == 1);

    let own = r#"{"a.js": {"file": "a-1.js", "name": "a"}, "a-legacy.js": {"file": "a-legacy-1.js", "name": "a-legacy"}}"#;
    assert!(manifest(own).asset("a-legacy.js").unwrap().is_module());
}

#[test]
fn a_dev_server_may_serve_under_a_base() {
    let resolver = Resolver::builder().dev_server("http://localhost:5173/static/").build().unwrap();
    assert_eq!(
        urls(resolver.entry("/@fs/srv/lib/a.ts").unwrap().scripts()),
        [
            "http://localhost:5173/static/@vite/client",
            "http://localhost:5173/static/@fs/srv/lib/a.ts"
        ]
    );
}

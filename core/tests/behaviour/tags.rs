use assetmap::{Attributes, ErrorKind};

use crate::support::*;

const ENCORE: &str = r#"{"entrypoints": {"a": {"js": ["/a.js"], "css": ["/a.css"]}}, "integrity": {"/a.js": "sha384-AAAA"}}"#;
const VITE: &str = r#"{"m.js": {"file": "m-1.js", "imports": ["n.js"]}, "n.js": {"file": "n-1.js", "integrity": "sha256-BBBB"}}"#;

#[test]
fn a_digest_brings_crossorigin_unless_the_caller_decides() {
    let assets = manifest_with(ENCORE, r#"{"asset_host": "https://cdn.example"}"#);
    let tag = |attributes| {
        assets
            .script_tags(&["a"], &attributes)
            .unwrap()
            .replace(r#"<script src="https://cdn.example/a.js""#, "")
    };
    assert_eq!(
        tag(Attributes::new()),
        r#" integrity="sha384-AAAA" crossorigin="anonymous"></script>"#
    );
    assert_eq!(
        tag(Attributes::new().with("crossorigin", "use-credentials")),
        r#" integrity="sha384-AAAA" crossorigin="use-credentials"></script>"#
    );
    assert_eq!(
        tag(Attributes::new().with("CrossOrigin", false)),
        r#" integrity="sha384-AAAA"></script>"#
    );
    assert_eq!(tag(Attributes::new().with("integrity", false)), "></script>");
}

#[test]
fn the_integrity_option_only_affects_tags() {
    let assets = manifest_with(ENCORE, r#"{"integrity": false}"#);
    assert_eq!(assets.script_tags(&["a"], NONE).unwrap(), r#"<script src="/a.js"></script>"#);
    assert_says(
        assets.script_tags(&["a"], &Attributes::new().with("integrity", true)).unwrap(),
        "sha384-AAAA",
    );
    assert_eq!(assets.entry("a").unwrap().scripts()[0].integrity(), Some("sha384-AAAA"));
}

#[test]
fn booleans_and_keywords_become_attributes() {
    let mut attributes = Attributes::new()
        .with("media", "screen")
        .with("disabled", true)
        .with("id", false)
        .with("title", None::<&str>)
        .with("media", "print");
    attributes.set_keyword("data_turbo_track", "reload");
    attributes.set_keyword("class_", "x");
    attributes.set_keyword("data-a_b", "y");
    assert_eq!(
        manifest(ENCORE).style_tags(&["a"], &attributes).unwrap(),
        r#"<link rel="stylesheet" href="/a.css" media="print" disabled data-turbo-track="reload" class="x" data-a_b="y">"#
    );
}

#[test]
fn modules_get_their_type_and_preloads_with_the_bundlers_urls() {
    let attributes = Attributes::new().with("async", true).with("nonce", "n");
    assert_eq!(
        manifest(VITE).script_tags(&["m.js"], &attributes).unwrap(),
        r#"<link rel="modulepreload" href="/n-1.js" integrity="sha256-BBBB" crossorigin="anonymous" nonce="n">
<script type="module" src="/m-1.js" async nonce="n"></script>"#
    );
    assert_says(
        manifest(r#"{"a.mjs": "/a.1.mjs"}"#).script_tags(&["a"], NONE).unwrap(),
        r#"type="module""#,
    );
}

#[test]
fn several_entries_give_each_file_once() {
    let assets =
        manifest(r#"{"entrypoints": {"a": ["/rt.js", "/a.js"], "b": ["/rt.js", "/b.js"]}}"#);
    let expected =
        ["rt", "a", "b"].map(|name| format!(r#"<script src="/{name}.js"></script>"#)).join("\n");
    assert_eq!(assets.script_tags(&["a", "b", "a"], NONE).unwrap(), expected);
    assert!(
        !manifest(VITE).script_tags(&["m.js", "n.js"], NONE).unwrap().contains("modulepreload")
    );
}

#[test]
fn tag_calls_take_asset_names_and_full_urls() {
    let assets = manifest(
        r#"{"runtime.js": "/rt.js", "a.js": "/a.1.js", "a.css": "/a.1.css", "logo.svg": "/l.svg"}"#,
    );
    let names = ["a.js?x=1&y", "a.css"];
    assert_eq!(
        assets.script_tags(&names, NONE).unwrap(),
        r#"<script src="/a.1.js?x=1&amp;y"></script>"#
    );
    assert_eq!(
        assets.style_tags(&names, NONE).unwrap(),
        r#"<link rel="stylesheet" href="/a.1.css">"#
    );
    assert_says(
        assets.style_tags(&["https://fonts.example/css2?family=A"], NONE).unwrap(),
        "family=A",
    );
    assert_says(
        assets.script_tags(&["logo.svg"], NONE).unwrap_err(),
        "neither a script nor a stylesheet",
    );
    assert_eq!(assets.script_tags(&["nope"], NONE).unwrap_err().kind(), ErrorKind::EntryNotFound);
}

#[test]
fn unusable_attributes_are_refused() {
    for (name, value) in [
        ("", "x"),
        ("a b", "x"),
        ("a\"", "x"),
        ("a>", "x"),
        ("a=b", "x"),
        ("SRC", "/evil.js"),
        ("href", "/x"),
        ("title", "a\0b"),
    ] {
        let error =
            manifest(ENCORE).script_tags(&["a"], &Attributes::new().with(name, value)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidOption, "{name}");
    }
}

#[test]
fn the_import_map_keeps_scopes_and_digests_and_cannot_close_its_tag() {
    let json = r#"{"imports": {"</script>": "a.js", "lib/": "/lib/"}, "scopes": {"/old/": {"a": "a0.js"}}, "integrity": {"a.js": "sha256-AAAA"}}"#;
    assert_eq!(
        manifest_with(json, r#"{"base_url": "/js/"}"#).import_map_tag(NONE).unwrap(),
        r#"<script type="importmap">{"imports":{"\u003c/script>":"/js/a.js","lib/":"/lib/"},"integrity":{"/js/a.js":"sha256-AAAA"},"scopes":{"/old/":{"a":"/js/a0.js"}}}</script>"#
    );
    let flat = manifest(r#"{"a.js": "/a.1.js", "a.css": "/a.1.css"}"#);
    assert_eq!(
        flat.import_map_tag(NONE).unwrap(),
        r#"<script type="importmap">{"imports":{"a.js":"/a.1.js"}}</script>"#
    );
}

#[test]
fn the_inline_runtime_cannot_close_its_tag() {
    let assets =
        manifest(r#"{"manifest": {"js": "/m.js", "text": "if (a<b) x('</ScRiPt><!--')"}}"#);
    assert_eq!(
        assets.runtime_tag(NONE).unwrap(),
        r"<script>if (a<b) x('\x3C/ScRiPt>\x3C!--')</script>"
    );
    assert_eq!(manifest(ENCORE).runtime_tag(NONE).unwrap(), "");
}

#[test]
fn inline_code_keeps_its_meaning() {
    for (code, written) in [
        (r"/(?<!--)x/", r"/(?<!-\x2D)x/"),
        (r"/\</script>/", r"/\</s\x63ript>/"),
        (r"'\\</script>'", r"'\\\x3C/script>'"),
        (r"n</script/.exec(s).index", r"n</s\x63ript/.exec(s).index"),
    ] {
        let json = serde_json::json!({"manifest": {"js": "/m.js", "text": code}}).to_string();
        assert_eq!(
            manifest(&json).runtime_tag(NONE).unwrap(),
            format!("<script>{written}</script>")
        );
    }
}

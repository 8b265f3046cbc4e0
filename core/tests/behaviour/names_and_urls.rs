use assetmap::{ErrorKind, Options};

use crate::support::*;

#[test]
fn every_spelling_of_a_name_resolves() {
    let assets = manifest(r#"{"css/a.css": "a.1.css"}"#);
    for name in
        ["css/a.css", "/css/a.css", "./css/a.css", "css//a.css", "css\\a.css", "\\css\\a.css"]
    {
        assert_eq!(assets.url(name).unwrap(), "/a.1.css", "{name}");
    }
}

#[test]
fn backslashes_in_keys_and_values_become_slashes() {
    let assets = manifest(r#"{"css\\a.css": {"file": "assets\\a-1.css", "isEntry": true}}"#);
    assert_eq!(assets.url("css/a.css").unwrap(), "/assets/a-1.css");
    assert_eq!(urls(assets.entry("css/a.css").unwrap().styles()), ["/assets/a-1.css"]);
}

#[test]
fn the_exact_key_wins_and_collisions_are_reported() {
    let assets = manifest(r#"{"js\\a.js": "/0.js", "/js/a.js": "/1.js", "js/a.js": "/2.js"}"#);
    assert_eq!(
        ["js\\a.js", "/js/a.js", "js/a.js", "./js/a.js"].map(|name| assets.url(name).unwrap()),
        ["/0.js", "/1.js", "/2.js", "/1.js"]
    );
    assert_says(&assets.warnings()[0], "spellings of one name");
}

#[test]
fn the_last_of_a_repeated_key_counts() {
    let assets = manifest(r#"{"a.js": "/1.js", "a.js": "/2.js"}"#);
    assert_eq!(assets.url("a.js").unwrap(), "/2.js");
    assert_eq!(assets.names(), ["a.js"]);
}

#[test]
fn a_query_or_fragment_is_carried_over() {
    let assets =
        manifest(r#"{"/a.svg": "/a.svg?id=1", "f.eot": "f-1.eot", "f.woff?v=3": "f-2.woff"}"#);
    for (name, url) in [
        ("a.svg#cart", "/a.svg?id=1#cart"),
        ("a.svg?x=2#cart", "/a.svg?id=1&x=2#cart"),
        ("a.svg#what?", "/a.svg?id=1#what?"),
        ("f.eot?#iefix", "/f-1.eot?#iefix"),
        ("f.woff?v=3", "/f-2.woff"),
        ("f.woff?v=3#x", "/f-2.woff#x"),
    ] {
        assert_eq!(assets.url(name).unwrap(), url);
    }
    let phoenix = manifest(r#"{"version": 1, "latest": {"i.svg": "i-1.svg"}, "digests": {}}"#);
    assert_eq!(phoenix.url("/i.svg?vsn=d#cart").unwrap(), "/i-1.svg?vsn=d#cart");
}

#[test]
fn full_urls_pass_through_but_code_does_not() {
    let assets = manifest_with("{}", r#"{"asset_host": "https://cdn.example"}"#);
    for url in ["https://x.example/a.js", "//x.example/a.js", "data:image/gif;base64,R0lG"] {
        assert_eq!(assets.url(url).unwrap(), url);
    }
    for name in
        ["javascript://%0Aalert(1)", "file:///etc/passwd", "https://x.example/\r\nx", "", "/"]
    {
        assert_eq!(assets.get(name), None, "{name}");
    }
}

#[test]
fn prefixes_apply_in_the_documented_order() {
    let revision = r#"{"publicPath": "/public", "assets": {"a.js": "./a%20b.js", "b.js": "/b.js", "c.js": "//c.example/c.js"}}"#;
    let all = |options| {
        ["a.js", "b.js", "c.js"]
            .map(|name| manifest_with(revision, options).url(name).unwrap().into_owned())
    };
    assert_eq!(all("{}"), ["/public/a%20b.js", "/b.js", "//c.example/c.js"]);
    assert_eq!(all(r#"{"base_url": "/base"}"#), ["/base/a%20b.js", "/b.js", "//c.example/c.js"]);
    assert_eq!(
        all(r#"{"asset_host": "https://h.example/x/"}"#),
        ["https://h.example/x/public/a%20b.js", "https://h.example/x/b.js", "//c.example/c.js"]
    );
    assert_eq!(
        all(r#"{"base_url": "//b.example", "asset_host": "/app"}"#),
        ["//b.example/a%20b.js", "/app/b.js", "//c.example/c.js"]
    );
}

#[test]
fn formats_have_conventional_prefixes() {
    for (json, format, url) in [
        (r#"{"assets": {"a.js": "a-1.js"}, "files": {}}"#, "sprockets", "/assets/a-1.js"),
        (r#"{"paths": {"a.js": "a.1.js"}, "version": "1.1"}"#, "django", "/static/a.1.js"),
        (
            r#"{"a.js": "a-1.js", "b.js": {"digested_path": "b-1.js", "integrity": null}}"#,
            "propshaft",
            "/assets/a-1.js",
        ),
        (r#"{"a.js": "a-0123456789.js"}"#, "gulp-rev", "/a-0123456789.js"),
        (r#"{"/a.js": "/a.js?id=1"}"#, "mix", "/a.js?id=1"),
    ] {
        let assets = manifest(json);
        assert_eq!((assets.format(), &*assets.url("a.js").unwrap()), (format, url));
    }
}

#[test]
fn digests_are_found_in_every_place_and_checked() {
    let phoenix = manifest(
        r#"{"version": 1, "latest": {"a.js": "a-1.js"}, "digests": {"a-1.js": {"sha512": "AAAA=="}}}"#,
    );
    assert_eq!(phoenix.integrity("a.js#x"), Some("sha512-AAAA=="));
    let propshaft = manifest(
        r#"{"a.js": {"digested_path": "a-1.js", "integrity": null, "app": true}, "b.js": {"digested_path": "b-1.js", "integrity": "md5-\"x"}}"#,
    );
    assert_eq!(["a.js", "b.js", "nope.js"].map(|name| propshaft.integrity(name)), [None; 3]);
    assert_says(&propshaft.warnings()[0], "not a SHA-2 digest");
}

#[test]
fn repairs_need_evidence_and_leave_a_warning() {
    for (json, url, is_repaired) in [
        (r#"{"a.js": "auto/a.1.js", "b.css": "auto/b.1.css"}"#, "/a.1.js", true),
        (r#"{"a.js": "autoa.1.js"}"#, "/a.1.js", true),
        (r#"{"a.js": "auto/a.1.js", "b.css": "b.1.css"}"#, "/auto/a.1.js", false),
        (r#"{"a.js": "automotive/a.1.js"}"#, "/automotive/a.1.js", false),
        (
            r#"{"a.js": "/p/https://c.example/a.js", "b.js": "/p/b.js"}"#,
            "https://c.example/a.js",
            true,
        ),
        (
            r#"{"a.js": "/proxy/https://c.example/a.js", "b.js": "/p/b.js"}"#,
            "/proxy/https://c.example/a.js",
            false,
        ),
        (r#"{"publicPath": "auto", "assets": {"a.js": "a.1.js"}}"#, "/a.1.js", true),
    ] {
        let assets = manifest(json);
        assert_eq!(
            (&*assets.url("a.js").unwrap(), !assets.warnings().is_empty()),
            (url, is_repaired),
            "{json}"
        );
    }
    assert_eq!(
        manifest(r#"{"auto/a.js": "auto/a.1.js"}"#).url("auto/a.js").unwrap(),
        "/auto/a.1.js"
    );

    let cra = manifest(
        r#"{"files": {"main.js": "/shop/js/main.1.js"}, "entrypoints": ["js/2.1.js", "js/main.1.js"]}"#,
    );
    assert_eq!(
        urls(cra.entry("main").unwrap().scripts()),
        ["/shop/js/2.1.js", "/shop/js/main.1.js"]
    );
    assert_eq!(cra.warnings(), [""; 0], "that is how Create React App writes them");
    let other =
        manifest(r#"{"main.js": "/shop/main.1.js", "entrypoints": {"main": ["main.1.js"]}}"#);
    assert_says(&other.warnings()[0], "/shop/");
}

#[test]
fn chunks_may_be_named_like_the_sections_of_other_formats() {
    for name in ["assets", "files", "imports", "latest", "paths", "entrypoints", "icons"] {
        let assets = manifest(&format!(
            r#"{{"{name}": {{"js": "/x.1.js"}}, "version": {{"js": "/v.js"}}}}"#
        ));
        assert_eq!(assets.url(&format!("{name}.js")).unwrap(), "/x.1.js");
    }
}

#[test]
fn a_file_name_with_an_unencoded_hash_sign_costs_a_warning() {
    let assets = manifest(r#"{"c#.png": "c#.1.png", "f#.png": "f%23.1.png"}"#);
    assert_eq!(assets.url("f#.png").unwrap(), "/f%23.1.png");
    assert_eq!(assets.url("c#.png").unwrap_err().kind(), ErrorKind::AssetNotFound);
    assert_eq!(assets.warnings().len(), 1);
    assert!(assets.warnings()[0].contains("c#.png"));
}

#[test]
fn a_miss_suggests_near_names() {
    let assets = manifest(
        r#"{"/js/app.js": "/1.js", "/images/logo.svg": "/2.svg", "/css/print.css": "/3.css"}"#,
    );
    let error = assets.url("js/ap.js").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::AssetNotFound);
    assert_eq!(error.to_string(), r#"no asset is named "js/ap.js". Did you mean "/js/app.js"?"#);
    assert_eq!(assets.url("logo.svg").unwrap_err().suggestions(), ["/images/logo.svg"]);
    assert_eq!(assets.entry("ap").unwrap_err().suggestions(), ["app"]);
    assert_eq!(assets.entry("js/app.js").unwrap_err().suggestions(), ["/js/app"]);
    assert!(assets.entry("/js/app").is_ok());
    assert!(assets.url("nothing/like/it.txt").unwrap_err().suggestions().is_empty());
}

#[test]
fn bad_options_are_named() {
    for (json, cause) in [
        (r#"{"base_ulr": "/"}"#, r#"unknown option "base_ulr". Use one of base_url, "#),
        (r#"{"nope": null}"#, "unknown option"),
        (r#"{"poll_interval_ms": -1}"#, "option poll_interval_ms"),
        (r#"{"reload": "sometimes"}"#, "option reload"),
        (r#"{"entries": {"a": "a.js"}}"#, "option entries"),
        (r#"{"format": "grunt"}"#, "option format"),
        (r#"{"base_url": "/a?b"}"#, "option base_url"),
        (r#"{"asset_host": "cdn.example"}"#, "option asset_host"),
        (r#"{"dev_server": "localhost:5173"}"#, "option dev_server"),
        ("[1]", "JSON object"),
    ] {
        let error = Options::from_json(json)
            .and_then(|options| assetmap::Manifest::from_slice_with(b"{}", &options))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidOption);
        assert_says(error, cause);
    }
    assert_eq!(
        Options::from_json(r#"{"reload": null, "entries": []}"#).unwrap(),
        Options::default()
    );
}

#[test]
fn a_script_around_the_json_is_looked_through() {
    for wrapper in [
        "window.assets = {};",
        "/* Generated. */\n// Do not edit.\nmodule.exports={}\n",
        "export default {};\n",
        "// Generated.\n{}",
    ] {
        assert_eq!(manifest(&wrapper.replace("{}", &build(1))).url("a.js").unwrap(), "/a-1.js");
    }
}

#[test]
fn bundle_trackers_disk_paths_are_never_urls() {
    let without_status = r#"{"chunks": {"a": ["a.1.js"]}, "assets": {"a.1.js": {"name": "a.1.js", "path": "/srv/app/a.1.js"}}}"#;
    assert_eq!(manifest(without_status).url("a.1.js").unwrap(), "/a.1.js");
}

#[test]
fn a_finished_url_does_not_get_its_query_twice() {
    let encore = manifest(r#"{"build/app.js": "/build/app.js?v=1"}"#);
    assert_eq!(encore.url("/build/app.js?v=1#a").unwrap(), "/build/app.js?v=1#a");
    assert_eq!(encore.url("/build/app.js?v=12").unwrap(), "/build/app.js?v=1&v=12");
}

#[test]
fn a_name_can_be_asked_for_to_the_letter() {
    let flat = manifest(r#"{"a.js": "1.js", "/a.js": "2.js", "x\\b.js": "3.js", "/c.js": "4.js"}"#);
    assert!(flat.names().iter().all(|name| flat.has_name(name)));
    assert!(!["./a.js", "x/b.js", "c.js", "/c.js?v", ""].iter().any(|name| flat.has_name(name)));
}

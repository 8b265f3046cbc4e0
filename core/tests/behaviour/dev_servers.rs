use std::fs;

use assetmap::{ErrorKind, Reload, Resolver};

use crate::support::*;

crate::in_both_modes!(mix_hot_file_comes_and_goes, vite_hot_file_needs_no_manifest);

const MIX: &str = r#"{"/a.css": "/a.css?id=1", "/js/a.js": "/js/a.js?id=1", "/js/manifest.js": "/js/manifest.js?id=1"}"#;
const VITE: &str = r#"{"src/a.js": {"file": "a-1.js", "name": "a", "isEntry": true, "css": ["a-1.css"], "integrity": "sha256-AAAA"}}"#;

fn mix_hot_file_comes_and_goes(mode: Reload) {
    let site = Site::new();
    site.write("mix-manifest.json", MIX);
    let resolver = site.open("mix-manifest.json", mode);
    site.write("hot", "http://localhost:9001/\n");
    eventually("the hot file is followed", || {
        resolver.url("a.css").unwrap() == "//localhost:9001/a.css"
    });
    assert_eq!(resolver.url("unknown.png?x").unwrap(), "//localhost:9001/unknown.png?x");
    assert_eq!(
        urls(resolver.entry("js/a").unwrap().scripts()),
        ["//localhost:9001/js/manifest.js", "//localhost:9001/js/a.js"]
    );
    assert_says(resolver.status().warnings.concat(), "Delete that file");
    fs::remove_file(site.path("hot")).unwrap();
    eventually("the build is served again", || resolver.url("a.css").unwrap() == "/a.css?id=1");
    assert!(resolver.get("unknown.png").unwrap().is_none());
}

fn vite_hot_file_needs_no_manifest(mode: Reload) {
    let site = Site::new();
    site.write("public/hot", "http://[::1]:5173");
    let resolver = site.open("public/build/manifest.json", mode);
    assert_eq!(
        urls(resolver.entry("src/a.js").unwrap().scripts()),
        ["http://[::1]:5173/@vite/client", "http://[::1]:5173/src/a.js"]
    );
    assert_eq!(resolver.status().last_error, None);
    fs::remove_file(site.path("public/hot")).unwrap();
    eventually("the dead server is dropped", || {
        resolver.url("src/a.js").is_err_and(|error| error.kind() == ErrorKind::ManifestNotFound)
    });
    site.write("public/build/manifest.json", VITE);
    assert_eq!(resolver.url("src/a.js").unwrap(), "/a-1.js");
}

#[test]
fn mix_follows_laravels_rule_for_the_files_content() {
    let site = Site::new();
    let path = site.write("mix-manifest.json", MIX);
    for (content, url) in [
        ("https://dev.test:8443", "//dev.test:8443/a.css"),
        ("", "//localhost:8080/a.css"),
        ("hot reloading", "//localhost:8080/a.css"),
    ] {
        site.write("hot", content);
        assert_eq!(
            Resolver::builder()
                .source(&path)
                .asset_host("https://cdn.example")
                .build()
                .unwrap()
                .url("a.css")
                .unwrap(),
            url
        );
    }
    assert_eq!(
        Resolver::builder().source(&path).hot(false).build().unwrap().url("a.css").unwrap(),
        "/a.css?id=1"
    );
}

#[test]
fn other_formats_and_folders_named_hot_are_left_alone() {
    let site = Site::new();
    site.write("hot", "http://localhost:5173");
    assert_eq!(
        Resolver::open(site.write("build/manifest.json", build(1))).unwrap().url("a.js").unwrap(),
        "/a-1.js"
    );
    site.write("mix/hot/pepper.png", "");
    assert_eq!(
        Resolver::open(site.write("mix/mix-manifest.json", MIX)).unwrap().url("a.css").unwrap(),
        "/a.css?id=1"
    );
}

#[test]
fn vites_client_and_preamble_come_once_per_page() {
    let mut page =
        Resolver::builder().dev_server("http://localhost:5173/").build().unwrap().page().unwrap();
    assert_says(
        page.react_refresh_tag(NONE).unwrap(),
        r#"<script type="module">import refresh from "http://localhost:5173/@react-refresh";"#,
    );
    assert_eq!(page.react_refresh_tag(NONE).unwrap(), "");
    let module =
        |path| format!(r#"<script type="module" src="http://localhost:5173/{path}"></script>"#);
    assert_eq!(
        page.script_tags(&["src/a.tsx"], NONE).unwrap(),
        [module("@vite/client"), module("src/a.tsx")].join("\n")
    );
    assert_eq!(page.script_tags(&["src/b.js", "src/a.scss"], NONE).unwrap(), module("src/b.js"));
    assert_eq!(
        page.style_tags(&["src/a.scss"], NONE).unwrap(),
        r#"<link rel="stylesheet" href="http://localhost:5173/src/a.scss">"#
    );
    assert_eq!(page.script_tags(&["app"], NONE).unwrap_err().kind(), ErrorKind::EntryNotFound);
}

#[test]
fn a_manifest_gives_the_dev_server_its_entry_names_and_paths() {
    let site = Site::new();
    let open = |json| {
        Resolver::builder()
            .source(site.write("manifest.json", json))
            .dev_server("http://localhost:3000")
            .build()
            .unwrap()
    };
    let vite = open(VITE);
    let entry = vite.entry("a").unwrap();
    assert_eq!(
        urls(entry.scripts()),
        ["http://localhost:3000/@vite/client", "http://localhost:3000/src/a.js"]
    );
    assert_eq!((entry.styles().len(), entry.scripts()[1].integrity()), (0, None));

    let webpack =
        open(r#"{"a.js": "/packs/a.js", "entrypoints": {"a": ["/packs/rt.js", "/packs/a.js"]}}"#);
    assert_eq!(
        urls(webpack.entry("a").unwrap().scripts()),
        ["http://localhost:3000/packs/rt.js", "http://localhost:3000/packs/a.js"]
    );
    assert_eq!(webpack.page().unwrap().react_refresh_tag(NONE).unwrap(), "");
}

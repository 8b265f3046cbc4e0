use std::time::{Duration, SystemTime};

use assetmap::{ErrorKind, Resolver};

use crate::support::*;

fn sprockets(number: usize, built: &str) -> String {
    format!(
        r#"{{"assets": {{"a.js": "a-{number}.js"}}, "files": {{"a-{number}.js": {{"mtime": "{built}"}}}}}}"#
    )
}

#[test]
fn vite_is_found_in_both_of_its_places() {
    for name in ["dist/.vite/manifest.json", "dist/manifest.json"] {
        let site = Site::new();
        site.write(name, r#"{"a.js": {"file": "assets/a-1.js"}}"#);
        assert_eq!(
            Resolver::open(site.path("dist")).unwrap().url("a.js").unwrap(),
            "/assets/a-1.js"
        );
    }
}

#[test]
fn a_failed_search_lists_what_it_tried() {
    let site = Site::new();
    let error = Resolver::open(site.path("")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ManifestNotFound);
    assert_says(error, "mix-manifest.json, .vite/manifest.json");
    assert_says(Resolver::open(site.path("gone.json")).unwrap_err(), "gone.json");
}

#[test]
fn a_web_app_manifest_does_not_hide_the_real_one() {
    let site = Site::new();
    site.write("manifest.json", r#"{"short_name": "Shop"}"#);
    site.write("asset-manifest.json", build(1));
    assert_eq!(Resolver::open(site.path("")).unwrap().url("a.js").unwrap(), "/a-1.js");
}

#[test]
fn the_newest_sprockets_build_wins_by_its_recorded_time() {
    let site = Site::new();
    let today = site.write(
        &format!(".sprockets-manifest-{}.json", "0".repeat(32)),
        sprockets(2, "2026-03-02T01:00:00-05:00"),
    );
    let yesterday = site.write(
        &format!(".sprockets-manifest-{}.json", "f".repeat(32)),
        sprockets(1, "2026-03-02T09:00:00+09:00"),
    );
    set_modified(&today, SystemTime::now() - Duration::from_secs(3600));
    let resolver = Resolver::open(site.path("")).unwrap();
    assert_eq!(resolver.url("a.js").unwrap(), "/assets/a-2.js");
    assert_says(&resolver.status().warnings[0], "2 Sprockets manifests");
    assert_eq!(Resolver::open(yesterday).unwrap().url("a.js").unwrap(), "/assets/a-1.js");
}

#[test]
fn encores_files_are_read_together() {
    let site = Site::new();
    site.write("manifest.json", r#"{"build/a.js": "/build/a.1.js"}"#);
    site.write("entrypoints.json", r#"{"entrypoints": {"a": {"js": ["/build/a.1.js"]}}, "integrity": {"/build/a.1.js": "sha384-AAAA"}}"#);
    for names in [
        &[""][..],
        &["manifest.json"],
        &["entrypoints.json"],
        &["entrypoints.json", "manifest.json"],
    ] {
        let resolver =
            Resolver::builder().sources(names.iter().map(|name| site.path(name))).build().unwrap();
        assert_eq!(resolver.integrity("build/a.js").unwrap().unwrap(), "sha384-AAAA");
        assert!(!resolver.entry("a").unwrap().is_inferred());
        assert_eq!(resolver.status().warnings, [""; 0]);
    }
}

#[test]
fn cra_2_needs_the_index_of_the_same_build() {
    let site = Site::new();
    let path = site.write("asset-manifest.json", r#"{"main.js": "/static/js/main.1.js", "runtime~main.js": "/static/js/runtime~main.1.js", "static/js/2.1.js": "/static/js/2.1.js"}"#);
    assert_says(Resolver::open(&path).unwrap().entry("main").unwrap_err(), "entries option");
    site.write(
        "index.html",
        "<script src=/static/js/2.0.js></script><script src=/static/js/main.0.js></script>",
    );
    assert_says(Resolver::open(&path).unwrap().entry("main").unwrap_err(), "entries option");
    site.write(
        "index.html",
        "<script defer src='/static/js/2.1.js'></script><script src=/static/js/main.1.js></script>",
    );
    assert_eq!(
        urls(Resolver::open(&path).unwrap().entry("main").unwrap().scripts()),
        ["/static/js/runtime~main.1.js", "/static/js/2.1.js", "/static/js/main.1.js"]
    );
}

#[test]
fn propshafts_file_name_hints_at_its_prefix() {
    let site = Site::new();
    let path = site.write(
        ".manifest.json",
        r#"{"a.js": "a-0a1b2c3d.js", "manifest.js": "manifest-0a1b2c3d.js"}"#,
    );
    assert_eq!(
        urls(Resolver::open(path).unwrap().entry("a").unwrap().scripts()),
        ["/assets/a-0a1b2c3d.js"]
    );
}

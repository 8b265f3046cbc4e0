use std::sync::Arc;
use std::time::SystemTime;

use assetmap::{ErrorKind, Manifest, Reload, Resolver};

use crate::support::*;

#[test]
fn off_reloads_only_on_request() {
    let site = Site::new();
    site.write("manifest.json", build(1));
    let resolver = site.builder("manifest.json", Reload::Off).poll_interval_ms(0).build().unwrap();
    site.write("manifest.json", build(2));
    assert_eq!(resolver.url("a.js").unwrap(), "/a-1.js");
    resolver.reload().unwrap();
    assert_eq!(resolver.url("a.js").unwrap(), "/a-2.js");
    site.write("manifest.json", "{");
    assert_eq!(resolver.reload().unwrap_err().kind(), ErrorKind::InvalidManifest);
    assert_keeps(&resolver, 2, "cut short");
}

#[test]
fn the_interval_decides_when_a_call_checks() {
    let site = Site::new();
    site.write("manifest.json", build(0));
    let [eager, patient] = [0, u64::MAX].map(|interval| {
        site.builder("manifest.json", Reload::Poll).poll_interval_ms(interval).build().unwrap()
    });
    // Many of these writes share a size and a timestamp tick with the one before.
    for number in (0..10).cycle().take(300) {
        site.write("manifest.json", build(number));
        assert_eq!(eager.url("a.js").unwrap(), format!("/a-{number}.js"));
    }
    assert_eq!(patient.url("a.js").unwrap(), "/a-0.js");
}

#[test]
fn the_same_bytes_are_no_new_generation() {
    let site = Site::new();
    site.write("manifest.json", build(1));
    let resolver = site.open("manifest.json", Reload::Poll);
    for content in [build(1), String::new(), build(1)] {
        assert_eq!(content.is_empty(), {
            site.write("manifest.json", &content);
            resolver.reload().is_err()
        });
    }
    assert_eq!(resolver.generation(), 1);
}

#[test]
fn lazy_defers_the_failure_and_never_caches_it() {
    for mode in [Reload::Poll, Reload::Watch, Reload::Off] {
        let site = Site::new();
        let resolver = site
            .builder("dist/manifest.json", mode)
            .poll_interval_ms(60_000)
            .lazy(true)
            .build()
            .unwrap();
        assert_eq!(resolver.url("a.js").unwrap_err().kind(), ErrorKind::ManifestNotFound);
        let status = resolver.status();
        assert_eq!((status.generation, status.format, status.loaded_at), (0, None, None));
        site.write("dist/manifest.json", build(1));
        assert_eq!(resolver.url("a.js").unwrap(), "/a-1.js");
    }
}

#[test]
fn update_takes_bytes_from_the_host() {
    let resolver = Resolver::builder().build().unwrap();
    assert_eq!(resolver.get("a.js").unwrap_err().kind(), ErrorKind::ManifestNotFound);
    resolver.update(br#"{"publicPath": "/", "assets": {"a.js": "a-1.js"}}"#).unwrap();
    assert_eq!(resolver.update(b"<h1>503</h1>").unwrap_err().kind(), ErrorKind::InvalidManifest);
    assert_keeps(&resolver, 1, "HTML");
    resolver.update(build(2).as_bytes()).unwrap();
    assert_adopts(&resolver, 2);
}

#[test]
fn an_update_lasts_until_a_source_changes() {
    let site = Site::new();
    site.write("manifest.json", build(1));
    let resolver = site.open("manifest.json", Reload::Poll);
    resolver.update(build(2).as_bytes()).unwrap();
    resolver.reload().unwrap();
    assert_eq!(resolver.url("a.js").unwrap(), "/a-2.js");
    site.write("manifest.json", build(3));
    assert_adopts(&resolver, 3);
}

#[test]
fn the_status_describes_what_is_served() {
    let site = Site::new();
    let path = site.write("mix-manifest.json", build(1));
    let before = SystemTime::now();
    let status = Resolver::open(site.path("")).unwrap().status();
    assert_eq!(
        (status.generation, status.format, status.sources, status.last_error),
        (1, Some("mix"), vec![path], None)
    );
    assert!(status.loaded_at.unwrap() >= before);
}

#[test]
fn old_versions_live_only_as_long_as_their_users() {
    let resolver = Resolver::builder().build().unwrap();
    resolver.update(build(1).as_bytes()).unwrap();
    let old = Arc::downgrade(&Arc::<Manifest>::from(resolver.manifest().unwrap()));
    let url = resolver.url("a.js").unwrap();
    resolver.update(build(2).as_bytes()).unwrap();
    assert_eq!((url.as_str(), old.strong_count()), ("/a-1.js", 1));
    drop(url);
    assert_eq!(old.strong_count(), 0);
}

#[test]
fn stated_entries_of_several_compilers_are_layered() {
    let site = Site::new();
    let first = site.write("1.json", r#"{"entrypoints": {"a": ["/a-1.js"], "b": ["/b.js"]}}"#);
    let second = site.write("2.json", r#"{"entrypoints": {"a": ["/a-2.js"]}}"#);
    let resolver = Resolver::builder().sources([first, second]).build().unwrap();
    assert_eq!(
        ["a", "b"].map(|name| resolver.entry(name).unwrap().scripts()[0].url().to_owned()),
        ["/a-2.js", "/b.js"]
    );
    assert_says(&resolver.status().warnings[0], r#"conflict over the entry "a""#);
}

#[test]
fn verify_root_may_be_the_web_root_or_the_build_folder() {
    let site = Site::new();
    site.write("public/build/js/a.js", "");
    site.write("manifest.json", r#"{"a.js": "js/a.js"}"#);
    for root in ["public", "public/build"] {
        let builder = site.builder("manifest.json", Reload::Off).verify_root(site.path(root));
        builder.clone().base_url("/build/").asset_host("https://cdn.example/x").build().unwrap();
        builder.base_url("https://cdn.example/build/").build().unwrap();
    }
    site.write("manifest.json", r#"{"a.js": "/../manifest.json"}"#);
    assert_says(
        site.builder("manifest.json", Reload::Off)
            .verify_root(site.path("public"))
            .build()
            .unwrap_err(),
        "incomplete",
    );
}

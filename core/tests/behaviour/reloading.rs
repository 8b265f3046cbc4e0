//! What builds and deploys do to a real file system.

use std::fs::{self, File};
use std::io::Write;
use std::path::MAIN_SEPARATOR;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use assetmap::{ErrorKind, Reload, Resolver};

use crate::support::*;

crate::in_both_modes!(
    truncated_then_written_in_pieces,
    renamed_over,
    same_size_with_the_old_mtime,
    written_twice_in_a_row,
    file_deleted_and_recreated,
    folder_deleted_and_recreated,
    #[cfg(unix)]
    release_symlink_swapped,
    #[cfg(unix)]
    kubernetes_data_symlink_swapped,
    sprockets_manifest_under_a_new_name,
    bundle_tracker_compiles_fails_and_finishes,
    yaml_cut_at_a_line_end,
    encore_halves_written_apart,
    a_leftover_manifest_does_not_replace_a_deleted_one,
    a_stale_sprockets_manifest_does_not_replace_a_deleted_one,
    #[cfg(unix)]
    rolled_back_to_another_format,
    an_error_body_is_no_manifest,
    manifest_written_before_its_bundles,
    layers_reload_by_themselves,
    a_failure_is_logged_once,
    pages_never_mix_versions,
);

fn started(name: &str, mode: Reload) -> (Site, Resolver) {
    let site = Site::new();
    site.write(name, build(1));
    let resolver = site.open(name, mode);
    (site, resolver)
}

fn truncated_then_written_in_pieces(mode: Reload) {
    let (site, resolver) = started("manifest.json", mode);
    let mut file = File::create(site.path("manifest.json")).unwrap();
    assert_keeps(&resolver, 1, "empty");
    for piece in build(2).as_bytes().chunks(4) {
        assert_eq!(resolver.url("a.js").unwrap(), "/a-1.js");
        file.write_all(piece).unwrap();
        if !piece.ends_with(b"}") {
            assert_keeps(&resolver, 1, "cut short");
        }
    }
    assert_adopts(&resolver, 2);
    assert_eq!(resolver.generation(), 2);
}

fn renamed_over(mode: Reload) {
    let (site, resolver) = started("manifest.json", mode);
    for number in 2..5 {
        site.replace("manifest.json", build(number));
        assert_adopts(&resolver, number);
    }
}

fn same_size_with_the_old_mtime(mode: Reload) {
    let (site, resolver) = started("manifest.json", mode);
    let modified = fs::metadata(site.path("manifest.json")).unwrap().modified().unwrap();
    for number in 2..10 {
        set_modified(&site.write("manifest.json", build(number)), modified);
        assert_adopts(&resolver, number);
    }
}

fn written_twice_in_a_row(mode: Reload) {
    let (site, resolver) = started("manifest.json", mode);
    site.write("manifest.json", r#"{"a.js": "/a.js"}"#);
    resolver.url("a.js").unwrap();
    site.write("manifest.json", build(2));
    assert_adopts(&resolver, 2);
}

fn file_deleted_and_recreated(mode: Reload) {
    let (site, resolver) = started("manifest.json", mode);
    fs::remove_file(site.path("manifest.json")).unwrap();
    assert_keeps(&resolver, 1, "no manifest was found");
    site.write("manifest.json", build(2));
    assert_adopts(&resolver, 2);
}

fn folder_deleted_and_recreated(mode: Reload) {
    let site = Site::new();
    let vite = |number| format!(r#"{{"a.js": {{"file": "a-{number}.js"}}}}"#);
    site.write("public/build/.vite/manifest.json", vite(1));
    let resolver = site.open("public/build", mode);
    for number in 2..5 {
        fs::remove_dir_all(site.path("public")).unwrap();
        assert_keeps(&resolver, number - 1, "no manifest was found");
        site.write("public/build/.vite/manifest.json", vite(number));
        assert_adopts(&resolver, number);
    }
}

#[cfg(unix)]
fn release_symlink_swapped(mode: Reload) {
    let site = Site::new();
    site.write("r1/public/manifest.json", build(1));
    site.write("r2/public/manifest.json", build(2));
    site.link("current", "r1");
    let resolver = site.open("current/public/manifest.json", mode);
    site.link("current", "r2");
    assert_adopts(&resolver, 2);
    site.link("current", "missing");
    assert_keeps(&resolver, 2, "no manifest was found");
    site.link("current", "r1");
    fs::remove_dir_all(site.path("r2")).unwrap();
    assert_adopts(&resolver, 1);
    site.write("r1/public/manifest.json", build(3));
    assert_adopts(&resolver, 3);
}

#[cfg(unix)]
fn kubernetes_data_symlink_swapped(mode: Reload) {
    let site = Site::new();
    site.write("..1/manifest.json", build(1));
    site.link("..data", "..1");
    site.link("manifest.json", "..data/manifest.json");
    let resolver = site.open("manifest.json", mode);
    for number in 2..4 {
        site.write(&format!("..{number}/manifest.json"), build(number));
        site.link("..data", &format!("..{number}"));
        fs::remove_dir_all(site.path(&format!("..{}", number - 1))).unwrap();
        assert_adopts(&resolver, number);
    }
}

fn sprockets_manifest_under_a_new_name(mode: Reload) {
    let site = Site::new();
    let name = |id: &str| format!("assets/.sprockets-manifest-{}.json", id.repeat(32));
    let sprockets = |day| {
        format!(
            r#"{{"assets": {{"a.js": "a-{day}.js"}}, "files": {{"a-{day}.js": {{"mtime": "2026-01-0{day}T00:00:00Z"}}}}}}"#
        )
    };
    site.write(&name("f"), sprockets(1));
    let resolver = site.builder("assets", mode).base_url("/").build().unwrap();
    site.write(&name("0"), sprockets(2));
    assert_adopts(&resolver, 2);
    site.write(&name("0"), "{");
    assert_keeps(&resolver, 2, "cut short");
    site.write(&name("7"), sprockets(3));
    fs::remove_file(site.path(&name("0"))).unwrap();
    assert_adopts(&resolver, 3);
}

fn bundle_tracker_compiles_fails_and_finishes(mode: Reload) {
    let site = Site::new();
    let stats = |status, number| {
        format!(
            r#"{{"status": "{status}", "chunks": {{}}, "assets": {{"a.js": {{"publicPath": "/a-{number}.js"}}}}}}"#
        )
    };
    site.write("webpack-stats.json", stats("done", 1));
    let resolver = site.open("webpack-stats.json", mode);
    for (status, cause) in [("compile", "still be compiling"), ("error", "build failed")] {
        site.write("webpack-stats.json", stats(status, 2));
        assert_keeps(&resolver, 1, cause);
        assert_eq!(resolver.reload().unwrap_err().kind(), ErrorKind::BuildNotReady);
    }
    site.write("webpack-stats.json", stats("done", 2));
    assert_adopts(&resolver, 2);
}

/// Lets several checks pass.
fn pause(resolver: &Resolver) {
    for _ in 0..5 {
        thread::sleep(Duration::from_millis(10));
        resolver.poll();
    }
}

fn yaml_cut_at_a_line_end(mode: Reload) {
    let site = Site::new();
    site.write("manifest.yml", "b.js: /b-1.js\na.js: /a-1.js\n");
    let resolver = site.open("manifest.yml", mode);
    site.write("manifest.yml", "b.js: /b-2.js\n");
    pause(&resolver);
    site.write("manifest.yml", "b.js: /b-2.js\na.js: /a-2.js\n");
    assert_adopts(&resolver, 2);
    assert_eq!(resolver.generation(), 2);
}

fn encore_halves_written_apart(mode: Reload) {
    let site = Site::new();
    let entrypoints =
        |number| format!(r#"{{"entrypoints": {{"a": {{"js": ["/a-{number}.js"]}}}}}}"#);
    site.write("manifest.json", build(1));
    site.write("entrypoints.json", entrypoints(1));
    let resolver = site.open("", mode);
    site.write("entrypoints.json", entrypoints(2));
    pause(&resolver);
    assert_eq!(urls(resolver.entry("a").unwrap().scripts()), ["/a-1.js"]);
    site.write("manifest.json", build(2));
    assert_adopts(&resolver, 2);
    fs::remove_file(site.path("entrypoints.json")).unwrap();
    assert_keeps(&resolver, 2, "entrypoints.json: no manifest was found");
    assert_eq!(resolver.generation(), 2);
}

fn a_leftover_manifest_does_not_replace_a_deleted_one(mode: Reload) {
    let site = Site::new();
    site.write("manifest.json", build(0));
    site.write("mix-manifest.json", build(1));
    let resolver = site.open("", mode);
    fs::remove_file(site.path("mix-manifest.json")).unwrap();
    assert_keeps(&resolver, 1, "mix-manifest.json: no manifest was found");
    site.write("mix-manifest.json", build(2));
    assert_adopts(&resolver, 2);
}

fn a_stale_sprockets_manifest_does_not_replace_a_deleted_one(mode: Reload) {
    let site = Site::new();
    let paths = [1, 2].map(|day| {
        let files = format!(r#"{{"a-{day}.js": {{"mtime": "2026-01-0{day}T00:00:00Z"}}}}"#);
        let text = format!(r#"{{"assets": {}, "files": {files}}}"#, build(day));
        site.write(&format!(".sprockets-manifest-{day}.json"), text)
    });
    let resolver = site.open("", mode);
    fs::remove_file(&paths[1]).unwrap();
    assert_keeps(&resolver, 2, "manifest-2.json: no manifest was found");
    resolver.reload().unwrap();
    assert_adopts(&resolver, 1);
}

#[cfg(unix)]
fn rolled_back_to_another_format(mode: Reload) {
    let site = Site::new();
    let old = site.write("r1/mix-manifest.json", build(1));
    set_modified(&old, std::time::UNIX_EPOCH);
    site.write("r2/.vite/manifest.json", r#"{"a.js": {"file": "a-2.js"}}"#);
    site.write("r3/manifest.json", build(3));
    site.write("r3/entrypoints.json", r#"{"entrypoints": {"a": {"js": ["/a-3.js"]}}}"#);
    site.write("r4/manifest.json", build(4));
    // Deploy tools link the files that a release has in common with the one before.
    site.write("r5/mix-manifest.json", build(5));
    fs::hard_link(site.path("r4/manifest.json"), site.path("r5/manifest.json")).unwrap();
    site.link("current", "r2");
    let resolver = site.open("current", mode);
    for number in [1, 3, 4, 5, 4] {
        site.link("current", &format!("r{number}"));
        assert_adopts(&resolver, number);
    }
}

fn an_error_body_is_no_manifest(mode: Reload) {
    let (site, resolver) = started("manifest.json", mode);
    let body = r#"{"status":404,"error":"Not Found","path":"/assets/manifest.json"}"#;
    assert_says(resolver.update(body.as_bytes()).unwrap_err(), "not an asset manifest");
    resolver.update(build(1).as_bytes()).unwrap();
    site.write("manifest.json", body);
    assert_keeps(&resolver, 1, "not an asset manifest");
    assert_eq!(resolver.status().warnings, [""; 0]);
    resolver.update(br#"{"other.js": "/other.js"}"#).unwrap();
    assert_says(&resolver.status().warnings[0], "shares no name");
}

/// As on a file server whose clock is off: the file seems to have been quiet already.
#[test]
fn the_quiet_period_starts_when_a_change_is_first_seen() {
    let site = Site::new();
    site.write("manifest.yml", "b.js: /b-1.js\na.js: /a-1.js\n");
    let resolver = site.open("manifest.yml", Reload::Poll);
    site.write("manifest.yml", "b.js: /b-2.js\n");
    thread::sleep(Duration::from_millis(600));
    assert_eq!(resolver.url("a.js").unwrap(), "/a-1.js");
}

#[cfg(unix)]
#[test]
fn a_confined_resolver_touches_nothing_outside() {
    let site = Site::new();
    let secret = site.write("private/manifest.json", build(9));
    site.write("site/r1/manifest.json", build(1));
    site.write("hot", "http://localhost:5173");
    site.link("site/current", "r1");
    let confined = |name| site.builder(name, Reload::Poll).confine_to([site.path("site")]);
    for name in ["private", "private/absent.json", "site/../private", "site/absent/../../hot"] {
        assert_says(confined(name).build().unwrap_err(), "outside the folders");
    }
    assert_says(confined("site").build().unwrap_err(), "no manifest was found");
    site.write("a-1.js", "");
    assert_says(confined("site/r1").verify_root(site.path("")).build().unwrap_err(), "lacks");

    let resolver = confined("site/current").build().unwrap();
    site.link("site/r1/manifest.json", secret.to_str().unwrap());
    assert_keeps(&resolver, 1, "outside the folders");
}

fn manifest_written_before_its_bundles(mode: Reload) {
    let site = Site::new();
    site.write("manifest.json", build(1));
    let open = || site.builder("manifest.json", mode).verify_root(site.path("public")).build();
    assert_eq!(open().unwrap_err().kind(), ErrorKind::BuildNotReady);
    site.write("public/a-1.js", "");
    let resolver = open().unwrap();
    site.write("manifest.json", r#"{"a.js": "/a-2.js", "b.css": "/deep/b%202.css?id=1", "c.js": "https://cdn.example/c.js"}"#);
    site.write("public/a-2.js", "");
    assert_keeps(&resolver, 1, r#"lacks "/deep/b%202.css?id=1""#);
    site.write("public/deep/b 2.css", "");
    assert_adopts(&resolver, 2);
}

fn layers_reload_by_themselves(mode: Reload) {
    let site = Site::new();
    site.write(
        "shop/mix.json",
        r#"{"/s.js": "/s.js?id=1", "/a.js": "/shop.js", "/s.css": "/s.css"}"#,
    );
    site.write("admin/mix.json", build(1));
    let resolver =
        site.builder("shop/mix.json", mode).source(site.path("admin/mix.json")).build().unwrap();
    assert_says(&resolver.status().warnings[0], r#"conflict over the asset "a.js""#);
    site.write("shop/mix.json", "");
    site.write("admin/mix.json", build(2));
    eventually("the sound layer is adopted", || resolver.url("a.js").unwrap() == "/a-2.js");
    assert_keeps(&resolver, 2, &format!("shop{MAIN_SEPARATOR}mix.json"));
    assert_eq!(resolver.url("s.js").unwrap(), "/s.js?id=1");
    site.write("shop/mix.json", r#"{"/s.js": "/s.js?id=2", "/a.css": "/a.css"}"#);
    assert_adopts(&resolver, 2);
    assert_eq!(resolver.url("s.js").unwrap(), "/s.js?id=2");
    assert_eq!(resolver.status().warnings, [""; 0]);
    let entry = resolver.entry("a").unwrap();
    assert_eq!([urls(entry.scripts()), urls(entry.styles())], [["/a-2.js"], ["/a.css"]]);
}

fn a_failure_is_logged_once(mode: Reload) {
    let (site, resolver) = started("manifest.json", mode);
    let replace = |content: &str| site.replace("manifest.json", content);
    for half in ["{", r#"{"a.js""#] {
        replace(half);
        assert_keeps(&resolver, 1, &format!("column {}", half.len()));
    }
    for number in 2..4 {
        replace(&format!(r#"{{"a.js": "/a-{number}.js", "b.js": null}}"#));
        assert_adopts(&resolver, number);
    }
    let log = resolver.take_log();
    assert_eq!(log.iter().map(|record| record.is_error).collect::<Vec<_>>(), [true, false]);
    assert_says(&log[0].message, "keeping the last good manifest");
    assert!(!resolver.has_log());
}

fn pages_never_mix_versions(mode: Reload) {
    const REWRITES: usize = 1000;
    let site = Site::new();
    let version = |n| {
        format!(
            r#"{{"a.js": "/a-{n}.js", "logo.svg": "/logo-{n}.svg", "entrypoints": {{"a": ["/rt-{n}.js", "/a-{n}.js", "/a-{n}.css"]}}}}"#
        )
    };
    let path = site.write("manifest.json", version(0));
    let resolver = site.builder("manifest.json", mode).poll_interval_ms(0).build().unwrap();
    let is_done = AtomicBool::new(false);
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                let mut newest = 0;
                while !is_done.load(Ordering::Relaxed) {
                    let mut page = resolver.page().unwrap();
                    let html = page.style_tags(&["a"], NONE).unwrap()
                        + &page.url("logo.svg").unwrap()
                        + &page.script_tags(&["a"], NONE).unwrap();
                    let versions: Vec<usize> = html
                        .split('-')
                        .skip(1)
                        .map(|rest| rest.split('.').next().unwrap().parse().unwrap())
                        .collect();
                    assert_eq!(versions, [versions[0]; 4], "{html}");
                    assert!(versions[0] >= newest, "went back from {newest}: {html}");
                    newest = versions[0];
                    thread::yield_now();
                }
            });
        }
        for number in 1..=REWRITES {
            let mut file = File::create(&path).unwrap();
            for piece in version(number).as_bytes().chunks(16) {
                file.write_all(piece).unwrap();
            }
            thread::sleep(Duration::from_micros(500));
        }
        is_done.store(true, Ordering::Relaxed);
    });
    assert_adopts(&resolver, REWRITES);
    assert!(resolver.generation() > 5, "the readers saw too few versions to prove anything");
}

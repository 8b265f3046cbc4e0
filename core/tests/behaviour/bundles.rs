//! Entries from the files beside a manifest. `tests/bundlers` has the real bundlers' output.

use std::fs::File;
use std::io::{Seek, SeekFrom, Write};
use std::thread;
use std::time::Duration;

use assetmap::{ErrorKind, Origin, Reload, Resolver};

use crate::support::*;

crate::in_both_modes!(
    a_build_whose_bundles_are_late_is_held_back,
    bundles_that_come_after_the_first_use_are_picked_up,
    bundles_rewritten_under_one_name_are_followed,
);

const RUNTIME: &str = "(()=>{var i={9:0};r.O.j=e=>0===i[e];var g=self.chunks=self.chunks||[];\
                       g.push=t.bind(null,g.push.bind(g))})();";

fn chunk(id: usize) -> String {
    format!("(self.chunks=self.chunks||[]).push([[{id}],{{1:()=>{{}}}}]);")
}

fn entry(waits: &str) -> String {
    format!(
        "(self.chunks=self.chunks||[]).push([[1],{{1:()=>{{}}}},r=>{{r.O(0,[{waits}],()=>r(1)),r.O()}}]);"
    )
}

/// Names alone would give `a` the lazy `vendor`, and neither `boot` nor `base`.
fn write_manifest(site: &Site, number: usize) {
    let names = ["boot", "base", "vendor", "a"];
    site.write(
        "manifest.json",
        object(names.iter().map(|name| format!(r#""{name}.js": "/{name}-{number}.js""#))),
    );
}

fn write_bundles(site: &Site, number: usize, names: &[&str]) {
    for (name, text) in
        [("boot", RUNTIME.into()), ("base", chunk(2)), ("vendor", chunk(3)), ("a", entry("2"))]
    {
        if names.is_empty() || names.contains(&name) {
            site.write(&format!("{name}-{number}.js"), text);
        }
    }
}

fn built(number: usize) -> Site {
    let site = Site::new();
    write_manifest(&site, number);
    write_bundles(&site, number, &[]);
    site
}

fn exact(number: usize) -> String {
    format!("/boot-{number}.js /base-{number}.js /a-{number}.js")
}

fn scripts(resolver: &Resolver) -> String {
    urls(resolver.entry("a").unwrap().scripts()).join(" ")
}

fn fresh(site: &Site) -> Resolver {
    Resolver::open(site.path("manifest.json")).unwrap()
}

#[test]
fn the_bundles_beat_a_page_which_beats_names() {
    let site = built(1);
    site.write("index.html", "<script src=/base-1.js></script><script src=/a-1.js></script><script src=/vendor-1.js></script>");
    let origin_and_scripts = || (fresh(&site).entry("a").unwrap().origin(), scripts(&fresh(&site)));
    assert_eq!(origin_and_scripts(), (Origin::Bundles, exact(1)));
    assert_eq!(fresh(&site).manifest().unwrap().entry_names(), ["a"]);
    for name in ["boot", "base", "vendor", "a"] {
        site.write(&format!("{name}-1.js"), "not what any bundler writes");
    }
    assert_eq!(origin_and_scripts(), (Origin::Page, "/base-1.js /a-1.js".into()));
    site.write(
        "index.html",
        "<script src=/base-0badc0de.js></script><script src=/a-0.js></script>",
    );
    assert_eq!(origin_and_scripts(), (Origin::Names, "/vendor-1.js /a-1.js".into()));
}

#[test]
fn a_page_of_another_build_is_no_evidence_even_if_the_entry_is_unchanged() {
    let site = Site::new();
    site.write(
        "manifest.json",
        r#"{"vendor.js": "/vendor.22222222.js", "a.js": "/a.11111111.js"}"#,
    );
    site.write(
        "index.html",
        "<script src=/vendor.11111111.js></script><script src=/a.11111111.js></script>",
    );
    assert_eq!(scripts(&fresh(&site)), "/vendor.22222222.js /a.11111111.js");
}

#[test]
fn a_guess_is_warned_of_once_and_only_when_it_is_used() {
    let resolver = Resolver::builder().build().unwrap();
    for number in 1..3 {
        let json =
            format!(r#"{{"manifest.js": "r.js", "base.js": "b.js", "a.js": "a{number}.js"}}"#);
        resolver.update(json.as_bytes()).unwrap();
        resolver.url("a.js").unwrap();
        assert_eq!(resolver.status().warnings, [""; 0]);
        assert_eq!(scripts(&resolver), format!("/r.js /a{number}.js"));
        resolver.entry("base").unwrap();
        let [warning] = &resolver.status().warnings[..] else { panic!("not one warning") };
        assert_says(warning, r#"no rule places "base.js""#);
    }
    assert_eq!(resolver.take_log().len(), 1);
}

fn a_build_whose_bundles_are_late_is_held_back(mode: Reload) {
    let site = built(1);
    let resolver = site.open("manifest.json", mode);
    assert_eq!(scripts(&resolver), exact(1));
    write_manifest(&site, 2);
    for arriving in ["vendor", "a", "boot"] {
        for _ in 0..10 {
            thread::sleep(Duration::from_millis(25));
            assert_eq!(scripts(&resolver), exact(1));
        }
        write_bundles(&site, 2, &[arriving]);
    }
    write_bundles(&site, 2, &["base"]);
    eventually("the build is adopted", || scripts(&resolver) == exact(2));

    // With none ever coming, it answers as a fresh one does.
    write_manifest(&site, 3);
    eventually("the wait is over", || scripts(&resolver) == scripts(&fresh(&site)));
}

fn bundles_that_come_after_the_first_use_are_picked_up(mode: Reload) {
    let site = Site::new();
    write_manifest(&site, 1);
    let resolver = site.open("manifest.json", mode);
    assert_eq!(resolver.entry("a").unwrap().origin(), Origin::Names);
    write_bundles(&site, 1, &[]);
    eventually("they are read", || {
        resolver.entry("a").is_ok_and(|entry| entry.origin() == Origin::Bundles)
    });
    assert_eq!((scripts(&resolver), resolver.status().warnings), (exact(1), vec![]));
}

fn bundles_rewritten_under_one_name_are_followed(mode: Reload) {
    let site = built(1);
    let resolver = site.open("manifest.json", mode);
    // Before its first use, the same manifest is written again.
    write_manifest(&site, 1);
    resolver.reload().unwrap();
    assert_eq!((scripts(&resolver), resolver.generation()), (exact(1), 1));
    site.write("a-1.js", entry("3,2"));
    eventually("the new list is used", || {
        scripts(&resolver) == "/boot-1.js /vendor-1.js /base-1.js /a-1.js"
    });
}

#[test]
fn a_part_of_a_build_gives_no_guess() {
    for present in [["boot", "a"], ["base", "a"], ["boot", "base"]] {
        let site = Site::new();
        write_manifest(&site, 1);
        write_bundles(&site, 1, &present);
        assert_eq!(fresh(&site).entry("a").unwrap_err().kind(), ErrorKind::BuildNotReady);
        assert!(fresh(&site).manifest().unwrap().refused_entry_names().contains(&"a".into()));
    }
    let site = built(1);
    site.write("a-1.js", &entry("2")[..55]);
    assert_eq!(fresh(&site).entry("a").unwrap_err().kind(), ErrorKind::BuildNotReady);
    site.write("a-1.js", entry("7"));
    assert_says(fresh(&site).entry("a").unwrap_err(), r#"the chunk "7", which the manifest lacks"#);
}

#[cfg(unix)]
#[test]
fn a_version_reads_its_own_release_after_the_symlink_has_moved() {
    let (site, old, new) = (Site::new(), built(1), built(2));
    site.link("current", old.path("").to_str().unwrap());
    let resolver = site.open("current", Reload::Off);
    site.link("current", new.path("").to_str().unwrap());
    assert_eq!(scripts(&resolver), exact(1));
}

#[test]
fn bundles_are_found_under_any_prefix_and_under_verify_root() {
    let site = built(1);
    let resolver =
        site.builder("", Reload::Poll).asset_host("https://cdn.example/x").build().unwrap();
    assert_eq!(resolver.entry("a").unwrap().origin(), Origin::Bundles);
    let elsewhere = Site::new();
    write_manifest(&elsewhere, 1);
    let builder = elsewhere.builder("", Reload::Poll).verify_root(site.path(""));
    assert_eq!(scripts(&builder.build().unwrap()), exact(1));
}

#[cfg(unix)]
#[test]
fn no_url_or_symlink_leads_out_of_the_builds_folder() {
    let site = built(1);
    site.write(
        "dist/manifest.json",
        r#"{"a.js": "../a-1.js", "boot.js": "/%2e%2e/boot-1.js", "base.js": "/link.js"}"#,
    );
    site.link("dist/link.js", "../base-1.js");
    let resolver = Resolver::open(site.path("dist")).unwrap();
    assert_eq!(resolver.entry("a").unwrap().origin(), Origin::Names);
}

#[test]
fn only_the_ends_of_a_large_script_are_read() {
    let site = built(1);
    let text = entry("2");
    let (head, tail) = text.split_at(text.find("}},r=>").unwrap());
    let map =
        format!("\n//# sourceMappingURL=data:application/json;base64,{}\n", "QUJD".repeat(300_000));
    let mut file = File::create(site.path("a-1.js")).unwrap();
    file.write_all(head.as_bytes()).unwrap();
    // Windows fills the gap.
    file.seek(SeekFrom::Start(if cfg!(windows) { 1 << 26 } else { 1 << 36 })).unwrap();
    file.write_all([tail, &map].concat().as_bytes()).unwrap();
    assert_eq!(scripts(&fresh(&site)), exact(1));
}

#[test]
fn a_stylesheet_that_cannot_be_tied_to_its_chunk_is_warned_of() {
    let site = Site::new();
    site.write("r.js", RUNTIME.replace("{9:0}", "{9:0,5:0}"));
    site.write("a.js", entry("5"));
    site.write(
        "manifest.json",
        r#"{"runtime.js": "/r.js", "a.js": "/a.js", "looks.css": "/l.css"}"#,
    );
    assert_eq!(urls(fresh(&site).entry("a").unwrap().styles()), ["/l.css"]);
    site.write(
        "manifest.json",
        r#"{"runtime.js": "/r.js", "a.js": "/a.js", "looks.css": "/l.css", "print.css": "/p.css"}"#,
    );
    let resolver = fresh(&site);
    assert_eq!(scripts(&resolver), "/r.js /a.js");
    assert_says(&resolver.status().warnings[0], r#"no rule places "looks.css", "print.css""#);
}

#[test]
fn names_alone_know_polyfills_and_hashed_keys() {
    let assets =
        manifest(r#"{"vendor":{"js":"v.js"},"polyfills":{"js":"p.js"},"main":{"js":"m.js"}}"#);
    assert_eq!(urls(assets.entry("main").unwrap().scripts()), ["/p.js", "/v.js", "/m.js"]);
    let assets = manifest(r#"{"app.57995b36.js":"/app.57995b36.js","app.css":"/a.css"}"#);
    for name in ["app", "app.57995b36"] {
        assert_eq!(urls(assets.entry(name).unwrap().in_order()), ["/a.css", "/app.57995b36.js"]);
    }
}

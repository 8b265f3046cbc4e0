//! What frameworks need besides URLs and tags: prefixes, a version, files, hints and a stub.

use std::sync::Arc;

use assetmap::{Attributes, ErrorKind, Manifest, Page, Reload, Resolver, UrlCache};

use crate::support::{NONE, Site, assert_says, build, manifest, manifest_with, urls};

const VITE: &str = r#"{"a.js": {"file": "a-1.js", "isEntry": true, "imports": ["_s.js"], "css": ["a-1.css"]},
    "_s.js": {"file": "s-1.js"}, "f.woff2": {"file": "f-1.woff2"}, "i.png": {"file": "i-1.png"}, "v.mp4": {"file": "v-1.mp4"}}"#;

#[test]
fn each_build_has_its_own_prefix() {
    let site = Site::new();
    site.write("static/shop/.vite/manifest.json", r#"{"s.js": {"file": "s-1.js"}}"#);
    site.write("static/my admin/manifest.json", r#"{"a.js": "a-1.js"}"#);
    site.write(
        "static/mix/mix-manifest.json",
        r#"{"/m.js": "/m.js?id=1", "/n.js": "/files/mix/n.js"}"#,
    );
    site.write("elsewhere/manifest.json", r#"{"e.js": "e-1.js"}"#);
    #[cfg(unix)]
    site.link("alias", "static");
    let mix = if cfg!(unix) { "alias/mix" } else { r"STATIC\mix" };
    let sources = ["static/shop", "elsewhere/../static/my admin/manifest.json", mix, "elsewhere"];
    let builder = Resolver::builder()
        .sources(sources.map(|source| site.path(source)))
        .static_folder(site.path("static"), "/files")
        .static_folder(site.path("static/shop"), "https://cdn.example/");
    let all = |builder: assetmap::Builder| {
        let resolver = builder.build().unwrap();
        ["s.js", "a.js", "m.js", "n.js", "e.js"].map(|name| resolver.url(name).unwrap().to_string())
    };
    assert_eq!(
        all(builder.clone()),
        [
            "https://cdn.example/s-1.js",
            "/files/my%20admin/a-1.js",
            "/files/mix/m.js?id=1",
            "/files/mix/n.js",
            "/e-1.js"
        ]
    );
    assert_eq!(all(builder.clone().asset_host("/files/mix"))[2], "/files/mix/m.js?id=1");
    let named = builder.base_url("/b/").source_at(site.path("elsewhere"), Some("/own"));
    assert_eq!(
        all(named),
        ["/b/s-1.js", "/b/a-1.js", "/m.js?id=1", "/files/mix/n.js", "/own/e-1.js"]
    );
    let error = Resolver::builder().source_at("x", Some("/a?b")).build().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidOption);
}

#[test]
fn a_pages_asset_host_gives_what_the_option_would() {
    let flat = r#"{"runtime.js": "/r.js", "a.js": "/a.js", "i.png": "https://old.example/i.png"}"#;
    for json in [VITE, flat] {
        for (own, host) in
            [("", "/shop"), ("https://old.example", "https://new.example/x/"), ("/old", "")]
        {
            let open = |host| {
                let entries = r#"{"declared": ["a.js", "https://old.example/x.js"]}"#;
                Arc::new(manifest_with(
                    json,
                    &format!(r#"{{"asset_host": "{host}", "entries": {entries}}}"#),
                ))
            };
            let answers = |manifest: Arc<Manifest>| {
                let mut page = Page::new(Arc::clone(&manifest)).writing_whole();
                let tags = manifest.script_tags(&["a.js"], NONE).unwrap();
                let html =
                    [&*tags, &tags, &Page::new(Arc::clone(&manifest)).mark("declared").unwrap()]
                        .concat();
                [
                    page.finish(&html).unwrap().into_owned(),
                    page.link_header(),
                    Page::new(Arc::clone(&manifest)).prefetch_tags(&[], NONE).unwrap(),
                    manifest.import_map_tag(NONE).unwrap(),
                    manifest.url("a.js?x").unwrap().into_owned() + &manifest.url("i.png").unwrap(),
                    urls(manifest.stated_entry("declared").unwrap().unwrap().in_order()).concat(),
                    manifest.entry_names().concat()
                        + &manifest.entry("declare").unwrap_err().to_string(),
                ]
            };
            assert_eq!(answers(open(own).with_asset_host(host).unwrap()), answers(open(host)));
        }
    }
    assert_says(Arc::new(manifest(VITE)).with_asset_host("cdn.example").unwrap_err(), "asset_host");
}

#[test]
fn the_version_follows_what_is_served_and_nothing_else() {
    let version = |json: &str| manifest(json).version().to_owned();
    let first = r#"{"a.js": "/a.js", "b.js": "/b.js", "entrypoints": {"x": ["/a.js", "/b.js"], "y": ["/b.js"]}}"#;
    let reordered = r#"{"entrypoints": {"y": ["/b.js"], "x": ["/a.js", "/b.js"]}, "builtAt": 5, "b.js": "/b.js", "./a.js": "/a.js"}"#;
    assert_eq!(version(first), version(reordered));
    let mut all =
        vec![version(first), version(VITE), version(&VITE.replace(r#""imports": ["_s.js"],"#, ""))];
    for (from, to) in [
        ("/b.js", "/c.js"),
        ("\"b.js", "\"c.js"),
        ("\"y", "\"z"),
        (r#""/a.js", "/b.js""#, r#""/b.js", "/a.js""#),
    ] {
        all.push(version(&first.replace(from, to)));
    }
    all.push(manifest_with(first, r#"{"entries": {"z": ["a.js"]}}"#).version().to_owned());
    let count = all.len();
    all.sort();
    all.dedup();
    assert_eq!(all.len(), count);
    assert_eq!(
        Arc::new(manifest(first)).with_asset_host("/shop").unwrap().version(),
        version(first)
    );
}

#[cfg(unix)]
#[test]
fn only_the_builds_own_files_are_read() {
    let site = Site::new();
    let values = r#"{"a.css": "/static/a%20b.css?id=1", "gone.css": "/static/gone.css", "up.css": "/static/../secret.css",
        "link.css": "/static/link.css", "far.css": "https://other.example/static/a b.css"}"#;
    site.write("dist/manifest.json", values);
    site.write("dist/unlisted.css", "x");
    site.write("secret.css", "x");
    site.link("dist/link.css", "../secret.css");
    let file = site.write("dist/a b.css", b"\xFFa{}");
    let manifest = site
        .builder("dist", Reload::Off)
        .asset_host("https://cdn.example")
        .build()
        .unwrap()
        .manifest()
        .unwrap();
    assert_eq!(
        (manifest.path("a.css#x").unwrap(), manifest.content("a.css").unwrap()),
        (file, b"\xFFa{}".into())
    );
    assert_eq!(manifest.content("gone.css").unwrap_err().kind(), ErrorKind::BuildNotReady);
    for name in [
        "up.css",
        "link.css",
        "far.css",
        "unlisted.css",
        "../secret.css",
        "https://a.example/a.css",
    ] {
        assert_eq!(manifest.content(name).unwrap_err().kind(), ErrorKind::AssetNotFound, "{name}");
    }
}

#[test]
fn files_are_found_for_vite_a_cdn_and_a_manifest_kept_elsewhere() {
    let site = Site::new();
    site.write("dist/a-1.js", "built");
    site.write("dist/.vite/manifest.json", VITE);
    site.write("stats.json", r#"{"a.js": "https://cdn.example/x/a-1.js"}"#);
    let content =
        |builder: assetmap::Builder| builder.build().unwrap().manifest().unwrap().content("a.js");
    assert_eq!(content(site.builder("dist", Reload::Off).base_url("/build/")).unwrap(), b"built");
    assert_says(content(site.builder("stats.json", Reload::Off)).unwrap_err(), "Set verify_root");
    assert_eq!(
        content(site.builder("stats.json", Reload::Off).verify_root(site.path("dist"))).unwrap(),
        b"built"
    );
    assert_says(
        content(site.builder("dist", Reload::Off).dev_server("http://localhost:1")).unwrap_err(),
        "dev server",
    );
}

#[test]
fn a_hint_is_not_a_load() {
    let mut page = Page::new(manifest(VITE).into());
    assert_eq!(
        page.preload_tags(&["f.woff2", "i.png", "a.js"], NONE).unwrap().lines().collect::<Vec<_>>(),
        [
            r#"<link rel="preload" href="/f-1.woff2" as="font" type="font/woff2" crossorigin="anonymous">"#,
            r#"<link rel="preload" href="/i-1.png" as="image">"#,
            r#"<link rel="preload" href="/a-1.css" as="style">"#,
            r#"<link rel="modulepreload" href="/a-1.js">"#,
            r#"<link rel="modulepreload" href="/s-1.js">"#,
        ]
    );
    assert_eq!(
        page.link_header(),
        "</a-1.css>; rel=preload; as=style, </f-1.woff2>; rel=preload; as=font; crossorigin=anonymous; type=\"font/woff2\", \
         </i-1.png>; rel=preload; as=image, </a-1.js>; rel=modulepreload, </s-1.js>; rel=modulepreload"
    );
    assert_eq!(
        page.script_tags(&["a.js"], NONE).unwrap(),
        r#"<script type="module" src="/a-1.js"></script>"#
    );
    assert_says(page.preload_tags(&["v.mp4"], NONE).unwrap_err(), "Set the attribute as");
    assert_says(
        page.preload_tags(&["v.mp4"], &Attributes::new().with("as", "fetch")).unwrap(),
        "as=\"fetch\" crossorigin",
    );

    let mut page = Page::new(manifest(VITE).into());
    let as_hint = Attributes::new().with("rel", "preload").with("as", "style");
    assert_eq!(
        page.style_tags(&["a.js"], &as_hint).unwrap(),
        r#"<link href="/a-1.css" rel="preload" as="style">"#
    );
    assert_eq!(
        page.style_tags(&["a.js"], NONE).unwrap(),
        r#"<link rel="stylesheet" href="/a-1.css">"#
    );
}

#[test]
fn a_stub_needs_no_build() {
    let resolver =
        Resolver::builder().source("absent").entry("app", ["a.js"]).stub(true).build().unwrap();
    assert_eq!(resolver.url("js/app.js?a").unwrap(), "js/app.js?a");
    assert!(resolver.entry("app").unwrap().in_order().is_empty());
    assert!(resolver.reload().is_ok() && resolver.status().warnings.is_empty());
    let mut page = resolver.page().unwrap().writing_whole();
    let tags = [
        page.mark("x"),
        page.script_tags(&["app"], NONE),
        page.style_tags(&[], NONE),
        page.preload_tags(&["f.woff2"], NONE),
        page.prefetch_tags(&[], NONE),
        page.import_map_tag(NONE),
    ];
    assert_eq!(tags.map(Result::unwrap).concat() + &page.link_header(), "");
    assert_eq!(page.manifest().content("a.css").unwrap(), b"");
}

#[test]
fn the_module_option_settles_it() {
    let tags = |json, options| manifest_with(json, options).script_tags(&["a.js"], NONE).unwrap();
    assert_eq!(tags(VITE, r#"{"module": false}"#), r#"<script src="/a-1.js"></script>"#);
    assert_eq!(
        tags(&build(1), r#"{"module": true}"#),
        r#"<script type="module" src="/a-1.js"></script>"#
    );
}

#[test]
fn the_url_cache_keeps_one_string_for_each_file_of_the_current_version() {
    let site = Site::new();
    let sources = [site.write("a.json", build(1)), site.write("b.json", r#"{"b.js": "/b.js"}"#)];
    let resolver = Resolver::builder().sources(sources).build().unwrap();
    let mut cache = UrlCache::default();
    for name in ["a.js", "b.js", "a.js?query", "unknown.js"] {
        cache.put(resolver.manifest().unwrap(), name, name);
    }
    assert_eq!(
        ["/a.js", "b.js", "a.js?query"].map(|name| cache.get(&resolver, name)),
        [Some(&"a.js"), Some(&"b.js"), None]
    );
    resolver.update(build(2).as_bytes()).unwrap();
    assert_eq!(cache.get(&resolver, "a.js"), None);
    cache.put(resolver.manifest().unwrap(), "a.js", "new");
    assert!(cache.strings().eq([&"new"]));
}

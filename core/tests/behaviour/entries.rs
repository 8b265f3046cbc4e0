use assetmap::ErrorKind;

use crate::support::*;

/// A flat manifest in which each name is served at `/<name>`, with a hash.
fn chunks(names: &[&str]) -> assetmap::Manifest {
    let members: serde_json::Map<_, _> =
        names.iter().map(|name| (name.to_string(), format!("/{name}?h").into())).collect();
    manifest(&serde_json::to_string(&members).unwrap())
}

#[track_caller]
fn assert_entry(assets: &assetmap::Manifest, name: &str, expected: &[&str]) {
    let entry = assets.entry(name).unwrap();
    let files = [urls(entry.scripts()), urls(entry.styles())].concat();
    assert_eq!(
        files
            .iter()
            .map(|url| url.trim_start_matches('/').trim_end_matches("?h"))
            .collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn inferred_entries_take_the_runtime_vendor_and_shared_chunks_first() {
    let assets = chunks(&[
        "app.js",
        "admin.js",
        "admin~app.js",
        "vendors~app.js",
        "vendors~admin.js",
        "vendor.js",
        "runtime~app.js",
        "runtime~admin.js",
        "app.css",
        "application.js",
    ]);
    assert_entry(
        &assets,
        "app",
        &["runtime~app.js", "vendor.js", "vendors~app.js", "admin~app.js", "app.js", "app.css"],
    );
    assert!(assets.entry("app").unwrap().is_inferred());
    assert_eq!(assets.stated_entry("app").unwrap(), None);
    assert_eq!(assets.entry_names(), ["admin", "app", "application"]);
}

#[test]
fn a_stylesheet_alone_needs_no_runtime() {
    assert_entry(
        &chunks(&["runtime.js", "vendor.js", "vendor.css", "print.css"]),
        "print",
        &["print.css"],
    );
}

#[test]
fn each_folder_uses_its_own_runtime() {
    let assets = chunks(&[
        "shop/js/app.js",
        "shop/js/runtime.js",
        "shop/css/app.css",
        "admin/js/app.js",
        "admin/js/runtime.js",
    ]);
    assert_entry(
        &assets,
        "shop/app",
        &["shop/js/runtime.js", "shop/js/app.js", "shop/css/app.css"],
    );
    assert_entry(&assets, "admin/js/app", &["admin/js/runtime.js", "admin/js/app.js"]);
    assert_says(assets.entry("app").unwrap_err(), r#"any of "admin/js/app", "shop/css/app""#);
}

#[test]
fn mix_finds_extracted_chunks_in_any_folder() {
    let names = [
        "/js/app.js",
        "/js/admin/main.js",
        "/js/admin/manifest.js",
        "/js/admin/vendor.js",
        "/js/vendor~utils.js",
        "/js/12.js",
    ];
    let members: Vec<_> = names.iter().map(|name| format!(r#""{name}": "{name}""#)).collect();
    let assets = manifest(&format!("{{{}}}", members.join(",")));
    assert_entry(
        &assets,
        "app",
        &["js/admin/manifest.js", "js/admin/vendor.js", "js/vendor~utils.js", "js/app.js"],
    );
}

#[test]
fn only_the_exact_name_chooses_between_rivals() {
    let assets = chunks(&["app.js", "js/app.js", "scripts/main.js", "js/main.js"]);
    assert_entry(&assets, "app", &["app.js"]);
    assert_entry(&assets, "js/app", &["js/app.js"]);
    assert_eq!(assets.entry("main").unwrap_err().kind(), ErrorKind::EntryNotFound);
}

#[test]
fn a_guess_that_would_break_the_page_is_refused() {
    for (json, chunk) in [
        (
            r#"{"app.js": "/app.1.js", "runtime.js": "/runtime.1.js", "js/736.1.js": "/js/736.1.js"}"#,
            "js/736.1.js",
        ),
        (r#"{"app.js": "/app.1.js", "react.js": "https://cdn.example/react.js"}"#, "react.js"),
        (r#"{"app.js": "/app.1.js", "commons.js": "/commons.1.js"}"#, "commons.js"),
        (r#"{"app.js": "/app.1.js", "chunk-vendors.js": "/v.1.js"}"#, "chunk-vendors.js"),
        (r#"{"app.js": "/app.1.js", "js/chunk-common.js": "/c.1.js"}"#, "js/chunk-common.js"),
        (r#"{"app.js": "/app.1.js", "vendors-app.js": "/v.1.js"}"#, "vendors-app.js"),
        (
            r#"{"app.js": "/app.1.js", "runtime.js": "/r.1.js", "common.js": "/c.1.js"}"#,
            "common.js",
        ),
    ] {
        let error = manifest(json).entry("app").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::EntryNotFound);
        assert_says(&error, chunk);
        assert_says(&error, "entries option");
        let declared =
            manifest_with(json, &format!(r#"{{"entries": {{"app": ["{chunk}", "app.js"]}}}}"#));
        assert_eq!(declared.stated_entry("app").unwrap().unwrap().scripts().len(), 2);
    }
}

#[test]
fn entries_that_only_resemble_shared_chunks_cause_no_refusal() {
    let assets =
        manifest(r#"{"app.js": "/app.js", "common.js": "/common.js", "vendor-list.js": "/l.js"}"#);
    assert_entry(&assets, "app", &["app.js"]);
}

#[test]
fn whole_file_formats_add_no_chunks() {
    let names = r#"{"app.js": "app-1.js", "vendor.js": "vendor-1.js", "manifest.js": "manifest-1.js", "app.css": "app-1.css"}"#;
    for json in [
        format!(r#"{{"assets": {names}, "files": {{}}}}"#),
        format!(r#"{{"paths": {names}, "version": "1.1"}}"#),
        format!(r#"{{"latest": {names}, "version": 1}}"#),
    ] {
        assert_entry(
            &manifest_with(&json, r#"{"base_url": "/"}"#),
            "app",
            &["app-1.js", "app-1.css"],
        );
    }
}

#[test]
fn declared_entries_win_and_name_what_they_lack() {
    let json =
        r#"{"a.js": "/a.1.js", "a.css": "/a.1.css", "entrypoints": {"app": {"js": ["/old.js"]}}}"#;
    let assets = manifest_with(
        json,
        r#"{"entries": {"app": ["https://cdn.example/x.js", "a.css", "a.js", "/a.js"], "bad": ["b.js"]}}"#,
    );
    assert_entry(&assets, "app", &["https://cdn.example/x.js", "a.1.js", "a.1.css"]);
    assert_eq!(assets.entry("bad").unwrap_err().kind(), ErrorKind::AssetNotFound);
    assert_says(&assets.warnings()[0], r#"the declared entry "bad""#);
}

#[test]
fn vite_puts_imported_styles_first_at_any_depth() {
    let assets = manifest(
        r#"{"m.js": {"file": "m.js", "imports": ["_a"], "dynamicImports": ["_lazy"], "css": ["m.css"]},
            "_a": {"file": "a.js", "imports": ["_b"], "css": ["a.css"]},
            "_b": {"file": "b.js", "imports": ["m.js", "_a"], "css": ["b.css"]},
            "_lazy": {"file": "lazy.js", "css": ["lazy.css"]}}"#,
    );
    assert_entry(&assets, "m.js", &["m.js", "b.css", "a.css", "m.css"]);
    assert_eq!(urls(assets.entry("m.js").unwrap().preloads()), ["/b.js", "/a.js"]);
}

#[test]
fn vite_entry_names_must_be_unambiguous() {
    let assets = manifest(
        r#"{"a/index.js": {"file": "1.js", "name": "index", "isEntry": true}, "b/index.js": {"file": "2.js", "name": "index", "isEntry": true},
            "css/app.css": {"file": "app.css", "isEntry": true}, "js/app.js": {"file": "app.js", "isEntry": true, "imports": ["_gone"]}}"#,
    );
    assert_says(assets.entry("index").unwrap_err(), r#""a/index.js", "b/index.js""#);
    assert_entry(&assets, "app", &["app.js", "app.css"]);
    assert_says(&assets.warnings()[0], "_gone");
}

#[test]
fn a_declared_vite_chunk_brings_its_imports() {
    let json = r#"{"m.js": {"file": "m.js", "imports": ["_a.js"], "css": ["m.css"]}, "_a.js": {"file": "a.js"}}"#;
    let assets = manifest_with(json, r#"{"entries": {"site": ["m.js"]}}"#);
    assert_entry(&assets, "site", &["m.js", "m.css"]);
    assert_eq!(urls(assets.entry("site").unwrap().preloads()), ["/a.js"]);
}

use std::fs::File;
use std::process::Command;

use assetmap::{ErrorKind, Manifest, Options, Resolver};

use crate::support::*;

#[test]
fn each_refusal_names_its_cause_file_and_position() {
    let cases: [(&[u8], &str, (usize, usize)); 19] = [
        (b"", "empty", (1, 1)),
        (b"\xEF\xBB\xBF \n", "empty", (2, 1)),
        (b"{\n \"a.js\": \"/a-", "cut short", (2, 13)),
        (b"{\"a.js\": \"/\xC3", "cut short", (1, 12)),
        (b"{\n<<<<<<< HEAD\n\"a.js\": \"/1.js\"\n=======\n>>>>>>> x\n}", "merge-conflict", (2, 1)),
        (b"a.js: /1.js\n<<<<<<< HEAD\nb.js: /2.js\n", "merge-conflict", (2, 1)),
        (
            b"{\"a.js\": \"/a.js\"} \"b.js\": \"/b.js\"}",
            "invalid JSON: trailing characters",
            (1, 19),
        ),
        ("window.x = {\"é.js\": \"/a.js\",}".as_bytes(), "invalid JSON: trailing comma", (1, 29)),
        (b"\0\0\0\0\0\0", "NUL", (1, 1)),
        (b"{\"caf\xE9.js\": \"/a.js\"}", "Windows-1252", (1, 6)),
        (b"<!doctype html>", "HTML", (1, 1)),
        (b"42", "neither a JSON nor a YAML", (1, 1)),
        (b"a: &x {src: /a.js}\nb: *x\n", "aliases", (2, 4)),
        (b"{\"name\": \"Shop\",\n \"start_url\": \"/\", \"icons\": []}", "web-app", (2, 3)),
        (b"{\"name\": \"Shop\", \"manifest_version\": 3}", "browser-extension", (1, 19)),
        (
            b"{\"name\": \"shop\", \"main\": \"index.js\", \"dependencies\": {}}",
            "npm package",
            (1, 39),
        ),
        (b"{\n\"a.js\": \"C:\\\\site\\\\a.js\"}", "path on a disk", (2, 2)),
        (b"{\"/home/me/site/a.js\": \"/home/me/site/a-1.js\"}", "path on a disk", (1, 25)),
        (b"{\"answer\": 42}", "not an asset manifest", (1, 1)),
    ];
    let site = Site::new();
    for (bytes, cause, (line, column)) in cases {
        let path = site.write("manifest.json", bytes);
        let error =
            Resolver::builder().source(&path).lazy(true).build().unwrap().url("a.js").unwrap_err();
        assert_says(&error, cause);
        assert_says(&error, &format!("{}, line {line}, column {column}: ", path.display()));
        assert_eq!(
            (error.kind(), error.path(), error.line(), error.column()),
            (ErrorKind::InvalidManifest, Some(&*path), Some(line), Some(column))
        );
    }
}

#[test]
fn data_that_merely_holds_a_path_is_refused() {
    for text in [
        r#"{"status": 404, "error": "Not Found", "path": "/assets/manifest.json"}"#,
        r#"{"message": "Not Found", "documentation_url": "https://docs.example/rest.html"}"#,
        r#"{"type": "about:blank", "title": "Gone", "instance": "/js/app.1a2b3c4d.js"}"#,
        r#"{"error": "NoSuchKey", "object": "/js/app.1a2b3c4d.js"}"#,
        r#"{"error": {"code": 403, "url": "https://cdn.example/app.js"}}"#,
        r#"{"error": {"file": "/srv/server.js", "line": 3}}"#,
        r#"{"error.message": "Not found.", "error.path": "/assets/app"}"#,
        r#"[{"name": "NotFound", "path": "/assets/manifest.json"}]"#,
        r#"["https://api.example/a.json"]"#,
        r#"{"url": "https://cdn.example/app.js"}"#,
        r#"{"redirectUrl": "/login.js"}"#,
        r#"{"name": "shop", "version": "1.0.0", "main": "dist/main.js"}"#,
        r#"{"main": "index.js", "module": "index.mjs"}"#,
        r##"{"name": "shop", "imports": {"#a": "./a.js"}}"##,
        r#"{"name": "a/b", "homepage": "https://example.com/a.js", "require": {"php": "^8"}}"#,
        r#"{"extends": "./tsconfig.base.json", "compilerOptions": {"outDir": "/dist"}}"#,
        r#"{"version": 3, "file": "app.js", "sources": ["a.js"], "mappings": "AAAA"}"#,
        r#"{"lodash.merge": "^4.6.2", "chart.js": "^4.4.0"}"#,
        r#"{"example.com": "https://example.com", "home.title": "Welcome"}"#,
        r#"{"app.js": "sha384-AAAA", "app.css": "d41d8cd98f00b204"}"#,
        r#"{"files": {"report": "/exports/1"}}"#,
        "Error: see https://status.example/incident.html",
    ] {
        let site = Site::new();
        let from_file = Resolver::open(site.write("mix-manifest.json", text)).map(drop);
        for outcome in [from_file, Manifest::from_slice(text.as_bytes()).map(drop)] {
            let error = outcome.expect_err(text);
            assert_eq!(error.kind(), ErrorKind::InvalidManifest, "{text}");
            assert_says(error, "not an asset manifest");
        }
    }
}

#[test]
fn one_mapping_is_evidence_enough() {
    for (name, value) in [
        ("app.js", "app.js"),
        ("app.scss", "1a2b3c4d.css"),
        ("app.js", "https://cdn.example/bundles/42"),
        ("app", "/bundle.js"),
        ("app", "app.js"),
        ("main", "1a2b3c4d.js"),
        ("logo", "/images/logo.png"),
        ("models/ship.glb", "models/ship-1.glb"),
    ] {
        let assets = manifest(&format!(r#"{{"version": "1.2", "{name}": "{value}"}}"#));
        assert_eq!(assets.names(), [name]);
    }
    let named = manifest_with(r#"{"main": "bundle.js"}"#, r#"{"format": "webpack"}"#);
    assert_eq!(named.url("main").unwrap(), "/bundle.js");
}

#[test]
fn no_value_becomes_code_or_another_host_by_losing_its_dot() {
    for value in ["./javascript:alert(1)", "././ JavaScript:alert(1)", ".\\\\vbscript:x"] {
        let json = format!(r#"{{"a.js": "a.js", "bad.js": "{value}"}}"#);
        assert_eq!(manifest_with(&json, r#"{"base_url": ""}"#).get("bad.js"), None, "{value}");
    }
    for (value, url) in [
        ("./https://other.example/b.js", "./https://other.example/b.js"),
        ("./ //other.example/b.js", "./ //other.example/b.js"),
        ("auto/javascript:alert(1)", "./javascript:alert(1)"),
    ] {
        let json = format!(r#"{{"b.js": "{value}", "a.js": "auto/a.js"}}"#);
        assert_eq!(manifest_with(&json, r#"{"base_url": ""}"#).url("b.js").unwrap(), url);
    }
    let options = Options::from_json(r#"{"base_url": " javascript:alert(1)//"}"#).unwrap();
    assert!(Manifest::from_slice_with(build(1).as_bytes(), &options).is_err());
}

#[test]
fn integrity_values_are_read_as_browsers_read_them() {
    for (written, kept, warnings) in [
        (" sha256-AAAA  sha512-BBBB\\n", Some("sha256-AAAA sha512-BBBB"), 0),
        ("sha384-AAAA?ct=text/css", Some("sha384-AAAA?ct=text/css"), 0),
        ("md5-AAAA sha256-BBBB", Some("sha256-BBBB"), 1),
        ("md5-AAAA", None, 1),
        (" ", None, 0),
    ] {
        let assets =
            manifest(&format!(r#"{{"a.js": {{"src": "/a.js", "integrity": "{written}"}}}}"#));
        assert_eq!((assets.integrity("a.js"), assets.warnings().len()), (kept, warnings));
    }
}

#[test]
fn an_unfinished_build_is_not_ready() {
    let error = Manifest::from_slice(br#"{"status": "error", "message": "Cannot find x\nat y"}"#)
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BuildNotReady);
    assert_says(error, r#"failed with an error: "Cannot find x""#);
}

#[test]
fn one_unusable_value_costs_one_asset() {
    for value in [
        "null",
        "7",
        "[]",
        "{}",
        r#""""#,
        r#""D:/a.js""#,
        r#""javascript:alert(1)""#,
        r#""/a\r\nb.js""#,
    ] {
        let assets = manifest(&format!(r#"{{"bad.js": {value}, "a.js": "/a.js"}}"#));
        assert_eq!((assets.names(), assets.warnings().len()), (vec!["a.js"], 1), "{value}");
    }
}

#[test]
fn warnings_are_bounded() {
    let members: String = (0..5000).map(|index| format!(r#""{index}.js": null,"#)).collect();
    let assets = manifest(&format!(r#"{{{members} "a.js": "/a.js"}}"#));
    assert_eq!(assets.warnings().len(), 101);
    assert_says(&assets.warnings()[100], "4900 more");
}

#[test]
fn a_format_that_does_not_match_is_refused() {
    for format in [
        "vite",
        "sprockets",
        "django",
        "phoenix",
        "array",
        "rsbuild",
        "bundle-tracker",
        "import-map",
        "file-list",
    ] {
        let options = Options::from_json(&format!(r#"{{"format": "{format}"}}"#)).unwrap();
        assert_says(
            Manifest::from_slice_with(build(1).as_bytes(), &options).unwrap_err(),
            &format!("not in the {format} format"),
        );
    }
}

#[test]
fn nesting_stops_at_128_levels() {
    let nested = |levels: usize| {
        format!(r#"{{"a.js": "/a.js", "x": {}{}}}"#, "[".repeat(levels - 1), "]".repeat(levels - 1))
    };
    assert_eq!(manifest(&nested(128)).names(), ["a.js"]);
    for text in [nested(129), "[".repeat(1_000_000), "- ".repeat(100_000)] {
        assert_says(Manifest::from_slice(text.as_bytes()).unwrap_err(), "too deep");
    }
}

#[test]
fn only_small_regular_files_are_read() {
    let site = Site::new();
    File::create(site.path("huge.json")).unwrap().set_len((64 << 20) + 1).unwrap();
    let mut cases = vec![(site.path("huge.json"), "64 MiB")];
    if cfg!(unix) {
        assert!(Command::new("mkfifo").arg(site.path("fifo.json")).status().unwrap().success());
        cases.extend([(site.path("fifo.json"), "FIFO"), ("/dev/zero".into(), "a device")]);
    } else {
        cases.extend([(site.path("NUL"), "a device"), (r"\\.\pipe\x".into(), "a device")]);
    }
    for (path, cause) in cases {
        let error = Resolver::open(path).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidManifest);
        assert_says(error, cause);
    }
}

#[test]
fn unusable_paths_are_refused() {
    for path in ["", "a\0b", "https://cdn.example/manifest.json"] {
        assert_eq!(Resolver::open(path).unwrap_err().kind(), ErrorKind::InvalidOption);
    }
}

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
    assert!(Command::new("mkfifo").arg(site.path("fifo.json")).status().unwrap().success());
    for (path, cause) in [
        (site.path("huge.json"), "64 MiB"),
        (site.path("fifo.json"), "FIFO"),
        ("/dev/zero".into(), "a device"),
    ] {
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

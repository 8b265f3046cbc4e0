//! Which URLs are versioned, and which are out of date.

use assetmap::Manifest;

fn flat(name: &str, url: &str) -> Manifest {
    Manifest::from_slice(format!(r#"{{"{name}": "{url}"}}"#).as_bytes()).unwrap()
}

fn vite(file: &str) -> Manifest {
    let json = format!(r#"{{"src/app.css": {{"file": "{file}", "src": "src/app.css"}}}}"#);
    Manifest::from_slice(json.as_bytes()).unwrap()
}

#[test]
fn a_hash_or_a_version_query_versions_a_url() {
    for (name, url) in [
        ("main.js", "/main.57995b36.js"),
        ("main.js", "/57995b36c0.main.js"),
        ("main.js", "/main_5f99b.js"),
        ("main.js", "/57995b36/main.js"),
        ("main.js", "/main-1712345678.js"),
        ("main.js", "/main-QXKZRWPB.js"),
        ("main.js", "/main-Bq3xK9aZ.js"),
        ("main.js", "/main.js?id=1"),
        ("main.js", "/main.js?lang=en&v=2"),
        ("main.js", "/main.js?57995b36"),
        ("787.cda612ba.chunk.js", "/787.cda612ba.chunk.js"),
        ("é.png", "https://cdn.example/é.57995b36.png"),
    ] {
        assert_eq!(flat(name, url).versioned_files().len(), 1, "{url}");
    }
    for file in ["assets/app-B_x-3aZq.css", "assets/app-Dabcdefg.css", "assets/C-abcdef.css"] {
        assert_eq!(vite(file).versioned_files().len(), 1, "{file}");
    }
}

#[test]
fn a_rename_does_not() {
    for (name, url) in [
        ("main.js", "/main.bundle.js"),
        ("main.js", "/out/index.min.js"),
        ("main.js", "/main.es2015.js"),
        ("main.js", "/main-12345.js"),
        ("main.js", "/main.i18nBundle.js"),
        ("main.js", "/bootstrap5/main.js"),
        ("main.js", "/facade.js"),
        ("main.js", "/main.js?lang=en"),
        ("main.js", "/main.js?v="),
        ("main.js", "/main.js#57995b36"),
        ("main.js", "https://d111abcdef8.cdn.example/main.js"),
        ("logo.png", "/logo-1920x1080.png"),
        ("report-20240101.pdf", "/files/report-20240101.pdf"),
        ("550e8400.png", "/550e8400.png"),
        ("DOWNLOAD.js", "/DOWNLOAD.js"),
    ] {
        assert_eq!(flat(name, url).versioned_files(), [], "{url}");
    }
    for file in ["assets/app.css", "assets/app-frontend.css", "assets/éééé.css"] {
        assert_eq!(vite(file).versioned_files(), [], "{file}");
    }
}

#[test]
fn only_another_version_of_a_listed_file_is_outdated() {
    for (manifest, current, old) in [
        (flat("a.js", "/a.57995b36.js"), "/a.57995b36.js?vsn=d", "/a.0c3f11aa.js?vsn=d"),
        (flat("a.js", "/57995b36.a.js"), "/57995b36.a.js", "/0c3f11aa.a.js"),
        (flat("a.js", "/57995b36/a.js"), "/57995b36/a.js", "/0c3f11aa/a.js"),
        (flat("a.js", "/a.js?id=1e70"), "/a.js?vsn=d&id=1e70", "/a.js?vsn=d&id=1e7"),
        (flat("a.js", "//cdn.example/a-QXKZRWPB.js"), "/a-QXKZRWPB.js", "/a-Z2KZRWPB.js"),
        (vite("app-B_x-3aZq.css"), "/app-B_x-3aZq.css", "/app-Dabcdefg.css"),
    ] {
        let is_outdated = |path| manifest.is_outdated(&format!("https://example.com/shop{path}"));
        assert!(is_outdated(old), "{old}");
        for other in [current, "/a.js", "/b.0c3f11aa.js", "/b.js?id=1", "/é", ""] {
            assert!(!is_outdated(other), "{other} beside {current}");
        }
    }
}

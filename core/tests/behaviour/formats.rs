//! The corners of formats that no manifest in the corpus has.

use assetmap::{ErrorKind, Manifest, Resolver};

use crate::support::*;

#[test]
fn a_compressed_file_is_loaded_only_in_place_of_its_original() {
    let assets = manifest(
        r#"{"entrypoints": {"a": ["a.js.gz", "a.js.br", "a.css.br"], "b": ["b.js.gz", "b.js", "b.js.map.gz"]}}"#,
    );
    assert_eq!(assets.script_tags(&["a"], NONE).unwrap(), r#"<script src="/a.js.gz"></script>"#);
    assert_eq!(urls(assets.entry("a").unwrap().styles()), ["/a.css.br"]);
    assert_eq!(urls(assets.entry("b").unwrap().in_order()), ["/b.js"]);
    let old = manifest(r#"{"status": "done", "chunks": {"a": [{"name": "a.1.js.gz"}]}}"#);
    assert_eq!(urls(old.entry("a").unwrap().scripts()), ["/a.1.js.gz"]);
    assert_eq!(manifest(r#"{"a.js": "/a.js", "a.js.gz": "/a.js.gz"}"#).entry_names(), ["a"]);
}

#[test]
fn a_key_with_a_query_is_found_without_it_unless_that_is_ambiguous() {
    let assets = manifest(
        r#"{"icons.woff2?v=4": "/icons.1.woff2", "a.png?w=1": "/a.1.png", "a.png?w=2": "/a.2.png"}"#,
    );
    assert_eq!(assets.url("/icons.woff2#x").unwrap(), "/icons.1.woff2#x");
    assert_eq!(assets.get("icons.woff2?v=5"), None);
    assert_eq!(assets.url("a.png").unwrap_err().suggestions(), ["a.png?w=1", "a.png?w=2"]);
}

#[test]
fn auto_is_unglued_whatever_the_keys_folder() {
    assert_eq!(manifest(r#"{"src/kb.js": "autokb.1.js"}"#).url("src/kb.js").unwrap(), "/kb.1.js");
}

#[test]
fn frameworks_own_manifests_are_refused() {
    for text in [
        r#"{"publicPath": "/", "entries": {"main": ["js/main.js"]}, "assets": {"src/a.png": "e0620240"}}"#,
        r#"{"version": "1", "entry": {"module": "/build/entry.js"}, "routes": {}, "url": "/build/manifest-1A2B3C4D.js"}"#,
    ] {
        assert_says(Manifest::from_slice(text.as_bytes()).unwrap_err(), "not an asset manifest");
    }
}

#[test]
fn reprises_files_are_relative_to_the_web_root() {
    let assets = manifest(
        r#"{"publicPath": "/build/", "devServer": null, "integrity": {"build/a-1.js": "sha384-AAAA"},
            "entryPoints": {"app": {"js": ["build/a-1.js"], "css": [], "preload": ["build/s-2.js"]}}}"#,
    );
    assert_eq!(
        assets.script_tags(&["app"], NONE).unwrap(),
        "<link rel=\"modulepreload\" href=\"/build/s-2.js\">\n\
         <script type=\"module\" src=\"/build/a-1.js\" integrity=\"sha384-AAAA\" crossorigin=\"anonymous\"></script>"
    );
}

#[test]
fn symfonys_dev_server_gets_its_client_once() {
    let resolver =
        Resolver::open(corpus_folder().join("symfony-vite-dev-server/public/build")).unwrap();
    let server = resolver.status().dev_server.unwrap();
    let mut page = resolver.page().unwrap();
    assert_says(page.react_refresh_tag(NONE).unwrap(), &format!("{server}/@react-refresh"));
    let tags =
        page.script_tags(&["app"], NONE).unwrap() + &page.script_tags(&["admin"], NONE).unwrap();
    assert!(
        server.ends_with("/build")
            && tags.starts_with(&format!(r#"<script type="module" src="{server}/@vite/client">"#))
    );
    assert_eq!(tags.matches("<script").count(), 3);
}

#[test]
fn esbuilds_output_folder_is_no_part_of_a_url() {
    for (output, url) in [
        ("dist/js/app-AAAAAAAA.js", "/js/app-AAAAAAAA.js"),
        ("../priv/static/assets/app-AAAAAAAA.js", "/assets/app-AAAAAAAA.js"),
        ("app/assets/builds/app.js", "/assets/app.js"),
        ("public/app.js", "/app.js"),
        ("app.js", "/app.js"),
    ] {
        let json = format!(
            r#"{{"inputs": {{}}, "outputs": {{"{output}": {{"bytes": 1, "entryPoint": "src/app.ts"}}}}}}"#
        );
        assert_eq!(manifest(&json).url("src/app.ts").unwrap(), url);
        assert_eq!(urls(manifest(&json).entry("app").unwrap().scripts()), [url]);
    }
}

#[test]
fn a_metafile_above_the_web_root_does_not_mark_the_output_folder() {
    let json = r#"{"inputs": {}, "outputs": {"../priv/static/assets/js/app-AAAAAAAA.js": {"bytes": 1, "entryPoint": "js/app.js"}}}"#;
    for folder in ["priv", "priv/static", "priv/static/assets/js"] {
        let site = Site::new();
        let metafile = site.write(&format!("{folder}/metafile.json"), json);
        let assets = Resolver::builder().source(metafile).build().unwrap();
        assert_eq!(assets.url("js/app.js").unwrap(), "/assets/js/app-AAAAAAAA.js");
    }
}

#[test]
fn statistics_of_a_failed_build_or_of_several() {
    let stats =
        |name| format!(r#"{{"name": "{name}", "assetsByChunkName": {{"a": "{name}.js"}}}}"#);
    let both = |first, second| format!(r#"{{"children": [{}, {}]}}"#, stats(first), stats(second));
    assert_eq!(manifest(&both("server", "client")).url("a.js").unwrap(), "/client.js");
    assert_says(
        Manifest::from_slice(both("x", "y").as_bytes()).unwrap_err(),
        "several compilations",
    );
    let failed = br#"{"errors": [{"message": "No module x\nat y"}], "assetsByChunkName": {}}"#;
    assert_eq!(Manifest::from_slice(failed).unwrap_err().kind(), ErrorKind::BuildNotReady);
}

#[test]
fn an_image_that_esbuild_took_as_an_entry_point_is_only_an_asset() {
    let json =
        r#"{"inputs": {}, "outputs": {"out/logo.svg": {"bytes": 1, "entryPoint": "logo.svg"}}}"#;
    let built = manifest(json);
    assert_eq!((built.url("logo.svg").unwrap(), built.entry_names()), ("/logo.svg".into(), vec![]));
}

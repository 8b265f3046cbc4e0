//! The bundler's own records, for frameworks that write the tags themselves.

use assetmap::{Options, Resolver};

use crate::support::{Site, manifest, manifest_with};

const KEEP: &str = r#"{"keep_json": true}"#;
const VITE: &str = r#"{
    "z.css": {"file": "a-1.css", "size": 1.50},
    "a\u002ejs": {"file": "a-1.js", "imports": ["_b.js", "gone"], "css": ["a-1.css"], "dynamicImports": ["d.js"]},
    "_b.js": {"file": "b-1.js", "imports": ["_c.js", "a.js"]},
    "again.css": {"file": "a-1.css"},
    "_c.js": {"file": "c-1.js", "css": ["unlisted.css"]},
    "d.js": {"file": "d-1.js", "dynamicImports": ["e.js"]},
    "e.js": {"file": "e-1.js"},
    "note": 7}"#;

#[test]
fn only_what_the_keys_reach_is_given_in_the_manifests_order() {
    let vite = manifest_with(VITE, KEEP);
    let keys = |keys: &[&str], with_dynamic_imports| {
        let json = vite.vite_records(keys, with_dynamic_imports).unwrap();
        let records: serde_json::Map<_, _> = serde_json::from_str(&json).unwrap();
        let mut keys: Vec<_> = records.keys().cloned().collect();
        keys.sort_by_key(|key| json.find(&format!("\"{key}\":{{")));
        keys
    };
    assert_eq!(keys(&["a.js"], false), ["z.css", "a.js", "_b.js", "_c.js"]);
    assert_eq!(keys(&["a.js"], true), ["z.css", "a.js", "_b.js", "_c.js", "d.js", "e.js"]);
    assert_eq!(keys(&["e.js", "/d.js", "nope"], true), ["e.js"]);
    assert_eq!(
        vite.vite_records(&["note", "z.css"], false).unwrap(),
        r#"{"z.css":{"file": "a-1.css", "size": 1.50},"note":7}"#
    );
}

#[test]
fn records_are_kept_only_on_request_and_only_as_json() {
    assert!(manifest(VITE).raw_json().is_empty());
    assert_eq!(manifest(VITE).vite_records(&["a.js"], false), None);
    assert!(manifest_with("a.js: a-1.js", KEEP).raw_json().is_empty());
    let flat = manifest_with("\u{FEFF}export default {\"a.js\": \"a-1.js\"};", KEEP);
    assert_eq!(flat.raw_json(), [r#"{"a.js": "a-1.js"}"#]);
    assert_eq!(flat.vite_records(&["a.js"], false), None);
}

#[test]
fn the_last_good_json_outlives_its_files() {
    const IMAGES: &str = r#"{"i.png": {"file": "i-1.png"}}"#;
    let site = Site::new();
    site.write("manifest.json", VITE);
    site.write("manifest-assets.json", IMAGES);
    let builder = Resolver::builder().source(site.path("manifest.json"));
    let resolver = builder.options(Options::from_json(KEEP).unwrap()).build().unwrap();
    site.write("manifest.json", "{");
    resolver.reload().unwrap_err();
    assert_eq!(resolver.manifest().unwrap().raw_json(), [VITE, IMAGES]);
}

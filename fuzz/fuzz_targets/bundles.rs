//! No text in the files beside a manifest makes their reader panic, or an entry lose its script.
#![no_main]

use std::fs;
use std::sync::LazyLock;

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    let manifest =
        r#"{"a.js": "/a.js", "b.js": "/b.js", "runtime.js": "/r.js", "b.css": "/b.css"}"#;
    fs::write(folder.path().join("manifest.json"), manifest).unwrap();
    folder
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // One script of the corpus is a seed as it is, and a NUL begins the next file.
    let mut texts = bytes.split(|&byte| byte == 0);
    for name in ["a.js", "r.js", "b.js", "index.html"] {
        fs::write(FOLDER.path().join(name), texts.next().unwrap_or_default()).unwrap();
    }
    let manifest = assetmap::Resolver::open(FOLDER.path()).unwrap().manifest().unwrap();
    for name in manifest.entry_names() {
        let own = format!("/{name}.js");
        assert!(manifest.entry(&name).unwrap().scripts().iter().any(|script| script.url() == own));
    }
});

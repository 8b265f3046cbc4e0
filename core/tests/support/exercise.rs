//! Shared with the fuzz target for the readers.

use std::sync::Arc;

use assetmap::{Attributes, Manifest, Options, Page, Target};

/// Loads, and asks everything. Gives whether the bytes loaded.
pub fn exercise(bytes: &[u8], options: &Options) -> bool {
    let assets = match Manifest::from_slice_with(bytes, options) {
        Ok(assets) => Arc::new(assets),
        Err(error) => {
            assert!(error.line().is_some() && !error.to_string().contains('\n'), "{error}");
            return false;
        }
    };
    let mut page = Page::new(assets.clone());
    for name in assets.names() {
        assert!(!assets.url(name).unwrap().contains(|c: char| c.is_ascii_control()));
        let _ = page.require(name);
    }
    for name in assets.entry_names() {
        page.require(&name).unwrap();
    }
    let tags = page.script_tags(&[], &Attributes::new()).unwrap();
    assert!(page.finish(&tags).unwrap().ends_with('>') || tags.is_empty());
    assert_eq!(assets.version().len(), 32);
    page.prefetch_tags(&[], &Attributes::new()).unwrap();
    assert!(page.link_header().bytes().all(|byte| matches!(byte, b' '..=b'~')));
    for target in [Target::Mix, Target::Sprockets, Target::Phoenix, Target::ImportMap] {
        let _ = assets.convert(target);
    }
    exercise_adapter_calls(assets);
    true
}

fn exercise_adapter_calls(assets: Arc<Manifest>) {
    let names = assets.names();
    if let Some(records) = assets.vite_records(&names, true) {
        serde_json::from_str::<serde::de::IgnoredAny>(&records).unwrap();
    }
    assert!(names.iter().all(|name| assets.has_name(name)));
    let files = assets.files();
    for file in assets.versioned_files().iter().take(8) {
        assert!(files.iter().any(|known| known.url() == file.url()));
        assert!(!assets.is_outdated(file.url()), "{}", file.url());
    }
    let moved = Arc::clone(&assets).with_asset_host("//cdn.example").unwrap();
    for name in names {
        assert!(moved.url(name).unwrap().ends_with(&*assets.url(name).unwrap()));
    }
}

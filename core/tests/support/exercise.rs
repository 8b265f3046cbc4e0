//! Shared with the fuzz target for the readers.

use assetmap::{Attributes, Manifest, Options, Page, Target};

/// Loads, and asks everything. Gives whether the bytes loaded.
pub fn exercise(bytes: &[u8], options: &Options) -> bool {
    let assets = match Manifest::from_slice_with(bytes, options) {
        Ok(assets) => std::sync::Arc::new(assets),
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
    true
}

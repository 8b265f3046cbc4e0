//! An HTML parser gives back exactly what the tag writer was given, and nothing else.
#![no_main]

use assetmap::{Attributes, Manifest, Page};
use scraper::{Html, Selector};
use serde_json::json;

libfuzzer_sys::fuzz_target!(|input: (&str, &str, &str, &str, &str)| {
    let (url, name, value, nonce, code) = input;
    let json =
        json!({"manifest": {"js": "/m.js", "text": code}, "app": {"js": format!("/x{url}.js")}});
    let manifest = Manifest::from_slice(json.to_string().as_bytes()).unwrap();
    let mut page = Page::new(manifest.into()).with_nonce(nonce);
    let name = format!("x{name}");
    let attributes = Attributes::new().with(&name, value);
    let (Ok(runtime), Ok(script)) =
        (page.runtime_tag(&attributes), page.script_tags(&["app.js"], &attributes))
    else {
        return;
    };
    assert!(page.link_header().bytes().all(|byte| matches!(byte, b' '..=b'~')));

    let html = Html::parse_document(&format!("{runtime}{script}<p>"));
    let elements: Vec<_> = html
        .select(&Selector::parse("head *, body *").unwrap())
        .map(|element| element.value())
        .collect();
    assert_eq!(
        elements.iter().map(|element| element.name()).collect::<Vec<_>>(),
        ["script", "script", "p"]
    );
    assert_eq!(elements[1].attr("src"), Some(&*page.url("app.js").unwrap()));
    for (script, own) in elements.iter().zip([0, 1]) {
        assert_eq!(script.attr(&name.to_ascii_lowercase()), Some(value));
        assert_eq!(script.attr("nonce").unwrap_or_default(), nonce);
        assert_eq!(script.attrs().count(), own + 1 + usize::from(!nonce.is_empty()));
    }
});

//! Whatever surrounds the tags, finishing loses no file that a browser would have loaded, only
//! adds the manifest's own, and is done after one pass.
#![no_main]

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use assetmap::{Attributes, Manifest, Page, Stream};
use scraper::{ElementRef, Html, Selector};

static MANIFEST: LazyLock<Arc<Manifest>> = LazyLock::new(|| {
    let json = br#"{"entrypoints": {"app": ["/rt.js", "/app.js"], "form": ["/rt.js", "/form.js", "/form.css"]}}"#;
    Manifest::from_slice(json).unwrap().into()
});

/// The bytes from 0x80 stand for these, which a fuzzer would take long to find.
const WORDS: &str = "<script>|</script>|<!--|-->|<template>|</template>|<noscript>|</noscript>|\
    <textarea>|</textarea>|<title>|</title>|<svg>|</svg>|<head>|</head>|<body>|</body>|<a b=|\
    <!doctype html>|<style>|</style>|<script src=/rt.js></script>|<link rel=stylesheet href=/form.css>|\
    <script type=text/x-assetmap data-require=form></script>";

fn live_scripts(html: &[u8]) -> BTreeSet<String> {
    let document = Html::parse_document(&String::from_utf8_lossy(html));
    let is_live = |script: &ElementRef<'_>| {
        let mut outer = script.ancestors().filter_map(ElementRef::wrap);
        script.value().name.ns.ends_with("xhtml") && outer.all(|e| e.value().name() != "template")
    };
    let selector = Selector::parse("script[src]:not([type*=x-assetmap i])").unwrap();
    document
        .select(&selector)
        .filter(is_live)
        .filter_map(|e| e.attr("src"))
        .map(Into::into)
        .collect()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let begin = || Page::new(Arc::clone(&MANIFEST)).writing_whole();
    let mut page = begin();
    let app = page.script_tags(&["app"], &Attributes::new()).unwrap();
    // Only after a plain start: what looks like UTF-16 or gzip passes through with its marks.
    let mark = if input.starts_with(b"  ") { page.mark("form").unwrap() } else { String::new() };
    let words: Vec<_> = WORDS.split('|').chain([&*app, &*mark]).map(str::as_bytes).collect();
    let pieces: Vec<_> = input
        .chunks(1)
        .map(|byte| words.get(usize::from(byte[0].wrapping_sub(0x80))).copied().unwrap_or(byte))
        .collect();
    let html = pieces.concat();

    let finished = page.finish_bytes(&html).unwrap();
    assert_eq!(begin().finish_bytes(&finished).unwrap(), finished);
    let mut stream = Stream::default();
    let streamed: Vec<_> =
        pieces.iter().map(|piece| stream.finish(&mut page, piece).unwrap()).collect();

    // A page takes its own marks out of any place, so the author's text is what is around them.
    let written: Vec<_> = pieces.into_iter().filter(|&piece| piece != mark.as_bytes()).collect();
    let before = live_scripts(&written.concat());
    for after in [live_scripts(&finished), live_scripts(&streamed.concat())] {
        assert!(after.is_superset(&before));
        assert!(
            after.difference(&before).all(|url| ["/rt.js", "/form.js"].contains(&url.as_str()))
        );
    }
});

//! `Page::finish` on examples. `documents` has the properties.

use std::sync::Arc;

use assetmap::{Attributes, Manifest, Page, Resolver, Stream};

use crate::support::{NONE, manifest};

const BUILD: &str = r#"{"entrypoints": {"app": ["/rt.js", "/app.js", "/app.css"], "form": ["/rt.js", "/form.js", "/form.css"]}}"#;
const RUNTIME: &str = r#"<script src="/rt.js"></script>"#;
const FORM_STYLE: &str = r#"<link rel="stylesheet" href="/form.css">"#;
const FORM_SCRIPTS: &str = "<script src=\"/rt.js\"></script>\n<script src=\"/form.js\"></script>";

fn page_on(manifest: Manifest) -> Page {
    Page::new(Arc::new(manifest)).writing_whole()
}

fn page() -> Page {
    page_on(manifest(BUILD))
}

/// As a fragment cache has it from an earlier request.
fn cached_mark() -> String {
    page().mark("form").unwrap()
}

fn finish(html: &str) -> String {
    page().finish(html).unwrap().into_owned()
}

#[test]
fn only_a_tag_that_loads_the_same_file_the_same_way_is_a_repeat() {
    for repeat in
        ["<SCRIPT defer SRC=/rt.js\n></SCRIPT >", "<script type=module src='&#47;rt.js'></script>"]
    {
        assert_eq!(finish(&format!("{RUNTIME}a{repeat}b")), format!("{RUNTIME}ab"));
    }
    let for_all_media = "<link media=ALL href=/form.css rel=StyleSheet />";
    assert_eq!(finish(&format!("{FORM_STYLE}{for_all_media}")), FORM_STYLE);
    for other in [
        "<script src=/other.js></script><script src=/other.js></script>",
        "<script nomodule src=/rt.js></script>",
        "<script type=text/plain src=/rt.js></script>",
        "<link rel=stylesheet href=/form.css media=print>",
        "<link rel='alternate stylesheet' href=/form.css>",
        "<link rel=stylesheet href=/form.css disabled>",
        "<link rel=preload as=style href=/form.css>",
    ] {
        for html in
            [format!("{RUNTIME}{FORM_STYLE}{other}"), format!("{other}{RUNTIME}{FORM_STYLE}")]
        {
            assert_eq!(finish(&html), html);
        }
    }
}

#[test]
fn a_cached_tag_with_an_old_nonce_does_not_displace_a_good_one() {
    let [old, new] =
        ["old", "new"].map(|nonce| format!("<script src=/rt.js nonce={nonce}></script>"));
    let html = format!("{old}{old}{new}{new}{old}");
    assert_eq!(page().with_nonce("new").finish(&html).unwrap(), format!("{old}{new}"));
}

#[test]
fn required_files_find_their_place_with_or_without_head_and_body() {
    let both = format!("{FORM_STYLE}{FORM_SCRIPTS}");
    for (template, expected) in [
        (
            "<head><title>a</title></head><body>@</body>",
            "<head><title>a</title>S</head><body>J</body>",
        ),
        ("<!DOCTYPE html><title>a</title><h1>@", "<!DOCTYPE html><title>a</title>S<h1>J"),
        ("<html><body>@</html>", "<html>S<body>J</html>"),
        ("<tr>@<td>a</tr>", "<tr><td>a</tr>B"),
        ("<template>@</template>", "<template></template>B"),
        ("@<p>cut <a href=\"x", "<p>cut B<a href=\"x"),
        ("@<p>cut <template><p><!-- x", "<p>cut B<template><p><!-- x"),
    ] {
        let parts = [('S', FORM_STYLE), ('J', FORM_SCRIPTS), ('B', &both)];
        let expected =
            parts.iter().fold(expected.to_owned(), |html, (key, tags)| html.replace(*key, tags));
        assert_eq!(finish(&template.replace('@', &cached_mark())), expected);
    }
}

#[test]
fn required_scripts_load_as_the_pages_own_do() {
    let mut page = page().with_nonce("n");
    let attributes =
        Attributes::new().with("defer", true).with("crossorigin", true).with("id", "x");
    let html = page.script_tags(&["app"], &attributes).unwrap() + &cached_mark();
    let form = "\n<script src=\"/form.js\" nonce=\"n\" defer crossorigin></script>";
    assert!(page.finish(&html).unwrap().contains(form));

    let by_hand = format!("<script defer src=/rt.js></script>{}", cached_mark());
    assert!(finish(&by_hand).contains("\n<script src=\"/form.js\" defer></script>"));
}

#[test]
fn a_call_for_print_or_for_hints_does_not_take_the_required_styles() {
    for (name, value) in [("media", "print"), ("rel", "preload")] {
        let mut page = page();
        let mark = page.mark("form").unwrap();
        let own = page.style_tags(&["app"], &Attributes::new().with(name, value)).unwrap();
        let html = format!("<head>{mark}{own}</head>");
        let expected = format!("<head>{own}\n{FORM_STYLE}</head>{FORM_SCRIPTS}");
        assert_eq!(page.finish(&html).unwrap(), expected);
    }
}

#[test]
fn a_pages_own_mark_vanishes_from_any_place() {
    for template in
        ["<a class=\"@\">", "<a @>", "<title>@</title>", "<script>f(@1)</script>", "<!--@-->"]
    {
        let mut page = page();
        let html = template.replace('@', &page.mark("form").unwrap());
        let finished = page.finish(&html).unwrap();
        assert_eq!(finished, format!("{}{FORM_STYLE}{FORM_SCRIPTS}", template.replace('@', "")));
    }
}

#[test]
fn a_mark_inside_an_element_does_not_hide_it() {
    let form = "\n<script src=\"/form.js\"></script>";
    for (template, expected) in [
        (
            "<head></head><script @src=/rt.js></script>",
            "<head>S</head><script src=/rt.js></script>J",
        ),
        (
            "<head></head><script src=/rt.js>@</script>",
            "<head>S</head><script src=/rt.js></script>J",
        ),
        (
            "<head></he@ad><script src=/rt.js></script>",
            "<head>S</head><script src=/rt.js></script>J",
        ),
        (
            "<head><link rel=stylesheet @href=/form.css></head><script src=/rt.js></script>",
            "<head><link rel=stylesheet href=/form.css></head><script src=/rt.js></script>J",
        ),
    ] {
        let mut page = page();
        let html = template.replace('@', &page.mark("form").unwrap());
        let finished = page.finish(&html).unwrap();
        assert_eq!(finished, expected.replace('S', FORM_STYLE).replace('J', form));
        assert_eq!(finish(&finished), finished);
    }
}

#[test]
fn an_element_with_content_is_no_mark() {
    // In SVG a script is not raw text, so a browser runs the second one.
    for html in [
        format!("<svg><script type=text/x-assetmap><body>{RUNTIME}"),
        "<script type=text/x-assetmap data-require=form>text</script>".to_owned(),
    ] {
        assert_eq!(finish(&html), html);
    }
}

#[test]
fn nothing_is_taken_out_after_svg_that_a_browser_may_read_otherwise() {
    // In each, the first `</script>` only ends a script that began in the SVG.
    for svg in ["<svg><textarea><body><script></textarea></svg>", "<svg><p><script/></svg>"] {
        let html = format!("{svg}{RUNTIME}{RUNTIME}");
        assert_eq!(finish(&html), html);
        let marked = format!("{svg}{}", cached_mark());
        assert_eq!(finish(&marked), format!("{marked}{FORM_STYLE}{FORM_SCRIPTS}"));
    }
    for svg in [
        "<svg><desc/><title/><style/></svg>",
        "<svg><title>a</title><style><![CDATA[a > b {}]]></style></svg>",
        "<svg><foreignObject><p>a</p></foreignObject></svg><svg><title/></svg>",
    ] {
        assert_eq!(finish(&format!("{svg}{RUNTIME}{RUNTIME}")), format!("{svg}{RUNTIME}"));
    }
}

#[test]
fn user_text_cannot_forge_a_mark_or_gain_a_nonce() {
    let mark = cached_mark();
    let forge = |name: &str| mark.replace("form", name);
    for text in [
        mark.replace('<', "&lt;"),
        format!("<!-- {mark} -->"),
        format!("<a title='{mark}'>"),
        format!("<textarea>{mark}</textarea>"),
        format!("<style>{mark}</style>"),
        mark.replace("script", "span"),
        forge("https://other.example/x.js"),
        forge("//other.example/x.js"),
        forge("unknown"),
        "<script src=/form.js></script><script>x</script>".to_owned(),
    ] {
        let mut page = page().with_nonce("secret");
        let html = page.script_tags(&["app"], NONE).unwrap() + &text;
        assert_eq!(page.finish(&html).unwrap(), html);
    }
    assert_eq!(finish(&format!("{RUNTIME}<{RUNTIME}img>")), format!("{RUNTIME}<<!---->img>"));
}

#[test]
fn a_url_that_the_page_itself_asks_for_is_written_once() {
    let (mut page, url) = (page(), "https://other.example/x.js?a&b");
    let tag = page.script_tags(&[url], NONE).unwrap();
    let html = format!("{tag}{}{tag}", page.mark(url).unwrap());
    assert_eq!(page.finish(&html).unwrap(), tag);
}

#[test]
fn what_comes_with_scripts_is_written_once_too() {
    let twice = |page: &mut Page, call: &dyn Fn(&mut Page) -> String| {
        let (once, again) = (call(page), call(page));
        assert_eq!(once, again);
        (page.finish(&(once.clone() + &again)).unwrap().into_owned(), once)
    };
    let mut page = page_on(manifest(
        r#"{"manifest": {"js": "/m.js", "text": "a<b"}, "app": {"js": "/app.js"}}"#,
    ));
    let (finished, _) = twice(&mut page, &|page| {
        page.runtime_tag(NONE).unwrap() + &page.script_tags(&["app"], NONE).unwrap()
    });
    assert_eq!(finished, r#"<script>a<b</script><script src="/app.js"></script>"#);

    let dev_server = Resolver::builder().dev_server("http://localhost:5173").build().unwrap();
    let mut page = dev_server.page().unwrap().with_nonce("n").writing_whole();
    let (finished, once) = twice(&mut page, &|page| {
        page.react_refresh_tag(NONE).unwrap() + &page.script_tags(&["src/a.js"], NONE).unwrap()
    });
    assert_eq!((finished.matches('<').count(), &finished), (7, &once));
}

#[test]
fn other_encodings_pass_through() {
    let mut page = page_on(manifest(r#"{"é.css": "/é.css"}"#));
    let html = [b"<p>\xE9\0", page.mark("é.css").unwrap().as_bytes()].concat();
    assert_eq!(
        *page.finish_bytes(&html).unwrap(),
        *b"<p>\xE9\0<link rel=\"stylesheet\" href=\"/&#233;.css\">"
    );

    let wide: Vec<_> = RUNTIME.repeat(2).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for other in [&wide[..], b"\x1F\x8B\x08\x08"] {
        assert_eq!(page.finish_bytes(other).unwrap(), other);
    }
}

/// Anything worse than linear would not end at these sizes.
#[test]
fn huge_and_hostile_pages_pass_through() {
    let mut page = page();
    let mark = page.mark("form").unwrap();
    let own_start = &mark[..mark.len() - 12];
    for unit in
        ["<", "<a ", "<!--", "<!-- >", "<script><!--", "</", "<svg>", "<link href=&#", own_start]
    {
        let html = unit.repeat((2 << 20) / unit.len());
        assert_eq!(self::page().finish(&html).unwrap(), html);
        assert!(page.finish(&html).unwrap().len() < html.len() + 200);

        let mut stream = Stream::default();
        html.as_bytes().chunks(64).for_each(|piece| stream.pass(piece));
    }
    let text = "text ".repeat(10 << 20);
    assert_eq!(finish(&format!("{RUNTIME}{text}{RUNTIME}")).len(), RUNTIME.len() + text.len());
    assert_eq!(finish(&cached_mark().repeat(20_000)), format!("{FORM_STYLE}{FORM_SCRIPTS}"));
}

#[test]
fn a_stream_gets_required_files_at_the_next_chance() {
    let stream = |template: &str| {
        let (mut page, mut stream, mut sent) = (page(), Stream::default(), Vec::new());
        for piece in template.split('|') {
            let piece = match piece {
                "@" => page.mark("form").unwrap(),
                "S" => page.style_tags(&[], NONE).unwrap(),
                text => text.to_owned(),
            };
            sent.extend_from_slice(&stream.finish(&mut page, piece.as_bytes()).unwrap());
        }
        String::from_utf8(sent).unwrap() + &stream.end(&mut page).unwrap()
    };
    assert_eq!(
        stream("<head>|@|</head></body>"),
        format!("<head>{FORM_STYLE}</head>{FORM_SCRIPTS}</body>")
    );
    assert_eq!(stream("<body>|@|S|<p>"), format!("<body>{FORM_STYLE}<p>{FORM_SCRIPTS}"));
    assert_eq!(stream("<p>|@"), format!("<p>{FORM_STYLE}{FORM_SCRIPTS}"));
    assert_eq!(stream("@|S"), FORM_STYLE);
    assert_eq!(stream("@|<a href='"), "<a href='");
}

//! Seeded random templates, evaluated in any order, finished, and read back by an HTML parser.

use std::collections::BTreeSet;
use std::sync::Arc;

use assetmap::{Attributes, Manifest, Page, Stream};
use fastrand::Rng;
use scraper::{ElementRef, Html, Selector};

use crate::support::{NONE, manifest};

const ENTRIES: [&str; 3] = ["a", "b", "c"];
const BUILDS: [&str; 2] = [
    r#"{"entrypoints": {"a": ["/rt.js", "/a.js", "/base.css", "/a.css"],
        "b": ["/rt.js", "/lib.js", "/b.js", "/base.css", "/b.css"], "c": ["/rt.js", "/lib.js", "/c.js?x&y"]}}"#,
    r#"{"a.js": {"file": "a.js", "name": "a", "isEntry": true, "imports": ["_lib.js"], "css": ["a.css"]},
        "b.js": {"file": "b.js", "name": "b", "isEntry": true, "imports": ["_lib.js"], "css": ["b.css"]},
        "c.js": {"file": "c.js", "name": "c", "isEntry": true},
        "_lib.js": {"file": "lib.js", "css": ["base.css"]}}"#,
];
const TEXTS: [&str; 7] = [
    "<p title='a > b'>é</p>",
    "&lt;script src=&quot;/rt.js&quot;&gt;",
    "<!-- <script src=\"/rt.js\"></script> -->",
    "<script>if (a</b/) write('<link rel=stylesheet href=/a.css>')</script>",
    "<template><link rel=stylesheet href=/base.css></template>",
    "<noscript><link rel=stylesheet href=/b.css></noscript>",
    "<svg><title/><script src='/rt.js'/></svg>",
];

#[derive(Clone, Copy, Debug)]
enum Part {
    Scripts(&'static str),
    Styles(&'static str),
    Require(&'static str),
    Text(&'static str),
}

impl Part {
    fn random(rng: &mut Rng) -> Self {
        let name = rng.choice(ENTRIES).unwrap();
        let text = rng.choice(TEXTS).unwrap();
        rng.choice([Self::Scripts(name), Self::Styles(name), Self::Require(name), Self::Text(text)])
            .unwrap()
    }

    fn evaluate(self, page: &mut Page) -> String {
        match self {
            Self::Scripts(name) => page.script_tags(&[name], NONE).unwrap(),
            Self::Styles(name) => page.style_tags(&[name], NONE).unwrap(),
            Self::Require(name) => page.mark(name).unwrap(),
            Self::Text(text) => text.to_owned(),
        }
    }
}

/// The URLs that a browser loads, in order, each with whether it is in the head.
fn loaded(html: &str) -> Vec<(String, bool)> {
    let is_in = |element: ElementRef<'_>, name: &str| {
        element.ancestors().filter_map(ElementRef::wrap).any(|outer| outer.value().name() == name)
    };
    let selector =
        Selector::parse("script[src], link[rel=stylesheet], link[rel=modulepreload]").unwrap();
    let document = Html::parse_document(html);
    let live = document.select(&selector).filter(|element| {
        element.value().name.ns.ends_with("xhtml") && !is_in(*element, "template")
    });
    live.map(|element| {
        (element.attr("src").or(element.attr("href")).unwrap().to_owned(), is_in(element, "head"))
    })
    .collect()
}

/// What is left without the lines that the tag calls write.
fn other_bytes(html: &str, manifest: &Manifest) -> String {
    let tags = [
        manifest.script_tags(&ENTRIES, NONE).unwrap(),
        manifest.style_tags(&ENTRIES, NONE).unwrap(),
    ];
    let html = html.replace(TEXTS[2], "<!---->").replace('\n', "");
    tags.iter().flat_map(|tags| tags.lines()).fold(html, |html, tag| html.replace(tag, ""))
}

fn assert_complete(html: &str, parts: &[Part], manifest: &Manifest, is_streamed: bool) {
    let loaded = loaded(html);
    let urls: BTreeSet<_> = loaded.iter().map(|(url, _)| url.as_str()).collect();
    assert_eq!(urls.len(), loaded.len(), "a repeat in {html}");
    let mut wanted = BTreeSet::new();
    for part in parts {
        let (Part::Scripts(name) | Part::Styles(name) | Part::Require(name)) = part else {
            continue;
        };
        let entry = manifest.entry(name).unwrap();
        let lists = match part {
            Part::Scripts(_) => vec![entry.scripts(), entry.preloads()],
            Part::Styles(_) => vec![entry.styles()],
            _ => vec![entry.styles(), entry.scripts(), entry.preloads()],
        };
        for list in lists {
            wanted.extend(list.iter().map(|asset| asset.url().to_owned()));
            let places: Vec<_> = list
                .iter()
                .map(|asset| loaded.iter().position(|(url, _)| url == asset.url()))
                .collect();
            assert!(places.is_sorted() && !places.contains(&None), "{part:?} in {html}");
            if matches!(part, Part::Require(_)) && list == entry.styles() && !is_streamed {
                assert!(
                    places.iter().flatten().all(|&place| loaded[place].1),
                    "{part:?} in {html}"
                );
            }
        }
    }
    assert!(urls.iter().eq(wanted.iter()), "more than {wanted:?} in {html}");
}

#[test]
fn any_order_of_evaluation_gives_each_file_once_after_what_it_needs() {
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let manifest = Arc::new(manifest(BUILDS[seed as usize % 2]));
        let begin = || Page::new(Arc::clone(&manifest)).writing_whole();
        let mut parts = vec![Part::Text("<!doctype html><head>")];
        parts.extend(
            (0..rng.usize(..4))
                .map(|_| Part::random(&mut rng))
                .filter(|part| !matches!(part, Part::Text(_))),
        );
        parts.push(Part::Text("</head><body>"));
        parts.extend((0..rng.usize(..8)).map(|_| Part::random(&mut rng)));
        parts.push(Part::Text("</body>"));

        let (mut page, mut output) = (begin(), vec![String::new(); parts.len()]);
        let mut order: Vec<_> = (0..parts.len()).collect();
        rng.shuffle(&mut order);
        for index in order {
            let name = rng.choice(ENTRIES).unwrap();
            // Evaluated and thrown away, as is a mail that is rendered meanwhile.
            rng.choice([Part::Scripts(name), Part::Styles(name)]).unwrap().evaluate(&mut page);
            let is_cached_or_nested = rng.u8(..3) == 0;
            let mut other = begin();
            output[index] =
                parts[index].evaluate(if is_cached_or_nested { &mut other } else { &mut page });
        }

        let (mut stream, mut streaming) = (Stream::default(), page.clone());
        let pieces =
            output.iter().map(|piece| stream.finish(&mut streaming, piece.as_bytes()).unwrap());
        let streamed = String::from_utf8(pieces.collect::<Vec<_>>().concat()).unwrap();
        assert_complete(&streamed, &parts, &manifest, true);

        let raw = output.concat();
        let html = page.finish(&raw).unwrap();
        assert_complete(&html, &parts, &manifest, false);
        assert_eq!(page.finish(&html).unwrap(), html, "seed {seed}");
        assert_eq!(begin().finish(&html).unwrap(), html, "seed {seed}");
        assert_eq!(page.finish(&raw).unwrap(), html, "seed {seed}");

        let texts = parts
            .iter()
            .filter_map(|part| if let Part::Text(text) = part { Some(*text) } else { None });
        let text = other_bytes(&texts.collect::<String>(), &manifest);
        assert_eq!(
            [other_bytes(&html, &manifest), other_bytes(&streamed, &manifest)],
            [text.clone(), text]
        );
    }
}

#[test]
fn a_template_that_was_right_in_order_keeps_its_bytes() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let manifest = Arc::new(manifest(BUILDS[seed as usize % 2]));
        let in_order = Page::new(manifest).with_nonce(if rng.bool() { "n" } else { "" });
        let mut pages = [in_order.clone(), in_order.writing_whole()];
        let mut html = [String::from("<head>"), String::from("<head>")];
        let calls = rng.usize(..6);
        for step in 0..calls + 2 {
            let names: Vec<_> = ENTRIES.into_iter().filter(|_| rng.u8(..3) == 0).collect();
            let attributes =
                Attributes::new().with("defer", rng.bool()).with("id", step.to_string());
            let kind = step.checked_sub(calls).unwrap_or(rng.usize(..3));
            for (is_whole, page) in pages.iter_mut().enumerate() {
                html[is_whole] += &match kind {
                    0 => page.style_tags(&names, &attributes).unwrap(),
                    1 => page.script_tags(&names, &attributes).unwrap(),
                    _ if is_whole == 1 => {
                        names.iter().map(|name| page.mark(name).unwrap()).collect()
                    }
                    _ => {
                        names.iter().map(|name| page.require(name).map(|()| "").unwrap()).collect()
                    }
                };
                html[is_whole] += "\n";
            }
        }
        assert_eq!(pages[1].finish(&html[1]).unwrap(), html[0], "seed {seed}");
    }
}

#[test]
fn a_tag_counts_exactly_where_a_parser_finds_it_live() {
    let soup = "<script>|<script |</script>|</SCRIPT |</scriptx|<!--|<!-|-->|--!>|->|-|>|<|/|</|<?|<!|\
        <template>|</template>|<noscript>|</noscript>|<textarea>|</textarea>|<title>|</title>|<xmp>|</xmp>|\
        <a|<a b=|<a b=\"|<a b='|=|\"|'| |\n|x|\0|<plaintext>";
    let soup: Vec<_> = soup.split('|').collect();
    let (manifest, probe) = (Arc::new(manifest(BUILDS[0])), "<script src=/rt.js></script>");
    let mut rng = Rng::with_seed(1);
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(..9)).map(|_| *rng.choice(&soup).unwrap()).collect();
        let html = format!("{probe}<body>{text} {probe}");
        let is_live = loaded(&html).iter().filter(|(url, _)| url == "/rt.js").count() == 2;
        // An unfinished tag before it can take its attribute for its own.
        if text.contains("<script ") && is_live {
            continue;
        }
        let mut page = Page::new(Arc::clone(&manifest));
        assert_eq!(page.finish(&html).unwrap() != html, is_live, "{text:?}");

        let mut stream = Stream::default();
        stream.finish(&mut page, probe.as_bytes()).unwrap();
        format!("<body>{text} ")
            .as_bytes()
            .chunks(rng.usize(1..9))
            .for_each(|piece| stream.pass(piece));
        let sent = stream.finish(&mut page, probe.as_bytes()).unwrap();
        assert_eq!(sent.is_empty(), is_live, "{text:?} in pieces");
    }
}

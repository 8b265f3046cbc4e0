//! Puts a rendered document right, whatever order its parts were evaluated in.

mod foreign;
mod load;
mod markup;
mod misplaced;
mod rewrite;
mod scanner;
mod stream;
mod survey;

use std::borrow::Cow;

use load::How;
use rewrite::Rewriter;
use scanner::Scanner;
pub use stream::Stream;
use survey::{Site, What};

use crate::entry::Role;
use crate::error::Result;
use crate::page::Page;

/// Where the required entries go that no tag call takes.
struct Place {
    at: usize,
    /// Whether it follows one of the page's own tags, and so starts a line.
    follows_tag: bool,
}

impl Page {
    /// Drops the later repeats of the manifest's scripts and stylesheets, and writes the required
    /// and [marked](Page::mark) entries: styles in the head, scripts after the page's own. Every
    /// other byte is kept, and finishing again changes nothing.
    ///
    /// ```
    /// use assetmap::{Attributes, Manifest, Page};
    ///
    /// let manifest = br#"{"entrypoints": {"app": ["/rt.js", "/app.js"], "form": ["/rt.js", "/form.js", "/form.css"]}}"#;
    /// let mut page = Page::new(Manifest::from_slice(manifest)?.into()).writing_whole();
    /// let (scripts, mark) = (page.script_tags(&["app"], &Attributes::new())?, page.mark("form")?);
    /// assert_eq!(
    ///     page.finish(&format!("<head></head><body>{scripts}{mark}</body>"))?,
    ///     r#"<head><link rel="stylesheet" href="/form.css"></head><body><script src="/rt.js"></script>
    /// <script src="/app.js"></script>
    /// <script src="/form.js"></script></body>"#
    /// );
    /// # Ok::<(), assetmap::Error>(())
    /// ```
    pub fn finish<'h>(&mut self, html: &'h str) -> Result<Cow<'h, str>> {
        Ok(match self.finish_bytes(html.as_bytes())? {
            Cow::Borrowed(_) => Cow::Borrowed(html),
            // Every cut is beside a `<` or a `>`, so nothing is ever lost here.
            Cow::Owned(bytes) => String::from_utf8(bytes)
                .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
                .into(),
        })
    }

    /// [`Page::finish`] for any encoding that extends ASCII. Text in another passes through.
    pub fn finish_bytes<'h>(&mut self, html: &'h [u8]) -> Result<Cow<'h, [u8]>> {
        if is_wide_or_compressed(html) || self.record.is_last_result(html) {
            return Ok(Cow::Borrowed(html));
        }
        let plan = Plan::of(self, html);
        let out = if plan.scanner.has_missed_token {
            let tidied = misplaced::move_out(self, html);
            Plan::of(self, &tidied).apply(self)?
        } else {
            plan.apply(self)?
        };
        self.record.set_last_result(&out);
        Ok(if out == html { Cow::Borrowed(html) } else { Cow::Owned(out) })
    }
}

/// A whole text, with the places in it where something may change.
struct Plan<'a> {
    html: &'a [u8],
    sites: Vec<Site>,
    scanner: Scanner,
    rewriter: Rewriter,
}

impl<'a> Plan<'a> {
    fn of(page: &Page, html: &'a [u8]) -> Self {
        let (mut scanner, mut rewriter) = (Scanner::default(), Rewriter::new(page));
        let sites = rewriter.survey(page, html, &mut scanner);
        Self { html, sites, scanner, rewriter }
    }

    fn apply(self, page: &mut Page) -> Result<Vec<u8>> {
        let Self { html, sites, scanner, mut rewriter } = self;
        let end = scanner.last_live_position(html.len());
        let mut places =
            [Role::Style, Role::Script].map(|role| (role, place(page, role, &sites, end)));
        places.sort_by_key(|(_, place)| place.at);

        let mut out = Vec::with_capacity(html.len() + 1024);
        let (mut sites, mut copied) = (&sites[..], 0);
        for (role, place) in places {
            let before;
            (before, sites) =
                sites.split_at(sites.partition_point(|site| site.range.end <= place.at));
            rewriter.rewrite_range(page, before, html, copied..place.at, &mut out)?;
            copied = place.at;
            let tags = rewriter.rest(page, role)?;
            if place.follows_tag && !tags.is_empty() {
                out.push(b'\n');
            }
            push_tags(&mut out, &tags, html);
        }
        rewriter.rewrite_range(page, sites, html, copied..html.len(), &mut out)?;
        Ok(out)
    }
}

/// UTF-16, UTF-32 or gzip, which an added tag would corrupt.
fn is_wide_or_compressed(html: &[u8]) -> bool {
    matches!(html, [0xFE, 0xFF, ..] | [0xFF, 0xFE, ..] | [0, ..] | [_, 0, ..] | [0x1F, 0x8B, ..])
}

fn place(page: &Page, role: Role, sites: &[Site], end: usize) -> Place {
    let is_own = |site: &&Site| match &site.what {
        What::File(load) if role == Role::Style => matches!(load.how, How::Style { .. }),
        What::File(load) => load.how == How::Script,
        What::Call(call) => page.record.calls[*call].role == role,
        _ => false,
    };
    let part_end = sites.iter().position(|site| match site.what {
        What::HeadEnd => role == Role::Style,
        What::BodyEnd => role == Role::Script,
        _ => false,
    });
    let candidates = match part_end {
        Some(head_end) if role == Role::Style => &sites[..head_end],
        _ => sites,
    };
    match candidates.iter().rfind(is_own) {
        Some(own) => Place { at: own.range.end, follows_tag: true },
        None => {
            Place { at: part_end.map_or(end, |site| sites[site].range.start), follows_tag: false }
        }
    }
}

/// In a document that is not UTF-8, only character references are sure to be understood.
fn push_tags(out: &mut Vec<u8>, tags: &str, document: &[u8]) {
    if tags.is_ascii() || str::from_utf8(document).is_ok() {
        return out.extend_from_slice(tags.as_bytes());
    }
    for character in tags.chars() {
        match u8::try_from(character).ok().filter(u8::is_ascii) {
            Some(byte) => out.push(byte),
            None => out.extend(format!("&#{};", u32::from(character)).bytes()),
        }
    }
}

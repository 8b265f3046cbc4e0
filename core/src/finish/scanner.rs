//! Finds a document's scripts and links, and the ends of its head and body. The text may come in
//! pieces, and need not be UTF-8.

use std::ops::Range;

use memchr::memchr;

use super::foreign::Foreign;
use super::markup::{self, Tag, Unfinished};

/// Positions are those in the whole text.
pub(super) enum Token {
    Element(Element),
    HeadEnd(usize),
    BodyEnd(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Name {
    Script,
    Link,
    Meta,
}

pub(super) struct Element {
    pub name: Name,
    pub whole: Range<usize>,
    pub attributes: Range<usize>,
    pub content: Range<usize>,
    /// Whether a browser acts on it, which it does not in `<template>`, SVG or MathML.
    pub is_live: bool,
    /// Whether a browser surely sees it too. If not, taking it out could break another.
    pub is_certain: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Part {
    #[default]
    Start,
    Head,
    Body,
    /// Content came first, so this is probably a part of some document.
    Fragment,
}

#[derive(Debug, Default)]
pub(super) struct Scanner {
    part: Part,
    templates: usize,
    foreign: Foreign,
    /// What stands for the construct that the last piece ended in.
    carried: Vec<u8>,
    /// Where the text stopped being live.
    inert_since: usize,
    /// Whether a token went unreported, because it was split between pieces.
    pub has_missed_token: bool,
}

/// A text to scan, of which the first `carried` bytes are not the document's.
struct Piece<'a, F> {
    html: &'a [u8],
    carried: usize,
    offset: usize,
    report: F,
    has_missed_token: bool,
}

impl<F: FnMut(Token)> Piece<'_, F> {
    fn position(&self, at: usize) -> usize {
        self.offset + at.saturating_sub(self.carried)
    }

    /// What began in an earlier piece can no longer be changed.
    fn report(&mut self, start: usize, token: Token) {
        if start >= self.carried {
            (self.report)(token);
        } else {
            self.has_missed_token = true;
        }
    }
}

impl Scanner {
    /// Whether a tag that came next would take effect.
    pub fn is_live(&self) -> bool {
        self.carried.is_empty() && self.is_outside_inert()
    }

    pub fn is_document(&self) -> bool {
        matches!(self.part, Part::Head | Part::Body)
    }

    /// The last place where a tag would take effect, in a text that may have been cut short.
    pub fn last_live_position(&self, length: usize) -> usize {
        if self.is_live() { length } else { self.inert_since }
    }

    fn is_outside_inert(&self) -> bool {
        self.templates == 0 && !self.foreign.is_open()
    }

    /// `offset` is where `html` begins in the whole text.
    pub fn scan(&mut self, html: &[u8], offset: usize, report: impl FnMut(Token)) {
        let mut joined = std::mem::take(&mut self.carried);
        let carried = joined.len();
        if carried > 0 {
            joined.extend_from_slice(html);
        }
        let html = if carried > 0 { &joined } else { html };
        let mut piece = Piece { html, carried, offset, report, has_missed_token: false };
        let mut at = 0;
        while let Some(start) = next_markup(html, at) {
            if self.is_outside_inert() && start >= carried {
                self.inert_since = piece.position(start);
            }
            match self.construct(&mut piece, start) {
                Ok(end) => at = end,
                Err(Unfinished(stand_in)) => {
                    self.carried = stand_in;
                    break;
                }
            }
        }
        self.has_missed_token |= piece.has_missed_token;
    }

    #[inline]
    fn construct<F: FnMut(Token)>(
        &mut self,
        piece: &mut Piece<'_, F>,
        start: usize,
    ) -> Result<usize, Unfinished> {
        let html = piece.html;
        match &html[start + 1..] {
            [first, ..] if first.is_ascii_alphabetic() => {
                self.start_tag(piece, start, markup::tag(html, start, start + 1)?)
            }
            [b'/', first, ..] if first.is_ascii_alphabetic() => {
                let tag = markup::tag(html, start, start + 2)?;
                self.end_tag(piece, start, &tag);
                Ok(tag.end)
            }
            [b'!', b'-', b'-', ..] => markup::comment(html, start),
            [b'!' | b'?' | b'/', rest @ ..] => {
                let is_doctype =
                    rest.get(..7).is_some_and(|word| word.eq_ignore_ascii_case(b"doctype"));
                if is_doctype && self.part == Part::Start {
                    self.part = Part::Head;
                }
                markup::declaration(html, start)
            }
            [] => Err(Unfinished(vec![b'<'])),
            _ => Ok(start + 1),
        }
    }

    #[inline]
    fn start_tag<F: FnMut(Token)>(
        &mut self,
        piece: &mut Piece<'_, F>,
        start: usize,
        tag: Tag,
    ) -> Result<usize, Unfinished> {
        let mut buffer = [0; 9];
        let name = lowercase(&piece.html[tag.name.clone()], &mut buffer);
        let is_live = self.is_outside_inert();
        if is_live && self.part != Part::Body {
            self.enter(piece, start, name);
        }
        if self.foreign.is_open() {
            self.foreign.note_start_tag(&piece.html[tag.name.clone()]);
        }
        let is_empty = tag.is_self_closing && self.foreign.is_open();
        let mut content = tag.end..tag.end;
        let mut end = tag.end;
        match name {
            b"script" | b"style" | b"title" | b"textarea" | b"noscript" | b"iframe" | b"xmp"
            | b"noembed" | b"noframes" | b"plaintext" => {
                if is_empty {
                    self.foreign.note_empty_element();
                } else {
                    content.end = self.raw_text(piece.html, tag.end, name)?;
                    end = markup::tag(piece.html, content.end, content.end + 2)?.end;
                }
            }
            b"template" if !is_empty => self.templates += 1,
            b"svg" | b"math" if !tag.is_self_closing => self.foreign.open(),
            _ => {}
        }
        let name = match name {
            b"script" => Name::Script,
            b"link" => Name::Link,
            b"meta" => Name::Meta,
            _ => return Ok(end),
        };
        let [whole, attributes, content] = [start..end, tag.name.end..tag.end, content]
            .map(|range| piece.position(range.start)..piece.position(range.end));
        let is_certain = !self.foreign.is_ambiguous;
        let element = Element { name, whole, attributes, content, is_live, is_certain };
        piece.report(start, Token::Element(element));
        Ok(end)
    }

    fn raw_text(&mut self, html: &[u8], start: usize, name: &[u8]) -> Result<usize, Unfinished> {
        let end = markup::raw_text(html, start, name);
        if self.foreign.is_open() {
            self.foreign.note_raw_text(&html[start..*end.as_ref().unwrap_or(&html.len())]);
        }
        end
    }

    #[inline]
    fn end_tag<F: FnMut(Token)>(&mut self, piece: &mut Piece<'_, F>, start: usize, tag: &Tag) {
        let mut buffer = [0; 9];
        match lowercase(&piece.html[tag.name.clone()], &mut buffer) {
            b"template" => self.templates = self.templates.saturating_sub(1),
            b"svg" | b"math" => self.foreign.close(),
            b"head" if self.is_outside_inert() && self.part != Part::Body => {
                self.end_head(piece, start);
            }
            b"body" | b"html" if self.is_outside_inert() => {
                piece.report(start, Token::BodyEnd(piece.position(start)));
            }
            _ => {}
        }
    }

    /// `<html>`, `<head>` and `<body>` are all optional.
    fn enter<F: FnMut(Token)>(&mut self, piece: &mut Piece<'_, F>, start: usize, name: &[u8]) {
        match (name, self.part) {
            (b"html" | b"head", _) => self.part = Part::Head,
            (
                b"script" | b"link" | b"meta" | b"title" | b"style" | b"base" | b"noscript"
                | b"template",
                _,
            ) => {}
            (b"body", _) | (_, Part::Head) => self.end_head(piece, start),
            _ => self.part = Part::Fragment,
        }
    }

    fn end_head<F: FnMut(Token)>(&mut self, piece: &mut Piece<'_, F>, start: usize) {
        self.part = Part::Body;
        piece.report(start, Token::HeadEnd(piece.position(start)));
    }
}

#[inline]
fn next_markup(html: &[u8], at: usize) -> Option<usize> {
    // Tags mostly follow one another closely, and then a search costs more than it saves.
    let near = html[at..].iter().take(8).position(|&byte| byte == b'<');
    Some(at + near.or_else(|| memchr(b'<', &html[at..]))?)
}

/// Empty for most of the names that do not matter here.
#[inline]
fn lowercase<'a>(name: &[u8], buffer: &'a mut [u8; 9]) -> &'a [u8] {
    // Setting this bit makes a letter small, and makes nothing else a letter.
    const SMALL: u8 = 0x20;
    let may_matter = name.len() > 2 && !matches!(name[0] | SMALL, b'a' | b'c'..=b'g' | b'o');
    if !may_matter || name.len() > buffer.len() {
        return &[];
    }
    let lower = &mut buffer[..name.len()];
    for (lower, byte) in lower.iter_mut().zip(name) {
        *lower = byte | SMALL;
    }
    lower
}

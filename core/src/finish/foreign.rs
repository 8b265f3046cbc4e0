//! SVG and MathML. There `<script>` or `<title>` has no raw text, unless the parser has gone back to
//! HTML, which only a tree could tell. Usually both readings end in the same place.

use memchr::memchr_iter;

#[derive(Debug, Default)]
pub(super) struct Foreign {
    roots: usize,
    may_be_html: bool,
    /// Whether the readings have parted, so that a browser may see other elements from here on.
    pub is_ambiguous: bool,
}

impl Foreign {
    pub fn is_open(&self) -> bool {
        self.roots > 0
    }

    pub fn open(&mut self) {
        self.roots += 1;
    }

    pub fn close(&mut self) {
        self.roots = self.roots.saturating_sub(1);
        self.may_be_html &= self.is_open();
    }

    pub fn note_start_tag(&mut self, name: &[u8]) {
        self.may_be_html |= leads_to_html(name);
    }

    /// As `<title/>`, which in HTML would begin raw text.
    pub fn note_empty_element(&mut self) {
        self.is_ambiguous |= self.may_be_html;
    }

    pub fn note_raw_text(&mut self, text: &[u8]) {
        let is_markup = |at: usize| match text[at + 1..] {
            [b'/', ..] | [b'!', b'-', ..] => true,
            [next, ..] => next.is_ascii_alphabetic(),
            [] => false,
        };
        self.is_ambiguous |= memchr_iter(b'<', text).any(is_markup);
    }
}

/// The elements that end foreign content, and those that hold HTML inside it. Not `desc`, which
/// icons have with only text in it.
#[rustfmt::skip]
fn leads_to_html(name: &[u8]) -> bool {
    let mut buffer = [0; "annotation-xml".len()];
    let Some(lower) = buffer.get_mut(..name.len()) else { return false };
    lower.copy_from_slice(name);
    lower.make_ascii_lowercase();
    matches!(
        &*lower,
        b"b" | b"big" | b"blockquote" | b"body" | b"br" | b"center" | b"code" | b"dd" | b"div"
        | b"dl" | b"dt" | b"em" | b"embed" | b"font" | b"h1" | b"h2" | b"h3" | b"h4" | b"h5"
        | b"h6" | b"head" | b"hr" | b"i" | b"img" | b"li" | b"listing" | b"menu" | b"meta"
        | b"nobr" | b"ol" | b"p" | b"pre" | b"ruby" | b"s" | b"small" | b"span" | b"strike"
        | b"strong" | b"sub" | b"sup" | b"table" | b"tt" | b"u" | b"ul" | b"var"
        | b"annotation-xml" | b"foreignobject" | b"mi" | b"mn" | b"mo" | b"ms" | b"mtext"
    )
}

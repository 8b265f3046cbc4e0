//! SVG and MathML. There `<script>` or `<title>` has no raw text, unless the parser has gone back to
//! HTML, which only a tree could tell. Usually both readings end in the same place.

use memchr::memchr_iter;

/// The elements that end foreign content, and those that hold HTML inside it. Not `desc`, which
/// icons have with only text in it.
const LEAD_TO_HTML: &str = "b big blockquote body br center code dd div dl dt em embed font h1 h2 h3 \
    h4 h5 h6 head hr i img li listing menu meta nobr ol p pre ruby s small span strike strong sub sup \
    table tt u ul var annotation-xml foreignobject mi mn mo ms mtext";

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
        let is_named = |known: &str| known.as_bytes().eq_ignore_ascii_case(name);
        self.may_be_html = self.may_be_html || LEAD_TO_HTML.split(' ').any(is_named);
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

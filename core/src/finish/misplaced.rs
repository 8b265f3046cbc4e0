//! Marks that a template printed inside a tag or a script, where they hide that element.

use super::scanner::Scanner;
use crate::page::Page;
use crate::page::record::OwnMark;

/// The text with each such mark before what it was in.
pub(super) fn move_out(page: &Page, html: &[u8]) -> Vec<u8> {
    let (mut scanner, mut unmarked) = (Scanner::default(), Vec::with_capacity(html.len()));
    let (mut marks, mut read) = (Vec::new(), 0);
    for (range, mark) in page.record.own_marks(html) {
        let piece = &html[read..range.start];
        scanner.scan(piece, unmarked.len(), drop);
        unmarked.extend_from_slice(piece);
        read = range.end;
        // A call's tags would not have taken effect there, so they must not now.
        if scanner.is_live() || matches!(mark, OwnMark::Require(_)) {
            marks.push((scanner.last_live_position(unmarked.len()), &html[range]));
        }
    }
    unmarked.extend_from_slice(&html[read..]);

    let (mut out, mut copied) = (Vec::with_capacity(html.len()), 0);
    for (place, mark) in marks {
        out.extend_from_slice(&unmarked[copied..place]);
        out.extend_from_slice(mark);
        copied = place;
    }
    out.extend_from_slice(&unmarked[copied..]);
    out
}

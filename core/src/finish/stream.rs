//! Finishing for a document that is sent before it is complete.

use std::borrow::Cow;

use super::push_tags;
use super::rewrite::Rewriter;
use super::scanner::Scanner;
use super::survey::What;
use crate::entry::Role;
use crate::error::Result;
use crate::page::Page;

/// [`Page::finish`] one piece at a time, holding nothing back. A required entry's files go to the
/// next tag call, or else to the end of the head or the body. A tag that is split between pieces
/// is left alone, so its file may repeat.
#[derive(Debug, Default)]
pub struct Stream {
    scanner: Scanner,
    rewriter: Option<Rewriter>,
    /// How an element is dropped depends on the byte before it.
    last_byte: u8,
}

impl Stream {
    /// Reads a piece that was rendered before the document had a page.
    pub fn pass(&mut self, piece: &[u8]) {
        self.scanner.scan(piece, 0, drop);
        self.last_byte = *piece.last().unwrap_or(&self.last_byte);
    }

    /// What to send for the next piece.
    pub fn finish<'h>(&mut self, page: &mut Page, piece: &'h [u8]) -> Result<Cow<'h, [u8]>> {
        let rewriter = self.rewriter.get_or_insert_with(|| Rewriter::new(page));
        let sites = rewriter.survey(page, piece, &mut self.scanner);
        if sites.is_empty() {
            self.last_byte = *piece.last().unwrap_or(&self.last_byte);
            return Ok(Cow::Borrowed(piece));
        }
        let (mut out, mut copied) = (vec![self.last_byte], 0);
        for site in sites {
            out.extend_from_slice(&piece[copied..site.range.start]);
            rewriter.rewrite(page, &site, piece, &mut out)?;
            copied = site.range.end;
            let due: &[Role] = match site.what {
                What::HeadEnd => &[Role::Style],
                What::BodyEnd => &[Role::Style, Role::Script],
                _ => &[],
            };
            for &role in due {
                push_tags(&mut out, &rewriter.rest(page, role)?, piece);
            }
        }
        out.extend_from_slice(&piece[copied..]);
        self.last_byte = out[out.len() - 1];
        Ok(Cow::Owned(out.split_off(1)))
    }

    /// What to send after the last piece.
    pub fn end(&mut self, page: &mut Page) -> Result<String> {
        if !self.scanner.is_live() {
            return Ok(String::new());
        }
        let rewriter = self.rewriter.get_or_insert_with(|| Rewriter::new(page));
        // A fragment that asks only for styles, or only for scripts, has the rest from elsewhere.
        if !self.scanner.is_document() {
            rewriter.skip_what_calls_took();
        }
        Ok(rewriter.rest(page, Role::Style)? + &rewriter.rest(page, Role::Script)?)
    }
}

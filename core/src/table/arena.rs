//! Many strings in one allocation.

use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The last `length` bytes.
    pub fn tail(self, length: usize) -> Self {
        Self { start: self.end - length as u32, end: self.end }
    }
}

/// The manifest's budget keeps the offsets within 32 bits.
#[derive(Clone)]
pub(super) struct Arena(String);

impl Arena {
    pub fn with_capacity(bytes: usize) -> Self {
        Self(String::with_capacity(bytes))
    }

    pub fn push(&mut self, parts: &[&str]) -> Span {
        let start = self.0.len() as u32;
        for part in parts {
            self.0.push_str(part);
        }
        Span { start, end: self.0.len() as u32 }
    }

    #[inline]
    pub fn get(&self, span: Span) -> &str {
        &self.0[span.range()]
    }

    /// Skips the character-boundary checks of [`Arena::get`].
    #[inline]
    pub fn bytes(&self, span: Span) -> &[u8] {
        &self.0.as_bytes()[span.range()]
    }

    pub fn shrink(&mut self) {
        self.0.shrink_to_fit();
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn into_shared(self) -> Arc<str> {
        self.0.into()
    }
}

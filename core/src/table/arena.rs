//! Many strings in one allocation.

use crate::error::{Error, Result};

/// Prefixes multiply a manifest's size; this bounds the product and keeps offsets in 32 bits.
const LARGEST: usize = 1 << 30;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The last `length` bytes.
    pub fn tail(self, length: usize) -> Self {
        Self { start: self.end - length as u32, end: self.end }
    }
}

#[derive(Clone)]
pub(super) struct Arena(String);

impl Arena {
    pub fn with_capacity(bytes: usize) -> Self {
        Self(String::with_capacity(bytes.min(LARGEST)))
    }

    pub fn push(&mut self, parts: &[&str]) -> Result<Span> {
        let start = self.0.len() as u32;
        for part in parts {
            self.0.push_str(part);
        }
        if self.0.len() > LARGEST {
            return Err(Error::invalid_manifest(
                "the manifest's URLs are too large: together they exceed 1 GiB. Check its public path",
            ));
        }
        Ok(Span { start, end: self.0.len() as u32 })
    }

    #[inline]
    pub fn get(&self, span: Span) -> &str {
        &self.0[span.start as usize..span.end as usize]
    }

    /// Skips the character-boundary checks of [`Arena::get`].
    #[inline]
    pub fn bytes(&self, span: Span) -> &[u8] {
        &self.0.as_bytes()[span.start as usize..span.end as usize]
    }

    pub fn shrink(&mut self) {
        self.0.shrink_to_fit();
    }
}

//! Bounds the text that is made from a manifest, in which one prefix can serve many values.

use crate::error::{Error, Result};

const MIB: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    limit: usize,
    spent: usize,
}

impl Budget {
    pub fn for_file(bytes: usize) -> Self {
        Self { limit: (16 * MIB + 8 * bytes).min(256 * MIB), spent: 0 }
    }

    /// Call it before making the text. Once it has failed, it always does.
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(bytes);
        if self.spent <= self.limit {
            return Ok(());
        }
        Err(Error::invalid_manifest(format!(
            "its names and URLs are too large: the limit for a file of this size is {} MiB. Check its public path and chunk names",
            self.limit / MIB
        )))
    }
}

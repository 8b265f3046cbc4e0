//! What the files beside a manifest say of its entries.

use foldhash::{HashMap, HashSet};

use super::Table;
use crate::bundle::Bundle;
use crate::readers::FileId;

/// Reads the evidence when it is first asked for, so that a program with no use for entries
/// never pays for it.
pub(crate) trait Witness: Send + Sync {
    fn evidence(&self, table: &Table) -> &Evidence;
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Evidence {
    /// The scripts that are on disk.
    pub bundles: HashMap<FileId, Bundle>,
    /// The scripts and stylesheets that are not, and the scripts that are empty or cut short.
    pub absent: HashSet<FileId>,
    /// The URLs that each generated page loads.
    pub pages: Vec<Vec<String>>,
}

impl Evidence {
    /// Whether a bundler's output is there at all. If not, no more is expected.
    pub fn has_bundles(&self) -> bool {
        self.bundles.values().any(|bundle| !matches!(bundle, Bundle::Plain | Bundle::Unknown))
    }
}

//! What `stat` says of one version of a file. Stamps are compared for equality, never for order.

use std::time::{Duration, SystemTime};

use crate::platform::{FileKind, Stat};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub is_folder: bool,
    pub identity: (u64, u64),
    size: u64,
    pub modified: (i64, i64),
    changed: (i64, i64),
}

impl Stamp {
    pub fn of(&Stat { kind, identity, size, modified, changed }: &Stat) -> Self {
        Self { is_folder: kind == FileKind::Folder, identity, size, modified, changed }
    }

    /// For how long after this version another write could get the same stamp.
    pub fn tick(&self) -> Duration {
        let has_whole_seconds = self.changed.1 == 0;
        if has_whole_seconds { Duration::from_secs(2) } else { Duration::from_millis(20) }
    }

    /// Only a hint, since a file server's clock may be off.
    pub fn seems_recent(&self) -> bool {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        now.abs_diff(self.changed.0.max(0) as u64) <= 1
    }
}

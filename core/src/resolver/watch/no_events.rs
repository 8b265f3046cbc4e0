//! Stands in for file events on systems without inotify, by never waiting long. Windows' own
//! would hold the build's folder open, and macOS's do not survive a fork.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;
use std::{io, thread};

pub(super) struct Events;

#[derive(Default)]
pub(super) struct Watches {
    pub is_over_limit: bool,
}

impl Events {
    pub fn new() -> io::Result<Self> {
        Ok(Self)
    }

    pub fn watch(&self, _: &BTreeSet<PathBuf>, _: &Watches) -> Watches {
        Watches::default()
    }

    pub fn wait(&self, most: Duration) -> bool {
        thread::sleep(most.min(super::UNSETTLED_CHECK));
        false
    }

    pub fn clear(&self) {}

    pub fn interrupt(&self) {}
}

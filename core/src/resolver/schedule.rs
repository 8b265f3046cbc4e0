//! When a caller must check the files, decided without a lock or a system call.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::fork;
use crate::platform::coarse_nanoseconds as now;

const NEVER: u64 = u64::MAX;

#[derive(Default)]
pub(super) struct Schedule {
    /// In nanoseconds on the coarse clock.
    next_check: AtomicU64,
    /// The fork epoch in which a watcher took over from callers, or 0.
    watched_in: AtomicU64,
}

impl Schedule {
    #[inline]
    pub fn is_due(&self) -> bool {
        match self.next_check.load(Relaxed) {
            NEVER => self.has_lost_watcher(),
            next => now() >= next,
        }
    }

    pub fn check_in(&self, milliseconds: u64) {
        self.next_check
            .store(now().saturating_add(milliseconds.saturating_mul(1_000_000)), Relaxed);
    }

    pub fn never_check(&self) {
        self.next_check.store(NEVER, Relaxed);
    }

    pub fn is_watched(&self) -> bool {
        self.watched_in.load(Relaxed) == fork::epoch()
    }

    /// Whether the watcher stayed behind in a parent process.
    #[inline]
    pub fn has_lost_watcher(&self) -> bool {
        let epoch = self.watched_in.load(Relaxed);
        epoch != 0 && epoch != fork::epoch()
    }

    pub fn set_watched(&self, is_watched: bool) {
        self.watched_in.store(if is_watched { fork::epoch() } else { 0 }, Relaxed);
    }
}

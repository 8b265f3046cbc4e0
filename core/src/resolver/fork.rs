//! Notices forks, after which inherited threads are gone and inherited locks are never released.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Duration;

use crate::platform;

static EPOCH: AtomicU64 = AtomicU64::new(1);

/// Never 0, and larger in a child than in its parent.
#[inline]
pub(super) fn epoch() -> u64 {
    EPOCH.load(Relaxed)
}

pub(super) fn start_counting() {
    static IS_COUNTING: AtomicBool = AtomicBool::new(false);
    extern "C" fn in_child() {
        EPOCH.fetch_add(1, Relaxed);
        #[cfg(all(feature = "watch", target_os = "linux"))]
        super::watch::descriptor::close_inherited();
    }
    // Not a `Once`, which a fork could leave locked. Registering twice does no harm.
    if !IS_COUNTING.load(Acquire) {
        IS_COUNTING.store(platform::on_fork(in_child), Release);
    }
}

/// A lock that counts as free if its holder was a thread of a parent process.
#[derive(Default)]
pub(super) struct Lock {
    holder_epoch: AtomicU64,
}

pub(super) struct Held<'a>(&'a Lock);

impl Lock {
    pub fn try_hold(&self) -> Option<Held<'_>> {
        let now = epoch();
        self.holder_epoch
            .fetch_update(Acquire, Relaxed, |holder| (holder != now).then_some(now))
            .ok()
            .map(|_| Held(self))
    }

    pub fn hold(&self) -> Held<'_> {
        loop {
            match self.try_hold() {
                Some(held) => return held,
                None => std::thread::sleep(Duration::from_micros(200)),
            }
        }
    }
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        self.0.holder_epoch.store(0, Release);
    }
}

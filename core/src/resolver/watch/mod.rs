//! The `watch` mode: a thread that reloads on file events.

#[cfg(target_os = "linux")]
pub(super) mod descriptor;
#[cfg_attr(not(target_os = "linux"), path = "no_events.rs")]
mod events;
mod folders;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{io, mem};

use super::fork;
use super::reloader::Reloader;
use crate::platform;
use crate::source::{Source, Trigger};
use events::{Events, Watches};

/// Lets a burst of writes pass, and bounds the work that a noisy folder causes.
const DEBOUNCE: Duration = Duration::from_millis(10);
/// For what no event announces: bundles that `verify_root` awaits, a quiet period's end.
const UNSETTLED_CHECK: Duration = Duration::from_millis(50);
/// For changes that cause no event, as on network file systems.
const SLOW_CHECK: Duration = Duration::from_secs(1);

pub(super) struct Watcher {
    epoch: u64,
    shared: Arc<Shared>,
    thread: Option<JoinHandle<()>>,
}

struct Shared {
    reloader: Arc<Reloader>,
    events: Events,
    must_stop: AtomicBool,
}

impl Watcher {
    pub fn start(reloader: &Arc<Reloader>) -> io::Result<Self> {
        let shared = Arc::new(Shared {
            reloader: Arc::clone(reloader),
            events: Events::new()?,
            must_stop: AtomicBool::new(false),
        });
        let own = Arc::clone(&shared);
        let builder = thread::Builder::new().name("assetmap watch".to_owned());
        let thread = platform::spawn_in_host(|| builder.spawn(move || own.run()))?;
        Ok(Self { epoch: fork::epoch(), shared, thread: Some(thread) })
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        if self.epoch != fork::epoch() {
            // The thread stayed in the parent.
            return mem::forget(self.thread.take());
        }
        self.shared.must_stop.store(true, SeqCst);
        self.shared.events.interrupt();
        // A thread in the middle of a reload is left to end by itself.
        let is_idle = self.shared.reloader.lock.try_hold().is_some();
        if is_idle && let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

impl Shared {
    fn run(&self) {
        if catch_unwind(AssertUnwindSafe(|| self.follow())).is_err() {
            let held = self.reloader.lock.hold();
            self.reloader.fall_back_to_polling(&held, &"its thread stopped on a panic");
        }
    }

    fn follow(&self) {
        let reloader = &*self.reloader;
        let (mut watches, mut wait) = (Watches::default(), Duration::ZERO);
        loop {
            if self.events.wait(wait) && !self.must_stop.load(SeqCst) {
                thread::sleep(DEBOUNCE);
                self.events.clear();
            }
            // Armed before reading, so that no change falls between the two.
            let folders = self.folders();
            let was_over_limit = watches.is_over_limit;
            watches = self.events.watch(&folders, &watches);

            let held = reloader.lock.hold();
            if self.must_stop.load(SeqCst) {
                return;
            }
            if watches.is_over_limit && !was_over_limit {
                let reason = "the system allows no more file watches";
                reloader
                    .log
                    .push(false, format!("polling on the watcher's thread, because {reason}"));
            }
            reloader.refresh(&held, Trigger::Schedule);
            drop(held);

            let is_settled = !watches.is_over_limit
                && !reloader.state.load().sources.iter().any(Source::is_unsettled)
                && folders == self.folders();
            wait = if is_settled { SLOW_CHECK } else { UNSETTLED_CHECK };
        }
    }

    fn folders(&self) -> BTreeSet<PathBuf> {
        // Finding them opens the files, which on Windows would get in a bundler's way.
        if cfg!(not(target_os = "linux")) {
            return BTreeSet::new();
        }
        let (state, options) = (self.reloader.state.load(), &self.reloader.options);
        let paths = state.sources.iter().flat_map(|source| source.observed_paths(options));
        folders::around(&paths.collect())
    }
}

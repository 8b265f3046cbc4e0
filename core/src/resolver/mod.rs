//! The long-lived object that serves the newest good manifest.

mod builder;
mod fork;
mod log_queue;
mod reloader;
mod schedule;
mod snapshot;
mod status;
mod url_cache;
#[cfg(feature = "watch")]
mod watch;

#[cfg(not(feature = "watch"))]
mod watch {
    pub(super) struct Watcher;

    impl Watcher {
        pub fn start(_: &super::Reloader) -> Result<Self, &'static str> {
            Err("assetmap was built without its watch feature")
        }
    }
}

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering::Acquire;
use std::time::Duration;

use arc_swap::ArcSwapOption;
pub use builder::Builder;
use fork::Held;
pub use log_queue::LogRecord;
use reloader::Reloader;
pub use snapshot::{Snapshot, Text};
pub use status::Status;
pub use url_cache::UrlCache;
use watch::Watcher;

use crate::entry::Entry;
use crate::error::Result;
use crate::html::Attributes;
use crate::options::{Options, Reload};
use crate::page::Page;
use crate::source::{Source, Trigger};

/// With no earlier version to serve, opening gives a writer this many pauses to finish.
const OPEN_RETRIES: u32 = 5;
const OPEN_PAUSE: Duration = Duration::from_millis(20);

/// Answers from the newest good manifest while builds and deploys replace it.
///
/// Share one between threads. A hit takes no lock, allocation or system call, and no caller
/// waits for another's reload once there is a manifest to serve.
pub struct Resolver {
    reloader: Arc<Reloader>,
    watcher: ArcSwapOption<Watcher>,
}

impl Resolver {
    /// Opens a manifest, or a folder that holds one, with the default options.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::builder().source(path).build()
    }

    /// For several sources, or other options.
    pub fn builder() -> Builder {
        Builder::default()
    }

    fn start(sources: Vec<Source>, options: Options) -> Result<Self> {
        fork::start_counting();
        let has_sources = !sources.is_empty();
        let this = Self {
            reloader: Arc::new(Reloader::new(sources, options)),
            watcher: ArcSwapOption::empty(),
        };
        let reloader = &*this.reloader;
        let held = reloader.lock.hold();
        reloader.refresh(&held, Trigger::Schedule);
        if has_sources && !reloader.options.lazy {
            for _ in 0..OPEN_RETRIES {
                if reloader.state.load().sources.iter().any(Source::is_being_written) {
                    std::thread::sleep(OPEN_PAUSE);
                    reloader.refresh(&held, Trigger::Schedule);
                }
            }
            this.peek()?;
        }
        if has_sources && reloader.options.reload == Reload::Watch {
            this.start_watcher(&held);
        }
        drop(held);
        Ok(this)
    }

    /// [`Manifest::url`](crate::Manifest::url) on the current version.
    // Always, because moving the result through memory would cost as much as the lookup.
    #[inline(always)]
    pub fn url(&self, name: &str) -> Result<Text> {
        match self.stored_url(name) {
            Some(url) => Ok(url),
            None => self.built_url(name).map(Text::built),
        }
    }

    /// Like [`Resolver::url`], with `None` for an unknown name. Fails only if there is no manifest.
    #[inline(always)]
    pub fn get(&self, name: &str) -> Result<Option<Text>> {
        match self.stored_url(name) {
            Some(url) => Ok(Some(url)),
            None => Ok(self.peek()?.build_url(name).map(Text::built)),
        }
    }

    #[inline(always)]
    fn stored_url(&self, name: &str) -> Option<Text> {
        self.poll();
        let manifest = Snapshot(self.reloader.manifest.load());
        let stored = manifest.stored_url(name)?;
        Some(Text::stored(manifest, stored))
    }

    #[cold]
    fn built_url(&self, name: &str) -> Result<String> {
        Ok(self.peek()?.url(name)?.into_owned())
    }

    /// [`Manifest::integrity`](crate::Manifest::integrity) on the current version.
    pub fn integrity(&self, name: &str) -> Result<Option<Text>> {
        let manifest = self.manifest()?;
        Ok(manifest.stored_integrity(name).map(|stored| Text::stored(manifest, stored)))
    }

    /// [`Manifest::entry`](crate::Manifest::entry) on the current version.
    pub fn entry(&self, name: &str) -> Result<Arc<Entry>> {
        self.manifest()?.entry(name)
    }

    /// [`Manifest::script_tags`](crate::Manifest::script_tags) on the current version.
    pub fn script_tags(&self, names: &[&str], attributes: &Attributes) -> Result<String> {
        self.manifest()?.script_tags(names, attributes)
    }

    /// [`Manifest::style_tags`](crate::Manifest::style_tags) on the current version.
    pub fn style_tags(&self, names: &[&str], attributes: &Attributes) -> Result<String> {
        self.manifest()?.style_tags(names, attributes)
    }

    /// Begins a document on the current version.
    pub fn page(&self) -> Result<Page> {
        self.manifest().map(Snapshot::page)
    }

    /// The current version, after a check of the files if one is due.
    #[inline]
    pub fn manifest(&self) -> Result<Snapshot> {
        self.poll();
        self.peek()
    }

    /// Checks the files now. Fails with the reason if one is unusable, and keeps serving the
    /// last good version.
    pub fn reload(&self) -> Result<()> {
        let held = self.reloader.lock.hold();
        self.refresh(&held, Trigger::Request);
        self.reloader.state.load().source_error().cloned().map_or(Ok(()), Err)
    }

    /// Serves these bytes instead of the sources, until the next `update` or until a source
    /// changes. Bad bytes are refused, and the last good version stays.
    pub fn update(&self, manifest: &[u8]) -> Result<()> {
        self.reloader.update(manifest)
    }
}

/// The steps of a lookup, for bindings that cache results or must choose where I/O runs.
impl Resolver {
    /// Whether [`Resolver::poll`] would touch the file system.
    #[inline]
    pub fn is_poll_due(&self) -> bool {
        self.reloader.schedule.is_due()
    }

    /// Checks the files if that is due, as every lookup does first.
    #[inline]
    pub fn poll(&self) {
        if self.is_poll_due() {
            self.poll_now();
        }
    }

    /// The current version, with no I/O.
    #[inline]
    pub fn peek(&self) -> Result<Snapshot> {
        let manifest = self.reloader.manifest.load();
        if manifest.layers.is_empty() {
            Err(self.reloader.unavailable())
        } else {
            Ok(Snapshot(manifest))
        }
    }

    /// The current version's [`generation`](crate::Manifest::generation), from one atomic load.
    #[inline]
    pub fn generation(&self) -> u64 {
        self.reloader.generation.load(Acquire)
    }

    /// Whether [`Resolver::take_log`] has anything, from one atomic load.
    #[inline]
    pub fn has_log(&self) -> bool {
        self.reloader.log.has_records()
    }

    /// Removes the failures and warnings since the last call, each reported once. They also go
    /// to the `log` crate as they happen.
    pub fn take_log(&self) -> Vec<LogRecord> {
        self.reloader.log.take()
    }

    #[cold]
    fn poll_now(&self) {
        let reloader = &*self.reloader;
        // With nothing to serve, waiting for the caller that is loading beats failing.
        let held = if reloader.is_loaded() {
            reloader.lock.try_hold()
        } else {
            Some(reloader.lock.hold())
        };
        // Another caller may have checked meanwhile.
        if let Some(held) = held
            && self.is_poll_due()
        {
            self.refresh(&held, Trigger::Schedule);
        }
    }

    fn refresh(&self, held: &Held<'_>, trigger: Trigger) {
        self.reloader.refresh(held, trigger);
        if self.reloader.schedule.has_lost_watcher() {
            self.start_watcher(held);
        }
    }

    fn start_watcher(&self, held: &Held<'_>) {
        match Watcher::start(&self.reloader) {
            Ok(watcher) => {
                self.watcher.store(Some(Arc::new(watcher)));
                self.reloader.schedule.set_watched(true);
                self.reloader.reschedule(held);
            }
            Err(reason) => self.reloader.fall_back_to_polling(held, &reason),
        }
    }
}

impl fmt::Debug for Resolver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = self.reloader.state.load();
        let sources: Vec<_> = state.sources.iter().map(Source::path).collect();
        f.debug_struct("Resolver")
            .field("sources", &sources)
            .field("generation", &self.generation())
            .finish_non_exhaustive()
    }
}

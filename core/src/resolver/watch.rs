//! The `watch` mode: a thread that reloads on file events.

use std::collections::BTreeSet;
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use notify::{Config, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::fork;
use super::reloader::Reloader;
use crate::source::{Source, Trigger};

/// Lets a burst of writes pass, and bounds the work that a noisy folder causes.
const DEBOUNCE: Duration = Duration::from_millis(10);
/// For what no event announces: bundles that `verify_root` awaits, a quiet period's end.
const UNSETTLED_CHECK: Duration = Duration::from_millis(50);
/// For changes that cause no event, as on network file systems.
const SLOW_CHECK: Duration = Duration::from_secs(1);

pub(super) struct Watcher {
    epoch: u64,
    is_stopping: Arc<AtomicBool>,
    running: Option<(SyncSender<()>, JoinHandle<()>)>,
}

impl Watcher {
    /// The error is the reason why no watcher can be had.
    pub fn start(reloader: &Arc<Reloader>) -> Result<Self, String> {
        // One pending wake-up stands for any number of events.
        let (wake, woken) = mpsc::sync_channel(1);
        let sender = wake.clone();
        let on_event = move |_| {
            let _ = sender.try_send(());
        };
        // Without access events, which our own reads would cause.
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let notifier =
            RecommendedWatcher::new(on_event, config).map_err(|error| error.to_string())?;
        let folders = Folders { notifier, watched: BTreeSet::new(), is_over_limit: false };

        let is_stopping = Arc::new(AtomicBool::new(false));
        let (reloader, must_stop) = (Arc::clone(reloader), Arc::clone(&is_stopping));
        let thread = thread::Builder::new()
            .name("assetmap watch".to_owned())
            .spawn(move || follow(&reloader, folders, &woken, &must_stop));
        Ok(Self {
            epoch: fork::epoch(),
            is_stopping,
            running: Some((wake, thread.map_err(|error| error.to_string())?)),
        })
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let Some((wake, thread)) = self.running.take() else { return };
        if self.epoch != fork::epoch() {
            // The thread stayed in the parent: joining it would hang, and the channel may be locked.
            return mem::forget((wake, thread));
        }
        self.is_stopping.store(true, SeqCst);
        let _ = wake.try_send(());
        let _ = thread.join();
    }
}

fn follow(reloader: &Reloader, mut folders: Folders, woken: &Receiver<()>, must_stop: &AtomicBool) {
    let mut wait = Duration::ZERO;
    loop {
        if woken.recv_timeout(wait).is_ok() && !must_stop.load(SeqCst) {
            thread::sleep(DEBOUNCE);
            let _ = woken.try_recv();
        }
        if must_stop.load(SeqCst) {
            return;
        }
        // Armed before reading, so that no change falls between the two.
        folders.arm(reloader);
        reloader.refresh(&reloader.lock.hold(), Trigger::Schedule);
        let is_settled = !folders.is_over_limit
            && !reloader.state.load().sources.iter().any(Source::is_unsettled)
            && folders.watched == folders_to_watch(reloader);
        wait = if is_settled { SLOW_CHECK } else { UNSETTLED_CHECK };
    }
}

struct Folders {
    notifier: RecommendedWatcher,
    watched: BTreeSet<PathBuf>,
    is_over_limit: bool,
}

impl Folders {
    /// Watches each folder anew, since one that was deleted and recreated has lost its watch.
    fn arm(&mut self, reloader: &Reloader) {
        let wanted = folders_to_watch(reloader);
        for gone in self.watched.difference(&wanted) {
            let _ = self.notifier.unwatch(gone);
        }
        self.watched = wanted;
        // The slow check covers the other failures: a folder that just vanished or may not be listed.
        let failures = self
            .watched
            .iter()
            .filter_map(|folder| self.notifier.watch(folder, RecursiveMode::NonRecursive).err());
        let is_over_limit =
            failures.filter(|error| matches!(error.kind, notify::ErrorKind::MaxFilesWatch)).count()
                > 0;
        if is_over_limit && !self.is_over_limit {
            reloader.log.push(
                false,
                "polling on the watcher's thread, because the system allows no more file watches"
                    .to_owned(),
            );
        }
        self.is_over_limit = is_over_limit;
    }
}

/// Folders, not files, since a file's watch ends when it is renamed over.
fn folders_to_watch(reloader: &Reloader) -> BTreeSet<PathBuf> {
    let state = reloader.state.load();
    let observed: BTreeSet<&Path> = state.sources.iter().flat_map(Source::observed_paths).collect();
    let parents: BTreeSet<&Path> = observed
        .iter()
        .flat_map(|path| path.ancestors().skip(1).find(|folder| folder.is_dir()))
        .collect();
    let steps: BTreeSet<&Path> = observed.iter().flat_map(|path| path.ancestors()).collect();
    // A symlink is swapped in the folder that holds it, and its target is rewritten in another.
    let around_links = steps.into_iter().filter(|step| step.is_symlink()).flat_map(|link| {
        let target = link.canonicalize().ok().filter(|target| target.is_file());
        [Some(link.to_owned()), target]
            .into_iter()
            .flatten()
            .filter_map(|path| path.parent().map(Path::to_owned))
    });
    parents
        .into_iter()
        .map(Path::to_owned)
        .chain(around_links)
        .filter_map(|folder| folder.canonicalize().ok())
        .collect()
}

//! A manifest that parsed, and the rules for when it may replace the last good one.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Trigger;
use super::disk::Disk;
use super::load::{Loaded, not_found};
use super::locate::{self, pause_after};
use crate::bundle::Bundle;
use crate::error::Error;
use crate::options::Options;

/// How long a manifest that may be unfinished must stay unchanged to replace a good one.
const QUIET_PERIOD: Duration = Duration::from_millis(500);
/// How long one whose bundles are late must. After that they are taken to have moved elsewhere.
const BUNDLE_PERIOD: Duration = Duration::from_secs(5);

#[derive(Clone)]
pub(super) struct Pending {
    pub candidate: Arc<Loaded>,
    /// On this machine's monotonic clock, since a file server's may be off.
    since: Instant,
    /// How long it must stay unchanged, once that is known.
    period: Option<Duration>,
    /// Why it is held back, unless only time must pass.
    pub obstacle: Option<Error>,
    /// When to look again for the files that `verify_root` missed.
    next_look: Instant,
}

impl Pending {
    pub fn new(candidate: Loaded) -> Self {
        let now = Instant::now();
        Self {
            candidate: Arc::new(candidate),
            since: now,
            period: None,
            obstacle: None,
            next_look: now,
        }
    }

    /// Whether to adopt the candidate now. `checked_at` is when it was last known to be current.
    pub fn is_ready(
        &mut self,
        last_good: Option<&Loaded>,
        checked_at: Instant,
        trigger: Trigger,
    ) -> bool {
        let candidate = &*self.candidate;
        let Some(good) = last_good else { return true };
        if trigger == Trigger::Request {
            return true;
        }
        if is_leftover(candidate, good) {
            self.obstacle = Some(not_found(&good.paths[0]));
            return false;
        }
        let period = *self.period.get_or_insert_with(|| waiting_period(candidate, good));
        checked_at.duration_since(self.since) >= period
    }

    /// The `verify_root` option.
    pub fn has_its_files(&mut self, options: &Options, trigger: Trigger) -> bool {
        let Some(root) = &options.verify_root else { return true };
        if trigger == Trigger::Schedule && Instant::now() < self.next_look {
            return false;
        }
        let Loaded { table, paths, .. } = &*self.candidate;
        let outcome = locate::verify(table, root, Disk(&options.confinement));
        self.obstacle = outcome.err().map(|error| error.in_file(&paths[0]));
        self.next_look = Instant::now() + pause_after(table.files.len());
        self.obstacle.is_none()
    }
}

/// What is left when a build deletes its manifest is not a new build.
fn is_leftover(candidate: &Loaded, good: &Loaded) -> bool {
    let chosen = &candidate.paths[0];
    // Of two halves that never matched, the one that remains is the build.
    let was_mismatched_half = good.may_be_unfinished && good.paths.contains(chosen);
    !candidate.bystanders.has_name(&good.paths[0])
        && good.bystanders.has_unchanged(chosen, &candidate.bystanders)
        && !was_mismatched_half
}

fn waiting_period(candidate: &Loaded, good: &Loaded) -> Duration {
    let for_bundles = wait_for_bundles(candidate, good);
    if may_be_unfinished(candidate, good) { for_bundles.max(QUIET_PERIOD) } else { for_bundles }
}

fn may_be_unfinished(candidate: &Loaded, good: &Loaded) -> bool {
    if candidate.content_hash == good.content_hash {
        return false;
    }
    // A build that writes several files may not have come to the rest yet.
    let chosen = &candidate.paths[0];
    let was_known = good.paths.contains(chosen) || good.bystanders.has_name(chosen);
    let lacks_a_file = good.paths.iter().any(|path| !candidate.paths.contains(path));
    candidate.may_be_unfinished || was_known && lacks_a_file
}

/// Bundlers and deploys often write the manifest first. Its entries would then be a guess.
fn wait_for_bundles(candidate: &Loaded, good: &Loaded) -> Duration {
    let (Some(new), Some(old)) = (candidate.evidence(), good.evidence()) else {
        return Duration::ZERO;
    };
    if !old.has_bundles() {
        return Duration::ZERO;
    }
    let before = |name| good.table.find(name);
    let mut wait = Duration::ZERO;
    for (name, file) in candidate.table.names() {
        let was_linked =
            || before(name).and_then(|file| old.bundles.get(&file)).is_some_and(Bundle::is_linked);
        // Then it is a file that the build never writes.
        let was_absent = || before(name).is_some_and(|file| old.absent.contains(&file));
        match new.bundles.get(&file) {
            None | Some(Bundle::CutShort) if new.absent.contains(&file) && !was_absent() => {
                return BUNDLE_PERIOD;
            }
            Some(bundle) if !bundle.is_linked() && was_linked() => wait = QUIET_PERIOD,
            _ => {}
        }
    }
    // Some chunks have no name.
    if new.absent.len() > old.absent.len() { BUNDLE_PERIOD } else { wait }
}

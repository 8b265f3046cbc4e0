//! Turns changes in the sources into new manifest versions. Callers and the watcher share it.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Release;

use arc_swap::ArcSwap;

use super::fork::{Held, Lock};
use super::log_queue::LogQueue;
use super::schedule::Schedule;
use crate::error::{Error, ErrorKind, Result};
use crate::manifest::{Layer, Manifest};
use crate::options::{Options, Reload};
use crate::parse::parse_alone;
use crate::source::disk::Disk;
use crate::source::{Source, Trigger, hot, locate};

const UNRELATED: &str = "this manifest shares no name with the one before it. Check that it belongs to this application";

/// Replaced whole, and after the manifest, so that a fork at any moment inherits a state that
/// at worst repeats the reload.
#[derive(Clone)]
pub(super) struct State {
    pub sources: Vec<Source>,
    /// Why the last `update` was refused.
    update_error: Option<Error>,
}

impl State {
    pub fn last_error(&self) -> Option<&Error> {
        self.update_error.as_ref().or_else(|| self.source_error())
    }

    pub fn source_error(&self) -> Option<&Error> {
        self.sources.iter().find_map(Source::error)
    }
}

pub(super) struct Reloader {
    pub manifest: ArcSwap<Manifest>,
    pub generation: AtomicU64,
    pub schedule: Schedule,
    pub log: Arc<LogQueue>,
    pub state: ArcSwap<State>,
    pub lock: Lock,
    pub options: Arc<Options>,
}

impl Reloader {
    pub fn new(sources: Vec<Source>, options: Options) -> Self {
        let options = Arc::new(options);
        let has_sources = !sources.is_empty();
        let this = Self {
            manifest: ArcSwap::from_pointee(Manifest::compose(Vec::new(), &options, 0)),
            generation: AtomicU64::new(0),
            schedule: Schedule::default(),
            log: Arc::default(),
            state: ArcSwap::from_pointee(State { sources, update_error: None }),
            lock: Lock::default(),
            options,
        };
        if this.options.stub {
            this.publish(vec![Layer::new(None, None)]);
        } else if !has_sources && let Some(server) = hot::configured_server(None, &this.options) {
            this.publish(vec![Layer::new(None, Some(server))]);
        }
        this
    }

    pub fn is_loaded(&self) -> bool {
        !self.manifest.load().layers.is_empty()
    }

    /// Why there is no manifest to serve.
    #[cold]
    pub fn unavailable(&self) -> Error {
        let state = self.state.load();
        let blocking =
            state.sources.iter().filter(|source| source.layer.is_none()).find_map(Source::error);
        blocking.or(state.last_error()).cloned().unwrap_or_else(|| {
            Error::new(
                ErrorKind::ManifestNotFound,
                "no manifest is loaded. Give the resolver a path, or pass a manifest to update",
            )
        })
    }

    pub fn refresh(&self, held: &Held<'_>, trigger: Trigger) {
        // Now, so that other callers carry on, and again below, once the outcome is known.
        self.reschedule(held);
        let old = self.state.load_full();
        let sources: Vec<_> =
            old.sources.iter().map(|source| source.refreshed(&self.options, trigger)).collect();

        let address = |source: &Source| source.layer.as_ref().map(Arc::as_ptr);
        let mut update_error = old.update_error.clone();
        if sources.iter().map(address).ne(old.sources.iter().map(address)) {
            // A page needs all its sources, so one that has nothing yet holds back the others.
            let layers: Option<Vec<_>> =
                sources.iter().map(|source| source.layer.as_deref().cloned()).collect();
            if layers.is_some() || old.sources.iter().all(|source| source.layer.is_some()) {
                self.publish(layers.unwrap_or_default());
                update_error = None;
            }
        }
        for (new, old) in sources.iter().zip(&old.sources) {
            self.log_failure(new.error(), old.error());
        }
        self.state.store(Arc::new(State { sources, update_error }));
        self.reschedule(held);
    }

    pub fn update(&self, bytes: &[u8]) -> Result<()> {
        if self.options.stub {
            return Ok(());
        }
        let layer = self.layer_of(bytes);
        let held = self.lock.hold();
        let old = self.state.load_full();
        let outcome = layer.map(|layer| self.publish(vec![layer]));
        let update_error = outcome.clone().err();
        self.log_failure(update_error.as_ref(), old.update_error.as_ref());
        self.state.store(Arc::new(State { sources: old.sources.clone(), update_error }));
        self.reschedule(&held);
        outcome
    }

    fn layer_of(&self, bytes: &[u8]) -> Result<Layer> {
        let table = parse_alone(bytes, &self.options)?;
        let server = hot::configured_server(Some(table.format), &self.options);
        if server.is_none()
            && let Some(root) = &self.options.verify_root
        {
            locate::verify(&table, root, Disk(&self.options.confinement))?;
        }
        Ok(Layer::new(Some(Arc::new(table)), server))
    }

    /// Until there is a manifest every call checks, whatever the mode: it would fail otherwise.
    pub fn reschedule(&self, _: &Held<'_>) {
        if self.state.load().sources.is_empty() {
            self.schedule.never_check();
        } else if !self.is_loaded() {
            self.schedule.check_in(0);
        } else if self.options.reload == Reload::Off || self.schedule.is_watched() {
            self.schedule.never_check();
        } else {
            self.schedule.check_in(self.options.poll_interval_ms);
        }
    }

    pub fn fall_back_to_polling(&self, held: &Held<'_>, reason: &dyn Display) {
        self.schedule.set_watched(false);
        self.reschedule(held);
        self.log
            .push(false, format!("polling the manifest, because no watcher can be had: {reason}"));
    }

    fn publish(&self, mut layers: Vec<Layer>) {
        // First, so that a caller who finds nothing to serve waits for this check and makes its own.
        if layers.is_empty() {
            self.schedule.check_in(0);
        }
        let previous = self.manifest.load_full();
        for layer in &mut layers {
            if layer.is_unrelated_to(&previous.layers) {
                layer.notes.push(UNRELATED.to_owned());
            }
        }
        let mut manifest = Manifest::compose(layers, &self.options, previous.generation() + 1);
        let (log, said) = (Arc::clone(&self.log), previous.warnings().last().cloned());
        manifest.guesses.announce = Some(Arc::new(move |warning| {
            if said.as_deref() != Some(warning) {
                log.push(false, warning.to_owned());
            }
        }));
        let manifest = Arc::new(manifest);
        self.manifest.store(Arc::clone(&manifest));
        self.generation.store(manifest.generation(), Release);
        for warning in
            manifest.warnings().iter().filter(|warning| !previous.warnings().contains(warning))
        {
            self.log.push(false, warning.clone());
        }
    }

    fn log_failure(&self, new: Option<&Error>, old: Option<&Error>) {
        let Some(error) = new else { return };
        if old.is_some_and(|old| old.is_same_failure(error)) {
            return;
        }
        let lead = if self.is_loaded() {
            "keeping the last good manifest"
        } else {
            "no manifest to serve"
        };
        self.log.push(true, format!("{lead}: {error}"));
    }
}

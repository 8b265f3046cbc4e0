//! One configured path, and the manifest that is served for it.
//!
//! Once the files stop changing, a source serves what a fresh one would, or keeps its last good
//! manifest if a fresh one would fail. `pending` has the one exception.

mod bundles;
pub(crate) mod disk;
mod folder;
pub(crate) mod hot;
mod load;
pub(crate) mod locate;
mod pending;
mod probe;
mod stamp;

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use crate::error::{Error, ErrorKind};
use crate::manifest::Layer;
use crate::options::Options;
use disk::Disk;
use hot::Hot;
use load::Loaded;
use pending::Pending;
use probe::Probe;

/// Who asked for a check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trigger {
    Schedule,
    /// A call to `reload`: the caller vouches that the build is over.
    Request,
}

/// How the files on disk stand to the last good manifest.
#[derive(Clone)]
enum State {
    /// They are it.
    Serving,
    /// They hold another, which may not replace it yet.
    Pending(Pending),
    /// They hold none that is usable.
    Failed(Error),
}

/// Replaced whole by each check, so that a fork in the middle of one inherits a sound one.
#[derive(Clone)]
pub(crate) struct Source {
    path: Arc<Path>,
    /// Those of the resolver with this source's `base_url`, if it has its own.
    own_options: Option<Arc<Options>>,
    probe: Probe,
    state: State,
    last_good: Option<Arc<Loaded>>,
    hot: Hot,
    /// When to look at the bundles again. A large build has too many for every check.
    next_survey: Instant,
    /// What is served. Replaced only when it changes, so that pointers can be compared.
    pub layer: Option<Arc<Layer>>,
}

impl Source {
    pub fn new(path: &Path, base_url: Option<String>, options: &Options) -> Self {
        let own_options = base_url.map(|url| Options { base_url: Some(url), ..options.clone() });
        Self {
            path: path.into(),
            own_options: own_options.map(Arc::new),
            probe: Probe::default(),
            state: State::Failed(load::not_found(path)),
            last_good: None,
            hot: Hot::default(),
            next_survey: Instant::now(),
            layer: None,
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Why the files on disk are not being served.
    pub fn error(&self) -> Option<&Error> {
        let error = match &self.state {
            State::Serving => None,
            State::Pending(pending) => pending.obstacle.as_ref(),
            State::Failed(error) => Some(error),
        };
        // A dev server needs no manifest.
        error.filter(|error| error.kind() != ErrorKind::ManifestNotFound || !self.hot.is_on())
    }

    /// The source as it is now.
    pub fn refreshed(&self, options: &Options, trigger: Trigger) -> Self {
        let options = self.own_options.as_deref().unwrap_or(options);
        let mut next = self.clone();
        let checked_at = Instant::now();
        let is_unchanged = next.probe.confirm(Disk(&options.confinement), trigger);
        if !is_unchanged || next.have_bundles_changed(trigger) {
            next.read_again(options);
        }
        next.hot = next.find_dev_server(options);
        next.adopt_if_ready(options, checked_at, trigger);
        // The same bytes again are no new version, and the bindings' caches stay warm.
        if !next.has_same_version(self) || next.hot != self.hot {
            next.layer = next.build_layer().map(Arc::new);
        }
        next
    }

    /// Whether there is nothing to serve because a writer seems to be at work.
    pub fn is_being_written(&self) -> bool {
        self.layer.is_none() && self.probe.saw_recent_write()
    }

    /// Whether the next check should come soon even if no file event does.
    #[cfg(feature = "watch")]
    pub fn is_unsettled(&self) -> bool {
        matches!(self.state, State::Pending(_)) || self.probe.has_doubts()
    }

    #[cfg(feature = "watch")]
    pub fn observed_paths(&self, options: &Options) -> impl Iterator<Item = std::path::PathBuf> {
        let read = self.probe.paths().chain([self.path()]).map(Path::to_owned);
        read.chain(self.build(self.newest(), options).hot_files())
    }

    fn read_again(&mut self, options: &Options) {
        let (probe, found) = load::load(&self.path, options);
        self.probe = probe;
        self.state = match (found, &self.last_good) {
            (Ok(found), Some(good)) => State::Pending(Pending::new(found.following(good))),
            (Ok(found), None) => State::Pending(Pending::new(found)),
            (Err(error), _) => State::Failed(error),
        };
    }

    fn adopt_if_ready(&mut self, options: &Options, checked_at: Instant, trigger: Trigger) {
        let State::Pending(pending) = &mut self.state else { return };
        if !pending.is_ready(self.last_good.as_deref(), checked_at, trigger) {
            return;
        }
        // A dev server keeps its files in memory.
        if self.hot.is_on() || pending.has_its_files(options, trigger) {
            self.last_good = Some(Arc::clone(&pending.candidate));
            self.state = State::Serving;
        }
    }

    fn find_dev_server(&self, options: &Options) -> Hot {
        let hot = Hot::find(self.build(self.newest(), options), options);
        match &self.state {
            // Vite's dev server writes no manifest, so it may follow a build of any format.
            State::Failed(error) if error.kind() == ErrorKind::ManifestNotFound && !hot.is_on() => {
                Hot::find(self.build(None, options), options)
            }
            _ => hot,
        }
    }

    fn newest(&self) -> Option<&Loaded> {
        match &self.state {
            State::Pending(pending) => Some(&pending.candidate),
            _ => self.last_good.as_deref(),
        }
    }

    fn build<'a>(&'a self, loaded: Option<&'a Loaded>, options: &'a Options) -> hot::Build<'a> {
        match loaded {
            Some(loaded) => {
                hot::Build { path: &loaded.paths[0], format: Some(loaded.table.format) }
            }
            None => hot::Build { path: &self.path, format: options.format.as_deref() },
        }
    }

    fn have_bundles_changed(&mut self, trigger: Trigger) -> bool {
        let is_due = trigger == Trigger::Request || Instant::now() >= self.next_survey;
        if !is_due || matches!(self.state, State::Failed(_)) {
            return false;
        }
        let Some(Loaded { bundles: Some(bundles), table, .. }) = self.newest() else {
            return false;
        };
        let (have_changed, pause) = bundles.have_changed(table);
        self.next_survey = Instant::now() + pause;
        have_changed
    }

    fn has_same_version(&self, other: &Self) -> bool {
        match (&self.last_good, &other.last_good) {
            (Some(own), Some(others)) if !Arc::ptr_eq(&own.table, &others.table) => {
                own.is_same_manifest(others) && own.evidence() == others.evidence()
            }
            (own, others) => own.is_some() == others.is_some(),
        }
    }

    fn build_layer(&self) -> Option<Layer> {
        let good = self.last_good.as_deref();
        if good.is_none() && !self.hot.is_on() {
            return None;
        }
        let table = good.map(|good| Arc::clone(&good.table));
        let mut layer = Layer::new(table, self.hot.server.clone());
        if let Some(good) = good {
            layer.paths = good.paths.clone();
            layer.notes.extend_from_slice(&good.notes);
        }
        layer.notes.extend(self.hot.note.clone());
        Some(layer)
    }
}

//! One configured path, its last good manifest, and the rules for replacing that.

pub(crate) mod disk;
pub(crate) mod hot;
mod load;
pub(crate) mod probe;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::dev_server::DevServer;
use crate::error::{Error, ErrorKind, Result};
use crate::manifest::Layer;
use crate::options::Options;
use crate::readers::is_sprockets_file_name;
use load::Loaded;
use probe::{Confirmation, Probe};

/// How long a manifest that may be unfinished must stay unchanged to replace a good one.
const QUIET_PERIOD: Duration = Duration::from_millis(500);

/// Who asked for a check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trigger {
    Schedule,
    /// A call to `reload`: the caller vouches that the build is over.
    Request,
}

/// Immutable, so that a fork in the middle of a reload inherits a whole one.
#[derive(Clone)]
pub(crate) struct Source {
    path: PathBuf,
    probe: Probe,
    last_good: Option<Loaded>,
    last_good_hash: u64,
    /// What is served. Replaced only when it changes, so that pointers can be compared.
    pub layer: Option<Arc<Layer>>,
    pub error: Option<Error>,
    /// Whether another attempt could succeed with no change to the manifest.
    must_retry: bool,
}

impl Source {
    pub fn new(path: PathBuf) -> Self {
        Self {
            path,
            probe: Probe::default(),
            last_good: None,
            last_good_hash: 0,
            layer: None,
            error: None,
            must_retry: true,
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The source as it is now, or `None` if nothing changed.
    pub fn refreshed(&self, options: &Options, trigger: Trigger) -> Option<Self> {
        if !self.must_retry {
            match self.probe.confirmed(trigger == Trigger::Request) {
                Confirmation::Same => return None,
                Confirmation::Restamped(probe) => return Some(Self { probe, ..self.clone() }),
                Confirmation::Changed => {}
            }
        }
        Some(self.reloaded(options, trigger))
    }

    /// Whether the next check should come soon even if no file event does.
    #[cfg(feature = "watch")]
    pub fn is_unsettled(&self) -> bool {
        self.must_retry || self.probe.is_racy()
    }

    /// Whether there is nothing to serve because a writer seems to be at work.
    pub fn is_being_written(&self) -> bool {
        self.layer.is_none() && self.probe.saw_change_within(QUIET_PERIOD)
    }

    #[cfg(feature = "watch")]
    pub fn observed_paths(&self) -> impl Iterator<Item = &Path> {
        self.probe.paths().chain([self.path.as_path()])
    }

    fn reloaded(&self, options: &Options, trigger: Trigger) -> Self {
        let (mut probe, found) = self.load(options);
        let content_hash = probe.content_hash();
        let known = found.as_ref().ok().or(self.last_good.as_ref());
        let mut server = hot::configured_server(known.map(|known| known.table.format), options);
        let mut hot_note = None;
        if server.is_none()
            && options.hot
            && let Some((file, named)) = hot::hot_file(&self.path, known, options, &mut probe)
        {
            hot_note = Some(format!(
                "URLs point to the dev server {}, because {} exists. Delete that file if the server has stopped",
                named.origin,
                file.display()
            ));
            server = Some(named);
        }

        let mut next = Self { must_retry: probe.is_incomplete, probe, error: None, ..self.clone() };
        match found.and_then(|loaded| next.admit(loaded, options, trigger, server.is_some())) {
            // The same bytes again are no new version, and the bindings' caches stay warm.
            Ok(Some(_)) if self.last_good.is_some() && content_hash == self.last_good_hash => {}
            Ok(Some(loaded)) => {
                (next.last_good, next.last_good_hash) = (Some(loaded), content_hash)
            }
            Ok(None) => next.must_retry = true,
            Err(error) if error.kind() == ErrorKind::ManifestNotFound && server.is_some() => {}
            Err(error) => next.error = Some(error),
        }
        let is_same_table = self.last_good.as_ref().map(|good| Arc::as_ptr(&good.table))
            == next.last_good.as_ref().map(|good| Arc::as_ptr(&good.table));
        if !is_same_table
            || server.as_ref() != self.layer.as_ref().and_then(|layer| layer.dev_server.as_ref())
        {
            match next.build_layer(server, hot_note) {
                Ok(layer) => next.layer = layer,
                Err(error) => next.error = Some(error),
            }
        }
        next
    }

    /// Reads until the files hold still for the length of one read.
    fn load(&self, options: &Options) -> (Probe, Result<Loaded>) {
        let mut attempts = 0;
        loop {
            let mut probe = Probe::default();
            let found = load::load(&self.path, options, &mut probe);
            if !probe.was_overtaken() {
                return (probe, found);
            }
            attempts += 1;
            if attempts == 3 {
                probe.is_incomplete = true;
                let error = Error::new(
                    ErrorKind::BuildNotReady,
                    "the manifest is being rewritten. Wait for the build to finish",
                );
                return (probe, Err(error.in_file(&self.path)));
            }
        }
    }

    /// The manifest if it may replace the last good one, or `None` if it is too early to tell.
    fn admit(
        &mut self,
        loaded: Loaded,
        options: &Options,
        trigger: Trigger,
        has_dev_server: bool,
    ) -> Result<Option<Loaded>> {
        if let Some(good) = self.last_good.as_ref().filter(|_| trigger == Trigger::Schedule) {
            let vanished = good
                .paths
                .iter()
                .find(|path| !loaded.paths.contains(path) && !has_random_name(path));
            // What is left when a build deletes its output is not a new build.
            if let Some(path) =
                vanished.filter(|path| loaded.modified <= good.modified && !path.exists())
            {
                self.must_retry = true;
                return Err(load::not_found(path));
            }
            if (loaded.may_be_unfinished || vanished.is_some())
                && self.probe.saw_change_within(QUIET_PERIOD)
            {
                return Ok(None);
            }
        }
        // A dev server keeps its files in memory.
        if let Some(root) = options.verify_root.as_deref().filter(|_| !has_dev_server) {
            disk::verify(&loaded.table, root).map_err(|error| {
                self.must_retry = true;
                error.in_file(&loaded.paths[0])
            })?;
        }
        Ok(Some(loaded))
    }

    fn build_layer(
        &self,
        server: Option<DevServer>,
        hot_note: Option<String>,
    ) -> Result<Option<Arc<Layer>>> {
        let good = self.last_good.clone();
        if good.is_none() && server.is_none() {
            return Ok(None);
        }
        let (table, paths, mut notes) =
            good.map_or_else(Default::default, |good| (Some(good.table), good.paths, good.notes));
        notes.extend(hot_note);
        Ok(Some(Arc::new(Layer { paths, notes, ..Layer::new(table, server)? })))
    }
}

fn has_random_name(path: &Path) -> bool {
    path.file_name().and_then(|name| name.to_str()).is_some_and(is_sprockets_file_name)
}

//! What a resolver reports about itself.

use std::path::PathBuf;
use std::time::SystemTime;

use super::Resolver;
use crate::error::Error;
use crate::options::Reload;

/// A resolver's state at one moment, for health checks and debugging.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Status {
    /// Grows by one with each version served; 0 before the first.
    pub generation: u64,
    /// The format of the manifest being served.
    pub format: Option<&'static str>,
    /// The files being served, or the configured paths while there are none.
    pub sources: Vec<PathBuf>,
    /// When the version being served was loaded.
    pub loaded_at: Option<SystemTime>,
    /// Why the newest manifest is not the one being served. Cleared by the next good one.
    pub last_error: Option<Error>,
    /// What was repaired, skipped or overridden in the version being served.
    pub warnings: Vec<String>,
    /// The mode in effect, which is `Poll` where `Watch` had to fall back.
    pub reload: Reload,
    /// The origin of the dev server that URLs point to.
    pub dev_server: Option<String>,
}

impl Resolver {
    /// The resolver's state, after a check of the files if one is due.
    pub fn status(&self) -> Status {
        self.poll();
        let (state, manifest) = (self.reloader.state.load(), self.peek().ok());
        let manifest = manifest.as_deref();
        Status {
            generation: manifest
                .map_or_else(|| self.generation(), |manifest| manifest.generation()),
            format: manifest.map(|manifest| manifest.format()),
            sources: match manifest {
                Some(manifest) => {
                    manifest.layers.iter().flat_map(|layer| layer.paths.clone()).collect()
                }
                None => state.sources.iter().map(|source| source.path().to_owned()).collect(),
            },
            loaded_at: manifest.map(|manifest| manifest.loaded_at),
            last_error: state.last_error().cloned(),
            warnings: manifest.map(|manifest| manifest.warnings().to_vec()).unwrap_or_default(),
            reload: match self.reloader.options.reload {
                Reload::Watch if !self.reloader.schedule.is_watched() => Reload::Poll,
                mode => mode,
            },
            dev_server: manifest.and_then(|manifest| manifest.dev_server()).map(str::to_owned),
        }
    }
}

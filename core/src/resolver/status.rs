//! What a resolver reports about itself.

use std::path::PathBuf;
use std::time::SystemTime;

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

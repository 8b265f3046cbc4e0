//! A resolver's status.

use std::time::SystemTime;

use assetmap_core::Status;

use crate::error::assetmap_error;
use crate::strings::{assetmap_str, assetmap_strings};

/// A resolver's state at one moment.
pub struct assetmap_status {
    inner: Status,
    sources: assetmap_strings,
    warnings: assetmap_strings,
    last_error: Option<assetmap_error>,
}

impl From<Status> for assetmap_status {
    fn from(status: Status) -> Self {
        Self {
            sources: status.sources.iter().map(|path| path.to_string_lossy()).collect(),
            warnings: status.warnings.iter().collect(),
            last_error: status.last_error.clone().map(Into::into),
            inner: status,
        }
    }
}

/// 0 before the first version.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_status_generation(status: Option<&assetmap_status>) -> u64 {
    status.map_or(0, |status| status.inner.generation)
}

/// None while there is no manifest.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_status_format(status: Option<&assetmap_status>) -> assetmap_str {
    status.and_then(|status| status.inner.format).into()
}

/// The files being served, or the configured paths while there are none.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_status_sources(
    status: Option<&assetmap_status>,
) -> Option<&assetmap_strings> {
    status.map(|status| &status.sources)
}

/// In microseconds since 1970; 0 while there is no manifest.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_status_loaded_at(status: Option<&assetmap_status>) -> u64 {
    let since_1970 = status
        .and_then(|status| status.inner.loaded_at?.duration_since(SystemTime::UNIX_EPOCH).ok());
    since_1970.map_or(0, |time| time.as_micros() as u64)
}

/// Why the newest manifest is not the one being served, or null.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_status_last_error(
    status: Option<&assetmap_status>,
) -> Option<&assetmap_error> {
    status?.last_error.as_ref()
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_status_warnings(
    status: Option<&assetmap_status>,
) -> Option<&assetmap_strings> {
    status.map(|status| &status.warnings)
}

/// The mode in effect: "poll", "watch" or "off".
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_status_reload(status: Option<&assetmap_status>) -> assetmap_str {
    status.map(|status| status.inner.reload.as_str()).into()
}

/// The origin of the dev server that URLs point to, or none.
#[unsafe(no_mangle)]
pub extern "C" fn assetmap_status_dev_server(status: Option<&assetmap_status>) -> assetmap_str {
    status.and_then(|status| status.inner.dev_server.as_deref()).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn assetmap_status_free(status: Option<Box<assetmap_status>>) {
    drop(status);
}

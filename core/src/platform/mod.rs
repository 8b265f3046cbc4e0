//! All that differs between Unix and Windows. File events are Linux's alone, and are in `watch`.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[allow(unsafe_code)]
mod system;

#[cfg(feature = "watch")]
pub(crate) use system::spawn_in_host;
pub(crate) use system::{coarse_nanoseconds, on_fork, open_to_read, stat};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Regular,
    Folder,
    /// With what to call it.
    Special(&'static str),
}

/// What the system says of the thing at a path, after its symlinks.
pub(crate) struct Stat {
    pub kind: FileKind,
    pub identity: (u64, u64),
    pub size: u64,
    /// Seconds and nanoseconds since 1970.
    pub modified: (i64, i64),
    /// Unlike `modified`, no copy or archive carries this over.
    pub changed: (i64, i64),
}

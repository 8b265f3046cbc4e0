use std::fs::{self, File};
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::Path;

use rustix::time::{ClockId, clock_gettime};

use super::{FileKind, Stat};

pub(crate) fn stat(path: &Path) -> io::Result<Stat> {
    let metadata = fs::metadata(path)?;
    Ok(Stat {
        kind: match metadata.file_type() {
            kind if kind.is_file() => FileKind::Regular,
            kind if kind.is_dir() => FileKind::Folder,
            kind if kind.is_fifo() => FileKind::Special("a FIFO (named pipe)"),
            kind if kind.is_socket() => FileKind::Special("a socket"),
            _ => FileKind::Special("a device"),
        },
        identity: (metadata.dev(), metadata.ino()),
        size: metadata.size(),
        modified: (metadata.mtime(), metadata.mtime_nsec()),
        changed: (metadata.ctime(), metadata.ctime_nsec()),
    })
}

/// Non-blocking, in case the path became a FIFO after its stat.
pub(crate) fn open_to_read(path: &Path) -> io::Result<File> {
    File::options().read(true).custom_flags(libc::O_NONBLOCK).open(path)
}

/// A monotonic clock that is read from memory. It may tick only every few milliseconds.
#[inline]
pub(crate) fn coarse_nanoseconds() -> u64 {
    #[cfg(target_os = "linux")]
    let time = clock_gettime(ClockId::MonotonicCoarse);
    #[cfg(not(target_os = "linux"))]
    let time = clock_gettime(ClockId::Monotonic);
    time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64
}

/// Gives whether the handler is registered. It may do only what is async-signal-safe.
pub(crate) fn on_fork(in_child: extern "C" fn()) -> bool {
    // SAFETY: the one caller's handler only touches atomics and closes descriptors.
    unsafe { libc::pthread_atfork(None, None, Some(in_child)) == 0 }
}

/// Starts a thread in another program's process. It inherits a mask of all signals, since it would
/// otherwise get those that the host blocks in order to wait for them.
#[cfg(feature = "watch")]
pub(crate) fn spawn_in_host<T>(spawn: impl FnOnce() -> T) -> T {
    // SAFETY: all zeroes is a valid set, and the pointers are to live locals.
    unsafe {
        let (mut all, mut before) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        let spawned = spawn();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
        spawned
    }
}

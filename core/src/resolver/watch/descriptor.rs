//! Descriptors that a forked child does not keep, since the thread that owns them is not there.

use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::SeqCst;

use crate::resolver::fork;

const FREE: i32 = -1;
static OPEN: [AtomicI32; 1024] = [const { AtomicI32::new(FREE) }; 1024];

pub(super) struct Descriptor {
    inner: ManuallyDrop<OwnedFd>,
    slot: &'static AtomicI32,
    epoch: u64,
}

impl Descriptor {
    pub fn new(inner: OwnedFd) -> io::Result<Self> {
        let take = |slot: &&AtomicI32| {
            slot.compare_exchange(FREE, inner.as_raw_fd(), SeqCst, SeqCst).is_ok()
        };
        let slot = OPEN.iter().find(take).ok_or_else(|| io::Error::other("too many watchers"))?;
        Ok(Self { inner: ManuallyDrop::new(inner), slot, epoch: fork::epoch() })
    }
}

impl AsFd for Descriptor {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.inner.as_fd()
    }
}

impl Drop for Descriptor {
    #[allow(unsafe_code)]
    fn drop(&mut self) {
        if self.epoch == fork::epoch() {
            self.slot.store(FREE, SeqCst);
            // SAFETY: it is never used again, and no fork has closed it.
            unsafe { ManuallyDrop::drop(&mut self.inner) };
        }
    }
}

/// For a child at the moment of its fork. Later it could have reused the numbers.
#[allow(unsafe_code)]
pub(in crate::resolver) fn close_inherited() {
    for slot in OPEN.iter().filter(|slot| slot.load(SeqCst) != FREE) {
        // SAFETY: `close` is async-signal-safe, and the owner sees a new epoch and leaves it alone.
        unsafe { libc::close(slot.swap(FREE, SeqCst)) };
    }
}

//! File events from inotify. Used directly, since the libraries around it hide descriptors that
//! a forked child must close.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::time::Duration;

use rustix::event::{EventfdFlags, PollFd, PollFlags, Timespec, eventfd, poll};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use rustix::io::Errno;

use super::descriptor::Descriptor;

pub(super) struct Events {
    changes: Descriptor,
    alarm: Descriptor,
}

/// What is being watched.
#[derive(Default)]
pub(super) struct Watches {
    ids: BTreeSet<i32>,
    pub is_over_limit: bool,
}

impl Events {
    pub fn new() -> io::Result<Self> {
        Ok(Self {
            changes: Descriptor::new(inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)?)?,
            alarm: Descriptor::new(eventfd(0, EventfdFlags::CLOEXEC)?)?,
        })
    }

    /// Watches each folder anew, since one that was deleted and recreated has lost its watch.
    pub fn watch(&self, folders: &BTreeSet<PathBuf>, old: &Watches) -> Watches {
        // Not the events of opening and reading, which our own checks would cause.
        let kinds = WatchFlags::ALL_EVENTS
            - (WatchFlags::ACCESS | WatchFlags::OPEN | WatchFlags::CLOSE_NOWRITE);
        let mut new = Watches::default();
        for folder in folders {
            match inotify::add_watch(&self.changes, folder, kinds) {
                Ok(id) => _ = new.ids.insert(id),
                // The slow check covers the others: a folder that just vanished or may not be read.
                Err(error) => new.is_over_limit |= error == Errno::NOSPC,
            }
        }
        for &id in old.ids.difference(&new.ids) {
            let _ = inotify::remove_watch(&self.changes, id);
        }
        new
    }

    /// Whether there was an event, or a call to `interrupt`, before the time was up.
    pub fn wait(&self, most: Duration) -> bool {
        let mut watched = [&self.changes, &self.alarm].map(|fd| PollFd::new(fd, PollFlags::IN));
        poll(&mut watched, Timespec::try_from(most).ok().as_ref()) != Ok(0)
    }

    /// Forgets the events so far. Bounded, since a busy folder can refill the queue forever.
    pub fn clear(&self) {
        let mut buffer = [0; 16 << 10];
        for _ in 0..64 {
            if rustix::io::read(&self.changes, &mut buffer).is_err() {
                break;
            }
        }
    }

    pub fn interrupt(&self) {
        let _ = rustix::io::write(&self.alarm, &1u64.to_ne_bytes());
    }
}

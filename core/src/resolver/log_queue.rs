//! Holds log records until a binding collects them on a thread where its host may be called.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};

use arc_swap::ArcSwap;

/// The oldest records give way, so that a program that never collects stays bounded.
const MOST: usize = 128;

/// Something for the host's log. See [`Resolver::take_log`](crate::Resolver::take_log).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LogRecord {
    /// True for a manifest that could not be loaded, false for a warning.
    pub is_error: bool,
    /// One line of text.
    pub message: String,
}

#[derive(Default)]
pub(super) struct LogQueue {
    records: ArcSwap<Vec<LogRecord>>,
    has_records: AtomicBool,
}

impl LogQueue {
    pub fn push(&self, is_error: bool, message: String) {
        log::log!(target: "assetmap", if is_error { log::Level::Error } else { log::Level::Warn }, "{message}");
        let record = LogRecord { is_error, message };
        self.records.rcu(|records| {
            [&records[records.len().saturating_sub(MOST - 1)..], std::slice::from_ref(&record)]
                .concat()
        });
        self.has_records.store(true, SeqCst);
    }

    #[inline]
    pub fn has_records(&self) -> bool {
        self.has_records.load(Relaxed)
    }

    pub fn take(&self) -> Vec<LogRecord> {
        if !self.has_records() {
            return Vec::new();
        }
        self.has_records.store(false, SeqCst);
        Arc::unwrap_or_clone(self.records.swap(Arc::default()))
    }
}

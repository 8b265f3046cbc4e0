//! The errors of recent misses, since a page that misses once does so in every request.

use std::sync::RwLock;

use foldhash::HashMap;

use super::suggest::LONGEST_COMPARED;
use crate::error::Error;

/// Callers can pass endless different names.
const MOST: usize = 1024;

/// The lock is only ever tried, so one that a fork left held costs time and nothing else.
#[derive(Default)]
pub(super) struct Misses(RwLock<HashMap<Box<str>, Error>>);

impl Misses {
    pub fn error(&self, name: &str, explain: impl FnOnce() -> Error) -> Error {
        if let Some(known) = self.0.try_read().ok().and_then(|known| known.get(name).cloned()) {
            return known;
        }
        let error = explain();
        if name.len() <= 2 * LONGEST_COMPARED
            && let Ok(mut known) = self.0.try_write()
        {
            if known.len() == MOST {
                known.clear();
            }
            known.insert(name.into(), error.clone());
        }
        error
    }
}

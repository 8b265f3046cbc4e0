//! The results of the tag calls on one manifest version, by their arguments.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};

/// Callers can pass endless different names, through query strings.
const MOST_RESULTS: usize = 4096;
const LONGEST_KEY: usize = 1024;
const LONGEST_RESULT: usize = 16 * 1024;

pub struct TagCache {
    generation: AtomicU64,
    results: Py<PyDict>,
}

impl TagCache {
    pub fn new(py: Python<'_>) -> Self {
        Self { generation: AtomicU64::new(0), results: PyDict::new(py).unbind() }
    }

    #[inline]
    pub fn get<'py>(
        &self,
        generation: u64,
        key: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        if self.generation.load(Relaxed) == generation {
            self.results.bind(key.py()).get_item(key)
        } else {
            Ok(None)
        }
    }

    /// `generation` is that of the version that `result` came from.
    pub fn put(
        &self,
        generation: u64,
        key: &Bound<'_, PyAny>,
        result: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let results = self.results.bind(key.py());
        if self.generation.swap(generation, Relaxed) != generation || results.len() >= MOST_RESULTS
        {
            results.clear();
        }
        if length(key) <= LONGEST_KEY && length(result) <= LONGEST_RESULT {
            results.set_item(key, result)?;
        }
        Ok(())
    }
}

/// Of a string, or of all those in nested tuples.
fn length(value: &Bound<'_, PyAny>) -> usize {
    match (value.cast::<PyTuple>(), value.cast::<PyString>()) {
        (Ok(tuple), _) => tuple.iter().map(|item| 1 + length(&item)).sum(),
        (_, Ok(text)) => text.len().unwrap_or(LONGEST_RESULT),
        _ => 0,
    }
}

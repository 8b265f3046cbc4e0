//! What is due before a lookup.

use pyo3::prelude::*;

use crate::convert;

/// Checks the files without the GIL, and logs.
#[inline]
pub fn catch_up(py: Python<'_>, resolver: &assetmap::Resolver) -> PyResult<()> {
    if resolver.is_poll_due() {
        py.detach(|| resolver.poll());
    }
    flush_log(py, resolver)
}

#[inline]
pub fn flush_log(py: Python<'_>, resolver: &assetmap::Resolver) -> PyResult<()> {
    if resolver.has_log() { convert::log(py, resolver.take_log()) } else { Ok(()) }
}

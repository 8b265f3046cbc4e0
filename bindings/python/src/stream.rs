//! Finishes a streamed document, for the adapters.

use std::borrow::Cow;

use pyo3::prelude::*;

use crate::convert::{self, OrRaise};
use crate::page::Page;

#[pyclass(name = "_Stream", module = "assetmap._native")]
pub struct Stream(assetmap::Stream);

#[pymethods]
impl Stream {
    #[new]
    fn new() -> Self {
        Self(assetmap::Stream::default())
    }

    /// What to send for the next piece. The document may have no page yet.
    fn finish<'py>(
        &mut self,
        page: Option<&Page>,
        piece: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        convert::rewrite(piece, |piece| match page {
            Some(page) => self.0.finish(&mut page.lock(), piece),
            None => {
                self.0.pass(piece);
                Ok(Cow::Borrowed(piece))
            }
        })
    }

    /// What to send after the last piece.
    fn end(&mut self, py: Python<'_>, page: &Page) -> PyResult<String> {
        let tags = self.0.end(&mut page.lock());
        tags.or_raise(py)
    }
}

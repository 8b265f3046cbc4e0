//! The lookups that a resolver and a page have in common.

use std::sync::Arc;

use assetmap::Manifest;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::convert::{self, OrRaise};
use crate::polling::catch_up;

/// The lookups that a resolver and a page have in common.
#[pyclass(name = "_View", module = "assetmap._native", frozen, subclass)]
pub struct View(pub Version);

pub enum Version {
    Newest(Arc<assetmap::Resolver>),
    Pinned(Arc<Manifest>),
}

impl View {
    fn read<T>(&self, py: Python<'_>, read: impl FnOnce(&Manifest) -> PyResult<T>) -> PyResult<T> {
        match &self.0 {
            Version::Pinned(manifest) => read(manifest),
            Version::Newest(resolver) => {
                catch_up(py, resolver)?;
                read(&*resolver.peek().or_raise(py)?)
            }
        }
    }
}

#[pymethods]
impl View {
    /// The asset's Subresource Integrity value, or None.
    fn integrity(&self, py: Python<'_>, name: &str) -> PyResult<Option<String>> {
        self.read(py, |manifest| Ok(manifest.integrity(name).map(str::to_owned)))
    }

    /// All that is known of an asset, or None for an unknown name.
    fn asset<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.read(py, |manifest| {
            manifest.asset(name).map(|asset| convert::asset(py, &asset)).transpose()
        })
    }

    /// An entry's files in load order.
    fn entry<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
        self.read(py, |manifest| convert::entry(py, &*manifest.entry(name).or_raise(py)?))
    }

    /// An entry's files as the manifest interleaves them, each with whether it is a script.
    #[pyo3(name = "_files_in_order")]
    fn files_in_order<'py>(
        &self,
        py: Python<'py>,
        name: &str,
    ) -> PyResult<Vec<(Bound<'py, PyAny>, bool)>> {
        let entry = self.read(py, |manifest| manifest.entry(name).or_raise(py))?;
        entry
            .in_order()
            .iter()
            .map(|asset| Ok((convert::asset(py, asset)?, entry.scripts().contains(asset))))
            .collect()
    }

    /// The names of the assets.
    fn names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.read(py, |manifest| Ok(manifest.names().into_iter().map(str::to_owned).collect()))
    }

    /// The names of the entries.
    fn entry_names(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.read(py, |manifest| Ok(manifest.entry_names()))
    }

    /// The file of an asset that the manifest names.
    fn path<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
        let path = self.read(py, |manifest| py.detach(|| manifest.path(name)).or_raise(py))?;
        convert::path(py, &path)
    }

    /// The bytes of an asset's file.
    fn content<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyBytes>> {
        let bytes = self.read(py, |manifest| py.detach(|| manifest.content(name)).or_raise(py))?;
        Ok(PyBytes::new(py, &bytes))
    }

    /// A digest of what is served, which is the same on every machine.
    #[getter]
    fn version(&self, py: Python<'_>) -> PyResult<String> {
        self.read(py, |manifest| Ok(manifest.version().to_owned()))
    }

    /// A number that grows with each version served; 0 before the first.
    #[getter]
    fn generation(&self, py: Python<'_>) -> PyResult<u64> {
        match &self.0 {
            Version::Pinned(manifest) => Ok(manifest.generation()),
            Version::Newest(resolver) => catch_up(py, resolver).map(|()| resolver.generation()),
        }
    }
}

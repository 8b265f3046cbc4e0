//! `assetmap.Resolver`.

use std::sync::Arc;

use assetmap::{Attributes, Manifest, Snapshot};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBool, PyString, PyTuple};

use crate::cache::Cache;
use crate::convert::{self, Keywords, OrRaise};
use crate::page::Page;
use crate::view::{Version, View};

/// Answers from the newest good manifest. The source is a manifest, a folder to search for one,
/// or a list of those.
#[pyclass(module = "assetmap", frozen, extends = View)]
pub struct Resolver {
    inner: Arc<assetmap::Resolver>,
    urls: Cache,
    scripts: Cache,
    styles: Cache,
}

/// Does what is due before a lookup: checks the files without the GIL, and logs.
#[inline]
pub fn catch_up(py: Python<'_>, resolver: &assetmap::Resolver) -> PyResult<()> {
    if resolver.is_poll_due() {
        py.detach(|| resolver.poll());
    }
    flush_log(py, resolver)
}

#[inline]
fn flush_log(py: Python<'_>, resolver: &assetmap::Resolver) -> PyResult<()> {
    if resolver.has_log() { convert::log(py, resolver.take_log()) } else { Ok(()) }
}

impl Resolver {
    fn current(&self, py: Python<'_>) -> PyResult<Snapshot> {
        catch_up(py, &self.inner)?;
        self.inner.peek().or_raise(py)
    }

    #[inline]
    fn cached<'py>(
        &self,
        cache: &Cache,
        key: &Bound<'py, PyAny>,
        compute: impl FnOnce(&Manifest) -> PyResult<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = key.py();
        catch_up(py, &self.inner)?;
        if let Some(result) = cache.get(self.inner.generation(), key)? {
            return Ok(result);
        }
        let manifest = self.inner.peek().or_raise(py)?;
        let result = compute(&manifest)?;
        if !result.is_none() {
            cache.put(manifest.generation(), key, &result)?;
        }
        Ok(result)
    }

    fn tags<'py>(
        &self,
        cache: &Cache,
        names: &Bound<'py, PyTuple>,
        keywords: Option<&Keywords<'py>>,
        write: fn(&Manifest, &[&str], &Attributes) -> assetmap::Result<String>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let render = |manifest: &Manifest| {
            convert::tags(names, keywords, |names, attributes| write(manifest, names, attributes))
        };
        let Some(keywords) = keywords else { return self.cached(cache, names, render) };
        // Only flags, as in `defer=True`: 1 would equal True as a key, and a nonce never repeats.
        if !keywords.iter().all(|(_, value)| value.is_instance_of::<PyBool>()) {
            return render(&*self.current(names.py())?);
        }
        let mut key = vec![names.clone().into_any()];
        key.extend(keywords.iter().flat_map(|(name, value)| [name, value]));
        self.cached(cache, PyTuple::new(names.py(), key)?.as_any(), render)
    }

    fn without_gil(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&assetmap::Resolver) -> assetmap::Result<()> + Send,
    ) -> PyResult<()> {
        let outcome = py.detach(|| work(&self.inner));
        flush_log(py, &self.inner)?;
        outcome.or_raise(py)
    }
}

#[pymethods]
impl Resolver {
    #[new]
    #[pyo3(signature = (source = None, **options))]
    fn new(
        py: Python<'_>,
        source: Option<&Bound<'_, PyAny>>,
        options: Option<&Keywords<'_>>,
    ) -> PyResult<PyClassInitializer<Self>> {
        let builder = assetmap::Resolver::builder()
            .sources(convert::paths(source)?)
            .options(convert::options(py, options)?);
        let inner = Arc::new(py.detach(|| builder.build()).or_raise(py)?);
        flush_log(py, &inner)?;
        let view = PyClassInitializer::from(View(Version::Newest(Arc::clone(&inner))));
        Ok(view.add_subclass(Self {
            inner,
            urls: Cache::new(py),
            scripts: Cache::new(py),
            styles: Cache::new(py),
        }))
    }

    /// The URL of an asset. Raises AssetNotFound, with near names.
    #[pyo3(signature = (name, /))]
    fn url<'py>(&self, name: &Bound<'py, PyString>) -> PyResult<Bound<'py, PyAny>> {
        let py = name.py();
        self.cached(&self.urls, name, |manifest| {
            Ok(PyString::new(py, &manifest.url(name.to_str()?).or_raise(py)?).into_any())
        })
    }

    /// The URL of an asset, or None.
    #[pyo3(signature = (name, /))]
    fn get<'py>(&self, name: &Bound<'py, PyString>) -> PyResult<Bound<'py, PyAny>> {
        self.cached(&self.urls, name, |manifest| {
            Ok(manifest.get(name.to_str()?).into_pyobject(name.py())?)
        })
    }

    /// The modulepreload and script tags of entries or assets. Keywords become attributes.
    #[pyo3(signature = (*names, **attributes))]
    fn script_tags<'py>(
        &self,
        names: &Bound<'py, PyTuple>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.tags(&self.scripts, names, attributes, Manifest::script_tags)
    }

    /// The stylesheet tags of entries or assets. Keywords become attributes.
    #[pyo3(signature = (*names, **attributes))]
    fn style_tags<'py>(
        &self,
        names: &Bound<'py, PyTuple>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.tags(&self.styles, names, attributes, Manifest::style_tags)
    }

    /// The manifest's import map, or else one of its scripts.
    #[pyo3(signature = (**attributes))]
    fn import_map_tag<'py>(
        &self,
        py: Python<'py>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        convert::html(py, self.current(py)?.import_map_tag(&convert::attributes(attributes)?))
    }

    /// webpack's runtime inline. Empty unless the manifest holds its code.
    #[pyo3(signature = (**attributes))]
    fn runtime_tag<'py>(
        &self,
        py: Python<'py>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        convert::html(py, self.current(py)?.runtime_tag(&convert::attributes(attributes)?))
    }

    /// Begins a document on the current version, with a nonce for every tag.
    #[pyo3(signature = (nonce = None))]
    fn page<'py>(&self, py: Python<'py>, nonce: Option<&str>) -> PyResult<Bound<'py, Page>> {
        Page::begin(py, self.current(py)?.into(), nonce)
    }

    /// Checks the files now. Raises the reason if one is unusable.
    fn reload(&self, py: Python<'_>) -> PyResult<()> {
        self.without_gil(py, assetmap::Resolver::reload)
    }

    /// Serves a manifest that the application fetched itself.
    fn update(&self, py: Python<'_>, manifest: &Bound<'_, PyAny>) -> PyResult<()> {
        let bytes: PyBackedBytes = match manifest.cast::<PyString>() {
            Ok(text) => text.encode_utf8()?.into(),
            Err(_) => manifest.extract()?,
        };
        self.without_gil(py, |resolver| resolver.update(&bytes))
    }

    /// What is being served, and why not something newer.
    fn status<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let status = py.detach(|| self.inner.status());
        flush_log(py, &self.inner)?;
        convert::status(py, status)
    }

    fn __repr__(&self) -> String {
        format!("<assetmap.{:?}>", self.inner)
    }
}

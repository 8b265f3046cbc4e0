//! `assetmap.Resolver`.

use std::sync::{Arc, Mutex};

use assetmap::{Attributes, Manifest, Snapshot, UrlCache};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBool, PyString, PyTuple};

use crate::convert::{self, Keywords, OrRaise};
use crate::page::Page;
use crate::polling::{catch_up, flush_log};
use crate::tag_cache::TagCache;
use crate::view::{Version, View};

/// Answers from the newest good manifest. The source is a manifest, a folder to search for one,
/// or a list of those.
#[pyclass(module = "assetmap", frozen, extends = View)]
pub struct Resolver {
    inner: Arc<assetmap::Resolver>,
    /// Only ever locked with the GIL held, and while no Python code runs.
    urls: Mutex<UrlCache<Py<PyString>>>,
    scripts: TagCache,
    styles: TagCache,
}

impl Resolver {
    fn current(&self, py: Python<'_>) -> PyResult<Snapshot> {
        catch_up(py, &self.inner)?;
        self.inner.peek().or_raise(py)
    }

    #[inline]
    fn find_url<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Option<Bound<'py, PyString>>> {
        catch_up(py, &self.inner)?;
        if let Ok(urls) = self.urls.try_lock()
            && let Some(url) = urls.get(&self.inner, name)
        {
            return Ok(Some(url.bind(py).clone()));
        }
        let manifest = self.inner.peek().or_raise(py)?;
        let url = manifest.get(name).map(|url| PyString::new(py, &url));
        if let (Some(url), Ok(mut urls)) = (&url, self.urls.try_lock()) {
            urls.put(manifest, name, url.clone().unbind());
        }
        Ok(url)
    }

    #[inline]
    fn cached<'py>(
        &self,
        cache: &TagCache,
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
        cache.put(manifest.generation(), key, &result)?;
        Ok(result)
    }

    fn tags<'py>(
        &self,
        cache: &TagCache,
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
        let builder = convert::builder(py, source, options)?;
        let inner = Arc::new(py.detach(|| builder.build()).or_raise(py)?);
        flush_log(py, &inner)?;
        let view = PyClassInitializer::from(View(Version::Newest(Arc::clone(&inner))));
        Ok(view.add_subclass(Self {
            inner,
            urls: Mutex::default(),
            scripts: TagCache::new(py),
            styles: TagCache::new(py),
        }))
    }

    /// The URL of an asset. Raises AssetNotFound, with near names.
    #[pyo3(signature = (name, /))]
    fn url<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyString>> {
        match self.find_url(py, name)? {
            Some(url) => Ok(url),
            None => Ok(PyString::new(py, &self.inner.peek().or_raise(py)?.url(name).or_raise(py)?)),
        }
    }

    /// The URL of an asset, or None.
    #[pyo3(signature = (name, /))]
    fn get<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Option<Bound<'py, PyString>>> {
        self.find_url(py, name)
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

    /// Preload hints for entries, and for assets such as fonts. Keywords become attributes.
    #[pyo3(signature = (*names, **attributes))]
    fn preload_tags<'py>(
        &self,
        names: &Bound<'py, PyTuple>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let manifest = self.current(names.py())?;
        convert::tags(names, attributes, |names, given| manifest.preload_tags(names, given))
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
    #[pyo3(signature = (nonce = None, *, asset_host = None, whole = false))]
    fn page<'py>(
        &self,
        py: Python<'py>,
        nonce: Option<&str>,
        asset_host: Option<&str>,
        whole: bool,
    ) -> PyResult<Bound<'py, Page>> {
        let mut manifest: Arc<Manifest> = self.current(py)?.into();
        if let Some(host) = asset_host {
            manifest = manifest.with_asset_host(host).or_raise(py)?;
        }
        Page::begin(py, manifest, nonce, whole)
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

//! `assetmap.Page`.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use assetmap::Manifest;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::convert::{self, Keywords, OrRaise};
use crate::view::{Version, View};

/// One document: one manifest version, each file once. Get one from Resolver.page.
#[pyclass(module = "assetmap", frozen, extends = View)]
pub struct Page {
    manifest: Arc<Manifest>,
    inner: Mutex<assetmap::Page>,
}

impl Page {
    pub fn begin<'py>(
        py: Python<'py>,
        manifest: Arc<Manifest>,
        nonce: Option<&str>,
        is_whole: bool,
    ) -> PyResult<Bound<'py, Self>> {
        let inner =
            assetmap::Page::new(Arc::clone(&manifest)).with_nonce(nonce.unwrap_or_default());
        let inner = if is_whole { inner.writing_whole() } else { inner };
        let view = PyClassInitializer::from(View(Version::Pinned(Arc::clone(&manifest))));
        Bound::new(py, view.add_subclass(Self { manifest, inner: Mutex::new(inner) }))
    }

    /// No Python code may run while this is held, or another thread could block with the GIL.
    pub fn lock(&self) -> MutexGuard<'_, assetmap::Page> {
        self.inner.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn inline<'py>(
        &self,
        py: Python<'py>,
        keywords: Option<&Keywords<'py>>,
        write: impl FnOnce(&mut assetmap::Page, &assetmap::Attributes) -> assetmap::Result<String>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let attributes = convert::attributes(keywords)?;
        let tags = write(&mut self.lock(), &attributes);
        convert::html(py, tags)
    }
}

#[pymethods]
impl Page {
    /// The URL of an asset. Raises AssetNotFound, with near names.
    #[pyo3(signature = (name, /))]
    fn url(&self, py: Python<'_>, name: &str) -> PyResult<Cow<'_, str>> {
        self.manifest.url(name).or_raise(py)
    }

    /// The URL of an asset, or None.
    #[pyo3(signature = (name, /))]
    fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        self.manifest.get(name)
    }

    /// Adds entries to the later tag calls.
    #[pyo3(signature = (*names))]
    fn require(&self, py: Python<'_>, names: Vec<String>) -> PyResult<()> {
        names.iter().try_for_each(|name| self.lock().require(name)).or_raise(py)
    }

    /// Requires entries, and gives inert elements to print, which finish replaces.
    #[pyo3(signature = (*names))]
    fn mark<'py>(&self, py: Python<'py>, names: Vec<String>) -> PyResult<Bound<'py, PyAny>> {
        convert::html(py, names.iter().map(|name| self.lock().mark(name)).collect())
    }

    /// The document without repeated scripts and stylesheets, and with the required entries.
    fn finish<'py>(&self, html: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        convert::rewrite(html, |html| self.lock().finish_bytes(html))
    }

    /// Another document on this page's version.
    #[pyo3(name = "_begin")]
    fn begin_another<'py>(
        &self,
        py: Python<'py>,
        nonce: Option<&str>,
        whole: bool,
    ) -> PyResult<Bound<'py, Self>> {
        Self::begin(py, Arc::clone(&self.manifest), nonce, whole)
    }

    /// A page on this version, with the URLs of some folders replaced.
    #[pyo3(name = "_moved")]
    fn moved<'py>(
        &self,
        py: Python<'py>,
        folders: Vec<(String, String)>,
    ) -> PyResult<Bound<'py, Self>> {
        let folders: Vec<_> = folders.iter().map(|(from, to)| (&**from, &**to)).collect();
        let manifest = Arc::clone(&self.manifest).with_moved_folders(&folders).or_raise(py)?;
        Self::begin(py, manifest, None, false)
    }

    /// A page on this version, with the URLs of some files replaced.
    #[pyo3(name = "_moved_files")]
    fn moved_files<'py>(
        &self,
        py: Python<'py>,
        files: Vec<(String, String)>,
    ) -> PyResult<Bound<'py, Self>> {
        let manifest = Arc::clone(&self.manifest).with_moved_files(files).or_raise(py)?;
        Self::begin(py, manifest, None, false)
    }

    /// Every file of this version, with or without a name.
    #[pyo3(name = "_files")]
    fn files<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        convert::assets(py, &self.manifest.files())
    }

    /// The JSON that this version was read from, with the option keep_json.
    #[pyo3(name = "_raw_json")]
    fn raw_json(&self) -> Vec<&str> {
        self.manifest.raw_json()
    }

    /// The nonce of the tags from here on, for one that costs something to ask for.
    #[pyo3(name = "_set_nonce")]
    fn set_nonce(&self, nonce: &str) {
        let mut page = self.lock();
        *page = page.clone().with_nonce(nonce);
    }

    /// The modulepreload and script tags that these and the required entries still need.
    #[pyo3(signature = (*names, **attributes))]
    fn script_tags<'py>(
        &self,
        names: &Bound<'py, PyTuple>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        convert::tags(names, attributes, |names, attributes| {
            self.lock().script_tags(names, attributes)
        })
    }

    /// The stylesheet tags that these and the required entries still need.
    #[pyo3(signature = (*names, **attributes))]
    fn style_tags<'py>(
        &self,
        names: &Bound<'py, PyTuple>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        convert::tags(names, attributes, |names, attributes| {
            self.lock().style_tags(names, attributes)
        })
    }

    /// Preload hints for entries, and for assets such as fonts. They enter the Link header.
    #[pyo3(signature = (*names, **attributes))]
    fn preload_tags<'py>(
        &self,
        names: &Bound<'py, PyTuple>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        convert::tags(names, attributes, |names, attributes| {
            self.lock().preload_tags(names, attributes)
        })
    }

    /// Prefetch tags for the files of these entries, or of all, that the page does not use.
    #[pyo3(signature = (*names, **attributes))]
    fn prefetch_tags<'py>(
        &self,
        names: &Bound<'py, PyTuple>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        convert::tags(names, attributes, |names, attributes| {
            self.lock().prefetch_tags(names, attributes)
        })
    }

    /// The manifest's import map, or else one of its scripts.
    #[pyo3(signature = (**attributes))]
    fn import_map_tag<'py>(
        &self,
        py: Python<'py>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.inline(py, attributes, |page, attributes| page.import_map_tag(attributes))
    }

    /// webpack's runtime inline, after which the script tags leave out its file.
    #[pyo3(signature = (**attributes))]
    fn runtime_tag<'py>(
        &self,
        py: Python<'py>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.inline(py, attributes, assetmap::Page::runtime_tag)
    }

    /// React's preamble for Vite's dev server. Empty without one.
    #[pyo3(signature = (**attributes))]
    fn react_refresh_tag<'py>(
        &self,
        py: Python<'py>,
        attributes: Option<&Keywords<'py>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.inline(py, attributes, assetmap::Page::react_refresh_tag)
    }

    /// A Link header value for the files written or required so far, styles first.
    #[pyo3(signature = (max_bytes = None))]
    fn link_header(&self, max_bytes: Option<usize>) -> String {
        self.lock().link_header_within(max_bytes.unwrap_or(assetmap::Page::LINK_HEADER_BUDGET))
    }

    /// Marks a file as loaded, and tells whether it was new to the page.
    fn claim(&self, url: &str) -> bool {
        self.lock().claim(url)
    }
}

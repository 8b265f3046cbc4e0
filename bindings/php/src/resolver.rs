//! `AssetMap\Resolver`.

#![allow(non_snake_case, reason = "PHP shows parameter names, and takes them as named arguments")]

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use assetmap::{Manifest, Snapshot, UrlCache};
use ext_php_rs::binary::Binary;
use ext_php_rs::binary_slice::BinarySlice;
use ext_php_rs::flags::ClassFlags;
use ext_php_rs::prelude::*;
use ext_php_rs::types::{ZendHashTable, Zval};

use crate::lookups::add_lookups;
use crate::page::Page;
use crate::results::{self, OrThrow, value};
use crate::{arguments, registry};

/// Under FPM a cache ends with its request, and most requests look up too few names to repay one.
const UNCACHED_LOOKUPS: u8 = 16;

#[php_class]
#[php(name = "AssetMap\\Resolver", flags = ClassFlags::Final, modifier = "add_lookups")]
pub struct Resolver {
    inner: Arc<assetmap::Resolver>,
    /// In PHP's request memory, so it belongs to one object and not to the registry.
    urls: RefCell<UrlCache<Zval>>,
    uncached_lookups: Cell<u8>,
}

impl Resolver {
    /// Makes a call that may check the files, then logs what it found.
    #[inline]
    fn logged<T>(&self, call: impl FnOnce(&assetmap::Resolver) -> T) -> T {
        let result = call(&self.inner);
        if self.inner.has_log() {
            results::log(&self.inner);
        }
        result
    }

    /// The string that an earlier call gave, unless there is polling or logging to do. It takes
    /// the name's bytes, so that a hit does not check their encoding.
    #[inline]
    pub fn cached(&self, name: &[u8]) -> Option<Zval> {
        if self.inner.is_poll_due() || self.inner.has_log() {
            return None;
        }
        self.urls.borrow().get(&self.inner, name).map(Zval::shallow_clone)
    }

    pub fn url(&self, name: &str) -> PhpResult<Zval> {
        let manifest = self.current()?;
        let url = value(&*manifest.url(name).or_throw()?)?;
        Ok(self.remembered(manifest, name, url))
    }

    pub fn get(&self, name: &str) -> PhpResult<Zval> {
        let manifest = self.current()?;
        let url = value(manifest.get(name).as_deref())?;
        Ok(self.remembered(manifest, name, url))
    }

    fn remembered(&self, manifest: Snapshot, name: &str, url: Zval) -> Zval {
        match self.uncached_lookups.get() {
            0 => self.urls.borrow_mut().put(manifest, name, url.shallow_clone()),
            left => self.uncached_lookups.set(left - 1),
        }
        url
    }

    fn current(&self) -> PhpResult<Snapshot> {
        self.logged(assetmap::Resolver::manifest).or_throw()
    }
}

#[php_impl]
impl Resolver {
    pub fn __construct(source: Option<&Zval>, options: Option<&ZendHashTable>) -> PhpResult<Self> {
        let inner =
            registry::open(arguments::sources(source)?, arguments::options(options)?).or_throw()?;
        let this =
            Self { inner, urls: RefCell::default(), uncached_lookups: Cell::new(UNCACHED_LOOKUPS) };
        this.logged(|_| ());
        Ok(this)
    }

    pub fn integrity(&self, name: &str) -> PhpResult<Zval> {
        value(self.current()?.integrity(name))
    }

    pub fn asset(&self, name: &str) -> PhpResult<Zval> {
        results::optional_asset(self.current()?.asset(name))
    }

    pub fn entry(&self, name: &str) -> PhpResult<Zval> {
        results::entry(&*self.current()?.entry(name).or_throw()?)
    }

    pub fn names(&self) -> PhpResult<Zval> {
        value(self.current()?.names())
    }

    pub fn entry_names(&self) -> PhpResult<Vec<String>> {
        Ok(self.current()?.entry_names())
    }

    pub fn generation(&self) -> i64 {
        self.logged(assetmap::Resolver::poll);
        self.inner.generation() as i64
    }

    pub fn version(&self) -> PhpResult<Zval> {
        value(self.current()?.version())
    }

    pub fn path(&self, name: &str) -> PhpResult<Binary<u8>> {
        Ok(results::path(&self.current()?.path(name).or_throw()?))
    }

    pub fn content(&self, name: &str) -> PhpResult<Binary<u8>> {
        Ok(self.current()?.content(name).or_throw()?.into())
    }

    pub fn script_tags(
        &self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.current()?
            .script_tags(&arguments::names(names)?, &arguments::attributes(attributes)?)
            .or_throw()
    }

    pub fn style_tags(
        &self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.current()?
            .style_tags(&arguments::names(names)?, &arguments::attributes(attributes)?)
            .or_throw()
    }

    pub fn preload_tags(
        &self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.current()?
            .preload_tags(&arguments::names(names)?, &arguments::attributes(attributes)?)
            .or_throw()
    }

    pub fn import_map_tag(&self, attributes: Option<&ZendHashTable>) -> PhpResult<String> {
        self.current()?.import_map_tag(&arguments::attributes(attributes)?).or_throw()
    }

    pub fn runtime_tag(&self, attributes: Option<&ZendHashTable>) -> PhpResult<String> {
        self.current()?.runtime_tag(&arguments::attributes(attributes)?).or_throw()
    }

    pub fn page(
        &self,
        nonce: Option<&str>,
        assetHost: Option<&str>,
        whole: Option<bool>,
    ) -> PhpResult<Page> {
        let mut manifest: Arc<Manifest> = self.current()?.into();
        if let Some(host) = assetHost {
            manifest = manifest.with_asset_host(host).or_throw()?;
        }
        Ok(Page::on(manifest, nonce, whole))
    }

    pub fn reload(&self) -> PhpResult<()> {
        self.logged(assetmap::Resolver::reload).or_throw()
    }

    pub fn update(&self, manifest: BinarySlice<u8>) -> PhpResult<()> {
        self.logged(|resolver| resolver.update(&manifest)).or_throw()
    }

    pub fn status(&self) -> PhpResult<Zval> {
        results::status(self.logged(assetmap::Resolver::status))
    }
}

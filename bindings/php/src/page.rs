//! `AssetMap\Page`.

#![allow(non_snake_case, reason = "PHP shows parameter names, and takes them as named arguments")]

use std::sync::Arc;

use assetmap::{Error, Manifest};
use ext_php_rs::binary::Binary;
use ext_php_rs::binary_slice::BinarySlice;
use ext_php_rs::flags::ClassFlags;
use ext_php_rs::prelude::*;
use ext_php_rs::types::{ZendHashTable, Zval};

use crate::results::{self, OrThrow, value};
use crate::{arguments, memo};

#[php_class]
#[php(name = "AssetMap\\Page", flags = ClassFlags::Final)]
pub struct Page {
    pub inner: assetmap::Page,
    version: Arc<Manifest>,
}

impl Page {
    pub fn on(version: Arc<Manifest>, nonce: Option<&str>, whole: Option<bool>) -> Self {
        let page = assetmap::Page::new(Arc::clone(&version)).with_nonce(nonce.unwrap_or_default());
        Self { inner: if whole == Some(true) { page.writing_whole() } else { page }, version }
    }
}

#[php_impl]
impl Page {
    pub fn url(&self, name: &str) -> PhpResult<Zval> {
        value(&*self.inner.url(name).or_throw()?)
    }

    pub fn get(&self, name: &str) -> PhpResult<Zval> {
        value(self.inner.manifest().get(name).as_deref())
    }

    pub fn integrity(&self, name: &str) -> PhpResult<Zval> {
        value(self.inner.manifest().integrity(name))
    }

    pub fn asset(&self, name: &str) -> PhpResult<Zval> {
        results::optional_asset(self.inner.manifest().asset(name))
    }

    pub fn entry(&self, name: &str) -> PhpResult<Zval> {
        results::entry(&*self.inner.manifest().entry(name).or_throw()?)
    }

    pub fn names(&self) -> PhpResult<Zval> {
        value(self.inner.manifest().names())
    }

    pub fn entry_names(&self) -> Vec<String> {
        self.inner.manifest().entry_names()
    }

    pub fn generation(&self) -> i64 {
        self.inner.manifest().generation() as i64
    }

    pub fn version(&self) -> PhpResult<Zval> {
        value(self.inner.manifest().version())
    }

    pub fn path(&self, name: &str) -> PhpResult<Binary<u8>> {
        Ok(results::path(&self.inner.manifest().path(name).or_throw()?))
    }

    pub fn content(&self, name: &str) -> PhpResult<Binary<u8>> {
        Ok(self.inner.manifest().content(name).or_throw()?.into())
    }

    pub fn require(&mut self, names: &[&Zval]) -> PhpResult<()> {
        for argument in names {
            arguments::names(Some(argument))?
                .into_iter()
                .try_for_each(|name| self.inner.require(name))
                .or_throw()?;
        }
        Ok(())
    }

    pub fn mark(&mut self, names: &[&Zval]) -> PhpResult<String> {
        let mut marks = String::new();
        for argument in names {
            for name in arguments::names(Some(argument))? {
                marks += &self.inner.mark(name).or_throw()?;
            }
        }
        Ok(marks)
    }

    pub fn finish(&mut self, html: BinarySlice<u8>) -> PhpResult<Binary<u8>> {
        Ok(self.inner.finish_bytes(&html).or_throw()?.into_owned().into())
    }

    pub fn script_tags(
        &mut self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.inner
            .script_tags(&arguments::names(names)?, &arguments::attributes(attributes)?)
            .or_throw()
    }

    pub fn style_tags(
        &mut self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.inner
            .style_tags(&arguments::names(names)?, &arguments::attributes(attributes)?)
            .or_throw()
    }

    pub fn preload_tags(
        &mut self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.inner
            .preload_tags(&arguments::names(names)?, &arguments::attributes(attributes)?)
            .or_throw()
    }

    pub fn prefetch_tags(
        &mut self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.inner
            .prefetch_tags(&arguments::names(names)?, &arguments::attributes(attributes)?)
            .or_throw()
    }

    pub fn import_map_tag(&self, attributes: Option<&ZendHashTable>) -> PhpResult<String> {
        self.inner.import_map_tag(&arguments::attributes(attributes)?).or_throw()
    }

    pub fn runtime_tag(&mut self, attributes: Option<&ZendHashTable>) -> PhpResult<String> {
        self.inner.runtime_tag(&arguments::attributes(attributes)?).or_throw()
    }

    pub fn react_refresh_tag(&mut self, attributes: Option<&ZendHashTable>) -> PhpResult<String> {
        self.inner.react_refresh_tag(&arguments::attributes(attributes)?).or_throw()
    }

    pub fn link_header(&self, maxBytes: Option<i64>) -> PhpResult<String> {
        let budget = maxBytes.map_or(Ok(assetmap::Page::LINK_HEADER_BUDGET), usize::try_from);
        budget
            .map(|budget| self.inner.link_header_within(budget))
            .map_err(|_| Error::invalid_option("maxBytes is negative. Give 0 or more"))
            .or_throw()
    }

    pub fn claim(&mut self, url: &str) -> bool {
        self.inner.claim(url)
    }

    pub fn begin(&self, nonce: Option<&str>, whole: Option<bool>) -> Self {
        Self::on(Arc::clone(&self.version), nonce, whole)
    }

    pub fn has_name(&self, name: &Zval) -> bool {
        name.str().is_some_and(|name| self.version.has_name(name))
    }

    pub fn format(&self) -> PhpResult<Zval> {
        value(self.version.format())
    }

    pub fn chunk_import_map(&self) -> PhpResult<Zval> {
        value(self.inner.manifest().chunk_import_map())
    }

    pub fn recall(&self, key: BinarySlice<u8>) -> Option<Binary<u8>> {
        memo::recall(&self.version, &key).map(Binary::from)
    }

    pub fn remember(&self, key: BinarySlice<u8>, text: BinarySlice<u8>) {
        memo::remember(&self.version, &key, &text);
    }

    pub fn raw_json(&self) -> PhpResult<Zval> {
        value(self.version.raw_json().first().copied())
    }

    pub fn vite_records(&self, keys: &ZendHashTable, withDynamicImports: bool) -> Option<String> {
        // Anything but text is no key of a manifest.
        let keys: Vec<_> = keys.values().filter_map(|key| key.dereference().str()).collect();
        self.version.vite_records(&keys, withDynamicImports)
    }
}

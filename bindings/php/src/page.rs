//! `AssetMap\Page`.

#![allow(non_snake_case, reason = "PHP shows parameter names, and takes them as named arguments")]

use assetmap::Error;
use ext_php_rs::binary::Binary;
use ext_php_rs::binary_slice::BinarySlice;
use ext_php_rs::flags::ClassFlags;
use ext_php_rs::prelude::*;
use ext_php_rs::types::{ZendHashTable, Zval};

use crate::arguments;
use crate::results::{self, OrThrow, value};

#[php_class]
#[php(name = "AssetMap\\Page", flags = ClassFlags::Final)]
pub struct Page(pub assetmap::Page);

#[php_impl]
impl Page {
    pub fn url(&self, name: &str) -> PhpResult<Zval> {
        value(&*self.0.url(name).or_throw()?)
    }

    pub fn get(&self, name: &str) -> PhpResult<Zval> {
        value(self.0.manifest().get(name).as_deref())
    }

    pub fn integrity(&self, name: &str) -> PhpResult<Zval> {
        value(self.0.manifest().integrity(name))
    }

    pub fn asset(&self, name: &str) -> PhpResult<Zval> {
        results::optional_asset(self.0.manifest().asset(name))
    }

    pub fn entry(&self, name: &str) -> PhpResult<Zval> {
        results::entry(&*self.0.manifest().entry(name).or_throw()?)
    }

    pub fn names(&self) -> PhpResult<Zval> {
        value(self.0.manifest().names())
    }

    pub fn entry_names(&self) -> Vec<String> {
        self.0.manifest().entry_names()
    }

    pub fn generation(&self) -> i64 {
        self.0.manifest().generation() as i64
    }

    pub fn version(&self) -> PhpResult<Zval> {
        value(self.0.manifest().version())
    }

    pub fn path(&self, name: &str) -> PhpResult<Binary<u8>> {
        Ok(results::path(&self.0.manifest().path(name).or_throw()?))
    }

    pub fn content(&self, name: &str) -> PhpResult<Binary<u8>> {
        Ok(self.0.manifest().content(name).or_throw()?.into())
    }

    pub fn require(&mut self, names: &[&Zval]) -> PhpResult<()> {
        for argument in names {
            arguments::names(Some(argument))?
                .into_iter()
                .try_for_each(|name| self.0.require(name))
                .or_throw()?;
        }
        Ok(())
    }

    pub fn mark(&mut self, names: &[&Zval]) -> PhpResult<String> {
        let mut marks = String::new();
        for argument in names {
            for name in arguments::names(Some(argument))? {
                marks += &self.0.mark(name).or_throw()?;
            }
        }
        Ok(marks)
    }

    pub fn finish(&mut self, html: BinarySlice<u8>) -> PhpResult<Binary<u8>> {
        Ok(self.0.finish_bytes(&html).or_throw()?.into_owned().into())
    }

    pub fn script_tags(
        &mut self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.0
            .script_tags(&arguments::names(names)?, &arguments::attributes(attributes)?)
            .or_throw()
    }

    pub fn style_tags(
        &mut self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.0.style_tags(&arguments::names(names)?, &arguments::attributes(attributes)?).or_throw()
    }

    pub fn preload_tags(
        &mut self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.0
            .preload_tags(&arguments::names(names)?, &arguments::attributes(attributes)?)
            .or_throw()
    }

    pub fn prefetch_tags(
        &mut self,
        names: Option<&Zval>,
        attributes: Option<&ZendHashTable>,
    ) -> PhpResult<String> {
        self.0
            .prefetch_tags(&arguments::names(names)?, &arguments::attributes(attributes)?)
            .or_throw()
    }

    pub fn import_map_tag(&self, attributes: Option<&ZendHashTable>) -> PhpResult<String> {
        self.0.import_map_tag(&arguments::attributes(attributes)?).or_throw()
    }

    pub fn runtime_tag(&mut self, attributes: Option<&ZendHashTable>) -> PhpResult<String> {
        self.0.runtime_tag(&arguments::attributes(attributes)?).or_throw()
    }

    pub fn react_refresh_tag(&mut self, attributes: Option<&ZendHashTable>) -> PhpResult<String> {
        self.0.react_refresh_tag(&arguments::attributes(attributes)?).or_throw()
    }

    pub fn link_header(&self, maxBytes: Option<i64>) -> PhpResult<String> {
        let budget = maxBytes.map_or(Ok(assetmap::Page::LINK_HEADER_BUDGET), usize::try_from);
        budget
            .map(|budget| self.0.link_header_within(budget))
            .map_err(|_| Error::invalid_option("maxBytes is negative. Give 0 or more"))
            .or_throw()
    }

    pub fn claim(&mut self, url: &str) -> bool {
        self.0.claim(url)
    }
}

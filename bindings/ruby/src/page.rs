//! `AssetMap::Page`.

use std::borrow::Cow;
use std::cell::RefCell;
use std::sync::Arc;

use magnus::prelude::*;
use magnus::{
    DataTypeFunctions, Error, RArray, RHash, RModule, RString, Ruby, TypedData, Value, method,
};

use crate::convert::{self, OrRaise, frozen, name};
use crate::manifest::Manifest;

/// No Ruby code runs while `inner` is borrowed, so the GVL makes it safe across threads.
#[derive(TypedData)]
#[magnus(class = "AssetMap::Page", free_immediately, size)]
pub struct Page {
    manifest: Arc<assetmap::Manifest>,
    inner: RefCell<assetmap::Page>,
}

impl DataTypeFunctions for Page {
    fn size(&self) -> usize {
        size_of::<Self>() + self.manifest.heap_size()
    }
}

impl Page {
    pub fn begin(manifest: Arc<assetmap::Manifest>, nonce: Option<String>, is_whole: bool) -> Self {
        let inner =
            assetmap::Page::new(Arc::clone(&manifest)).with_nonce(nonce.unwrap_or_default());
        let inner = if is_whole { inner.writing_whole() } else { inner };
        Self { manifest, inner: RefCell::new(inner) }
    }

    fn manifest(&self) -> Manifest {
        Manifest(Arc::clone(&self.manifest))
    }

    fn require(ruby: &Ruby, this: &Self, entries: &[Value]) -> Result<(), Error> {
        let names: Vec<_> = entries.iter().copied().map(name).collect::<Result<_, _>>()?;
        names.iter().try_for_each(|name| this.inner.borrow_mut().require(name)).or_raise(ruby)
    }

    fn finish_string(ruby: &Ruby, this: &Self, html: RString) -> Result<RString, Error> {
        // SAFETY: no Ruby code runs until the bytes are done with.
        let finished = this.inner.borrow_mut().finish_bytes(unsafe { html.as_slice() });
        Ok(match finished.or_raise(ruby)? {
            Cow::Borrowed(_) => html,
            Cow::Owned(bytes) => ruby.enc_str_new(bytes, html.enc_get()),
        })
    }

    fn write(
        ruby: &Ruby,
        this: &Self,
        call: Value,
        names: RArray,
        attributes: RHash,
    ) -> Result<String, Error> {
        let call = name(call)?;
        convert::tags(ruby, names, attributes, |names, attributes| {
            let mut page = this.inner.borrow_mut();
            match call.as_str() {
                "script_tags" => page.script_tags(names, attributes),
                "style_tags" => page.style_tags(names, attributes),
                "mark" => names.iter().map(|name| page.mark(name)).collect(),
                "preload_tags" => page.preload_tags(names, attributes),
                "prefetch_tags" => page.prefetch_tags(names, attributes),
                "import_map_tag" => page.import_map_tag(attributes),
                "runtime_tag" => page.runtime_tag(attributes),
                "react_refresh_tag" => page.react_refresh_tag(attributes),
                other => Err(assetmap::Error::invalid_option(format!("{other} is not a tag call"))),
            }
        })
    }

    fn link_header_within(ruby: &Ruby, this: &Self, budget: Option<usize>) -> RString {
        let header = this
            .inner
            .borrow()
            .link_header_within(budget.unwrap_or(assetmap::Page::LINK_HEADER_BUDGET));
        frozen(ruby, &header)
    }

    fn claim(&self, url: String) -> bool {
        self.inner.borrow_mut().claim(&url)
    }
}

pub fn define(ruby: &Ruby, module: RModule) -> Result<(), Error> {
    let class = module.define_class("Page", ruby.class_object())?;
    class.undef_default_alloc_func();
    class.define_method("require", method!(Page::require, -1))?;
    class.define_method("claim", method!(Page::claim, 1))?;
    class.define_private_method("manifest", method!(Page::manifest, 0))?;
    class.define_private_method("finish_string", method!(Page::finish_string, 1))?;
    class.define_private_method("write", method!(Page::write, 3))?;
    class.define_private_method("link_header_within", method!(Page::link_header_within, 1))
}

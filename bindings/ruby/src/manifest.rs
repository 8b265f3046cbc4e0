//! One manifest version, behind the lookups that a resolver and a page have in common.

use std::os::unix::ffi::OsStrExt;
use std::sync::Arc;

use magnus::prelude::*;
use magnus::{Error, RArray, RHash, RModule, RString, Ruby, Value, method};

use crate::convert::{self, OrRaise, frozen, name, strings};
use crate::page::Page;

#[magnus::wrap(class = "AssetMap::Manifest", free_immediately)]
pub struct Manifest(pub Arc<assetmap::Manifest>);

impl Manifest {
    fn url(ruby: &Ruby, this: &Self, asset: Value) -> Result<RString, Error> {
        Ok(frozen(ruby, &this.0.url(&name(asset)?).or_raise(ruby)?))
    }

    fn get(ruby: &Ruby, this: &Self, asset: Value) -> Result<Option<RString>, Error> {
        Ok(this.0.get(&name(asset)?).map(|url| frozen(ruby, &url)))
    }

    fn integrity(ruby: &Ruby, this: &Self, asset: Value) -> Result<Option<RString>, Error> {
        Ok(this.0.integrity(&name(asset)?).map(|digest| frozen(ruby, digest)))
    }

    fn asset(ruby: &Ruby, this: &Self, asset: Value) -> Result<Option<Value>, Error> {
        this.0.asset(&name(asset)?).map(|asset| convert::asset(ruby, &asset)).transpose()
    }

    fn entry(ruby: &Ruby, this: &Self, entry: Value) -> Result<Value, Error> {
        convert::entry(ruby, &*this.0.entry(&name(entry)?).or_raise(ruby)?)
    }

    fn stated_entry(ruby: &Ruby, this: &Self, entry: Value) -> Result<Option<Value>, Error> {
        this.0
            .stated_entry(&name(entry)?)
            .or_raise(ruby)?
            .map(|entry| convert::entry(ruby, &entry))
            .transpose()
    }

    fn names(ruby: &Ruby, this: &Self) -> RArray {
        strings(ruby, this.0.names())
    }

    fn entry_names(ruby: &Ruby, this: &Self) -> RArray {
        strings(ruby, this.0.entry_names())
    }

    fn version(ruby: &Ruby, this: &Self) -> RString {
        frozen(ruby, this.0.version())
    }

    fn path(ruby: &Ruby, this: &Self, asset: Value) -> Result<RString, Error> {
        let path = this.0.path(&name(asset)?).or_raise(ruby)?;
        Ok(ruby.enc_str_new(path.as_os_str().as_bytes(), ruby.utf8_encoding()))
    }

    /// As UTF-8 where it is that, so that a stylesheet can be joined with a page.
    fn content(ruby: &Ruby, this: &Self, asset: Value) -> Result<RString, Error> {
        let bytes = this.0.content(&name(asset)?).or_raise(ruby)?;
        Ok(str::from_utf8(&bytes)
            .map_or_else(|_| ruby.str_from_slice(&bytes), |text| ruby.str_new(text)))
    }

    fn has_dev_server(&self) -> bool {
        self.0.dev_server().is_some()
    }

    fn format(&self) -> &'static str {
        self.0.format()
    }

    fn raw_json(ruby: &Ruby, this: &Self) -> RArray {
        strings(ruby, this.0.raw_json())
    }

    fn chunk_import_map(ruby: &Ruby, this: &Self) -> Option<RString> {
        this.0.chunk_import_map().map(|json| frozen(ruby, json))
    }

    /// This version with a prefix on its root-relative URLs.
    fn under(ruby: &Ruby, this: &Self, prefix: String) -> Result<Self, Error> {
        Arc::clone(&this.0).with_moved_folders(&[("/", &prefix)]).map(Self).or_raise(ruby)
    }

    fn whole_page(&self, nonce: Option<String>) -> Page {
        Page::begin(Arc::clone(&self.0), nonce, true)
    }

    fn generation(&self) -> u64 {
        self.0.generation()
    }

    fn write(
        ruby: &Ruby,
        this: &Self,
        call: Value,
        names: RArray,
        attributes: RHash,
    ) -> Result<String, Error> {
        let call = name(call)?;
        convert::tags(ruby, names, attributes, |names, attributes| match call.as_str() {
            "script_tags" => this.0.script_tags(names, attributes),
            "style_tags" => this.0.style_tags(names, attributes),
            "preload_tags" => this.0.preload_tags(names, attributes),
            "import_map_tag" => this.0.import_map_tag(attributes),
            "runtime_tag" => this.0.runtime_tag(attributes),
            other => Err(assetmap::Error::invalid_option(format!("{other} needs a page"))),
        })
    }
}

pub fn define(ruby: &Ruby, module: RModule) -> Result<(), Error> {
    let class = module.define_class("Manifest", ruby.class_object())?;
    class.undef_default_alloc_func();
    class.define_method("url", method!(Manifest::url, 1))?;
    class.define_method("get", method!(Manifest::get, 1))?;
    class.define_method("integrity", method!(Manifest::integrity, 1))?;
    class.define_method("asset", method!(Manifest::asset, 1))?;
    class.define_method("entry", method!(Manifest::entry, 1))?;
    class.define_method("stated_entry", method!(Manifest::stated_entry, 1))?;
    class.define_method("names", method!(Manifest::names, 0))?;
    class.define_method("entry_names", method!(Manifest::entry_names, 0))?;
    class.define_method("version", method!(Manifest::version, 0))?;
    class.define_method("path", method!(Manifest::path, 1))?;
    class.define_method("content", method!(Manifest::content, 1))?;
    class.define_method("dev_server?", method!(Manifest::has_dev_server, 0))?;
    class.define_method("format", method!(Manifest::format, 0))?;
    class.define_method("raw_json", method!(Manifest::raw_json, 0))?;
    class.define_method("chunk_import_map", method!(Manifest::chunk_import_map, 0))?;
    class.define_method("under", method!(Manifest::under, 1))?;
    class.define_method("whole_page", method!(Manifest::whole_page, 1))?;
    class.define_method("generation", method!(Manifest::generation, 0))?;
    class.define_method("write", method!(Manifest::write, 3))
}

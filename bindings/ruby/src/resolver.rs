//! `AssetMap::Resolver`.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use assetmap::{Options, Snapshot, UrlCache};
use magnus::prelude::*;
use magnus::value::Opaque;
use magnus::{
    DataTypeFunctions, Error, RModule, RString, Ruby, TypedData, Value, function, gc, method,
};

use crate::convert::{self, OrRaise, constant, frozen, name, strings};
use crate::manifest::Manifest;
use crate::page::Page;

#[derive(TypedData)]
#[magnus(class = "AssetMap::Resolver", mark)]
struct Resolver {
    inner: assetmap::Resolver,
    /// Never borrowed while Ruby allocates, since marking borrows it too.
    cache: RefCell<UrlCache<Opaque<RString>>>,
    /// The newest generation whose size the garbage collector has been told.
    weighed: Cell<u64>,
}

impl DataTypeFunctions for Resolver {
    fn mark(&self, marker: &gc::Marker) {
        // This also pins the strings, so compaction cannot move them.
        self.cache.borrow().strings().for_each(|url| marker.mark(*url));
    }
}

impl Resolver {
    fn open(
        ruby: &Ruby,
        sources: Vec<(PathBuf, Option<String>)>,
        options: String,
    ) -> Result<Self, Error> {
        let mut builder =
            assetmap::Resolver::builder().options(Options::from_json(&options).or_raise(ruby)?);
        for (path, base_url) in sources {
            builder = builder.source_at(path, base_url.as_deref());
        }
        let inner = builder.build().or_raise(ruby)?;
        let this = Self { inner, cache: RefCell::default(), weighed: Cell::new(0) };
        this.logged(ruby, |_| ())?;
        Ok(this)
    }

    /// Makes a call that may check the files, then logs what it found.
    #[inline]
    fn logged<T>(
        &self,
        ruby: &Ruby,
        call: impl FnOnce(&assetmap::Resolver) -> T,
    ) -> Result<T, Error> {
        let result = call(&self.inner);
        if self.inner.has_log() {
            self.log(ruby)?;
        }
        Ok(result)
    }

    #[cold]
    fn log(&self, ruby: &Ruby) -> Result<(), Error> {
        for record in self.inner.take_log() {
            constant(ruby, "Log")?
                .funcall::<_, _, Value>("write", (record.is_error, record.message))?;
        }
        Ok(())
    }

    fn current(&self, ruby: &Ruby) -> Result<Snapshot, Error> {
        let manifest = self.logged(ruby, assetmap::Resolver::manifest)?.or_raise(ruby)?;
        // A page keeps its version alive until it is collected. The count only brings the next
        // collection nearer, and starts again there, so nothing need be taken off it.
        if self.weighed.replace(manifest.generation()) != manifest.generation() {
            ruby.gc_adjust_memory_usage(manifest.heap_size() as isize);
            // Ruby acts on the count only when it next calls malloc, which small objects never do.
            ruby.str_buf_new(4096);
        }
        Ok(manifest)
    }

    #[inline]
    fn url(ruby: &Ruby, this: &Self, asset: Value) -> Result<RString, Error> {
        match Self::get(ruby, this, asset)? {
            Some(url) => Ok(url),
            None => Ok(frozen(ruby, &this.current(ruby)?.url(&name(asset)?).or_raise(ruby)?)),
        }
    }

    #[inline]
    fn get(ruby: &Ruby, this: &Self, asset: Value) -> Result<Option<RString>, Error> {
        this.logged(ruby, assetmap::Resolver::poll)?;
        // SAFETY: the bytes are only hashed and compared, and no Ruby code runs meanwhile.
        let cached =
            RString::from_value(asset).and_then(|string| this.cached(unsafe { string.as_slice() }));
        match cached {
            Some(url) => Ok(Some(ruby.get_inner(url))),
            None => this.look_up(ruby, &name(asset)?),
        }
    }

    #[inline]
    fn cached(&self, name: &[u8]) -> Option<Opaque<RString>> {
        self.cache.borrow().get(&self.inner, name).copied()
    }

    fn look_up(&self, ruby: &Ruby, name: &str) -> Result<Option<RString>, Error> {
        if let Some(url) = self.cached(name.as_bytes()) {
            return Ok(Some(ruby.get_inner(url)));
        }
        let manifest = self.inner.peek().or_raise(ruby)?;
        let Some(url) = manifest.get(name).map(|url| frozen(ruby, &url)) else { return Ok(None) };
        self.cache.borrow_mut().put(manifest, name, url.into());
        Ok(Some(url))
    }

    fn generation(ruby: &Ruby, this: &Self) -> Result<u64, Error> {
        this.logged(ruby, assetmap::Resolver::poll).map(|()| this.inner.generation())
    }

    fn manifest(ruby: &Ruby, this: &Self) -> Result<Manifest, Error> {
        Ok(Manifest(this.current(ruby)?.into()))
    }

    fn begin_page(
        ruby: &Ruby,
        this: &Self,
        nonce: Option<String>,
        asset_host: Option<String>,
        is_whole: bool,
    ) -> Result<Page, Error> {
        let mut manifest: Arc<assetmap::Manifest> = this.current(ruby)?.into();
        if let Some(host) = asset_host {
            manifest = manifest.with_asset_host(&host).or_raise(ruby)?;
        }
        Ok(Page::begin(manifest, nonce, is_whole))
    }

    fn reload(ruby: &Ruby, this: &Self) -> Result<(), Error> {
        this.logged(ruby, assetmap::Resolver::reload)?.or_raise(ruby)
    }

    fn update(ruby: &Ruby, this: &Self, manifest: RString) -> Result<(), Error> {
        // SAFETY: `update` runs no Ruby code, and is done with the bytes before anything is logged.
        this.logged(ruby, |resolver| resolver.update(unsafe { manifest.as_slice() }))?
            .or_raise(ruby)
    }

    fn status(ruby: &Ruby, this: &Self) -> Result<Value, Error> {
        let status = this.logged(ruby, assetmap::Resolver::status)?;
        let since_1970 = status
            .loaded_at
            .map(|time| time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default());
        let fields = (
            status.generation,
            status.format,
            strings(ruby, status.sources.iter().map(|path| path.to_string_lossy())),
            since_1970
                .map(|time| ruby.time_nano_new(time.as_secs() as i64, time.subsec_nanos().into()))
                .transpose()?,
            status.last_error.map(|error| convert::exception(ruby, &error)).transpose()?,
            strings(ruby, status.warnings),
            status.reload.as_str(),
            status.dev_server,
        );
        constant(ruby, "Status")?.funcall("new", fields)
    }
}

pub fn define(ruby: &Ruby, module: RModule) -> Result<(), Error> {
    let class = module.define_class("Resolver", ruby.class_object())?;
    class.undef_default_alloc_func();
    class.singleton_class()?.define_private_method("load_sources", function!(Resolver::open, 2))?;
    class.define_method("url", method!(Resolver::url, 1))?;
    class.define_method("get", method!(Resolver::get, 1))?;
    class.define_method("generation", method!(Resolver::generation, 0))?;
    class.define_method("reload", method!(Resolver::reload, 0))?;
    class.define_method("update", method!(Resolver::update, 1))?;
    class.define_method("status", method!(Resolver::status, 0))?;
    class.define_private_method("manifest", method!(Resolver::manifest, 0))?;
    class.define_private_method("begin_page", method!(Resolver::begin_page, 3))
}

//! The native part of the gem. `lib/assetmap` defines the errors and the result types.

mod check;
mod convert;
mod manifest;
mod page;
mod resolver;

use magnus::{Error, Module, Ruby};

#[magnus::init(name = "assetmap")]
fn init(ruby: &Ruby) -> Result<(), Error> {
    let module = ruby.define_module("AssetMap")?;
    module.const_set("VERSION", convert::frozen(ruby, env!("CARGO_PKG_VERSION")))?;
    check::define(module)?;
    manifest::define(ruby, module)?;
    page::define(ruby, module)?;
    resolver::define(ruby, module)
}

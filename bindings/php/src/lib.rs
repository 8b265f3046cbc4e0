//! The `assetmap` PHP extension. `stubs/assetmap.php` documents its classes.

mod arguments;
mod classes;
mod lookups;
mod memo;
mod page;
mod registry;
mod resolver;
mod results;
mod stream;

use ext_php_rs::prelude::*;
use ext_php_rs::zend::ModuleEntry;
use ext_php_rs::{info_table_end, info_table_row, info_table_start};

extern "C" fn startup(_type: i32, _module: i32) -> i32 {
    if classes::register().is_ok() { 0 } else { -1 }
}

extern "C" fn info(_module: *mut ModuleEntry) {
    let formats = assetmap::formats().collect::<Vec<_>>().join(", ");
    info_table_start!();
    info_table_row!("assetmap support", "enabled");
    info_table_row!("Version", env!("CARGO_PKG_VERSION"));
    info_table_row!("Formats", formats.as_str());
    info_table_row!(
        "Resolvers in this process",
        format!("{} of at most {}", registry::len(), registry::CAPACITY)
    );
    info_table_end!();
}

#[php_module]
pub fn get_module(module: ModuleBuilder) -> ModuleBuilder {
    module
        .name("assetmap")
        .startup_function(startup)
        .info_function(info)
        .class::<page::Page>()
        .class::<resolver::Resolver>()
        .class::<stream::Stream>()
}

//! `assetmap._native`. The Python package around it defines the errors and the result types.

mod convert;
mod interpreters;
mod page;
mod polling;
mod resolver;
mod stream;
mod tag_cache;
mod view;

use pyo3::prelude::*;

// The caches rely on the GIL to be read and replaced in one step.
#[pymodule(gil_used = true)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();
    // PyO3 makes this class under a lock when it first meets an exception. A fork must not be then.
    py.get_type::<pyo3::panic::PanicException>();
    let classes = [
        py.get_type::<view::View>(),
        py.get_type::<resolver::Resolver>(),
        py.get_type::<page::Page>(),
        py.get_type::<stream::Stream>(),
    ];
    interpreters::share(py, classes)?;
    module.add_class::<view::View>()?;
    module.add_class::<resolver::Resolver>()?;
    module.add_class::<page::Page>()?;
    module.add_class::<stream::Stream>()?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))
}

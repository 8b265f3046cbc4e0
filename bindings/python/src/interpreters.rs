//! Lets sub-interpreters, as mod_wsgi makes them, share the classes that PyO3 creates only once.

use std::ffi::c_ulong;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use pyo3::exceptions::PyImportError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::PyType;

/// The words between a type's object header and its flags, which the limited API cannot set.
const WORDS_BEFORE_FLAGS: usize = 18;

/// From Python 3.12, each interpreter numbers the mutable classes for its own method cache, so a
/// shared one gets another's methods. Immutable classes are numbered for the whole process.
/// They stay mutable until a second interpreter comes, so that tests can patch them.
pub fn share(py: Python<'_>, classes: [Bound<'_, PyType>; 4]) -> PyResult<()> {
    static WAS_IMPORTED: AtomicBool = AtomicBool::new(false);
    if !WAS_IMPORTED.swap(true, Relaxed) || py.version_info() < (3, 12) {
        return Ok(());
    }
    for class in classes.map(|class| class.as_type_ptr()) {
        // SAFETY: the GIL is held, every type object is larger than this, and the word is written
        // only if it holds the flags.
        unsafe {
            let words = class.cast::<ffi::PyVarObject>().add(1).cast::<usize>();
            let flags = words.add(WORDS_BEFORE_FLAGS).cast::<c_ulong>();
            if *flags != ffi::PyType_GetFlags(class) {
                return Err(PyImportError::new_err(
                    "assetmap cannot serve a second interpreter on this Python. For mod_wsgi, set WSGIApplicationGroup %{GLOBAL}",
                ));
            }
            ffi::PyType_Modified(class);
            *flags |= ffi::Py_TPFLAGS_IMMUTABLETYPE;
        }
    }
    Ok(())
}

//! Arguments from Python, and results and errors to it.

use std::path::PathBuf;
use std::time::SystemTime;

use assetmap::{Asset, Attributes, Entry, Error, LogRecord, Options, Status};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};

pub type Keywords<'py> = Bound<'py, PyDict>;

/// Looked up on every call. A cache would hand one interpreter's classes to another, and its lock
/// could be held at a fork.
fn class<'py>(py: Python<'py>, module: &str, name: &str) -> PyResult<Bound<'py, PyAny>> {
    // SAFETY: a borrowed reference to this interpreter's `sys.modules`, which is never null.
    let modules = unsafe { Bound::from_borrowed_ptr(py, pyo3::ffi::PyImport_GetModuleDict()) };
    match modules.get_item(module) {
        Ok(module) => module.getattr(name),
        Err(_) => py.import(module)?.getattr(name),
    }
}

fn result_type<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    class(py, "assetmap._results", name)
}

pub trait OrRaise<T> {
    fn or_raise(self, py: Python<'_>) -> PyResult<T>;
}

impl<T> OrRaise<T> for assetmap::Result<T> {
    #[inline]
    fn or_raise(self, py: Python<'_>) -> PyResult<T> {
        self.map_err(|error| {
            exception(py, &error).map_or_else(|failure| failure, PyErr::from_value)
        })
    }
}

#[cold]
fn exception<'py>(py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyAny>> {
    let class = class(py, "assetmap._errors", error.kind().as_str())?;
    let exception = class.call1((error.to_string(),))?;
    exception.setattr("path", error.path().map(|path| path.as_os_str()))?;
    exception.setattr("line", error.line())?;
    exception.setattr("column", error.column())?;
    exception.setattr("suggestions", error.suggestions())?;
    Ok(exception)
}

pub fn paths(source: Option<&Bound<'_, PyAny>>) -> PyResult<Vec<PathBuf>> {
    match source {
        None => Ok(Vec::new()),
        Some(list) if list.is_instance_of::<PyList>() || list.is_instance_of::<PyTuple>() => {
            list.extract()
        }
        Some(path) => Ok(vec![path.extract()?]),
    }
}

pub fn options(py: Python<'_>, keywords: Option<&Keywords<'_>>) -> PyResult<Options> {
    let Some(keywords) = keywords else { return Ok(Options::default()) };
    let how = PyDict::new(py);
    how.set_item("default", py.import("os")?.getattr("fsdecode")?)?;
    match py.import("json")?.call_method("dumps", (keywords,), Some(&how)) {
        Ok(json) => Options::from_json(json.extract()?),
        Err(error) => {
            Err(Error::invalid_option(format!("an option has an unusable value: {error}")))
        }
    }
    .or_raise(py)
}

pub fn attributes(keywords: Option<&Keywords<'_>>) -> PyResult<Attributes> {
    let mut attributes = Attributes::new();
    for (name, value) in keywords.into_iter().flatten() {
        let name: &str = name.extract()?;
        if value.is_none() || value.is_instance_of::<PyBool>() {
            attributes.set_keyword(name, value.is_truthy()?);
        } else if value.is_instance_of::<PyString>()
            || value.is_instance_of::<PyInt>()
            || value.is_instance_of::<PyFloat>()
        {
            attributes.set_keyword(name, value.str()?.to_str()?);
        } else {
            let message = format!(
                "the attribute {name} is a {}. Give a string, a number, a boolean or None",
                value.get_type().getattr("__name__")?
            );
            return Err(Error::invalid_option(message)).or_raise(value.py());
        }
    }
    Ok(attributes)
}

/// Converts the arguments of a tag call, and marks its result as safe.
pub fn tags<'py>(
    names: &Bound<'py, PyTuple>,
    keywords: Option<&Keywords<'py>>,
    write: impl FnOnce(&[&str], &Attributes) -> assetmap::Result<String>,
) -> PyResult<Bound<'py, PyAny>> {
    let strings: Vec<Bound<'py, PyString>> = names.extract()?;
    let borrowed: Vec<&str> = strings.iter().map(|name| name.to_str()).collect::<PyResult<_>>()?;
    html(names.py(), write(&borrowed, &attributes(keywords)?))
}

pub fn html(py: Python<'_>, tags: assetmap::Result<String>) -> PyResult<Bound<'_, PyAny>> {
    result_type(py, "Html")?.call1((tags.or_raise(py)?,))
}

pub fn asset<'py>(py: Python<'py>, asset: &Asset) -> PyResult<Bound<'py, PyAny>> {
    result_type(py, "Asset")?.call1((asset.url(), asset.integrity(), asset.is_module()))
}

pub fn assets<'py>(py: Python<'py>, assets: &[Asset]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    assets.iter().map(|each| asset(py, each)).collect()
}

pub fn entry<'py>(py: Python<'py>, entry: &Entry) -> PyResult<Bound<'py, PyAny>> {
    let [scripts, styles, preloads] =
        [entry.scripts(), entry.styles(), entry.preloads()].map(|list| assets(py, list));
    result_type(py, "Entry")?.call1((scripts?, styles?, preloads?, entry.is_inferred()))
}

pub fn status(py: Python<'_>, status: Status) -> PyResult<Bound<'_, PyAny>> {
    let last_error = status.last_error.map(|error| exception(py, &error)).transpose()?;
    let sources: Vec<_> = status.sources.iter().map(|path| path.as_os_str()).collect();
    let fields = (
        status.generation,
        status.format,
        sources,
        status.loaded_at.map(|time| datetime(py, time)).transpose()?,
        last_error,
        status.warnings,
        status.reload.as_str(),
        status.dev_server,
    );
    result_type(py, "Status")?.call1(fields)
}

/// PyO3's own conversion caches its classes for the whole process.
fn datetime(py: Python<'_>, time: SystemTime) -> PyResult<Bound<'_, PyAny>> {
    let seconds = time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs_f64();
    let utc = class(py, "datetime", "timezone")?.getattr("utc")?;
    class(py, "datetime", "datetime")?.call_method1("fromtimestamp", (seconds, utc))
}

pub fn log(py: Python<'_>, records: Vec<LogRecord>) -> PyResult<()> {
    let logger = py.import("logging")?.call_method1("getLogger", ("assetmap",))?;
    for record in records {
        logger.call_method1(
            if record.is_error { "error" } else { "warning" },
            ("%s", record.message),
        )?;
    }
    Ok(())
}

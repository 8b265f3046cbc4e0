//! Arguments from Python, and results and errors to it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use assetmap::{Asset, Attributes, Builder, Entry, Error, LogRecord, Options, Status};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};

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

pub fn builder(
    py: Python<'_>,
    source: Option<&Bound<'_, PyAny>>,
    keywords: Option<&Keywords<'_>>,
) -> PyResult<Builder> {
    let keywords = keywords.map_or_else(|| Ok(PyDict::new(py)), Bound::copy)?;
    // Not through JSON, whose keys cannot be paths.
    let folders =
        keywords.get_item("static_folders")?.and_then(|given| given.cast_into::<PyDict>().ok());
    if folders.is_some() {
        keywords.del_item("static_folders")?;
    }
    let mut builder = Builder::default().options(options(py, &keywords)?);
    for (folder, url) in folders.into_iter().flatten() {
        builder = builder.static_folder(folder.extract::<PathBuf>()?, url.extract::<String>()?);
    }
    let sources = match source {
        Some(list) if list.is_instance_of::<PyList>() || list.is_instance_of::<PyTuple>() => {
            list.extract()?
        }
        one => Vec::from_iter(one.cloned()),
    };
    sources.iter().try_fold(builder, add_source)
}

fn add_source(builder: Builder, source: &Bound<'_, PyAny>) -> PyResult<Builder> {
    let Ok(build) = source.cast::<PyDict>() else {
        return Ok(builder.source(source.extract::<PathBuf>()?));
    };
    let base_url = build.get_item("base_url")?;
    let has_other_keys = build.len() > 1 + usize::from(base_url.is_some());
    let Some(path) = build.get_item("path")?.filter(|_| !has_other_keys) else {
        let message = "a source has other keys than path and base_url, or no path. Give it those";
        return Err(Error::invalid_option(message)).or_raise(source.py());
    };
    let base_url: Option<String> = base_url.map(|url| url.extract()).transpose()?.flatten();
    Ok(builder.source_at(path.extract::<PathBuf>()?, base_url.as_deref()))
}

fn options(py: Python<'_>, keywords: &Keywords<'_>) -> PyResult<Options> {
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

/// Changes text or bytes, and gives the same kind back: the same object, if nothing changed.
pub fn rewrite<'py>(
    html: &Bound<'py, PyAny>,
    change: impl for<'h> FnOnce(&'h [u8]) -> assetmap::Result<Cow<'h, [u8]>>,
) -> PyResult<Bound<'py, PyAny>> {
    const EVEN_SURROGATES: (&str, &str) = ("utf-8", "surrogatepass");
    let py = html.py();
    let text = html.cast::<PyString>().ok();
    let encoded;
    let before = match text.map(|text| text.to_str()) {
        Some(Ok(text)) => text.as_bytes(),
        Some(Err(_)) => {
            encoded = html.call_method1("encode", EVEN_SURROGATES)?;
            encoded.cast::<PyBytes>()?.as_bytes()
        }
        None => html.cast::<PyBytes>()?.as_bytes(),
    };
    let Cow::Owned(after) = change(before).or_raise(py)? else { return Ok(html.clone()) };
    let after = PyBytes::new(py, &after).into_any();
    if text.is_none() {
        return Ok(after);
    }
    let after = after.call_method1("decode", EVEN_SURROGATES)?;
    if html.hasattr("__html__")? { html.get_type().call1((after,)) } else { Ok(after) }
}

/// PyO3's own conversion caches its class for the whole process.
pub fn path<'py>(py: Python<'py>, path: &Path) -> PyResult<Bound<'py, PyAny>> {
    class(py, "pathlib", "Path")?.call1((path.as_os_str(),))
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

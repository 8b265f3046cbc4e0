//! Results and errors to PHP.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::SystemTime;

use assetmap::{Asset, Entry, Error, Resolver, Status};
use ext_php_rs::binary::Binary;
use ext_php_rs::convert::IntoZval;
use ext_php_rs::prelude::*;
use ext_php_rs::types::Zval;

use crate::classes::{ASSET, ENTRY, STATUS, exception_class};

pub trait OrThrow<T> {
    fn or_throw(self) -> PhpResult<T>;
}

impl<T> OrThrow<T> for assetmap::Result<T> {
    #[inline]
    fn or_throw(self) -> PhpResult<T> {
        self.map_err(|error| thrown(&error))
    }
}

#[cold]
fn thrown(error: &Error) -> PhpException {
    exception(error).map_or_else(
        |failure| failure,
        |object| PhpException::from_message(error.to_string()).with_object(object),
    )
}

fn exception(error: &Error) -> PhpResult<Zval> {
    let number = |number: Option<usize>| value(number.map(|number| number as i64));
    let details = [
        value(error.path().map(path))?,
        number(error.line())?,
        number(error.column())?,
        value(error.suggestions().to_vec())?,
    ];
    let exception = exception_class(error.kind()).instance(details)?;
    exception.try_call_method("__construct", vec![&error.to_string()])?;
    Ok(exception)
}

#[inline]
pub fn value(value: impl IntoZval) -> PhpResult<Zval> {
    Ok(value.into_zval(false)?)
}

pub fn path(path: &Path) -> Binary<u8> {
    path.as_os_str().as_bytes().to_vec().into()
}

pub fn asset(asset: &Asset) -> PhpResult<Zval> {
    Ok(ASSET.instance([
        value(asset.url())?,
        value(asset.integrity())?,
        value(asset.is_module())?,
    ])?)
}

pub fn optional_asset(found: Option<Asset>) -> PhpResult<Zval> {
    value(found.as_ref().map(asset).transpose()?)
}

pub fn entry(entry: &Entry) -> PhpResult<Zval> {
    let list = |assets: &[Asset]| value(assets.iter().map(asset).collect::<PhpResult<Vec<_>>>()?);
    Ok(ENTRY.instance([
        list(entry.scripts())?,
        list(entry.styles())?,
        list(entry.preloads())?,
        value(entry.is_inferred())?,
    ])?)
}

pub fn status(status: Status) -> PhpResult<Zval> {
    let seconds = |time: SystemTime| {
        time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs_f64()
    };
    Ok(STATUS.instance([
        value(status.generation as i64)?,
        value(status.format)?,
        value(status.sources.iter().map(|source| path(source)).collect::<Vec<_>>())?,
        value(status.loaded_at.map(seconds))?,
        value(status.last_error.as_ref().map(exception).transpose()?)?,
        value(status.warnings)?,
        value(status.reload.as_str())?,
        value(status.dev_server)?,
    ])?)
}

/// Not as PHP warnings, which frameworks turn into exceptions.
#[cold]
pub fn log(resolver: &Resolver) {
    for record in resolver.take_log() {
        // A host that has disabled error_log still has the status.
        if let Ok(error_log) = ZendCallable::try_from_name("error_log") {
            let _ = error_log.try_call(vec![&format!("assetmap: {}", record.message)]);
        }
    }
}

//! Arguments from PHP.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use assetmap::{AttributeValue, Attributes, Error};
use ext_php_rs::prelude::*;
use ext_php_rs::types::{ZendHashTable, Zval};
use ext_php_rs::zend::ce;
use serde_json::Value;

use crate::results::OrThrow;

/// Deeper than any option, and the end of an array that holds a reference to itself.
const DEEPEST_OPTION: usize = 4;

pub const NAME: &str = "a name as a UTF-8 string";

#[cold]
pub fn type_error(expected: &str) -> PhpException {
    PhpException::new(format!("Expected {expected}"), 0, ce::type_error())
}

/// A string, or each item of a list of strings.
fn strings<'a, T>(
    argument: Option<&'a Zval>,
    expected: &str,
    convert: impl Fn(&'a Zval) -> Option<T>,
) -> PhpResult<Vec<T>> {
    let converted = match argument.map(Zval::dereference).filter(|argument| !argument.is_null()) {
        None => Some(Vec::new()),
        Some(list) if list.is_array() => {
            list.array().into_iter().flat_map(members).map(|(_, item)| convert(item)).collect()
        }
        Some(one) => convert(one).map(|one| vec![one]),
    };
    converted.ok_or_else(|| type_error(&format!("{expected}, or a list of them")))
}

/// A path, with its own `base_url` if it has one.
pub type Source = (PathBuf, Option<String>);

pub fn sources(source: Option<&Zval>) -> PhpResult<Vec<Source>> {
    if let Some(path) = source.and_then(path) {
        return Ok(vec![(path, None)]);
    }
    if let Some(array) = source.and_then(Zval::array)
        && array.get("path").is_some()
    {
        return Ok(vec![build(array)?]);
    }
    let convert = |source: &Zval| match source.array() {
        Some(array) => Some(build(array)),
        None => Some(Ok((path(source)?, None))),
    };
    strings(source, "a path as a string", convert)?.into_iter().collect()
}

fn path(path: &Zval) -> Option<PathBuf> {
    Some(OsStr::from_bytes(path.dereference().zend_str()?.as_bytes()).into())
}

fn build(array: &ZendHashTable) -> PhpResult<Source> {
    let base_url = array.get("base_url").map(Zval::dereference);
    let is_usable = array.len() == 1 + usize::from(base_url.is_some())
        && base_url.is_none_or(|url| url.is_null() || url.str().is_some());
    match array.get("path").and_then(path) {
        Some(path) if is_usable => Ok((path, base_url.and_then(Zval::string))),
        _ => Err(Error::invalid_option(
            "a source must have a path, and may have a base_url. Give them as strings",
        ))
        .or_throw(),
    }
}

pub fn names(names: Option<&Zval>) -> PhpResult<Vec<&str>> {
    strings(names, NAME, Zval::str)
}

/// An array's members. A key is `None` if it is not UTF-8, where the crate's iterator would panic.
fn members(array: &ZendHashTable) -> impl Iterator<Item = (Option<Key>, &Zval)> {
    let mut members = array.iter();
    std::iter::from_fn(move || {
        let (key, value) = members.next_zval()?;
        Some((
            key.long().map(Key::Index).or_else(|| key.string().map(Key::Name)),
            value.dereference(),
        ))
    })
}

enum Key {
    Index(i64),
    Name(String),
}

impl Key {
    fn into_string(self) -> String {
        match self {
            Self::Index(index) => index.to_string(),
            Self::Name(name) => name,
        }
    }
}

fn unusable<T>(what: &str, key: Option<Key>, expected: &str) -> PhpResult<T> {
    let message = match key {
        Some(key) => {
            format!("the {what} {} has an unusable value. Give {expected}", key.into_string())
        }
        None => format!("the name of an {what} is not UTF-8. Convert it"),
    };
    Err(Error::invalid_option(message)).or_throw()
}

/// The options as the core's JSON.
pub fn options(options: Option<&ZendHashTable>) -> PhpResult<Option<String>> {
    // Under FPM this runs in every request, when none of the JSON writer is in the CPU's caches.
    let Some(options) = options.filter(|options| !options.is_empty()) else {
        return Ok(None);
    };
    let convert = |(name, option)| match (name, json(option, DEEPEST_OPTION)) {
        (Some(name), Some(option)) => Ok((Key::into_string(name), option)),
        (name, _) => unusable("option", name, "a UTF-8 string, an integer, a boolean or an array"),
    };
    Ok(Some(members(options).map(convert).collect::<PhpResult<Value>>()?.to_string()))
}

fn json(value: &Zval, depth: usize) -> Option<Value> {
    match value.array() {
        Some(_) if depth == 0 => None,
        Some(list) if members(list).all(|(key, _)| matches!(key, Some(Key::Index(_)))) => {
            members(list).map(|(_, item)| json(item, depth - 1)).collect()
        }
        Some(map) => members(map)
            .map(|(key, item)| Some((key?.into_string(), json(item, depth - 1)?)))
            .collect(),
        None if value.is_null() => Some(Value::Null),
        None => value
            .str()
            .map(Value::from)
            .or(value.bool().map(Value::from))
            .or(value.long().map(Value::from)),
    }
}

pub fn attributes(given: Option<&ZendHashTable>) -> PhpResult<Attributes> {
    let mut attributes = Attributes::new();
    for (name, value) in given.into_iter().flat_map(members) {
        match (name, attribute_value(value)) {
            (Some(Key::Name(name)), Some(converted)) => attributes.set(name, converted),
            // As in `['defer', 'id' => 'x']`.
            (Some(Key::Index(_)), Some(AttributeValue::Text(flag))) if value.is_string() => {
                attributes.set(flag, true)
            }
            (name, _) => {
                return unusable("attribute", name, "a UTF-8 string, a number, a boolean or null");
            }
        }
    }
    Ok(attributes)
}

fn attribute_value(value: &Zval) -> Option<AttributeValue> {
    if value.is_null() {
        Some(AttributeValue::Omitted)
    } else if let Some(is_present) = value.bool() {
        Some(is_present.into())
    } else if let Some(number) = value.long() {
        Some(number.to_string().into())
    } else if let Some(number) = value.double() {
        Some(number.to_string().into())
    } else {
        value.str().map(Into::into)
    }
}

//! Arguments from Ruby, and results and errors to it.

use assetmap::{Asset, AttributeValue, Attributes};
use magnus::prelude::*;
use magnus::r_hash::ForEach;
use magnus::{Error, Exception, RArray, RHash, RModule, RString, Ruby, Symbol, Value};

pub fn constant(ruby: &Ruby, name: &str) -> Result<Value, Error> {
    ruby.class_object().const_get::<_, RModule>("AssetMap")?.const_get(name)
}

pub trait OrRaise<T> {
    fn or_raise(self, ruby: &Ruby) -> Result<T, Error>;
}

impl<T> OrRaise<T> for assetmap::Result<T> {
    #[inline]
    fn or_raise(self, ruby: &Ruby) -> Result<T, Error> {
        self.map_err(|error| exception(ruby, &error).map_or_else(|failure| failure, Error::from))
    }
}

#[cold]
pub fn exception(ruby: &Ruby, error: &assetmap::Error) -> Result<Exception, Error> {
    let details = (
        error.path().map(|path| path.to_string_lossy().into_owned()),
        error.line(),
        error.column(),
    );
    constant(ruby, error.kind().as_str())?
        .funcall("new", (error.to_string(), details, strings(ruby, error.suggestions())))
}

pub fn frozen(ruby: &Ruby, text: &str) -> RString {
    let string = ruby.str_new(text);
    string.freeze();
    string
}

pub fn strings(ruby: &Ruby, texts: impl IntoIterator<Item = impl AsRef<str>>) -> RArray {
    ruby.ary_from_iter(texts.into_iter().map(|text| frozen(ruby, text.as_ref())))
}

/// A String in any encoding, a Symbol or a Pathname.
pub fn name(value: Value) -> Result<String, Error> {
    if let Some(symbol) = Symbol::from_value(value) {
        return Ok(symbol.name()?.into_owned());
    }
    let is_path = RString::from_value(value).is_none() && value.respond_to("to_path", false)?;
    String::try_convert(if is_path { value.funcall("to_path", ())? } else { value })
}

/// Converts the arguments of a tag call.
pub fn tags(
    ruby: &Ruby,
    names: RArray,
    given: RHash,
    write: impl FnOnce(&[&str], &Attributes) -> assetmap::Result<String>,
) -> Result<String, Error> {
    let names: Vec<_> = names.into_iter().map(name).collect::<Result<_, _>>()?;
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    write(&names, &attributes(ruby, given)?).or_raise(ruby)
}

fn attributes(ruby: &Ruby, given: RHash) -> Result<Attributes, Error> {
    let mut attributes = Attributes::new();
    given.foreach(|key: Value, value: Value| {
        let is_kind = |class| value.is_kind_of(class);
        let converted = if !value.to_bool() || is_kind(ruby.class_true_class()) {
            AttributeValue::from(value.to_bool())
        } else if is_kind(ruby.class_string())
            || is_kind(ruby.class_symbol())
            || is_kind(ruby.class_numeric())
        {
            value.funcall::<_, _, String>("to_s", ())?.into()
        } else {
            let message = format!(
                "the attribute {} is a {}. Give a string, a number, a boolean or nil",
                name(key)?,
                value.class()
            );
            return Err(assetmap::Error::invalid_option(message)).or_raise(ruby);
        };
        match Symbol::from_value(key) {
            Some(keyword) => attributes.set_keyword(&keyword.name()?, converted),
            None => attributes.set(name(key)?, converted),
        }
        Ok(ForEach::Continue)
    })?;
    Ok(attributes)
}

pub fn asset(ruby: &Ruby, asset: &Asset) -> Result<Value, Error> {
    let fields = (
        frozen(ruby, asset.url()),
        asset.integrity().map(|digest| frozen(ruby, digest)),
        asset.is_module(),
    );
    constant(ruby, "Asset")?.funcall("new", fields)
}

pub fn entry(ruby: &Ruby, entry: &assetmap::Entry) -> Result<Value, Error> {
    let list =
        |assets: &[Asset]| ruby.ary_try_from_iter(assets.iter().map(|each| asset(ruby, each)));
    let fields = (
        list(entry.scripts())?,
        list(entry.styles())?,
        list(entry.preloads())?,
        entry.is_inferred(),
    );
    constant(ruby, "Entry")?.funcall("new", fields)
}

//! The attributes that a caller adds to tags.

use crate::error::{Error, Result, quoted};

/// An attribute's value. It converts from `bool`, strings and `Option`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AttributeValue {
    /// Leave the attribute out, even if assetmap would add it. From `false` and `None`.
    Omitted,
    /// Write the name alone. From `true`.
    Bare,
    /// Write this text, escaped.
    Text(String),
}

impl From<bool> for AttributeValue {
    fn from(present: bool) -> Self {
        if present { Self::Bare } else { Self::Omitted }
    }
}

impl From<String> for AttributeValue {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for AttributeValue {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl<T: Into<Self>> From<Option<T>> for AttributeValue {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Omitted, Into::into)
    }
}

/// Attributes for tags, in the order given. They win over those that assetmap adds.
///
/// ```
/// let attributes = assetmap::Attributes::new().with("defer", true).with("data-turbo-track", "reload");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attributes(Vec<(String, AttributeValue)>);

impl Attributes {
    /// No attributes.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Sets an attribute, replacing one of the same name. The tag call validates it.
    pub fn set(&mut self, name: impl Into<String>, value: impl Into<AttributeValue>) {
        let (name, value) = (name.into(), value.into());
        match self.0.iter_mut().find(|(known, _)| known.eq_ignore_ascii_case(&name)) {
            Some((_, known)) => *known = value,
            None => self.0.push((name, value)),
        }
    }

    /// Like [`Attributes::set`], for a name that is a keyword of the calling language:
    /// `data_turbo_track` sets `data-turbo-track`, and `async_` sets `async`.
    pub fn set_keyword(&mut self, keyword: &str, value: impl Into<AttributeValue>) {
        if keyword.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            self.set(keyword.trim_end_matches('_').replace('_', "-"), value);
        } else {
            self.set(keyword, value);
        }
    }

    /// [`Attributes::set`], for chaining.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, value: impl Into<AttributeValue>) -> Self {
        self.set(name, value);
        self
    }

    pub(crate) fn get(&self, name: &str) -> Option<&AttributeValue> {
        self.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &AttributeValue)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    pub(super) fn validate(&self) -> Result<()> {
        for (name, value) in self.iter() {
            let is_name = !name.is_empty()
                && name
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || b"-_:.@".contains(&byte));
            if !is_name {
                return Err(Error::invalid_option(format!(
                    "{} is not an attribute name. Use letters, digits and - _ : . @",
                    quoted(name)
                )));
            }
            if name.eq_ignore_ascii_case("src") || name.eq_ignore_ascii_case("href") {
                return Err(Error::invalid_option(format!(
                    "the attribute {name} comes from the manifest. Leave it out"
                )));
            }
            if let AttributeValue::Text(text) = value {
                validate_value(name, text)?;
            }
        }
        Ok(())
    }
}

pub(super) fn validate_value(name: &str, text: &str) -> Result<()> {
    if text.contains('\0') {
        return Err(Error::invalid_option(format!(
            "the attribute {name} holds a NUL character, which HTML cannot carry. Remove it"
        )));
    }
    Ok(())
}

//! JSON to a [`Node`].

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::error::Category;

use super::{DEEPEST_NESTING, MOST_VALUES, Node, cut_short, too_deep, too_many_values};
use crate::error::{Error, Position, Result};

/// Parses `json`, a slice of the file `text`.
pub(super) fn parse<'a>(json: &'a str, text: &str) -> Result<Node<'a>> {
    let mut deserializer = serde_json::Deserializer::from_str(json);
    // `Level` counts instead, so that JSON and YAML share one limit.
    deserializer.disable_recursion_limit();
    let values = Cell::new(0);
    let root = Level { depth: 0, values: &values }.deserialize(&mut deserializer);
    root.and_then(|root| deserializer.end().map(|()| root)).map_err(|error| {
        let refusal = if values.get() > MOST_VALUES { too_many_values() } else { explain(&error) };
        refusal.at(position(&error, json, text))
    })
}

fn explain(error: &serde_json::Error) -> Error {
    match error.classify() {
        Category::Eof => cut_short(),
        Category::Data => too_deep(),
        Category::Syntax | Category::Io => {
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            Error::invalid_manifest(format!(
                "invalid JSON: {cause}. Run the build again, or correct the file"
            ))
        }
    }
}

/// serde_json counts bytes from the start of `json`; people count characters in the file.
fn position(error: &serde_json::Error, json: &str, text: &str) -> Position {
    let lines_before = json.split_inclusive('\n').take(error.line().saturating_sub(1));
    let in_json = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let offset = json.as_ptr().addr() - text.as_ptr().addr() + in_json;
    Position::after(&text.as_bytes()[..offset.min(text.len())])
}

/// Builds the value at this depth.
#[derive(Clone, Copy)]
struct Level<'a> {
    depth: usize,
    /// How many the document has had so far.
    values: &'a Cell<usize>,
}

impl Level<'_> {
    fn deeper<E: de::Error>(self) -> Result<Self, E> {
        if self.depth == DEEPEST_NESTING {
            return Err(E::custom("too deep"));
        }
        Ok(Self { depth: self.depth + 1, ..self })
    }

    fn count<E: de::Error>(self) -> Result<(), E> {
        self.values.set(self.values.get() + 1);
        if self.values.get() > MOST_VALUES { Err(E::custom("too many")) } else { Ok(()) }
    }
}

impl<'de> DeserializeSeed<'de> for Level<'_> {
    type Value = Node<'de>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node<'de>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Level<'_> {
    type Value = Node<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Node<'de>, E> {
        Ok(Node::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Node<'de>, E> {
        Ok(Node::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Node<'de>, E> {
        Ok(Node::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Node<'de>, E> {
        Ok(Node::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Node<'de>, E> {
        Ok(Node::Number(value))
    }

    fn visit_borrowed_str<E>(self, value: &'de str) -> Result<Node<'de>, E> {
        Ok(Node::Text(Cow::Borrowed(value)))
    }

    fn visit_str<E>(self, value: &str) -> Result<Node<'de>, E> {
        Ok(Node::Text(Cow::Owned(value.to_owned())))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Node<'de>, A::Error> {
        let inner = self.deeper()?;
        let mut items = Vec::new();
        while let Some(item) = sequence.next_element_seed(inner)? {
            self.count()?;
            items.push(item);
        }
        Ok(Node::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Node<'de>, A::Error> {
        let inner = self.deeper()?;
        let mut members = Vec::new();
        while let Some(Node::Text(key)) = map.next_key_seed(inner)? {
            self.count()?;
            members.push((key, map.next_value_seed(inner)?));
        }
        Ok(Node::Map(members))
    }
}

//! YAML to a [`Node`].

use std::borrow::Cow;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle};

use super::{DEEPEST_NESTING, MOST_VALUES, Node, too_deep, too_many_values};
use crate::error::{Error, Position, Result};

/// The parser holds a whole bracketed collection as tokens, at hundreds of bytes for each byte.
const LARGEST_WITH_BRACKETS: usize = 256 << 10;

pub(super) fn parse(text: &str) -> Result<Node<'_>> {
    if text.len() > LARGEST_WITH_BRACKETS
        && let Some(collection) = first_bracketed_collection(text)
    {
        let cause = "the YAML is too large for [...] and {...} collections: the limit is 256 KiB. Have the bundler write JSON";
        return Err(
            Error::invalid_manifest(cause).at(Position::after(&text.as_bytes()[..collection]))
        );
    }
    let mut values = 0;
    // The collections that are still open, each map with the key that awaits its value.
    let mut open: Vec<(Node<'_>, Option<Cow<'_, str>>)> = Vec::new();
    let mut root = None;
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| invalid(error.info(), error.marker()))?;
        let awaits_key = matches!(open.last(), Some((Node::Map(_), None)));
        let node = match event {
            Event::MappingStart(..) | Event::SequenceStart(..) if open.len() == DEEPEST_NESTING => {
                return Err(too_deep().at(position(&span.start)));
            }
            Event::MappingStart(..) => {
                open.push((Node::Map(Vec::new()), None));
                continue;
            }
            Event::SequenceStart(..) => {
                open.push((Node::List(Vec::new()), None));
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                open.pop().map_or(Node::Null, |(node, _)| node)
            }
            Event::Scalar(value, ScalarStyle::Plain, ..) if !awaits_key => plain_scalar(value),
            Event::Scalar(value, ..) => Node::Text(value),
            // Expanding aliases can take exponential memory, and manifest writers use none.
            Event::Alias(_) => return Err(invalid("aliases are not supported", &span.start)),
            _ => continue,
        };
        values += usize::from(!awaits_key);
        if values > MOST_VALUES {
            return Err(too_many_values().at(position(&span.start)));
        }
        match (open.last_mut(), node) {
            (Some((Node::Map(members), key)), node) => match (key.take(), node) {
                (Some(key), value) => members.push((key, value)),
                (None, Node::Text(text)) => *key = Some(text),
                (None, _) => return Err(invalid("a key must be a string", &span.start)),
            },
            (Some((Node::List(items), _)), node) => items.push(node),
            _ if root.is_some() => {
                return Err(invalid("there is more than one document", &span.start));
            }
            (_, node) => root = Some(node),
        }
    }
    Ok(root.unwrap_or(Node::Null))
}

/// Skips empty ones, and brackets in a path such as `pages/[id].js`, unless that could be the end
/// of an anchor or a tag.
fn first_bracketed_collection(text: &str) -> Option<usize> {
    let has_only_paths = !text.contains(['&', '!', '*']);
    text.match_indices(['[', '{']).map(|(start, _)| start).find(|&start| {
        let is_in_path = has_only_paths && text[..start].ends_with('/');
        !is_in_path && !text[start + 1..].starts_with([']', '}'])
    })
}

fn plain_scalar(value: Cow<'_, str>) -> Node<'_> {
    match value.as_ref() {
        "" | "~" | "null" => Node::Null,
        "true" => Node::Bool(true),
        "false" => Node::Bool(false),
        other => match other.parse::<f64>() {
            Ok(number) if number.is_finite() => Node::Number(number),
            _ => Node::Text(value),
        },
    }
}

fn position(marker: &Marker) -> Position {
    Position { line: marker.line(), column: marker.col() + 1 }
}

fn invalid(cause: &str, marker: &Marker) -> Error {
    let cause = format!(
        "the file is not JSON, and not usable YAML: {cause}. Run the build again, or correct the file"
    );
    Error::invalid_manifest(cause).at(position(marker))
}

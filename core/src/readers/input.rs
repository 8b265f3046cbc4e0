//! What a reader is given.

use std::path::Path;

use crate::decode::{Document, Node};
use crate::error::{Error, ErrorKind, Position};

pub(crate) struct Input<'a> {
    pub root: &'a Node<'a>,
    /// Only a hint, for shapes that content cannot tell apart. Empty for bytes from a host.
    pub file_name: &'a str,
    /// Likewise, the folder that the file is in.
    pub folder: &'a Path,
    text: &'a str,
    has_file_keys: bool,
    /// The top-level members that are not named like files, so that detection need not
    /// search a large flat map again and again.
    fields: Vec<(&'a str, &'a Node<'a>)>,
}

impl<'a> Input<'a> {
    pub fn new(document: &'a Document<'a>, path: &'a Path) -> Self {
        let is_word = |key: &str| key.bytes().all(|byte| byte != b'.' && byte != b'/');
        Self {
            root: &document.root,
            file_name: path.file_name().and_then(|name| name.to_str()).unwrap_or_default(),
            folder: path.parent().unwrap_or(path),
            text: document.text,
            has_file_keys: document
                .root
                .members()
                .any(|(key, _)| crate::url::extension(key).is_some()),
            fields: document.root.members().filter(|(key, _)| is_word(key)).collect(),
        }
    }

    /// A top-level member, or `Null`.
    pub fn field(&self, name: &str) -> &'a Node<'a> {
        self.fields.iter().rfind(|(key, _)| *key == name).map_or(&Node::Null, |(_, value)| value)
    }

    pub fn has(&self, name: &str) -> bool {
        !self.field(name).is_null()
    }

    /// A top-level map that is a format's section, not a chunk that happens to have its name.
    pub fn section(&self, name: &str) -> Option<&'a Node<'a>> {
        Some(self.field(name)).filter(|node| {
            node.is_map() && !super::chunk_types::is_chunk(node) && !super::vite::is_chunk(node)
        })
    }

    /// Whether a top-level key is named like a file, as the keys of a flat map are.
    pub fn has_file_keys(&self) -> bool {
        self.has_file_keys
    }

    pub fn is_empty(&self) -> bool {
        match self.root {
            Node::List(items) => items.is_empty(),
            map => map.members().len() == 0,
        }
    }

    /// An error that points at a top-level field.
    pub fn refuse(&self, field: &str, kind: ErrorKind, cause: impl Into<String>) -> Error {
        let key = self.fields.iter().rfind(|(key, _)| *key == field);
        let position = key.and_then(|(key, _)| Position::of(key, self.text));
        Error::new(kind, cause).at(position.unwrap_or(Position::START))
    }
}

//! Results that keep their manifest version alive without counting references to it.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use arc_swap::Guard;

use crate::manifest::{Manifest, Stored};
use crate::page::Page;

/// The version of the [`Manifest`] that was current when it was taken.
///
/// Taking one writes no memory that other threads use. It is meant to be short-lived: convert
/// it to an `Arc<Manifest>` to store it.
#[derive(Debug)]
pub struct Snapshot(pub(super) Guard<Arc<Manifest>>);

impl Snapshot {
    /// Begins a document on this version.
    pub fn page(self) -> Page {
        Page::new(self.into())
    }
}

impl Deref for Snapshot {
    type Target = Manifest;

    #[inline]
    fn deref(&self) -> &Manifest {
        &self.0
    }
}

impl From<Snapshot> for Arc<Manifest> {
    fn from(snapshot: Snapshot) -> Self {
        Guard::into_inner(snapshot.0)
    }
}

/// A URL or digest from a [`Resolver`](crate::Resolver). It dereferences to `str`, costs no
/// allocation, and stays valid across reloads.
pub struct Text(Storage);

enum Storage {
    Stored(Snapshot, Stored),
    Built(String),
}

impl Text {
    #[inline]
    pub(super) fn stored(snapshot: Snapshot, stored: Stored) -> Self {
        Self(Storage::Stored(snapshot, stored))
    }

    pub(super) fn built(text: String) -> Self {
        Self(Storage::Built(text))
    }

    /// The text itself.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Storage::Stored(snapshot, stored) => snapshot.text(*stored),
            Storage::Built(text) => text,
        }
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Text {
    fn as_ref(&self) -> &str {
        self
    }
}

impl<T: AsRef<str> + ?Sized> PartialEq<T> for Text {
    fn eq(&self, other: &T) -> bool {
        self.as_str() == other.as_ref()
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.as_str().to_owned()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

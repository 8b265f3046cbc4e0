//! What the text of a built script says of its place in the build. Nothing is run, and text that
//! matches no pattern of webpack 3 to 5 or Rspack is no evidence.

mod chunk;
mod cursor;
mod module;
mod runtime;

use cursor::{Cursor, has};

/// A chunk's number or name. Rspack quotes its numbers in some places and not in others.
pub(crate) type Id = Box<str>;

/// The two ends of a script. For a short one, each is all of it.
#[derive(Clone, Copy)]
pub(crate) struct Ends<'a> {
    pub head: &'a [u8],
    pub tail: &'a [u8],
}

impl<'a> Ends<'a> {
    pub fn of_whole(script: &'a [u8]) -> Self {
        Self { head: script, tail: script }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Bundle {
    /// It hands its modules to a runtime.
    Chunk(Chunk),
    /// It takes the modules of chunks, and may have an entry of its own.
    Runtime(Runtime),
    Module(Module),
    /// A bundler wrote it, and it takes no chunks.
    Alone {
        is_wrapped: bool,
    },
    /// It shows no trace of a bundler, as a copied or concatenated script does.
    Plain,
    /// It speaks of chunks in some other way.
    Unknown,
    /// It begins as a chunk and does not end as one.
    CutShort,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Chunk {
    /// The global through which it reaches its runtime.
    pub global: String,
    pub ids: Vec<Id>,
    /// If it starts an entry, the chunks that it waits for.
    pub waits: Option<Vec<Id>>,
    /// Only for webpack 3, whose entries list nothing: the chunks that it loads on demand.
    pub lazy: Option<Vec<Id>>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Runtime {
    /// The globals that it may take chunks from.
    pub globals: Vec<String>,
    /// Its own id, and those of the chunks that have only a stylesheet.
    pub installed: Vec<Id>,
    pub waits: Vec<Id>,
    /// Whether it starts no entry.
    pub is_bare: bool,
    /// Whether it can make an entry wait for chunks, and whether it can load them on demand.
    pub can_wait: bool,
    pub loads_lazily: bool,
    /// As in [`Chunk`].
    pub lazy: Option<Vec<Id>>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Module {
    pub ids: Vec<Id>,
    /// The paths of its static imports, as written.
    pub imports: Vec<String>,
}

impl Bundle {
    pub fn of(Ends { head, tail }: Ends<'_>) -> Self {
        let code = cursor::skip_preamble(head);
        let tail = cursor::skip_footer(if std::ptr::eq(head, tail) { code } else { tail });
        let (head, ends) = (code, Ends { head: code, tail });
        if let Some(bundle) = chunk::read(ends) {
            return bundle;
        }
        if let Some(runtime) = runtime::read(ends) {
            return Self::Runtime(runtime);
        }
        let is_wrapped = matches!(ends.head.first(), Some(b'(' | b'!'));
        if !is_wrapped && let Some(module) = module::read(ends) {
            return Self::Module(module);
        }
        let says = |words: &[&str]| words.iter().any(|word| has(head, word) || has(tail, word));
        let is_entry_wrapper = || Cursor::at(ends.head, 0).eat_all(&["(", "(", ")", "=>", "{"]);
        if says(&["webpackJsonp", "webpackChunk", "rspackChunk", "exports.modules"]) {
            Self::Unknown
        } else if says(&["exports:{}", "webpackBootstrap", "__webpack_require__"])
            || is_entry_wrapper().is_some()
        {
            Self::Alone { is_wrapped }
        } else {
            Self::Plain
        }
    }

    /// Whether its two ends may not tell all that it has to.
    pub fn is_webpack_3(&self) -> bool {
        matches!(
            self,
            Self::Chunk(Chunk { lazy: Some(_), .. }) | Self::Runtime(Runtime { lazy: Some(_), .. })
        )
    }

    /// Whether it is tied to other files of its build.
    pub fn is_linked(&self) -> bool {
        matches!(self, Self::Chunk(_) | Self::Runtime(_) | Self::Module(_))
    }
}

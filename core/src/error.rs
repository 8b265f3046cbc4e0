//! The one error type.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

/// A result whose error is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong. Every binding has one error class for each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ErrorKind {
    /// The manifest has no asset of that name.
    AssetNotFound,
    /// The manifest has no entry of that name, or cannot tell which files it needs.
    EntryNotFound,
    /// There is no manifest to read.
    ManifestNotFound,
    /// The file is unreadable, or is not a usable manifest.
    InvalidManifest,
    /// The build is still compiling, has failed or is incomplete.
    BuildNotReady,
    /// An option, a tag attribute or another argument is unusable.
    InvalidOption,
}

impl ErrorKind {
    /// The kind's name, which is also that of its class in each binding.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::AssetNotFound => "AssetNotFound",
            Self::EntryNotFound => "EntryNotFound",
            Self::ManifestNotFound => "ManifestNotFound",
            Self::InvalidManifest => "InvalidManifest",
            Self::BuildNotReady => "BuildNotReady",
            Self::InvalidOption => "InvalidOption",
        }
    }
}

/// A failure, with a message that names its cause and says what to do next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    cause: String,
    path: Option<PathBuf>,
    position: Option<Position>,
    suggestions: Vec<String>,
}

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    /// The position just past `before`.
    pub fn after(before: &[u8]) -> Self {
        let last_line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        Self {
            line: before.iter().filter(|&&byte| byte == b'\n').count() + 1,
            column: String::from_utf8_lossy(last_line).chars().count() + 1,
        }
    }

    /// Where `part` starts, if it is a slice of `text`.
    pub fn of(part: &str, text: &str) -> Option<Self> {
        let offset = part.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
        text.as_bytes().get(..offset).map(Self::after)
    }
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            cause: cause.into(),
            path: None,
            position: None,
            suggestions: Vec::new(),
        }))
    }

    /// An [`ErrorKind::InvalidOption`], for a binding that cannot convert an argument.
    pub fn invalid_option(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidOption, message)
    }

    pub(crate) fn invalid_manifest(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidManifest, cause)
    }

    pub(crate) fn at(mut self, position: Position) -> Self {
        self.0.position = Some(position);
        self
    }

    /// Names the file, unless the error already names one.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.path.get_or_insert_with(|| path.to_owned());
        self
    }

    pub(crate) fn suggesting(mut self, names: Vec<String>) -> Self {
        self.0.suggestions = names;
        self
    }

    /// Ignores the position, which moves while a file is being written.
    pub(crate) fn is_same_failure(&self, other: &Self) -> bool {
        self.0.cause == other.0.cause && self.0.path == other.0.path
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.position.map(|position| position.line)
    }

    /// The column of the fault in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.position.map(|position| position.column)
    }

    /// Known names that are close to an unknown one, nearest first.
    pub fn suggestions(&self) -> &[String] {
        &self.0.suggestions
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.path(), self.0.position) {
            (Some(path), Some(Position { line, column })) => {
                write!(f, "{}, line {line}, column {column}: ", path.display())?
            }
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, Some(Position { line, column })) => write!(f, "line {line}, column {column}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.0.cause)
    }
}

impl std::error::Error for Error {}

/// Quotes text from a manifest or a caller, so that a message stays one short, printable line.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 200;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Quotes the first few of `items`.
pub(crate) fn quoted_list<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(5).map(|item| quoted(item.as_ref())).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

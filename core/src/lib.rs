//! Resolves front-end asset manifests, whichever bundler wrote them, and keeps answering
//! correctly while a build or a deploy replaces the file.
//!
//! A [`Resolver`] lives as long as the process. It gives the URL of an asset, or the tags of an
//! entry with all the chunks that it needs. A [`Page`] does the same for one document, on one
//! version of the manifest, and writes each file once.
//!
//! ```
//! use assetmap::{Attributes, Resolver};
//!
//! # let folder = tempfile::tempdir()?;
//! # let public = folder.path();
//! # std::fs::write(public.join("mix-manifest.json"), r#"{"/js/app.js": "/js/app.js?id=1e70"}"#)?;
//! let assets = Resolver::open(public.join("mix-manifest.json"))?;
//! assert_eq!(assets.url("js/app.js")?, "/js/app.js?id=1e70");
//!
//! let mut page = assets.page()?.with_nonce("r4nd0m");
//! assert_eq!(
//!     page.script_tags(&["app"], &Attributes::new().with("defer", true))?,
//!     r#"<script src="/js/app.js?id=1e70" nonce="r4nd0m" defer></script>"#,
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Manifest::from_slice`] reads bytes once, with no files and no reloading.
//!
//! Reload failures and warnings go to the `log` crate, and to [`Resolver::status`].
//!
//! Items that are hidden from this reference serve assetmap's own bindings, and may change.
//!
//! # Features
//!
//! - `watch`: [`Reload::Watch`] uses file events. Without it, that mode polls.
//! - `check`: the `check` function, which hashes a build's files.

#![deny(unsafe_code, missing_docs)]

#[cfg(not(any(unix, windows)))]
compile_error!("assetmap supports Windows and Unix-like systems only");

mod budget;
mod bundle;
#[cfg(feature = "check")]
mod check;
mod confinement;
mod convert;
mod decode;
mod dev_server;
mod entry;
mod error;
mod finish;
mod generated_page;
mod html;
mod integrity;
mod loads;
mod manifest;
mod options;
mod page;
mod parse;
mod platform;
mod readers;
mod resolver;
mod shared_text;
mod source;
mod static_folders;
mod table;
mod url;
mod warnings;

#[cfg(feature = "check")]
pub use check::{Problem, Report, check};
pub use convert::{Converted, Target};
pub use entry::{Asset, Entry, Origin};
pub use error::{Error, ErrorKind, Result};
pub use finish::Stream;
pub use html::{AttributeValue, Attributes};
pub use manifest::Manifest;
pub use options::{Options, Reload};
pub use page::Page;
pub use readers::formats;
#[doc(hidden)]
pub use resolver::UrlCache;
pub use resolver::{Builder, LogRecord, Resolver, Snapshot, Status, Text};

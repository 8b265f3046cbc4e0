//! Tags and headers. Whatever is written into them stays text.

mod attributes;
mod escape;
pub(crate) mod inline;
pub(crate) mod link_header;
mod stateless;
mod writer;

pub use attributes::{AttributeValue, Attributes};
pub(crate) use writer::TagWriter;

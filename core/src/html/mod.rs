//! Tags and headers. Whatever is written into them stays text.

mod attributes;
mod escape;
pub(crate) mod inline;
pub(crate) mod link_header;
mod preload;
mod stateless;
mod writer;

pub use attributes::{AttributeValue, Attributes};
pub(crate) use escape::{push_attribute_value, unescape};
pub(crate) use stateless::each_once;
pub(crate) use writer::TagWriter;

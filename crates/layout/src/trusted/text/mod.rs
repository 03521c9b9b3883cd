//! From bytes to a tree of text.

mod csv;
mod decode;
mod words;
mod yaml;

pub(crate) use csv::{Cell, Records, unquoted};
pub use decode::{decode, decode_verbatim};
pub(crate) use words::{is_control, same_word};
pub(super) use yaml::parse;
pub(crate) use yaml::{Node, Value};

//! How keys are read. One call states a key, for both the reader and the schema:
//!
//! ```text
//! cycle: fields.required("cycle", positive(Time), "The longest time between two decisions.")
//! ```
//!
//! The schema comes from a *survey*, in which a reader is run on no file and each key that it asks for is noted. So a
//! reader asks for all of its keys before it returns, as it must anyway to tell several errors at once.

mod fields;
mod forms;
mod list;
mod names;
mod report;

pub(crate) use fields::{Fields, Form, Need};
pub(crate) use forms::{around, by_id, checked, list_or, mapping, mapping_or, one_or_more, when};
pub(crate) use list::{Items, items, list};
pub(crate) use names::Names;
pub(crate) use report::Report;

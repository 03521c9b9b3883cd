//! The JSON Schema of the layout file, derived from types that have the file's shape. It is for editors: it has
//! the usual spellings, and leaves ranges, references and joints to the reader. Tests hold its keys to the reader's.
//!
//! ```
//! assert!(trackproof_schema::schema()["properties"]["segments"].is_object());
//! ```
#![warn(unreachable_pub)]
#![expect(dead_code, reason = "the types are only described, and never made")]

mod analyses;
mod track;
mod values;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema};
use serde_json::{Value, json};
use trackproof_layout::FORMAT_VERSION;

/// A trackproof layout.
#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
#[schemars(extend("anyOf" = [{"required": ["stock", "control", "segments", "connect"]}, {"required": ["battery"]}]))]
struct Layout {
    /// The version of the file format.
    #[schemars(extend("const" = FORMAT_VERSION))]
    trackproof: i64,
    /// A title.
    name: Option<values::Text>,
    /// The types of train. Any train may be of any of them.
    stock: Option<Vec<track::Stock>>,
    /// The control system.
    control: Option<track::Control>,
    /// The pieces of track.
    segments: Option<Vec<track::Segment>>,
    /// Chains of `id` or `id.port`, whose neighbours are joined.
    connect: Option<Vec<Vec<values::Text>>>,
    /// Where the layout comes from.
    imported: Option<track::Imported>,
    /// A timetabled service, for `delay`.
    service: Option<analyses::Service>,
    /// For `regulate` and `recover`.
    regulation: Option<analyses::Regulation>,
    /// Trains to be brought through a station, for `dispatch`.
    dispatch: Option<analyses::Dispatch>,
    /// Battery trains, for `battery`.
    battery: Option<analyses::Battery>,
}

/// A key may be left out, but not left empty.
fn forbid_null(schema: &mut Schema) {
    for (key, null) in [("type", json!("null")), ("anyOf", json!({"type": "null"})), ("enum", Value::Null)] {
        if let Some(Value::Array(choices)) = schema.get_mut(key) {
            choices.retain(|choice| *choice != null);
        }
    }
}

/// The schema, in draft 7, which most editors know.
pub fn schema() -> Value {
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(forbid_null));
    settings.into_generator().into_root_schema_for::<Layout>().to_value()
}

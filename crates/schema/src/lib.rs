//! The JSON Schema of the layout file, made from the keys that the reader asks for. It is for editors: it has the
//! usual spellings, and leaves ranges, references and joints to the reader.
//!
//! ```
//! assert!(trackproof_schema::schema()["properties"]["segments"].is_object());
//! ```
#![warn(unreachable_pub)]

mod quantity;

use serde_json::{Map, Value, json};
use trackproof_layout::shape::{self, Key, Shape};

/// The schema, in draft 7, which most editors know.
pub fn schema() -> Value {
    let files = shape::files();
    let mut definitions = Definitions::default();
    let properties = definitions.properties(files.iter().flatten());
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Layout",
        "description": "A trackproof layout.",
        "type": "object",
        "properties": properties,
        "additionalProperties": false,
        "anyOf": files.map(|keys| json!({"required": required(&keys)})),
        "definitions": definitions.0,
    })
}

fn required(keys: &[Key]) -> Vec<&'static str> {
    keys.iter().filter(|key| key.is_required).map(|key| key.name).collect()
}

/// The schemas that are too long to repeat, by name.
#[derive(Default)]
struct Definitions(Map<String, Value>);

impl Definitions {
    fn properties<'a>(&mut self, keys: impl IntoIterator<Item = &'a Key>) -> Map<String, Value> {
        let described = keys.into_iter().map(|key| {
            let mut schema = self.schema_of(&key.shape);
            schema["description"] = key.about.into();
            (key.name.to_owned(), schema)
        });
        described.collect()
    }

    fn schema_of(&mut self, shape: &Shape) -> Value {
        match shape {
            Shape::Text => json!({"type": ["string", "number", "boolean"]}),
            Shape::Notation { example } => json!({"type": "string", "examples": [example]}),
            Shape::KeyName => json!({"type": "string"}),
            Shape::Word(words) => json!({"type": "string", "enum": words}),
            Shape::Flag => json!({"type": "boolean"}),
            Shape::Exactly(number) => json!({"type": "integer", "const": number}),
            Shape::Count => json!({"type": "integer"}),
            Shape::Number => json!({"type": "number"}),
            Shape::Share => json!({"type": ["number", "string"], "examples": [0.8, "80 %"]}),
            Shape::Quantity(dimension) => {
                let name = format!("{dimension:?}");
                self.0.entry(&name).or_insert_with(|| quantity::schema(*dimension));
                // Draft 7 ignores a description that stands beside `$ref`.
                json!({"allOf": [{"$ref": format!("#/definitions/{name}")}]})
            }
            Shape::List(item) => json!({"type": "array", "items": self.schema_of(item)}),
            Shape::OneOrMore(item) => {
                let item = self.schema_of(item);
                json!({"anyOf": [item, {"type": "array", "items": item}]})
            }
            Shape::Pair(item) => json!({"type": "array", "items": self.schema_of(item), "minItems": 2, "maxItems": 2}),
            Shape::Either(shapes) => json!({"anyOf": Vec::from_iter(shapes.iter().map(|it| self.schema_of(it)))}),
            Shape::ById(value) => json!({"type": "object", "additionalProperties": self.schema_of(value)}),
            Shape::Mapping(keys) => json!({
                "type": "object",
                "properties": self.properties(keys),
                "required": required(keys),
                "additionalProperties": false,
            }),
        }
    }
}

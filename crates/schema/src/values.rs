//! The kinds of value.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::json;
use trackproof_layout::Dimension;

/// An id or other text, even if YAML would take it for a number.
#[derive(JsonSchema)]
#[schemars(untagged)]
pub(crate) enum Text {
    Words(String),
    Number(f64),
    Flag(bool),
}

/// From 0 to 1, as in `0.8` or `80 %`.
#[derive(JsonSchema)]
#[schemars(untagged)]
pub(crate) enum Share {
    Number(f64),
    Percentage(String),
}

#[derive(JsonSchema)]
#[schemars(untagged, inline)]
pub(crate) enum OneOrMore<T> {
    One(T),
    More(Vec<T>),
}

/// The keys whose values are assumed and not known.
#[derive(JsonSchema)]
pub(crate) struct Assumed(OneOrMore<String>);

fn quantity(dimension: Dimension, example: &str) -> Schema {
    let any_case = |letter: char| match letter {
        'a'..='z' => format!("[{letter}{}]", letter.to_ascii_uppercase()),
        '^' => r"\^".to_owned(),
        '/' => r"\s*/\s*".to_owned(),
        _ => letter.to_string(),
    };
    let mut units: Vec<String> = dimension.units().map(|unit| unit.chars().map(any_case).collect()).collect();
    units.extend((dimension == Dimension::Gradient).then(|| r"([iI][nN]|:)\s*[0-9.,\s]+".to_owned()));
    let bare = if dimension.has_default_unit() { json!({"type": "number"}) } else { json!({"const": 0}) };
    let pattern = format!(r"^\s*[-+−–]?[0-9.,_'’\s]+([eE][-+]?[0-9]+)?\s*({})?\s*$", units.join("|"));
    json_schema!({"anyOf": [{"type": "string", "pattern": pattern}, bare], "examples": [example]})
}

macro_rules! quantities {
    ($($name:ident: $example:literal),*) => {$(
        pub(crate) struct $name;

        impl JsonSchema for $name {
            fn schema_name() -> Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                quantity(Dimension::$name, $example)
            }
        }
    )*};
}

quantities!(Length: "900 m", Time: "30 s", Speed: "60 km/h", Acceleration: "1 m/s2", Gradient: "-8 permille");

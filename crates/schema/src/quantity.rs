//! The schema of a number with its unit.

use serde_json::{Value, json};
use trackproof_layout::Dimension;

pub(crate) fn schema(dimension: Dimension) -> Value {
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
    json!({"anyOf": [{"type": "string", "pattern": pattern}, bare], "examples": [example(dimension)]})
}

fn example(dimension: Dimension) -> &'static str {
    match dimension {
        Dimension::Length => "900 m",
        Dimension::Time => "30 s",
        Dimension::Speed => "60 km/h",
        Dimension::Acceleration => "1 m/s2",
        Dimension::Gradient => "-8 permille",
    }
}

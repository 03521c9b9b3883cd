//! How `trackproof configure` prints the constants of the test that follows steps and gradients.

use serde_json::{Map, Value, json};
use trackproof_controller::profile::{Config, Odometry, Step, Train};
use trackproof_controller_proof::ProfileConstants;

/// A field's name, type in Rust and unit, and how to read it.
type Field = (&'static str, &'static str, &'static str, fn(&Config) -> i64);

const FIELDS: [Field; 8] = [
    ("length", "Length", "mm", |config| config.length.0),
    ("max_speed", "SpeedLimit", "mm/s", |config| config.max_speed.0),
    ("climb", "Braking", "µm/s²", |config| config.climb.0),
    ("cycle", "Time", "ms", |config| config.cycle.0),
    ("traction", "Time", "ms", |config| config.traction.0),
    ("build_up", "Time", "ms", |config| config.build_up.0),
    ("buffer", "Length", "mm", |config| config.buffer.0),
    ("speed_error", "Speed", "mm/s", |config| config.speed_error.0),
];

/// Each list's name and type of rate, and the speed and rate of each of its steps.
fn lists(constants: &ProfileConstants) -> [(&'static str, &'static str, Vec<[i64; 2]>); 2] {
    let Train { accel, brake, .. } = &constants.train;
    [
        ("accel", "Acceleration", accel.iter().map(|Step { from, rate }| [*from, rate.0]).collect()),
        ("brake", "Braking", brake.iter().map(|Step { from, rate }| [*from, rate.0]).collect()),
    ]
}

pub fn as_rust(id: &str, constants: Option<&ProfileConstants>) -> String {
    let Some(constants) = constants else {
        return format!(
            "\n// {id} has no profile::Train, as `assumes` gives its unit one worst case for each stretch\n"
        );
    };
    let config = &constants.train.config;
    let mut text = format!("\n// {id}, following its steps and the gradient's profile\n");
    text += "profile::Train {\n    config: profile::Config {\n";
    text.extend(
        FIELDS.map(|(name, kind, unit, read)| format!("        {name}: {kind}({}), // {unit}\n", read(config))),
    );
    let Odometry { fixed, share } = config.odometry;
    text += &format!(
        "        odometry: profile::Odometry {{ fixed: {fixed:?}, share: {share:?} }}, // mm, millionths\n    }},\n"
    );
    for (name, kind, steps) in lists(constants) {
        let line =
            |[from, rate]: [i64; 2]| format!("        profile::Step {{ from: {from}, rate: {kind}({rate}) }},\n");
        text += &format!("    {name}: [ // mm/s, µm/s²\n{}    ],\n", String::from_iter(steps.into_iter().map(line)));
    }
    text + "}\n"
}

pub fn as_json(constants: &ProfileConstants) -> Value {
    let config = &constants.train.config;
    let mut values = Map::from_iter(FIELDS.map(|(name, .., read)| (name.to_owned(), read(config).into())));
    values.insert("odometry".to_owned(), json!({"fixed": config.odometry.fixed.0, "share": config.odometry.share.0}));
    let mut train = json!({"config": values});
    for (name, _, steps) in lists(constants) {
        train[name] = steps.into_iter().map(|[from, rate]| json!({"from": from, "rate": rate})).collect();
    }
    train
}

pub fn units() -> Value {
    let nested = [("fixed", "mm"), ("share", "millionths"), ("from", "mm/s"), ("rate", "µm/s²")];
    FIELDS.into_iter().map(|(name, _, unit, _)| (name, unit)).chain(nested).collect()
}

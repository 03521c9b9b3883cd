//! Trains, their control, and the track.

use schemars::JsonSchema;

use crate::values::{Acceleration, Assumed, Gradient, Length, OneOrMore, Speed, Text, Time};

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
pub(crate) struct Stock {
    id: Text,
    length: Length,
    max_speed: Speed,
    /// The most that it accelerates on the level.
    accel: Acceleration,
    /// The least that it slows on the level, once the brake acts.
    brake: Acceleration,
    /// The longest time from a command until the brake acts.
    brake_delay: Time,
    assumed: Option<Assumed>,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
pub(crate) struct Control {
    /// The longest time between two decisions.
    cycle: Time,
    /// The least distance to the tail ahead.
    buffer: Length,
    /// The most that a reported position is off.
    position_error: Option<Length>,
    /// The most that a measured speed is off.
    speed_error: Option<Speed>,
    /// What the on-board unit is configured with, if not the true values.
    assumes: Option<Assumes>,
    /// When a train may leave its brake off, in terms of v, gap, buffer, A, B and T.
    #[schemars(example = &trackproof_layout::DEFAULT_GUARD)]
    guard: Option<String>,
    assumed: Option<Assumed>,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct Assumes {
    /// The guard's A.
    accel: Option<Acceleration>,
    /// The guard's B.
    brake: Option<Acceleration>,
    /// The guard's T.
    reaction: Option<Time>,
    position_error: Option<Length>,
    speed_error: Option<Speed>,
}

#[derive(JsonSchema)]
#[schemars(rename_all = "snake_case")]
enum Protection {
    Lock,
    None,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
pub(crate) struct Segment {
    /// Any text without a dot.
    id: Text,
    #[schemars(extend("enum" = trackproof_layout::Kind::spellings().collect::<Vec<_>>()))]
    r#type: String,
    /// Of the track, or of each leg of a junction. All but an entry or an exit need it.
    length: Option<Length>,
    speed_limit: Option<Speed>,
    /// Positive is uphill going forward.
    gradient: Option<Gradient>,
    /// How long a train stands in a station or a terminus.
    dwell: Option<Time>,
    /// Whether a station is served from both ends.
    two_way: Option<bool>,
    /// Whether grants keep trains apart, on a junction or two-way track.
    protection: Option<Protection>,
    /// How far from a junction's meeting point a train obstructs the other legs.
    fouling: Option<Length>,
    /// How far from a junction's meeting point a train on a leg waits.
    signal: Option<Length>,
    /// The speed limit under which trains arrive at an entry.
    speed: Option<Speed>,
    /// The pairs of legs of a `junction` that trains run between, as in `1-3`.
    ways: Option<OneOrMore<String>>,
    /// Its ids in the file that it was imported from.
    source: Option<OneOrMore<Text>>,
    /// Points along it, as in `6.95 50.94`.
    coordinates: Option<OneOrMore<String>>,
    assumed: Option<Assumed>,
}

#[derive(JsonSchema)]
#[schemars(rename_all = "snake_case")]
enum Coordinates {
    Degrees,
    Plane,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
pub(crate) struct Imported {
    file: Option<Text>,
    format: Option<Text>,
    coordinates: Option<Coordinates>,
    /// Where the layout differs from its source.
    notes: Option<OneOrMore<Text>>,
    /// What the source has and the layout has not.
    left_out: Option<OneOrMore<Text>>,
}

//! The sections that single commands read.

use std::collections::BTreeMap;

use schemars::JsonSchema;

use crate::values::{Assumed, Length, OneOrMore, Share, Speed, Text, Time};

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
pub(crate) struct Service {
    /// The segment where trains begin.
    from: Text,
    /// Where they end; by default where they begin.
    to: Option<Text>,
    /// Segments that they pass, in order.
    via: Option<OneOrMore<Text>>,
    laps: Option<i64>,
    /// Their type.
    stock: Option<Text>,
    trains: i64,
    /// From one departure to the next.
    headway: Time,
    /// The longest that a train is held at a station, beyond its dwell.
    max_delay: Time,
    /// What the timetable adds to each leg.
    recovery: Option<Time>,
    /// The longest time between two reports of the train ahead.
    news_delay: Option<Time>,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
pub(crate) struct Regulation {
    /// The station at which the ring begins.
    from: Option<Text>,
    lap_time: Option<Time>,
    /// The shortest and the longest.
    dwell: Option<[Time; 2]>,
    /// That a train advances by a cell in a step.
    move_probability: Option<Share>,
    /// The same with the next train two cells ahead.
    slow_probability: Option<Share>,
    /// The least and the greatest balance of a train that is in balance.
    balance: Option<[Share; 2]>,
    #[schemars(extend("enum" = ["closed", "open"]))]
    interval: Option<String>,
    /// Whether trains heed the one ahead.
    signalling: Option<bool>,
    #[schemars(extend("enum" = ["bunched", "delayed"]))]
    start: Option<String>,
    start_delay: Option<Time>,
    /// The mean speed to aim at, dwells included.
    target_speed: Option<Speed>,
    least_speed: Option<Speed>,
    /// The standard deviation of the gaps at which a ring has recovered.
    threshold: Option<Length>,
    #[schemars(extend("enum" = ["uniform", "weibull", "normal", "truncated_normal"]))]
    noise: Option<String>,
    dwell_noise: Option<Time>,
    trip_noise: Option<Time>,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
pub(crate) struct Dispatch {
    trains: Vec<DispatchedTrain>,
    /// `all`, `none`, `junctions`, or a list of sections and ends such as `id.b`.
    lights: OneOrMore<Text>,
    /// Mean crossing times by section.
    times: Option<BTreeMap<String, Time>>,
    /// For all other sections; by default from length and speed.
    mean_time: Option<Time>,
    /// Your own, for --strategy.
    strategies: Option<Vec<Strategy>>,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct DispatchedTrain {
    id: Text,
    /// A section, or an entry next to one.
    start: Text,
    /// The end that it runs towards.
    #[schemars(extend("enum" = ["a", "b", "left", "right", "backward", "forward"]))]
    heading: Option<String>,
    /// A section, one end of it, or an entry or exit next to one.
    target: Text,
    stock: Option<Text>,
    /// How much its arrival time counts.
    weight: Option<f64>,
    /// Its own mean crossing times by section.
    times: Option<BTreeMap<String, Time>>,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct Strategy {
    id: Text,
    #[schemars(extend("enum" = ["when_clear", "green"]))]
    lights: Option<String>,
    /// By train, the sections that it passes.
    via: Option<BTreeMap<String, OneOrMore<Text>>>,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
pub(crate) struct Battery {
    stations: Vec<Station>,
    lines: Vec<Line>,
    trains: Vec<BatteryTrain>,
    /// `next_leg`, `longest_leg`, `full`, or a formula for the minutes of a dwell.
    policy: Option<Text>,
    /// What a policy may add against waiting.
    allowance: Option<Time>,
    /// The lateness that the deadline allows.
    slack: Option<Time>,
    /// Between two requests to enter.
    retry: Option<Time>,
    first_dwell: Option<Time>,
    #[schemars(extend("enum" = ["within_a_minute", "after_a_minute"]))]
    leaving: Option<String>,
    /// The station that is expected to fill.
    watch: Option<Text>,
    assumed: Option<Assumed>,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct Station {
    id: Text,
    /// By default, as many as its segments.
    tracks: Option<i64>,
    /// Its platforms in the layout.
    segments: Option<OneOrMore<Text>>,
    assumed: Option<Assumed>,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct Line {
    id: Text,
    /// From one end to the other.
    stations: Vec<Text>,
    /// Between neighbours; by default along the layout's track.
    distances: Option<OneOrMore<Length>>,
    assumed: Option<Assumed>,
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct BatteryTrain {
    id: Text,
    line: Option<Text>,
    /// A station of its line.
    start: Text,
    towards: Option<Text>,
    speed: Speed,
    /// Its range when full.
    capacity: Length,
    /// Its range at the start.
    charge: Option<Length>,
    /// The range that it loses outside stations, as in `1500 m/min`.
    discharge: Speed,
    /// The range that it gains in a station.
    recharge: Speed,
    min_dwell: Time,
    retry: Option<Time>,
    policy: Option<Text>,
    assumed: Option<Assumed>,
}

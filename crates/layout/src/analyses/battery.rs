//! The `battery` section: lines of stations, and trains that recharge in them.

use trackproof_exact::Rational;

use super::recharge::{RechargePolicy, policy};
use crate::diagnostics::{Fault, quoted};
use crate::provenance::assumed;
use crate::shape::Shape;
use crate::trusted::keys::{Fields, Form, Names, Need, checked, list, mapping, one_or_more, when};
use crate::trusted::values::Dimension::{Length, Speed, Time};
use crate::trusted::values::{Scalar, count, id, non_negative, one_of, positive, scalar, text};

pub(super) const ABOUT: &str = "Battery trains, for `battery`.";
const LEAVE_OUT: &str = "leave some out";
const MAX_TRAINS: usize = 64;
const MAX_STATIONS: usize = 500;
const MAX_MINUTES: u32 = 1_000;

/// A network of battery trains. Charge is in metres of range, and times are whole minutes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Battery {
    /// At least two.
    pub stations: Vec<BatteryStation>,
    /// At least one.
    pub lines: Vec<BatteryLine>,
    /// At least one.
    pub trains: Vec<BatteryTrain>,
    /// What a policy may add to a dwell, against waiting outside the next station.
    pub allowance: u32,
    /// How much longer than its travel time a train may take.
    pub slack: u32,
    /// The longest that may pass between two requests to enter.
    pub retry: u32,
    /// How long every train stands at the start.
    pub first_dwell: u32,
    /// Whether a leaving train always holds its track through the requests of the next minute, and not only may.
    pub is_leaving_fixed: bool,
    /// The station that is expected to fill, if the file names one.
    pub watch: Option<usize>,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
}

/// A place where trains recharge.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BatteryStation {
    /// Its name.
    pub id: String,
    /// How many trains it holds.
    pub tracks: usize,
    /// Its platforms among the layout's segments, if it has any.
    pub segments: Vec<usize>,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
}

/// Stations that trains run between, in both directions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BatteryLine {
    /// Its name.
    pub id: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// At least two, all different.
    pub stations: Vec<usize>,
    /// Between neighbours; or none, if they are to be measured along the segments.
    pub distances: Vec<Rational>,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
}

/// One train. Its quantities are SI and above 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BatteryTrain {
    /// Its name.
    pub id: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// An index into [`Battery::lines`].
    pub runs_on: usize,
    /// Where it starts, as an index into that line's stations.
    pub start: usize,
    /// Whether it first runs in the order of those stations.
    pub is_forward: bool,
    /// Between stations.
    pub speed: Rational,
    /// Its greatest charge.
    pub capacity: Rational,
    /// Its charge at the start, unless it is full.
    pub charge: Option<Rational>,
    /// The range that it loses in a second outside stations.
    pub discharge: Rational,
    /// The range that it gains in a second of dwell.
    pub recharge: Rational,
    /// Its least dwell, in minutes.
    pub min_dwell: u32,
    /// The minutes between its requests to enter.
    pub retry: u32,
    /// How long it recharges.
    pub policy: RechargePolicy,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
}

fn minutes(least: u32) -> impl Form<Value = u32> {
    let parse = move |text: &str| {
        let whole = (non_negative(Time).parse(text)? / 60).to_i64().and_then(|whole| u32::try_from(whole).ok());
        whole.filter(|whole| (least..=MAX_MINUTES).contains(whole)).ok_or_else(|| {
            let message = format!("{} is not a whole number of minutes from {least} to {MAX_MINUTES}", quoted(text));
            Fault::new(message, "write it as in `2 min`; a bare number is seconds")
        })
    };
    scalar(|| Shape::Quantity(Time), parse)
}

/// A list whose items each have an id of their own.
fn identified<T>(
    owners: &'static str,
    most: usize,
    item: impl Form<Value = T>,
    id: fn(&T) -> &String,
) -> impl Form<Value = Vec<T>> {
    checked(list(item).at_most(most, LEAVE_OUT).identified(owners, id), |items, _, _| Some(items.values))
}

fn station(fields: &mut Fields, segments: &Names) -> Option<BatteryStation> {
    let id = fields.required("id", id(), "Its name.");
    let listed = fields.optional("segments", one_or_more(segments.reference()), "Its platforms in the layout.");
    let is_unreadable = listed.is_none() && fields.has("segments");
    let mut platforms = listed.unwrap_or_default();
    platforms.extend(id.as_ref().filter(|_| !fields.has("segments")).and_then(|id| segments.index(id).ok()));
    platforms.sort_unstable();
    platforms.dedup();
    let need = if platforms.is_empty() && !is_unreadable { Need::Required } else { Need::Optional };
    let tracks = fields.depending(need, "tracks", count(0, 1_000), "By default, as many as its segments.");
    let tracks = tracks.or((need == Need::Optional).then_some(platforms.len()));
    let assumed = assumed(fields);
    Some(BatteryStation { id: id?, tracks: tracks?, segments: platforms, assumed })
}

fn line(fields: &mut Fields, names: &Names) -> Option<BatteryLine> {
    let (errors, id) = (fields.report.error_count(), fields.required("id", id(), "Its name."));
    let stops = list(names.reference()).at_most(MAX_STATIONS, LEAVE_OUT);
    let stations =
        fields.required("stations", stops, "From one end to the other.").map_or(Vec::new(), |items| items.values);
    let distances = fields
        .optional(
            "distances",
            one_or_more(positive(Length)),
            "Between neighbours; by default along the layout's track.",
        )
        .unwrap_or_default();
    let assumed = assumed(fields);
    let (message, remedy) = if fields.report.error_count() > errors || stations.is_empty() {
        return None;
    } else if stations.len() < 2 || (1..stations.len()).any(|at| stations[..at].contains(&stations[at])) {
        ("a line needs two stations or more, each once".to_owned(), "list them from one end to the other")
    } else if fields.has("distances") && distances.len() != stations.len() - 1 {
        let message = format!("{} stations have {} distances between them", stations.len(), distances.len());
        (message, "give one for each pair of neighbours, with a point for decimals")
    } else {
        return Some(BatteryLine { id: id?, line: fields.at.line(), stations, distances, assumed });
    };
    fields.report.error(fields.at, Fault::new(message, remedy));
    None
}

/// What the trains refer to, and their defaults.
struct Setting<'a> {
    stations: &'a Names<'a>,
    lines: &'a [BatteryLine],
    line_names: Names<'a>,
    retry: u32,
    policy: RechargePolicy,
}

fn train(fields: &mut Fields, setting: &Setting) -> Option<BatteryTrain> {
    let id = fields.required("id", id(), "Its name.");
    let has_choice = setting.lines.len() != 1;
    let need = if has_choice { Need::Required } else { Need::Optional };
    let runs_on = fields
        .depending(need, "line", setting.line_names.reference(), "Its line, if there are several.")
        .or((!has_choice).then_some(0));
    let stations = runs_on.map(|line| &setting.lines[line].stations);
    let place = |text: &str| {
        let (station, Some(stations)) = (setting.stations.index(text)?, stations) else { return Ok(0) };
        let elsewhere = || Fault::new(format!("{} is not on the train's line", quoted(text)), "name one that is");
        stations.iter().position(|other| *other == station).ok_or_else(elsewhere)
    };
    let start = fields.required("start", text(place), "A station of its line.");
    let direction = text(|id| match (place(id)?, start.filter(|_| stations.is_some())) {
        (towards, Some(start)) if towards == start => Err(Fault::new("the train starts there", "name another station")),
        (towards, start) => Ok(Some(towards) > start),
    });
    let is_forward = fields.optional("towards", direction, "A station that it first runs towards.");
    let train = BatteryTrain {
        id: id.unwrap_or_default(),
        line: fields.at.line(),
        runs_on: runs_on.unwrap_or_default(),
        start: start.unwrap_or_default(),
        is_forward: is_forward.unwrap_or(start.map(|start| start + 1) < stations.map(Vec::len)),
        speed: fields.required("speed", positive(Speed), "Between stations.").unwrap_or_default(),
        capacity: fields.required("capacity", positive(Length), "Its range when full.").unwrap_or_default(),
        charge: fields.optional("charge", positive(Length), "Its range at the start."),
        discharge: fields
            .required("discharge", positive(Speed), "The range that it loses outside stations, as in `1500 m/min`.")
            .unwrap_or_default(),
        recharge: fields
            .required("recharge", positive(Speed), "The range that it gains in a station.")
            .unwrap_or_default(),
        min_dwell: fields.required("min_dwell", minutes(1), "The least that it stands.").unwrap_or_default(),
        retry: fields.optional("retry", minutes(1), "Between its requests to enter.").unwrap_or(setting.retry),
        policy: fields
            .optional("policy", text(policy), "Its own, in place of the network's.")
            .unwrap_or_else(|| setting.policy.clone()),
        assumed: assumed(fields),
    };
    Some(train).filter(|train| !train.id.is_empty())
}

pub(super) fn section(segments: &Names) -> impl Form<Value = Battery> {
    mapping("`battery`", |fields| network(fields, segments))
}

fn network(fields: &mut Fields, segments: &Names) -> Option<Battery> {
    let item = mapping("a station", |fields| station(fields, segments));
    let stations =
        fields.required("stations", identified("stations", MAX_STATIONS, item, |it| &it.id), "Where trains recharge.");
    let names = Names::new("station", stations.as_deref(), |station| &station.id);
    let item = when(stations.is_some(), mapping("a line", |fields| line(fields, &names)));
    let lines = fields.required(
        "lines",
        identified("lines", MAX_TRAINS, item, |it| &it.id),
        "Stations that trains run between.",
    );
    let allowance = fields.optional("allowance", minutes(0), "What a policy may add against waiting.").unwrap_or(2);
    let slack = fields.optional("slack", minutes(0), "The lateness that the deadline allows.").unwrap_or(5);
    let retry = fields.optional("retry", minutes(1), "Between two requests to enter.").unwrap_or(1);
    let first_dwell = fields.optional("first_dwell", minutes(1), "How long trains stand at the start.").unwrap_or(1);
    let leaving = one_of(&[("within_a_minute", false), ("after_a_minute", true)]);
    let is_leaving_fixed = fields.optional("leaving", leaving, "When a train frees its track.").unwrap_or(false);
    let watch = fields.optional("watch", names.reference(), "The station that is expected to fill.");
    let policy = fields
        .optional("policy", text(policy), "`next_leg`, `longest_leg`, `full`, or a formula for the minutes of a dwell.")
        .unwrap_or_default();
    let line_names = Names::new("line", lines.as_deref(), |line| &line.id);
    let setting = Setting { stations: &names, lines: lines.as_deref().unwrap_or_default(), line_names, retry, policy };
    let item = when(lines.is_some(), mapping("a battery train", |fields| train(fields, &setting)));
    let trains =
        fields.required("trains", identified("trains", MAX_TRAINS, item, |it| &it.id), "Each keeps to a line.");
    let assumed = assumed(fields);
    Some(Battery {
        stations: stations?,
        lines: lines?,
        trains: trains?,
        allowance,
        slack,
        retry,
        first_dwell,
        is_leaving_fixed,
        watch,
        assumed,
    })
}

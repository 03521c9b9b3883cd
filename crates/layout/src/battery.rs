//! The `battery` section: lines of stations, and trains that recharge in them.

use trackproof_exact::Rational;

use crate::Dimension::{Length, Speed, Time};
use crate::fields::Fields;
use crate::names::Names;
use crate::provenance::assumed;
use crate::recharge::{RechargePolicy, policy};
use crate::report::{Fault, Report};
use crate::sections::identified;
use crate::value::{count, id, non_negative, one_of, positive};
use crate::words::quoted;
use crate::yaml::Node;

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

fn minutes(least: u32) -> impl Fn(&str) -> Result<u32, Fault> {
    move |text| {
        let whole = (non_negative(Time)(text)? / 60).to_i64().and_then(|whole| u32::try_from(whole).ok());
        whole.filter(|whole| (least..=MAX_MINUTES).contains(whole)).ok_or_else(|| {
            let message = format!("{} is not a whole number of minutes from {least} to {MAX_MINUTES}", quoted(text));
            Fault::new(message, "write it as in `2 min`; a bare number is seconds")
        })
    }
}

fn station(node: &Node, segments: &Names, report: &mut Report) -> Option<BatteryStation> {
    Fields::read(node, "a station", report, |fields| {
        let (id, mut platforms) = (fields.required("id", id), fields.one_or_more("segments", segments.index()));
        platforms.extend(id.as_ref().filter(|_| !fields.has("segments")).and_then(|id| segments.index()(id).ok()));
        platforms.sort_unstable();
        platforms.dedup();
        let tracks = match platforms.len() {
            0 => fields.required("tracks", count(0, 1_000)),
            listed => fields.optional("tracks", count(0, 1_000)).or(Some(listed)),
        };
        let assumed = assumed(fields);
        Some(BatteryStation { id: id?, tracks: tracks?, segments: platforms, assumed })
    })
}

fn line(node: &Node, names: &Names, report: &mut Report) -> Option<BatteryLine> {
    Fields::read(node, "a line", report, |fields| {
        let (errors, id) = (fields.report.error_count(), fields.required("id", id));
        let stations = fields.list_up_to("stations", MAX_STATIONS).unwrap_or_default();
        let stations: Vec<usize> =
            stations.iter().filter_map(|it| fields.parsed("stations", it, names.index())).collect();
        let (distances, assumed) = (fields.one_or_more("distances", positive(Length)), assumed(fields));
        let (message, remedy) = if fields.report.error_count() > errors || stations.is_empty() {
            return None;
        } else if stations.len() < 2 || (1..stations.len()).any(|at| stations[..at].contains(&stations[at])) {
            ("a line needs two stations or more, each once".to_owned(), "list them from one end to the other")
        } else if fields.has("distances") && distances.len() != stations.len() - 1 {
            let message = format!("{} stations have {} distances between them", stations.len(), distances.len());
            (message, "give one for each pair of neighbours, with a point for decimals")
        } else {
            return Some(BatteryLine { id: id?, line: node.at.line(), stations, distances, assumed });
        };
        fields.report.error(node.at, Fault::new(message, remedy));
        None
    })
}

/// What the trains refer to, and their defaults.
struct Setting<'a> {
    stations: &'a Names<'a>,
    lines: &'a [BatteryLine],
    line_names: Names<'a>,
    retry: u32,
    policy: RechargePolicy,
}

fn train(node: &Node, setting: &Setting, report: &mut Report) -> Option<BatteryTrain> {
    Fields::read(node, "a battery train", report, |fields| {
        let id = fields.required("id", id);
        let runs_on = match setting.lines.len() {
            1 => fields.optional("line", setting.line_names.index()).or(Some(0)),
            _ => fields.required("line", setting.line_names.index()),
        };
        let stations = runs_on.map(|line| &setting.lines[line].stations);
        let place = |text: &str| {
            let (station, Some(stations)) = (setting.stations.index()(text)?, stations) else { return Ok(0) };
            let elsewhere = || Fault::new(format!("{} is not on the train's line", quoted(text)), "name one that is");
            stations.iter().position(|other| *other == station).ok_or_else(elsewhere)
        };
        let start = fields.required("start", place);
        let is_forward =
            fields.optional("towards", |text| match (place(text)?, start.filter(|_| stations.is_some())) {
                (towards, Some(start)) if towards == start => {
                    Err(Fault::new("the train starts there", "name another station"))
                }
                (towards, start) => Ok(Some(towards) > start),
            });
        let train = BatteryTrain {
            id: id.unwrap_or_default(),
            line: node.at.line(),
            runs_on: runs_on.unwrap_or_default(),
            start: start.unwrap_or_default(),
            is_forward: is_forward.unwrap_or(start.map(|start| start + 1) < stations.map(Vec::len)),
            speed: fields.required("speed", positive(Speed)).unwrap_or_default(),
            capacity: fields.required("capacity", positive(Length)).unwrap_or_default(),
            charge: fields.optional("charge", positive(Length)),
            discharge: fields.required("discharge", positive(Speed)).unwrap_or_default(),
            recharge: fields.required("recharge", positive(Speed)).unwrap_or_default(),
            min_dwell: fields.required("min_dwell", minutes(1)).unwrap_or_default(),
            retry: fields.optional("retry", minutes(1)).unwrap_or(setting.retry),
            policy: fields.optional("policy", policy).unwrap_or_else(|| setting.policy.clone()),
            assumed: assumed(fields),
        };
        Some(train).filter(|train| !train.id.is_empty())
    })
}

pub(crate) fn read(node: &Node, segments: &Names, report: &mut Report) -> Option<Battery> {
    Fields::read(node, "`battery`", report, |fields| {
        let [stations, lines, trains] = [("stations", MAX_STATIONS), ("lines", MAX_TRAINS), ("trains", MAX_TRAINS)]
            .map(|(key, most)| fields.list_up_to(key, most));
        let read = |item: &Node, report: &mut Report| station(item, segments, report);
        let stations = stations.and_then(|items| identified(items, "stations", fields.report, read, |it| &it.id));
        let names = Names::new("station", stations.as_ref().map(|all| all.iter().map(|one| one.id.as_str())));
        let allowance = fields.optional("allowance", minutes(0)).unwrap_or(2);
        let slack = fields.optional("slack", minutes(0)).unwrap_or(5);
        let [retry, first_dwell] = ["retry", "first_dwell"].map(|key| fields.optional(key, minutes(1)).unwrap_or(1));
        let leaving = fields.optional("leaving", one_of(&[("within_a_minute", false), ("after_a_minute", true)]));
        let (watch, policy) = (fields.optional("watch", names.index()), fields.optional("policy", policy));
        let (assumed, read) = (assumed(fields), |item: &Node, report: &mut Report| line(item, &names, report));
        let lines = identified(lines.filter(|_| stations.is_some())?, "lines", fields.report, read, |it| &it.id)?;
        let line_names = Names::new("line", Some(lines.iter().map(|line| line.id.as_str())));
        let setting =
            Setting { stations: &names, lines: &lines, line_names, retry, policy: policy.unwrap_or_default() };
        let read = |item: &Node, report: &mut Report| train(item, &setting, report);
        let trains = identified(trains?, "trains", fields.report, read, |it| &it.id)?;
        Some(Battery {
            stations: stations?,
            lines,
            trains,
            allowance,
            slack,
            retry,
            first_dwell,
            is_leaving_fixed: leaving.unwrap_or(false),
            watch,
            assumed,
        })
    })
}

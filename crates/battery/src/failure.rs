//! The shortest run that breaks a property, replayed with each train under its own name.

use std::collections::VecDeque;

use serde::Serialize;
use trackproof_exact::Rational;
use trackproof_plot::{Axis, Chart, Pen};

use crate::instant::{Answers, Avoid, Entry, Walk};
use crate::search::{Breach, Search};
use crate::stage::{MAX_MINUTES, Stages, Stop};
use crate::{Network, Property};

/// Of a longer run, only the end is told, from the culprit's stage before its last at the latest.
const MAX_ENTRIES: usize = 5_000;

/// Something that one train does.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Event {
    /// From the start.
    pub minute: u64,
    /// Its id.
    pub train: String,
    /// What it does.
    pub event: String,
    /// Its charge then.
    pub charge_m: f64,
}

/// A run that breaks a property.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The property.
    pub property: Property,
    /// The id of the train that breaks it.
    pub train: String,
    /// When.
    pub minute: u64,
    /// Whether no run breaks it sooner, which a search that ran out of memory may not know.
    pub is_shortest: bool,
    /// What goes wrong, as a sentence.
    pub message: String,
    /// What the trains that can affect it do until then.
    pub timeline: Vec<Event>,
    /// Each of those trains, with its charge in metres by the minute; straight between these points.
    pub charges: Vec<(String, Vec<(f64, f64)>)>,
}

/// The stages that the trains begin, up to the breach at least.
fn replay(search: &mut Search, breach: &Breach) -> Result<Vec<Entry>, Stop> {
    let path = search.path(breach.after);
    let mut walk = Walk::start(&mut search.stages, search.group, Avoid::Nothing)?.unwrap_or_default();
    let (mut answers, mut entries) = (Answers::default(), VecDeque::from(walk.entries.clone()));
    for step in 1.. {
        if step > path.len() && walk.minute > breach.minute {
            break;
        }
        answers.begin(&search.stages, walk.slots.iter().copied(), walk.minute, Avoid::Nothing);
        while answers.next(&mut search.stages, Avoid::Nothing, &mut walk)? {
            let is_at = |state: u32| search.states.row(state).iter().eq(walk.slots.iter().map(|slot| &slot.code));
            let is_on_path = match path.get(step) {
                Some(&state) => search.minute(state) == walk.minute && is_at(state),
                None => step > path.len() || walk.entries.iter().any(|entry| is_breach(entry, breach)),
            };
            if is_on_path {
                break;
            }
        }
        entries.extend(&walk.entries);
        entries.drain(
            ..entries
                .len()
                .saturating_sub(MAX_ENTRIES)
                .min(entries.partition_point(|it| it.1 + u64::from(MAX_MINUTES) < breach.entry.1)),
        );
    }
    Ok(entries.into())
}

fn is_breach(entry: &Entry, breach: &Breach) -> bool {
    (entry.0.code, entry.1) == (breach.entry.0.code, breach.entry.1)
}

fn message(stages: &Stages, property: Property, stage: u32) -> String {
    let (stage, battery) = (stages.get(stage), &stages.network.battery);
    let [from, to] = [stage.from, stage.to].map(|station| &battery.stations[station].id);
    let distance = &stages.network.legs(stages.classes[stage.key.class][0])[stage.key.leg].distance;
    let metres = |length: &Rational| length.round_down(1);
    match property {
        Property::Deadline => format!("is more than {} min late, and still outside {to}", battery.slack),
        Property::Charge if stage.key.dwell == 0 => format!("runs out of charge as it waits outside {to}"),
        Property::Charge => format!("runs out of charge between {from} and {to}"),
        Property::DeadlockFree => format!("waits for ever outside {to}, which has no track"),
        Property::Capacity => "starts with more charge than its capacity".to_owned(),
        Property::Range => {
            format!("leaves {from} with {} m of charge, for {} m to {to}", metres(&stage.key.charge), metres(distance))
        }
        Property::Retry => format!("has not asked {to} again within {} min", battery.retry),
        _ => format!("starts in {from}, which has more trains than tracks"),
    }
}

/// One train's events and the corners of its charge, from its stages.
fn story(stages: &Stages, train: usize, own: &[Entry]) -> (Vec<Event>, Vec<(f64, f64)>) {
    let network: &Network = stages.network;
    let (it, mut events, mut corners, mut before) = (network.train(train), Vec::new(), Vec::new(), None);
    for &(slot, begun) in own {
        let stage = stages.get(slot.stage());
        let [from, to] = [stage.from, stage.to].map(|station| &network.battery.stations[station].id);
        let (leaves, ends) = (begun + u64::from(stage.key.dwell), begun + u64::from(stage.minutes));
        let Some(low) = before.replace(&stage.last_charge).or(stage.key.first.as_ref()) else { continue };
        let (low, high) = (low.to_f64(), stage.key.charge.to_f64());
        let mut tell = |minute, event, charge_m| events.push(Event { minute, train: it.id.clone(), event, charge_m });
        if stage.key.dwell == 0 {
            tell(begun, format!("waits outside {to}, which is full"), low);
        } else {
            let verb = if stage.key.first.is_some() { "starts in" } else { "enters" };
            tell(begun, format!("{verb} {from}, for {} min", stage.key.dwell), low);
            tell(leaves, format!("leaves {from} for {to}"), high);
        }
        let full = begun as f64 + (high - low).max(0.0) / (60.0 * it.recharge.to_f64());
        let flat = (leaves as f64 + high / (60.0 * it.discharge.to_f64())).min(ends as f64);
        let last = stage.last_charge.to_f64();
        corners.extend([(begun as f64, low), (full, high), (leaves as f64, high), (flat, last), (ends as f64, last)]);
    }
    (events, corners)
}

fn charge_at(corners: &[(f64, f64)], minute: f64) -> f64 {
    let after = corners.partition_point(|corner| corner.0 < minute);
    match (after.checked_sub(1).map(|index| corners[index]), corners.get(after)) {
        (Some((early, from)), Some((late, to))) => from + (to - from) * (minute - early) / (late - early),
        (before, after) => before.or(after.copied()).map_or(0.0, |corner| corner.1),
    }
}

impl Failure {
    pub(crate) fn of(search: &mut Search, property: Property, breach: &Breach) -> Result<Self, Stop> {
        let (entries, stages, minute) = (replay(search, breach)?, &search.stages, breach.minute);
        let owner = |entry: &Entry| stages.trains(entry.0.stage(), entry.0.trains).next();
        let culprit = entries.iter().find(|entry| is_breach(entry, breach)).and_then(owner).ok_or(Stop::TooLarge)?;
        let (train, event) =
            (stages.network.train(culprit).id.clone(), message(stages, property, breach.entry.0.stage()));
        let (mut timeline, mut charges, mut trains) = (Vec::new(), Vec::new(), search.group.to_vec());
        trains.sort_by_key(|other| (*other != culprit, *other));
        for other in trains {
            let own: Vec<Entry> = entries.iter().filter(|entry| owner(entry) == Some(other)).copied().collect();
            let (events, mut corners) = story(stages, other, &own);
            let last = (minute as f64, charge_at(&corners, minute as f64));
            corners.retain(|corner| corner.0 < last.0);
            corners.push(last);
            // Where the breach leaves the next request open, the replay's answer to it is no part of the run.
            timeline.extend(events.into_iter().filter(|it| it.minute < minute || it.minute <= breach.entry.1));
            charges.push((stages.network.train(other).id.clone(), corners));
        }
        timeline.sort_by_key(|event| event.minute);
        let (message, charge_m) = (format!("{train} {event}"), charge_at(&charges[0].1, minute as f64));
        timeline.push(Event { minute, train: train.clone(), event, charge_m });
        Ok(Self { property, train, minute, is_shortest: false, message, timeline, charges })
    }

    /// The charge of the train that breaks the property, at any time of the run.
    pub fn charge_at(&self, minute: f64) -> f64 {
        charge_at(&self.charges[0].1, minute)
    }

    /// The charges as SVG.
    pub fn plot(&self, name: &str) -> String {
        let corners = || self.charges.iter().flat_map(|(_, corners)| corners);
        let across =
            Axis::new("time (min)", corners().map(|it| it.0).fold(f64::MAX, f64::min), self.minute.max(1) as f64);
        let title = format!("{name}: at minute {}, {}", self.minute, self.message);
        let mut chart = Chart::new(&title, across, Axis::up_to("charge (km of range)", corners().map(|it| it.1 / 1e3)));
        for (number, (train, corners)) in self.charges.iter().enumerate() {
            let pen = if number == 0 { Pen::Solid(0) } else { Pen::Thin(number) };
            chart.line(train, pen, corners.iter().map(|(minute, metres)| (*minute, metres / 1e3)));
        }
        chart.svg()
    }
}

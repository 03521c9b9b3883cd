//! A failure, in an engineer's words.

use serde::Serialize;
use trackproof_check::Property;

use crate::record::{Decision, Fault, Record, Violation};
use crate::route::Route;
use crate::train::Request;
use crate::{Observation, Place, Scenario, Step, World};

/// A scenario in which the controller breaks a property.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Failure {
    /// The case of a campaign that it was shrunk from.
    pub case: Option<u64>,
    /// `separation`, `speed` or `stop`.
    pub property: Property,
    /// Where the front is when it fails.
    pub segment: String,
    /// What goes wrong.
    pub message: String,
    /// The start and the circumstances.
    pub setting: String,
    /// Each decision that changes the answer, and then the violation.
    pub trace: Vec<Moment>,
    /// To play it again.
    pub scenario: Scenario,
}

/// One line of a trace.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Moment {
    /// When.
    pub time_s: f64,
    /// What happens.
    pub event: String,
    /// What the controller was sent, at a decision.
    pub seen: Option<Observation>,
}

fn name(place: Place) -> &'static str {
    match place {
        Place::None => "nothing",
        Place::Train => "the train ahead",
        Place::Signal => "the signal at danger",
        Place::Station => "the stop mark",
        Place::BufferStop => "the buffer stop",
    }
}

/// Two decimals, or as many as it takes to show a small excess.
fn amount(value: f64) -> String {
    if value.abs() < 0.01 { format!("{value:.6}") } else { format!("{value:.2}") }
}

fn action(decision: &Decision) -> String {
    match Request::new(decision.answer, decision.seen.brake) {
        Request::FullBrake => "commands the full brake".to_owned(),
        Request::Accel(_) if decision.is_overruled => "is overruled by the shield".to_owned(),
        Request::Accel(accel) if accel >= decision.seen.accel => "asks for full power".to_owned(),
        Request::Accel(accel) => format!("asks for {accel:.2} m/s2"),
    }
}

fn moment(decision: &Decision) -> Moment {
    let seen = &decision.seen;
    let mut sent = format!("v {:.2} m/s, limit {:.2} m/s", seen.speed, seen.limit);
    if let Some(next) = seen.limits_ahead.iter().find(|next| next.limit < seen.limit) {
        sent += &format!(", then {:.2} m/s in {:.2} m", next.limit, next.gap);
    }
    if seen.place != Place::None {
        sent += &format!(", gap {:.2} m to {}", seen.gap, name(seen.place));
    }
    Moment {
        time_s: seen.time,
        event: format!("the controller {} ({sent})", action(decision)),
        seen: Some(seen.clone()),
    }
}

fn circumstances(scenario: &Scenario, has_growing_error: bool) -> String {
    let worst = |of: fn(&Step) -> f64| scenario.steps.iter().map(|step| of(step).abs()).fold(0.0, f64::max);
    let errors = [
        ("Its position", worst(|step| step.position_error_m), "m"),
        ("Its speed", worst(|step| step.speed_error_mps), "m/s"),
        ("The tail ahead", worst(|step| step.tail_error_m), "m"),
    ];
    let errors = errors.iter().filter(|(_, error, _)| *error > 0.0);
    let is_cut = has_growing_error && errors.clone().any(|(.., unit)| *unit == "m");
    let cut = if is_cut { " No position is further off than the run since a balise allows." } else { "" };
    let errors: String =
        errors.map(|(what, error, unit)| format!(" {what} is misread by up to {} {unit}.", amount(*error))).collect();
    let (wait, delay) = (worst(|step| step.wait_s), scenario.brake_delay_s);
    let acts = if delay > 0.0 { format!("after {delay:.2} s") } else { "at once".to_owned() };
    format!("Decisions are up to {wait:.2} s apart, and the brake acts {acts}.{errors}{cut}")
}

impl World<'_> {
    fn segment_of(&self, route: &Route, leg: usize) -> &str {
        &self.network.segment(route.legs[leg].lane).id
    }

    fn locate(&self, route: &Route, position: f64) -> String {
        let leg = route.leg_at(position);
        format!("{:.2} m into {}", position - route.legs[leg].begins, self.segment_of(route, leg))
    }

    fn setting(&self, Record { scenario, route, .. }: &Record) -> String {
        let (start, state) =
            (self.locate(route, scenario.front_m), if scenario.is_braking { "braking" } else { "under power" });
        let leader = scenario.leader.map_or(String::new(), |leader| {
            let gap = leader.tail_m - scenario.front_m;
            match (leader.speed_mps, leader.stops_s) {
                (0.0, _) | (_, 0.0) => format!(" A train stands {gap:.2} m ahead."),
                (speed, time) => {
                    format!(" A train {gap:.2} m ahead runs at {speed:.2} m/s, and stops dead at {time:.2} s.")
                }
            }
        });
        let (stock, speed) = (&scenario.stock, scenario.speed_mps);
        format!(
            "A train of type {stock} starts {start}, {state} at {speed:.2} m/s.{leader} {}",
            circumstances(scenario, self.network.layout().control().has_growing_error())
        )
    }

    fn verdict(&self, route: &Route, Violation { fault, front, speed, .. }: Violation) -> (Property, String) {
        match fault {
            Fault::Overspeed { limit } => {
                let (excess, place) = (amount(speed - limit), self.locate(route, front));
                let broken = route.zones.iter().rfind(|zone| zone.limit == limit && zone.begins <= front + 1e-6);
                let note = match broken {
                    Some(zone) if zone.ends < front => ", which is still under its tail",
                    _ => "",
                };
                (Property::Speed, format!("{place}, the train is {excess} m/s over the limit of {limit:.2} m/s{note}"))
            }
            Fault::Overrun { stop, by } if stop.place == Place::Train => {
                let what = match by - stop.buffer {
                    into if into > 0.0 => format!("{} m into the train ahead", amount(into)),
                    _ => format!("{} m into the {:.2} m buffer behind the train ahead", amount(by), stop.buffer),
                };
                (Property::Separation, format!("the front is {what}, at {speed:.2} m/s"))
            }
            Fault::Overrun { stop, by } => {
                let (mark, segment) = (name(stop.place), self.segment_of(route, stop.leg));
                (Property::Stop, format!("the front is {} m past {mark} of {segment}, at {speed:.2} m/s", amount(by)))
            }
        }
    }

    /// `None` if nothing went wrong.
    pub(crate) fn tell(&self, record: Record) -> Option<Failure> {
        let violation = record.violation?;
        let (property, message) = self.verdict(&record.route, violation);
        let spells = record.decisions.chunk_by(|one, next| action(one) == action(next));
        let end = Moment { time_s: violation.time, event: message.clone(), seen: None };
        Some(Failure {
            case: None,
            property,
            segment: self.segment_of(&record.route, record.route.leg_at(violation.front)).to_owned(),
            message,
            setting: self.setting(&record),
            trace: spells.map(|spell| moment(&spell[0])).chain([end]).collect(),
            scenario: record.scenario,
        })
    }
}

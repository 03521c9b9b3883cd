//! A refutation in an engineer's words.

use serde::Serialize;
use trackproof_check::{Counterexample, Event, Model, Property, Refuted, Replay, Scenario, Train, Violation};
use trackproof_exact::Rational;
use trackproof_layout::{Layout, Segment, Stock};
use trackproof_model::{GRAVITY, Network};

use crate::caution::{RunOut, Slope, of_holding, with_cautions};
use crate::grounds::Grounds;
use crate::refute::{Cause, Lead};
use crate::remedy;
use crate::trace::{Moment, tell, whereabouts};
use crate::words::{about, metres, speed};

/// A way in which a layout is unsafe. The checker has replayed its run.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The property that fails.
    pub property: Property,
    /// The id of the segment at fault, or else of the one where it goes wrong.
    pub segment: String,
    /// The line of the subject, or else of that segment.
    pub line: usize,
    /// Under signals, what is at fault, as in `route S1-A`, `signal S3` or `detector D2`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subject: Option<String>,
    /// The CSV file of the line, as the layout names it, unless the line is the layout's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// Under signals, the ids of the routes that were set, in order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub routes: Vec<String>,
    /// The ids of what is at fault, and then of what else takes part, in the file that the layout was imported from.
    pub source: Vec<String>,
    /// The assumed values that it rests on, in words. The message has them too.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assumed: Vec<String>,
    /// Which train, where, how fast and by how much.
    pub message: String,
    /// What would cure it.
    pub remedy: String,
    /// The run, for people.
    pub trace: Vec<Moment>,
    /// The run, exactly, for the checker.
    #[serde(skip)]
    pub counterexample: Counterexample,
    /// The checker's word.
    #[serde(skip)]
    pub refuted: Refuted,
}

fn is_lock_of_fouling_track(network: &Network, train: &Train, place: &Rational) -> bool {
    let is_on =
        |lane: usize, at: Rational| network.mark(lane) != Some(&at) && network.lock_signals(lane).any(|it| *it == at);
    train.route().iter().any(|(lane, start)| is_on(*lane, place - start))
}

fn message(network: &Network, start: &Replay, end: &Replay, violation: &Violation, cause: Cause) -> String {
    let name = |index: usize| format!("train {} ({})", index + 1, end.trains()[index].stock().id);
    let (train, it, other) =
        (&end.trains()[violation.train], name(violation.train), violation.other.map(name).unwrap_or_default());
    let segments = network.layout().segments();
    let (segment, amount) = (&segments[violation.segment], &violation.amount);
    let place = &segment.id;
    let moving =
        if train.speed().is_zero() { "stops".to_owned() } else { format!("is still at {}", speed(train.speed())) };
    let first = &start.trains()[violation.train];
    let opening = match cause {
        Cause::Control => format!("{it} passes its guard at {} and then brakes, but", speed(first.speed())),
        Cause::Entry { segment, .. } => {
            format!("{it} arrives within the entry's {} and brakes, but", speed(&segments[segment].entry_speed))
        }
        _ => it.clone(),
    };
    match violation.property {
        Property::Separation if train.speed().is_positive() && *amount >= network.layout().control().buffer => {
            format!(
                "{opening} hits {other} on {place} at {}, {} into the space that must stay clear",
                speed(train.speed()),
                metres(amount)
            )
        }
        Property::Separation => {
            format!("{opening} {moving} {} inside the buffer or body of {other} on {place}", metres(amount))
        }
        Property::Speed => {
            let limit = train.speed() - amount;
            format!(
                "{opening} reaches {} on {place}, {} m/s above the {} allowed",
                speed(train.speed()),
                about(amount),
                speed(&limit)
            )
        }
        Property::Stop => {
            let mark = if is_lock_of_fouling_track(network, train, &(train.front() - amount)) {
                "signal at danger for the fouling track"
            } else if segment.kind.is_junction() {
                "signal at danger"
            } else if segment.kind.is_station() {
                "stop mark"
            } else {
                "buffer stop"
            };
            format!("{opening} {moving} {} past the {mark} of {place}", metres(amount))
        }
        Property::Junction => {
            let state = |index: usize| match end.trains()[index].speed() {
                at if at.is_zero() => format!("{}, standing,", name(index)),
                at => format!("{}, at {},", name(index), speed(at)),
            };
            let both = format!("{} and {}", state(violation.train), violation.other.map(state).unwrap_or_default());
            if !segment.kind.is_junction() {
                return format!("{both} are on stretches that foul each other, the first on {place}");
            }
            format!(
                "{both} are on conflicting legs of {place}, both within its fouling distance of {}",
                metres(&segment.fouling)
            )
        }
        Property::Points => format!(
            "the points of {place} move under {it}, whose front is {} past them at {}",
            metres(amount),
            speed(train.speed())
        ),
        Property::HeadOn => {
            let line = if let Cause::Unprotected(segment) = cause { &segments[segment].id } else { place };
            format!(
                "{it}, at {}, faces {other} {} away on the single line of {line}",
                speed(train.speed()),
                metres(amount)
            )
        }
        _ => {
            let pull = about(&(segment.gradient.abs() * &*GRAVITY));
            format!(
                "{it} stands on {place}, where gravity pulls at {pull} m/s² and its brake holds only {} m/s²",
                about(&train.stock().brake)
            )
        }
    }
}

/// The steepest lane that the first train had under it on the way.
fn steepest_met(network: &Network, start: &Replay, end: &Replay) -> usize {
    let (first, last) = (&start.trains()[0], &end.trains()[0]);
    let steps = first.step_at(&(first.front() - &first.stock().length))..=last.step_at(last.front());
    let lanes = first.route().get(steps).unwrap_or_default().iter().map(|(lane, _)| *lane);
    lanes.max_by_key(|&lane| &network.lanes()[lane].down).unwrap_or(whereabouts(last).0)
}

/// The run of the train that is too fast somewhere, from its last permit.
fn run_out<'a>(network: &'a Network, scenario: &Scenario, end: &Replay, violation: &Violation) -> Option<RunOut<'a>> {
    let (last, amount) = (&end.trains()[violation.train], &violation.amount);
    let (place, allowed) = match violation.property {
        Property::Speed => (last.front().clone(), last.speed() - amount),
        Property::Stop | Property::Separation => (last.front() - amount, Rational::ZERO),
        _ => return None,
    };
    let permits = scenario.events.iter().rposition(|event| matches!(event, Event::Go { .. } | Event::Enter { .. }))?;
    let state = scenario.events[..=permits]
        .iter()
        .try_fold(Replay::start(network, &scenario.trains).ok()?, Replay::after)
        .ok()?;
    let (train, front) = (&state.trains()[violation.train], state.trains()[violation.train].front());
    let steps = train.route().get(train.step_at(&(front - &train.stock().length))..=train.step_at(&place))?;
    let track = steps.iter().map(|(lane, start)| {
        let track = &network.lanes()[*lane];
        Slope::new(network.segment(*lane), [start - front, start + &track.length - front], &track.pull)
    });
    let (speed, permit, track) = (train.speed().clone(), train.permit().clone(), track.collect());
    Some(RunOut { stock: train.stock(), speed, permit, track, distance: place - front, allowed })
}

fn grounds(layout: &Layout, cause: Cause, at_fault: &Segment, stock: &Stock) -> Grounds {
    let mut grounds = Grounds::default();
    match cause {
        Cause::Control | Cause::Entry { .. } => {
            grounds.segment(at_fault, &["speed_limit", "gradient"]);
            if let Cause::Entry { segment, .. } = cause {
                grounds.along(&[at_fault], &["fouling", "length", "type"]);
                grounds.segment(&layout.segments()[segment], &["speed", "type"]);
            }
            grounds.braking([stock], layout.control());
        }
        Cause::Slope(_) => {
            grounds.segment(at_fault, &["gradient"]);
            grounds.train(stock, &["brake"]);
        }
        Cause::Unprotected(_) => grounds.segment(at_fault, &["protection"]),
        Cause::Signal(_) => grounds.segment(at_fault, &["fouling", "signal"]),
    }
    grounds
}

impl Finding {
    /// The finding of a lead, if the checker accepts its run.
    pub(crate) fn confirm(network: &Network, fingerprint: &str, lead: Lead) -> Option<Self> {
        let mut counterexample = Counterexample::new(fingerprint.to_owned(), lead.property, lead.scenario);
        counterexample.model = Model::of(network.layout());
        let refuted = counterexample.check(network).ok()?;
        let (scenario, violation) = (&counterexample.scenario, refuted.violation());
        let (start, end) = (Replay::start(network, &scenario.trains).ok()?, Replay::run(network, scenario).ok()?);
        let stock = end.trains()[violation.train].stock();
        let at_fault = match lead.cause {
            Cause::Slope(segment) | Cause::Unprotected(segment) | Cause::Signal(segment) => segment,
            Cause::Entry { .. } => violation.segment,
            Cause::Control => {
                let steepest = &network.lanes()[steepest_met(network, &start, &end)];
                if remedy::overlooks_slope(network.layout(), stock, &steepest.down) {
                    steepest.segment
                } else {
                    violation.segment
                }
            }
        };
        let segment = &network.layout().segments()[at_fault];
        let grounds = grounds(network.layout(), lead.cause, segment, stock);
        let cautions = match lead.cause {
            Cause::Slope(_) => of_holding(stock, segment),
            _ => run_out(network, scenario, &end, violation).map(|run| run.cautions()).unwrap_or_default(),
        };
        Some(Self {
            property: lead.property,
            segment: segment.id.clone(),
            line: segment.line,
            subject: None,
            file: None,
            routes: Vec::new(),
            message: grounds.qualify(with_cautions(message(network, &start, &end, violation, lead.cause), cautions)),
            source: grounds.source,
            assumed: grounds.assumed,
            remedy: remedy::of(network, lead.cause, &start.trains()[violation.train]),
            trace: tell(network, scenario)?,
            refuted,
            counterexample,
        })
    }
}

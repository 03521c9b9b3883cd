//! A counterexample told moment by moment.

use serde::Serialize;
use trackproof_check::{Event, Replay, Scenario, Train};
use trackproof_exact::Rational;
use trackproof_model::Network;

use crate::words::{about, metres, speed};

/// One moment of a run. The numbers are rounded; the counterexample has the exact ones.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Moment {
    /// Since the start.
    pub time_s: f64,
    /// What has just happened.
    pub event: String,
    /// The trains that are on the layout.
    pub trains: Vec<Position>,
}

/// Where a train's front is.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Position {
    /// Its number, from 1.
    pub train: usize,
    /// The id of its type.
    pub stock: String,
    /// The id of the segment.
    pub segment: String,
    /// From where it came into that segment.
    pub position_m: f64,
    /// Its speed.
    pub speed_mps: f64,
}

/// The lane of a train's front, and how far along it that is.
pub(crate) fn whereabouts(train: &Train) -> (usize, Rational) {
    let (lane, start) = &train.route()[train.step_at(train.front())];
    (*lane, train.front() - start)
}

fn moment(network: &Network, replay: &Replay, event: String) -> Moment {
    let present = replay.trains().iter().zip(1..).filter(|(train, _)| train.is_present());
    let trains = present.map(|(train, number)| {
        let (lane, position) = whereabouts(train);
        let (stock, segment) = (train.stock().id.clone(), network.segment(lane).id.clone());
        Position { train: number, stock, segment, position_m: position.to_f64(), speed_mps: train.speed().to_f64() }
    });
    Moment { time_s: replay.time().to_f64(), event, trains: trains.collect() }
}

fn motion(train: &Train, number: usize, accel: &Rational) -> Option<String> {
    let rate = about(&accel.abs());
    match (accel.is_positive(), accel.is_zero()) {
        (true, _) => Some(format!("train {number} has accelerated at {rate} m/s²")),
        (_, true) => train.speed().is_positive().then(|| format!("train {number} has run on")),
        _ if train.permit().is_positive() => Some(format!("train {number} has slowed at {rate} m/s²")),
        _ => Some(format!("train {number} has braked at {rate} m/s²")),
    }
}

fn describe(network: &Network, before: &Replay, event: &Event) -> String {
    match event {
        Event::Wait { accel, .. } => {
            let motions = before
                .trains()
                .iter()
                .zip(accel)
                .zip(1..)
                .filter_map(|((train, accel), number)| motion(train, number, accel));
            motions.collect::<Vec<_>>().join(", and ")
        }
        Event::Go { train, readings } => {
            let doubts = [
                (
                    &readings.speed_error,
                    "its speed reads",
                    format!(
                        "{} m/s {}",
                        about(&readings.speed_error.abs()),
                        side(&readings.speed_error, "high", "low")
                    ),
                ),
                (
                    &readings.position_error,
                    "its position reads",
                    format!(
                        "{} {}",
                        metres(&readings.position_error.abs()),
                        side(&readings.position_error, "ahead", "behind")
                    ),
                ),
                (&readings.lag, "its news of the tail ahead is", format!("{} old", metres(&readings.lag))),
            ];
            let doubts: String = doubts
                .iter()
                .filter(|(error, ..)| !error.is_zero())
                .map(|(_, what, how)| format!("; {what} {how}"))
                .collect();
            let growing = before.trains().get(*train).filter(|_| network.layout().control().has_growing_error());
            let run = growing.map(|train| after_balise(&train.since_balise())).unwrap_or_default();
            let tail = growing.filter(|_| before.trains().len() > 1 && readings.tail_error.is_positive());
            let tail =
                tail.map(|_| format!("; the tail ahead is reported {} too far on", metres(&readings.tail_error)));
            format!("train {} passes its guard and speed tests{run}{doubts}{}", train + 1, tail.unwrap_or_default())
        }
        Event::Enter { train, speed: at, permit } => {
            format!("train {} enters at {}, free to accelerate for {} s", train + 1, speed(at), about(permit))
        }
        Event::Grant { train, step } => {
            let lane = before.trains().get(*train).and_then(|train| train.route().get(*step));
            let segment = lane.map(|(lane, _)| network.segment(*lane));
            let part = if segment.is_some_and(|it| it.kind.is_section()) { "the fouling track on " } else { "" };
            format!("train {} is granted {part}{}", train + 1, segment.map_or("a junction", |segment| &segment.id))
        }
        Event::MovePoints { segment } => format!("the points of {segment} move"),
        Event::Reverse { train } => format!("train {} reverses", train + 1),
        _ => String::new(),
    }
}

pub(crate) fn after_balise(run: &Rational) -> String {
    format!(", {} after its last balise or entry", metres(run))
}

fn side(error: &Rational, above: &'static str, below: &'static str) -> &'static str {
    if error.is_positive() { above } else { below }
}

/// The moments of a lawful scenario. A stretch of one kind of motion is told once, at its end.
pub(crate) fn tell(network: &Network, scenario: &Scenario) -> Option<Vec<Moment>> {
    let mut replay = Replay::start(network, &scenario.trains).ok()?;
    let mut moments = vec![moment(network, &replay, "a safe start".to_owned())];
    for event in &scenario.events {
        let mut text = describe(network, &replay, event);
        replay = replay.after(event).ok()?;
        let is_blink = matches!(event, Event::Wait { seconds, .. } if *seconds < Rational::new(1, 10_000));
        let continues = |last: &mut Moment| {
            matches!(event, Event::Wait { .. }) && (last.event == text || (is_blink && last.event.contains(" has ")))
        };
        if let Some(last) = moments.pop_if(continues) {
            text = last.event;
        }
        moments.push(moment(network, &replay, text));
    }
    Some(moments)
}

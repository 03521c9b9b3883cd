//! Trains that meet at a junction or on a single line.

use trackproof_check::{Event, Plan, Property, Readings};
use trackproof_exact::Rational;
use trackproof_layout::Stock;
use trackproof_model::Network;

use super::driver::Driver;
use super::{Cause, Lead};
use crate::stage::Stage;
use crate::worst::{sure_accel, sure_braking};

/// What a train does in a scene. Positions are on the lane.
#[derive(Clone)]
enum Part {
    Stands(usize, Rational),
    Passes(usize, Rational),
}

/// How the trains that pass a point come up to it.
struct Pace {
    speed: Rational,
    /// Whether they pass their guard, or only roll on with the brake acting. The latter works
    /// under any guard.
    is_driven: bool,
}

fn paces() -> [Pace; 5] {
    let pace = |top, bottom, is_driven| Pace { speed: Rational::new(top, bottom), is_driven };
    [pace(8, 1, true), pace(2, 1, true), pace(0, 1, true), pace(1, 2, false), pace(1, 100, false)]
}

fn shortest<'a>(network: &Network<'a>) -> Option<&'a Stock> {
    network.layout().stock().iter().min_by_key(|stock| &stock.length)
}

/// Plays one beat in which each train stands, or passes its point, with no slope pulling by less than `pull`.
fn play<'a>(network: &'a Network<'a>, parts: &[Part], pace: &Pace, pull: &Rational) -> Option<Driver<'a>> {
    let stock = shortest(network)?;
    let (seconds, accel) = if pace.is_driven {
        (network.layout().control().cycle.clone(), sure_accel(stock) + pull)
    } else {
        (&pace.speed / sure_braking(stock, pull), -sure_braking(stock, pull))
    };
    let run_up = (&pace.speed * &seconds + &accel * seconds.pow(2) / 2) / 2;
    let (mut plans, mut events, mut accels): (Vec<Plan>, _, _) = (Vec::new(), Vec::new(), Vec::new());
    for (train, part) in parts.iter().enumerate() {
        let (Part::Stands(lane, point) | Part::Passes(lane, point)) = part;
        let stage = Stage::new(network, *lane, stock, &run_up, &(point + &run_up));
        if matches!(part, Part::Stands(..)) {
            plans.push(stage.train(stock, point, &Rational::ZERO, point, true));
            accels.push(Rational::ZERO);
            continue;
        }
        let (front, goal) = (point - &run_up, point + &run_up);
        if stage.odometer(&front).is_positive() {
            plans.push(stage.train(stock, &front, &pace.speed, &goal, true));
        } else {
            plans.push(stage.arrival(stock));
            events.push(Event::Enter { train, speed: pace.speed.clone(), permit: Rational::ZERO });
            events.extend(stage.grants(&front, &goal).into_iter().map(|step| Event::Grant { train, step }));
        }
        events.extend(pace.is_driven.then(|| Event::Go { train, readings: Readings::default() }));
        accels.push(accel.clone());
    }
    let start = Driver::start(network, plans).filter(|start| start.replay.violations().is_empty())?;
    events.into_iter().chain([Event::Wait { seconds, accel: accels }]).try_fold(start, Driver::then)
}

fn scene(network: &Network, parts: &[Part], finale: Option<&Event>, property: Property, cause: Cause) -> Option<Lead> {
    let steepest_climb = || network.lanes().iter().map(|lane| lane.pull.clone()).min().filter(Rational::is_negative);
    paces().iter().find_map(|pace| {
        let beat =
            play(network, parts, pace, &Rational::ZERO).or_else(|| play(network, parts, pace, &steepest_climb()?));
        finale.into_iter().cloned().try_fold(beat?, Driver::then)?.lead(property, cause)
    })
}

/// A train that comes into the fouling distance of the lane's junction.
fn fouling(network: &Network, lane: usize) -> Part {
    Part::Passes(lane, (&network.lanes()[lane].meet - &network.segment(lane).fouling).max(Rational::ZERO))
}

fn others(network: &Network, lane: usize) -> impl Iterator<Item = usize> {
    network.lanes_of(network.lanes()[lane].segment).filter(move |&other| other != lane)
}

/// Fronts with which a train is just short of the meeting point, just over it, and just past it.
fn near_meeting_point(network: &Network, lane: usize) -> [Rational; 3] {
    let (meet, length) =
        (&network.lanes()[lane].meet, shortest(network).map(|stock| stock.length.clone()).unwrap_or_default());
    [meet - &network.segment(lane).fouling / 2, meet + Rational::new(1, 100), meet + length]
}

/// Where no train can be driven into the conflict, the start may put two there.
fn fouling_at_rest(network: &Network, lane: usize, front: &Rational, cause: Cause) -> Option<Lead> {
    let mut places =
        others(network, lane).flat_map(|other| near_meeting_point(network, other).map(|front| (other, front)));
    places.find_map(|(other, other_front)| {
        let trains = vec![at_rest(network, lane, front)?, at_rest(network, other, &other_front)?];
        Driver::start(network, trains)?.lead(Property::Junction, cause)
    })
}

fn at_rest(network: &Network, lane: usize, front: &Rational) -> Option<Plan> {
    let stock = shortest(network)?;
    let stage = Stage::new(network, lane, stock, &(-front).max(Rational::ZERO), front);
    Some(stage.train(stock, front, &Rational::ZERO, front, true))
}

pub(super) fn unprotected_junction(network: &Network, segment: usize) -> Vec<Lead> {
    let (cause, lanes) = (Cause::Unprotected(segment), || network.lanes_of(segment));
    let mut pairs =
        lanes().flat_map(|one| others(network, one).map(move |other| [one, other].map(|lane| fouling(network, lane))));
    let collision = pairs.find_map(|parts| scene(network, &parts, None, Property::Junction, cause));
    let collision = collision.or_else(|| {
        let mut fronts =
            lanes().flat_map(|lane| near_meeting_point(network, lane).into_iter().map(move |front| (lane, front)));
        fronts.find_map(|(lane, front)| fouling_at_rest(network, lane, &front, cause))
    });
    let move_points = Event::MovePoints { segment: network.layout().segments()[segment].id.clone() };
    let mut over_points = lanes().map(|lane| [Part::Passes(lane, network.lanes()[lane].meet.clone())]);
    let derailment = over_points.find_map(|parts| scene(network, &parts, Some(&move_points), Property::Points, cause));
    collision.into_iter().chain(derailment).collect()
}

pub(super) fn signal_too_near(network: &Network, lane: usize) -> Option<Lead> {
    let (signal, cause) = (network.lanes()[lane].signal.as_ref()?, Cause::Signal(network.lanes()[lane].segment));
    let passing = |other| {
        scene(network, &[Part::Stands(lane, signal.clone()), fouling(network, other)], None, Property::Junction, cause)
    };
    others(network, lane).find_map(passing).or_else(|| fouling_at_rest(network, lane, signal, cause))
}

/// The plain lanes from this one to the end of its run, or once round it.
fn rest_of_run<'a>(network: &'a Network, lane: usize) -> impl Iterator<Item = usize> + 'a {
    let next = move |&last: &usize| {
        network.onward(network.lanes()[last].to).find(|&next| network.lanes()[next].signal.is_none() && next != lane)
    };
    std::iter::successors(Some(lane), next)
}

/// The ways for a train to come onto the run against the direction of `lane`.
fn oncoming(network: &Network, lane: usize) -> Vec<Part> {
    let last = rest_of_run(network, lane).last().unwrap_or(lane);
    let inward = network.joints()[network.lanes()[last].to].reverse;
    let through_junction = network.feeders(inward).filter(|&feeder| network.lanes()[feeder].signal.is_some());
    let from_entry =
        network.onward(inward).filter(|_| network.leads_out(last)).map(|first| Part::Passes(first, Rational::ZERO));
    through_junction
        .map(|feeder| Part::Passes(feeder, network.lanes()[feeder].meet.clone()))
        .chain(from_entry)
        .collect()
}

fn head_on(network: &Network, lane: usize, cause: Cause) -> Option<Lead> {
    let stock = shortest(network)?;
    let length = &network.lanes()[lane].length;
    let places = || [length / 2, (&stock.length + 1).min(length / 2), length / 100, length.clone()].into_iter();
    let firsts = || places().flat_map(|place| [Part::Passes(lane, place.clone()), Part::Stands(lane, place)]);
    oncoming(network, lane).into_iter().find_map(|second| {
        firsts().find_map(|first| scene(network, &[first, second.clone()], None, Property::HeadOn, cause))
    })
}

/// Where no train can come onto the run, one turns in its terminus with a follower behind; on a
/// ring, the two are there from the start.
fn facing_at_rest(network: &Network, lane: usize, cause: Cause) -> Option<Lead> {
    let (stock, last) = (shortest(network)?, rest_of_run(network, lane).last()?);
    let spacing = &stock.length + &network.layout().control().buffer + 1;
    let (end, at) = (&network.lanes()[last].length, |lane, front: Rational| at_rest(network, lane, &front));
    let driver = if network.has_buffer_stop(last) {
        Driver::start(network, vec![at(last, end.clone())?, at(last, end - spacing)?])?
            .then(Event::Reverse { train: 0 })?
    } else {
        Driver::start(network, vec![at(last, end / 2 - 1)?, at(others(network, last).next()?, end / 2)?])?
    };
    driver.lead(Property::HeadOn, cause)
}

/// One lead for each unprotected segment of the run that `segment` lies on.
pub(super) fn unprotected_run(network: &Network, segment: usize) -> Vec<Lead> {
    let heading = network.lanes_of(segment).find_map(|lane| network.joints()[network.lanes()[lane].from].heading);
    let faulty = heading.iter().flat_map(|heading| &network.runs()[heading.run].unprotected).take(super::MAX_FAULTS);
    let lead = |&segment: &usize| {
        let (cause, lanes) = (Cause::Unprotected(segment), || network.lanes_of(segment));
        let whole_run = || lanes().flat_map(|lane| rest_of_run(network, lane).take(super::MAX_FAULTS));
        whole_run()
            .find_map(|lane| head_on(network, lane, cause))
            .or_else(|| lanes().find_map(|lane| facing_at_rest(network, lane, cause)))
    };
    faulty.filter_map(lead).collect()
}

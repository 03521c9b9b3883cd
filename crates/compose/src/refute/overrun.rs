//! A train that passes its tests and still overruns or overspeeds.
//!
//! First come round speeds with the least gap that the tests allow, as those make the plainest
//! runs. Then come the solver's own values, which find a fault however thin.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, GateObligation, Term};
use trackproof_layout::Stock;
use trackproof_model::{Band, Contracts, Network};
use trackproof_prover::{Deadline, satisfy};

use super::Lead;
use super::driver::Grain;
use super::spot::{Aim, Spot};
use crate::gates::{band_of, step_of};
use crate::misreading::worst_places;
use crate::stage::Stage;

const MAX_LANES: usize = 24;
/// Further ones, of the fastest whatever they climb, and of those where positions are misread most.
const FURTHER_LANES: usize = 8;
const MAX_MODELS: usize = 4;
/// The last resort: so many spots, at the finest grain.
const FINE_SPOTS: usize = 4;

/// The lanes and positions at which a gate may let a train down, most promising first.
fn places(network: &Network, gate: &str, stock: &Stock, band: &Band) -> Vec<Place> {
    let (lanes, limit) = (network.lanes(), |lane| network.limit(lane));
    let feeder = |lane: usize| network.feeders(lanes[lane].from).next();
    let slows = |lane| {
        limit(lane).is_some_and(|own| {
            *own < stock.max_speed && feeder(lane).is_some_and(|before| limit(before).is_none_or(|other| own < other))
        })
    };
    let is_tested = |&lane: &usize| match gate {
        "before_mark" => network.first_stop(lane).is_some(),
        "before_limit" => slows(lane),
        "under_limit" => limit(lane).is_some(),
        _ => true,
    };
    let pull = |lane: usize| {
        let approach = feeder(lane).filter(|_| gate.starts_with("before"));
        approach.map(|before| &lanes[before].pull).into_iter().fold(&lanes[lane].pull, Ord::max)
    };
    let distance_from_band = |lane| {
        let down = pull(lane).max(&Rational::ZERO).clone();
        (&down - &band.most).max(&band.least - down).max(Rational::ZERO)
    };
    // A climb helps a train to stop, so level track comes first.
    let best = |minds_climbs: bool| {
        let mut chosen = Vec::from_iter((0..lanes.len()).filter(is_tested));
        chosen.sort_by_cached_key(|&lane| {
            let climb = (-pull(lane)).max(Rational::ZERO);
            let fastest = Reverse(limit(lane).unwrap_or(&stock.max_speed).min(&stock.max_speed));
            (
                distance_from_band(lane),
                minds_climbs && climb.is_positive(),
                fastest,
                climb,
                Reverse(&lanes[lane].length),
            )
        });
        chosen.into_iter()
    };
    let mut chosen = Vec::from_iter(best(true).take(MAX_LANES));
    chosen.extend(Vec::from_iter(best(false).take(FURTHER_LANES).filter(|lane| !chosen.contains(lane))));
    let spots = |lane: usize| {
        let length = &lanes[lane].length;
        let inside = [(&stock.length * 2).min(length / 4), Rational::new(1, 100).min(length / 2), length / 2];
        let within = |aim| inside.clone().map(|position| (lane, aim, position));
        match gate {
            "behind_train" => within(Aim::Tail).to_vec(),
            "before_mark" => vec![(lane, Aim::Place, network.first_stop(lane).cloned().unwrap_or_default())],
            "before_limit" => vec![(lane, Aim::Place, Rational::ZERO)],
            _ => [&within(Aim::Nothing)[..], &[(lane, Aim::Release, length.clone())], &within(Aim::Tail)[..1]].concat(),
        }
    };
    let misread = worst_places(network, stock).into_iter().filter(|(lane, _)| is_tested(lane)).take(FURTHER_LANES);
    let misread = misread.flat_map(|(lane, place)| match gate {
        "behind_train" => [Aim::Leader, Aim::Tail].map(|aim| (lane, aim, place.clone())).to_vec(),
        _ => spots(lane),
    });
    misread.chain(chosen.into_iter().flat_map(spots)).collect()
}

/// Measured speeds and distances for which the solver finds the obligation false.
fn models(obligation: &GateObligation, deadline: Deadline) -> Vec<[Rational; 2]> {
    let variables = obligation.sequent.goal.body.variables();
    let named = |name: &str| variables.iter().find(|variable| variable.to_string() == name).cloned();
    let distance = if obligation.gate.starts_with("under") { named("some_distance") } else { None }.or(named("x_read"));
    let Some(speed) = named("v_read") else { return Vec::new() };
    let wanted: Vec<Term> = vec![speed.clone(), distance.unwrap_or(speed.clone())];
    let mut found: Vec<[Rational; 2]> = Vec::new();
    // A speed that reads below zero is possible, but makes a strange story.
    for plausible in [speed.at_least(0), Formula::TRUE] {
        for _ in 0..MAX_MODELS {
            let apart = Rational::ONE / Rational::from(10).pow(40);
            let elsewhere = found.iter().map(|[old, _]| speed.below(old - &apart) | speed.above(old + &apart));
            let question =
                !obligation.sequent.goal.body.clone() & plausible.clone() & Formula::And(elsewhere.collect());
            let Some(values) = satisfy(&question, &wanted, deadline).ok().and_then(|values| values.try_into().ok())
            else {
                break;
            };
            found.push(values);
        }
    }
    found
}

/// Each replay may walk the whole layout, so on a large one a single finding must do.
pub(super) fn is_large(network: &Network) -> bool {
    network.lanes().len() > 2_000
}

/// A lane, what the train runs towards, and a position on that lane.
type Place = (usize, Aim, Rational);

/// The places that have had their round speeds, each with its grain, gate, and step of a train. No band changes those.
pub(super) type Tried = BTreeSet<(Grain, String, (usize, usize), Place)>;

pub(super) fn search(
    network: &Network,
    obligation: &GateObligation,
    contracts: &Contracts,
    tried: &mut Tried,
    deadline: Deadline,
) -> Option<Lead> {
    let (layout, band) = (network.layout(), &contracts.bands[band_of(obligation)]);
    let (index, step) = step_of(layout, obligation);
    let (stock, control) = (&layout.stock()[index], layout.control());
    let steepest = &contracts.bands.last()?.most;
    let braking = Some(&stock.brake - steepest).filter(Rational::is_positive)?;
    let reaction = control.reaction(stock);
    let peak = &stock.max_speed + (&stock.accel + steepest) * &reaction;
    let furthest = (&peak * reaction + peak.pow(2) / (braking * 2)).round_up(0);
    let longest = layout.stock().iter().map(|stock| &stock.length).max()?;
    let is_in_band = |(lane, ..): &&Place| {
        let mut near = network.feeders(network.lanes()[*lane].from).take(1).chain([*lane]);
        near.any(|lane| (&band.least..=&band.most).contains(&&network.lanes()[lane].down))
    };
    let spot = |(lane, aim, position): &Place| {
        let ahead = position + &furthest * 2 + longest + &control.buffer;
        let stage = Stage::new(network, *lane, stock, &(&furthest * 2 + longest), &ahead);
        let (position, furthest) = (position.clone(), furthest.clone());
        (!deadline.has_passed()).then_some(Spot {
            network,
            stock,
            step,
            stage,
            lane: *lane,
            aim: *aim,
            position,
            furthest,
        })
    };
    let places = places(network, &obligation.gate, stock, band);
    let mut is_new =
        |grain, place: &Place| tried.insert((grain, obligation.gate.clone(), (index, step), place.clone()));
    let new = Vec::from_iter(places.iter().filter(|place| is_new(Grain::Plain, place)));
    if let Some(lead) = new.iter().copied().map_while(spot).find_map(|spot| spot.at(spot.speeds(), Grain::Plain)) {
        return Some(lead);
    }

    let models = models(obligation, deadline);
    let mut for_models = places.iter().filter(|place| is_in_band(place) || new.contains(place)).map_while(spot);
    let by_models = for_models.find_map(|spot| models.iter().find_map(|model| spot.at_model(model)));
    // The solver chose runs of its own, so its distances may fit no spot.
    let its_speed = models.first().filter(|_| control.has_growing_error()).map(|[speed, _]| speed);
    let mut finest = places.iter().take(FINE_SPOTS).filter(|place| is_new(Grain::Fine, place)).map_while(spot);
    by_models
        .or_else(|| finest.find_map(|spot| spot.at(spot.speeds().into_iter().chain(its_speed.cloned()), Grain::Fine)))
}

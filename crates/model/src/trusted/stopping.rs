//! The contract of a train that is known to stay under some speed at some place: how far it can run from there.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_exact::Rational;
use trackproof_layout::{Layout, Stock};

use crate::{Envelope, Ground, Network, Stretch};

/// The worst stop of one type of train under a contract.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stopping {
    /// The speed that it stays under.
    pub arrival: Rational,
    /// The least acceleration that its speed test has allowed for.
    pub least_gain: Rational,
    /// The longest that its traction may still be on.
    pub hurry: Rational,
    /// Its braking curve. Where its brake does not hold, that is for level track, and another fact fails.
    pub curve: Envelope,
}

impl Stopping {
    /// For a train that would stay under `speed` even if it accelerated by `least_gain` until its traction is off.
    pub fn new(layout: &Layout, stock: &Stock, speed: &Rational, least_gain: Rational, ground: &Ground) -> Self {
        let (arrival, powered) =
            (speed.min(&stock.max_speed).clone(), &layout.control().cycle + &stock.traction_cutoff);
        let hurry = if &least_gain * &powered > arrival { &arrival / &least_gain } else { powered };
        let lead = &arrival * (&hurry + stock.build_up()) - &least_gain * hurry.pow(2) / 2;
        let on = |ground: &Ground| Envelope::of_contract(stock, &arrival, &lead, ground);
        let curve = on(ground).or_else(|| on(&Ground::even(stock, &Rational::ZERO))).unwrap_or_default();
        Self { arrival, least_gain, hurry, curve }
    }

    /// How far it runs until it stands.
    pub fn room(&self) -> &Rational {
        &self.curve.stop_at
    }
}

/// The furthest that any of them runs.
pub(crate) fn longest_room(stops: &[Stopping]) -> Rational {
    stops.iter().map(Stopping::room).max().cloned().unwrap_or_default()
}

/// The acceleration of a train's weakest step, where a slope pulls by `downhill`; never below 0.
pub(crate) fn least_gain(stock: &Stock, downhill: &Rational) -> Rational {
    let weakest = stock.steps.iter().map(|step| &step.accel).min().unwrap_or(&stock.accel);
    (weakest + stock.pull(downhill)).max(Rational::ZERO)
}

/// What the trains of one entry can do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arrivals {
    /// One for each type of train.
    pub stops: Vec<Stopping>,
    /// Each joint that they may reach before they can stop, with its least distance from the entry.
    pub joints: Vec<(usize, Rational)>,
}

impl Arrivals {
    /// For trains that come in at a joint under `speed`, on any way from there.
    pub fn new(network: &Network, joint: usize, speed: &Rational) -> Self {
        let layout = network.layout();
        let threshold =
            network.onward(joint).map(|lane| &network.lanes()[lane].down).min().cloned().unwrap_or_default();
        let (mut stretches, mut pending) =
            (vec![Stretch::edge(Rational::ZERO)], BTreeSet::from([(Rational::ZERO, joint)]));
        let (mut reached, mut horizon) = (BTreeMap::new(), Rational::ZERO);
        loop {
            while let Some((begin, joint)) = pending.first().filter(|(distance, _)| *distance <= horizon).cloned() {
                pending.pop_first();
                if reached.contains_key(&joint) {
                    continue;
                }
                stretches
                    .extend(network.onward(joint).next().is_none().then(|| Stretch::onward(&begin, &Rational::ZERO)));
                for lane in network.onward(joint).map(|lane| &network.lanes()[lane]) {
                    let end = &begin + &lane.length;
                    pending.insert((end.clone(), lane.to));
                    stretches.push(Stretch { begin: begin.clone(), end, pull: lane.pull.clone() });
                }
                reached.insert(joint, begin);
            }
            let stop = |stock| {
                let ground = Ground::on(stock, stretches.iter().cloned(), &Rational::ZERO);
                Stopping::new(layout, stock, speed, least_gain(stock, &threshold), &ground)
            };
            let stops = Vec::from_iter(layout.stock().iter().map(stop));
            let room = longest_room(&stops);
            if pending.first().is_none_or(|(distance, _)| *distance >= room) {
                reached.retain(|_, distance| distance.is_zero() || *distance < room);
                return Self { stops, joints: reached.into_iter().collect() };
            }
            horizon = room.max(horizon * 2);
        }
    }
}

//! Puts trains on the track around a chosen lane.

use std::collections::VecDeque;

use trackproof_check::{History, Placement, Plan, Replay, Scenario, Way};
use trackproof_exact::Rational;
use trackproof_layout::{Protection, Stock};
use trackproof_model::{Network, Onboard};

use crate::misreading::{depends_on_run, shortfall};

/// Lanes tried for the witness, of each sort that promises room.
const WITNESS_ATTEMPTS: usize = 50;

/// A route through a lane. Positions are measured from where that lane begins.
pub(crate) struct Stage<'a> {
    network: &'a Network<'a>,
    /// Each lane, and where it begins.
    lanes: VecDeque<(usize, Rational)>,
}

impl<'a> Stage<'a> {
    /// With room for a train whose front is up to `behind` before the lane, and reaching `ahead`.
    /// Where lanes meet, it comes by the one that leaves it the worst error of position, and else by the steepest.
    pub(crate) fn new(
        network: &'a Network<'a>,
        lane: usize,
        stock: &Stock,
        behind: &Rational,
        ahead: &Rational,
    ) -> Self {
        let (all, control) = (network.lanes(), network.layout().control());
        let doubt = &control.position_error + Onboard::new(network.layout()).position_error;
        let earliest = -(behind + &stock.length + &control.buffer + doubt);
        let preference = |&lane: &usize| (all[lane].open, all[lane].fed, &all[lane].pull);
        let mut history = depends_on_run(control).then(|| History::new(network, stock));
        let mut way_in = |&lane: &usize| {
            let run = history.as_mut().map(|history| history.run_at(lane, &all[lane].length));
            (all[lane].open, all[lane].fed, run.map(|run| shortfall(control, &run)), &all[lane].pull)
        };
        let mut lanes = VecDeque::from([(lane, Rational::ZERO)]);
        while let Some((first, start)) = lanes.front().filter(|(_, start)| *start > earliest).cloned()
            && let Some(feeder) = network.feeders(all[first].from).max_by_key(&mut way_in)
        {
            lanes.push_front((feeder, start - &all[feeder].length));
        }
        while let Some((last, start)) =
            lanes.back().filter(|(last, start)| start + &all[*last].length < *ahead).cloned()
            && let Some(next) = network.onward(all[last].to).max_by_key(preference)
        {
            lanes.push_back((next, start + &all[last].length));
        }
        Self { network, lanes }
    }

    /// That of its steepest climb; 0 if it has none.
    pub(crate) fn least_pull(&self) -> &'a Rational {
        static LEVEL: Rational = Rational::ZERO;
        self.lanes.iter().map(|(lane, _)| &self.network.lanes()[*lane].pull).fold(&LEVEL, Ord::min)
    }

    /// A position as the odometer of a train on this stage reads it.
    pub(crate) fn odometer(&self, position: &Rational) -> Rational {
        position - &self.lanes[0].1
    }

    /// What a train at `front` must be granted to run up to `position`, as places in the route.
    pub(crate) fn grants(&self, front: &Rational, position: &Rational) -> Vec<usize> {
        let is_before = |(lane, start): &(usize, Rational)| {
            let is_locked = self.network.segment(*lane).protection == Protection::Lock;
            self.network.lanes()[*lane].signal.as_ref().is_some_and(|signal| is_locked && start + signal < *position)
                || self.network.lock_signals(*lane).any(|signal| (front..position).contains(&&(start + signal)))
        };
        (0..self.lanes.len()).filter(|&step| is_before(&self.lanes[step])).collect()
    }

    /// A train that will enter where the stage begins.
    pub(crate) fn arrival(&self, stock: &Stock) -> Plan {
        let route = self.lanes.iter().map(|(lane, _)| Way::of(self.network, *lane)).collect();
        Plan { stock: stock.id.clone(), route, start: None }
    }

    /// A train at `front` that holds every junction with its signal before `cleared`.
    pub(crate) fn train(
        &self,
        stock: &Stock,
        front: &Rational,
        speed: &Rational,
        cleared: &Rational,
        served: bool,
    ) -> Plan {
        let granted = self.grants(front, front.max(cleared));
        let start = Placement { front: self.odometer(front), speed: speed.clone(), served, granted };
        Plan { start: Some(start), ..self.arrival(stock) }
    }
}

/// A train at rest with some of it on a lane, if the checker accepts that as a start.
pub(crate) fn standing(network: &Network, lane: usize, stock: &Stock) -> Option<Scenario> {
    let track = &network.lanes()[lane];
    let by_its_tail = &track.length * Rational::new(99, 100) + &stock.length;
    let fronts = [Some(track.length.clone()), track.signal.clone(), Some(&track.length / 2), Some(by_its_tail)];
    let plans = fronts.into_iter().flatten().map(|front| {
        let stage = Stage::new(network, lane, stock, &Rational::ZERO, &front);
        vec![stage.train(stock, &front, &Rational::ZERO, &front, false)]
    });
    plans
        .into_iter()
        .find(|plans| Replay::start(network, plans).is_ok())
        .map(|trains| Scenario { trains, events: Vec::new() })
}

/// A start with one train of this type, if it fits anywhere that was tried.
pub(crate) fn witness(network: &Network, stock: &Stock) -> Option<Scenario> {
    let all = || 0..network.lanes().len();
    let from_entries = network.entries().flat_map(|(_, joint)| network.onward(joint)).take(WITNESS_ATTEMPTS);
    let longest = all().max_by_key(|&lane| &network.lanes()[lane].length);
    let at_ends = all().filter(|&lane| network.has_buffer_stop(lane)).take(WITNESS_ATTEMPTS);
    let spread = all().step_by(all().len().div_ceil(WITNESS_ATTEMPTS));
    longest.into_iter().chain(from_entries).chain(at_ends).chain(spread).find_map(|lane| standing(network, lane, stock))
}

//! One way through the layout, with its slopes, limits and marks. Positions count from its beginning.

use trackproof_model::Network;
use trackproof_sim::{Balises, Profile};

use crate::Place;

/// A stretch with one speed limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zone {
    pub begins: f64,
    pub ends: f64,
    pub limit: f64,
}

/// Somewhere that a train may have to stop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub place: Place,
    pub at: f64,
    /// To be kept free before it.
    pub buffer: f64,
    /// The lane of the route that it belongs to.
    pub leg: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub lane: usize,
    pub begins: f64,
    pub ends: f64,
    /// Of gravity; below 0 on a climb.
    pub pull: f64,
    /// Whether its signal, if it has one, can clear.
    pub is_open: bool,
    /// Whether it leads onto a run that takes one train at a time.
    pub is_exclusive: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    pub legs: Vec<Leg>,
    pub profile: Profile,
    pub zones: Vec<Zone>,
    pub marks: Vec<Stop>,
    /// In rising order. The first stands for the longest run with which a train could come onto the route.
    pub balises: Vec<f64>,
}

/// Where each downhill begins that is steeper than all before it, and its pull.
pub(crate) struct Slopes(Vec<(f64, f64)>);

impl Slopes {
    pub(crate) fn steepest_to(&self, position: f64) -> f64 {
        self.0.iter().rfind(|(begins, _)| *begins <= position).map_or(0.0, |&(_, pull)| pull)
    }
}

impl Route {
    /// `lanes` must not be empty.
    pub(crate) fn new(network: &Network, balises: &Balises, lanes: &[usize]) -> Self {
        let mut route = Self { balises: vec![-balises.run_to(lanes[0], 0.0)], ..Self::default() };
        for &lane in lanes {
            let begins = route.profile.end();
            route.balises.extend(balises.on(lane).iter().map(|at| begins + at));
            route.push(network, lane);
        }
        route
    }

    fn push(&mut self, network: &Network, index: usize) {
        let (lane, segment) = (&network.lanes()[index], network.segment(index));
        let limit = network.limit(index).map(|limit| limit.to_f64());
        let begins = self.profile.end();
        let pull = lane.pull.to_f64();
        self.profile.push(lane.length.to_f64(), pull, limit);
        let ends = self.profile.end();
        match (self.zones.last_mut(), limit) {
            (Some(last), Some(limit)) if last.ends == begins && last.limit == limit => last.ends = ends,
            (_, Some(limit)) => self.zones.push(Zone { begins, ends, limit }),
            (_, None) => {}
        }
        let mark = match &lane.signal {
            Some(signal) => Some((Place::Signal, begins + signal.to_f64())),
            None if network.has_buffer_stop(index) => Some((Place::BufferStop, ends)),
            None => segment.kind.is_station().then_some((Place::Station, ends)),
        };
        let locks = network.lock_signals(index).map(|signal| (Place::Signal, begins + signal.to_f64()));
        let mut marks: Vec<(Place, f64)> = locks.chain(mark).collect();
        marks.sort_by(|a, b| a.1.total_cmp(&b.1));
        marks.dedup();
        self.marks.extend(marks.into_iter().map(|(place, at)| Stop { place, at, buffer: 0.0, leg: self.legs.len() }));
        let heading = network.joints()[lane.to].heading;
        let is_exclusive =
            network.has_buffer_stop(index) || heading.is_some_and(|heading| network.runs()[heading.run].exclusive);
        self.legs.push(Leg { lane: index, begins, ends, pull, is_open: lane.open, is_exclusive });
    }

    /// How far a front has run since its last balise or entry, and the balises ahead of it.
    pub(crate) fn run_at(&self, front: f64) -> (f64, &[f64]) {
        let passed = self.balises.partition_point(|&at| at <= front).max(1);
        (front - self.balises[passed - 1], &self.balises[passed..])
    }

    /// The leg that a position lies on, or else the nearest.
    pub(crate) fn leg_at(&self, position: f64) -> usize {
        self.legs.partition_point(|leg| leg.ends < position).min(self.legs.len() - 1)
    }

    /// The downhills from a position on. Many stretches begin at one tail, and this serves them all in one pass.
    pub(crate) fn slopes_from(&self, position: f64) -> Slopes {
        let mut slopes = Slopes(vec![]);
        for leg in &self.legs[self.leg_at(position)..] {
            if leg.pull > slopes.steepest_to(f64::INFINITY) {
                slopes.0.push((leg.begins, leg.pull));
            }
        }
        slopes
    }

    /// Whether a train ahead, which takes up the track from `taken` on, holds what a signal protects.
    pub(crate) fn is_held(&self, signal: &Stop, taken: f64) -> bool {
        let exclusive = self.legs[signal.leg..].iter().take_while(|leg| leg.is_exclusive).count();
        self.legs.get(signal.leg + exclusive).is_none_or(|last| taken < last.ends)
    }
}

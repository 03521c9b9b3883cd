//! The start: trains stand in the rule's berths, spread over the room that each has.

use trackproof_check::liveness::Hop;
use trackproof_model::traffic::{Fit, GateKind, Place, Traffic};

use super::{Engine, Stage, Train};
use crate::dispatch::{Share, no_room};
use crate::{Error, Motion};

/// Left between a train and the buffer of the next, at the least.
const CLEARANCE: f64 = 0.01;

/// The end of a hop, from its last reversal on. Positions are from where that begins.
struct Approach {
    /// Each with where it begins.
    lanes: Vec<(usize, f64)>,
    /// Where each step ends.
    gates: Vec<f64>,
    /// The lane from the buffer stop, if it begins with a reversal.
    outward: Option<usize>,
}

impl Approach {
    fn new(engine: &Engine, traffic: &Traffic, hop: &Hop) -> Self {
        let reversal = hop.steps.iter().rposition(|&step| traffic.steps[step].reversal.is_some());
        let (mut lanes, mut gates) = (Vec::new(), Vec::new());
        for step in hop.steps[reversal.unwrap_or(0)..].iter().map(|&step| &traffic.steps[step]) {
            let (gate, into) = (gates.last().copied().unwrap_or(0.0), &traffic.gates[step.from].place);
            let mut start = match into {
                Place::Lane(_, at) if step.reversal.is_none() => gate - at.to_f64(),
                _ => gate,
            };
            // A step goes on along the lane of its gate, or by another way through the same junction.
            if start < gate {
                lanes.pop();
            }
            for &lane in &step.track {
                lanes.push((lane, start));
                start += engine.track.lanes[lane].length;
            }
            gates.push(gate + step.length.to_f64());
        }
        let outward = reversal.and_then(|place| match traffic.gates[traffic.steps[hop.steps[place]].from].place {
            Place::Lane(inward, _) => engine.track.opposite(inward),
            _ => None,
        });
        Self { lanes, gates, outward }
    }

    fn length(&self) -> f64 {
        self.gates[self.gates.len() - 1]
    }
}

impl Engine<'_> {
    pub(super) fn place_trains(&mut self) -> Result<(), Error> {
        let (charter, traffic) = (self.office.charter, &self.office.charter.traffic);
        let start = charter.start(self.settings.trains, |hop, stock, _| {
            charter.is_proved || Approach::new(self, traffic, hop).length() >= self.footprint(stock)
        });
        let outside =
            |&it: &usize| Train::new(it, Stage::Outside(0.0), Motion::new(self.units[it].vehicle, 0.0, 0.0), 0.0);
        self.trains = start.stock.iter().map(outside).collect();
        let mut left = vec![0; self.trains.len()];
        start.shares.iter().for_each(|share| self.spread(share, &mut left));
        self.office.open(&start.stock, &start.shares, &left, &mut self.random);
        for index in 0..self.trains.len() {
            match self.trains[index].is_present() {
                true => self.review(index, 0.0),
                false => self.office.queue_outside(index, &mut self.random),
            }
        }
        if self.trains.is_empty() { Err(no_room()) } else { Ok(()) }
    }

    fn footprint(&self, stock: usize) -> f64 {
        self.units[stock].vehicle.length + self.track.buffer + CLEARANCE
    }

    /// How far back from its gate the rule lets a berth's trains stand, for those types that are in it now.
    fn room(&self, share: &Share, approach: &Approach) -> f64 {
        let traffic = &self.office.charter.traffic;
        let last = &traffic.steps[share.hop.steps[share.hop.steps.len() - 1]];
        let most = |of: fn(&Fit) -> f64| {
            let fits = share.trains.iter().map(|&index| &last.fits[self.trains[index].stock]);
            fits.map(|fit| fit.as_ref().map_or(f64::INFINITY, of)).fold(0.0, f64::max)
        };
        let count = self.office.charter.rule.trains_in(share.berth);
        let followers = (count > 1).then(|| most(|fit| fit.follower.to_f64()) * (count - 1) as f64);
        match traffic.gates[share.berth.gate].kind {
            GateKind::Ring => approach.length(),
            _ => approach.length().min(most(|fit| fit.first.to_f64()) + followers.unwrap_or(0.0)),
        }
    }

    /// Notes in `left` how many steps each train has yet to take.
    fn spread(&mut self, share: &Share, left: &mut [usize]) {
        let approach = Approach::new(self, &self.office.charter.traffic, share.hop);
        let taken: f64 = share.trains.iter().map(|&index| self.footprint(self.trains[index].stock)).sum();
        let room = self.room(share, &approach);
        let slack = if self.settings.is_bunched { 0.0 } else { (room - taken).max(0.0) / share.trains.len() as f64 };
        let mut rear = approach.length() - if self.settings.is_bunched { (room - taken).max(0.0) } else { slack / 2.0 };
        for &index in &share.trains {
            let (stock, vehicle) = (self.trains[index].stock, self.units[self.trains[index].stock].vehicle);
            // One that has reversed lies beyond the signal of any fouling track that begins under it.
            let least = if approach.outward.is_some() { vehicle.length + CLEARANCE / 2.0 } else { 0.0 };
            let front = (rear - CLEARANCE / 2.0).max(least);
            let current = approach.gates.partition_point(|&gate| gate < front).min(approach.gates.len() - 1);
            left[index] = approach.gates.len() - 1 - current;
            let (origin, lanes) =
                self.lanes_under(&approach, [front - vehicle.length - self.track.buffer, front], current);
            self.set_down(
                index,
                0.0,
                &lanes,
                Motion::new(vehicle, front - origin, 0.0),
                approach.gates[current] - origin,
            );
            rear -= self.footprint(stock) + slack;
        }
    }

    /// The lanes between two positions for a train on a step of an approach, and where the first begins.
    fn lanes_under(&self, approach: &Approach, [rear, front]: [f64; 2], current: usize) -> (f64, Vec<usize>) {
        let (all, network, gate) = (&approach.lanes, &self.track.network, approach.gates[current]);
        let first = all.partition_point(|&(_, start)| start <= rear.min(gate)).saturating_sub(1);
        let onward =
            |&(lane, start): &(usize, f64)| Some((self.track.lanes[lane].next?, start + self.track.lanes[lane].length));
        let beyond = std::iter::successors(all.last().map_or(approach.outward.map(|lane| (lane, 0.0)), onward), onward);
        let under = all[first..].iter().copied().chain(beyond).take_while(|&(_, start)| start < front);
        let lanes = under.map(|(lane, start)| match &network.lanes()[lane].signal {
            Some(signal) if start + signal.to_f64() >= gate - CLEARANCE / 4.0 => {
                network.onward(network.lanes()[lane].from).next().unwrap_or(lane)
            }
            _ => lane,
        });
        (all.get(first).map_or(0.0, |&(_, start)| start), lanes.collect())
    }
}

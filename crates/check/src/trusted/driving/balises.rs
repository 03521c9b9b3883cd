//! How far a train has run since its last balise or entry, where a run does not show that.

use std::collections::hash_map::{Entry, HashMap};

use trackproof_exact::Rational;
use trackproof_layout::Stock;
use trackproof_model::Network;

/// The past of one type of train. It came by the way with the longest run, and reversed only at buffer stops.
#[derive(Debug)]
pub struct History<'a> {
    network: &'a Network<'a>,
    stock: &'a Stock,
    /// The run at the end of each lane that was met, once that is known.
    at_ends: HashMap<usize, Option<Rational>>,
}

impl<'a> History<'a> {
    /// It works out each lane once, when that is first needed.
    pub fn new(network: &'a Network<'a>, stock: &'a Stock) -> Self {
        Self { network, stock, at_ends: HashMap::new() }
    }

    fn leaves_buffer_stop(&self, lane: usize) -> bool {
        self.network.lanes()[lane].movement.from.is_none()
    }

    /// The last balise on a lane up to a place, but for any that lay under the train when it reversed.
    pub(crate) fn last_balise(&self, lane: usize, place: &Rational) -> Option<Rational> {
        let lanes = self.network.lanes();
        let balise = self.network.balises(lane).into_iter().rfind(|balise| balise <= place)?;
        let behind = std::iter::successors(Some((lane, balise.clone())), |(lane, distance)| {
            let feeder = self.network.feeders(lanes[*lane].from).next()?;
            Some((feeder, distance + &lanes[feeder].length))
        });
        let mut under = behind.take(lanes.len()).take_while(|(_, distance)| *distance < self.stock.length);
        (!under.any(|(lane, _)| self.leaves_buffer_stop(lane))).then_some(balise)
    }

    /// The lanes that a train can have run to their end, just before this one.
    fn before(&self, lane: usize) -> impl Iterator<Item = usize> {
        let (network, own) = (self.network, &self.network.lanes()[lane]);
        let beside = self.leaves_buffer_stop(lane).then(|| network.lanes_of(own.segment));
        network.feeders(own.from).chain(beside.into_iter().flatten().filter(|&other| network.has_buffer_stop(other)))
    }

    /// The run at a place, if it is known at the ends of the lanes before.
    fn carried_to(&self, lane: usize, place: &Rational) -> Rational {
        if let Some(balise) = self.last_balise(lane, place) {
            return place - balise;
        }
        let carried = self.before(lane).filter_map(|other| self.at_ends.get(&other)?.as_ref()).max();
        let turned = if self.leaves_buffer_stop(lane) { &self.stock.length } else { &Rational::ZERO };
        carried.map(|carried| carried - turned).unwrap_or_default() + place
    }

    /// How far a front that is at a place on a lane has run since its last balise or entry.
    pub fn run_at(&mut self, lane: usize, place: &Rational) -> Rational {
        // Each lane is met once on the way back, and once more when those before it are known.
        let mut pending = Vec::from_iter(self.before(lane).map(|earlier| (earlier, false)));
        while let Some((other, is_ready)) = pending.pop() {
            let length = &self.network.lanes()[other].length;
            if is_ready {
                self.at_ends.insert(other, Some(self.carried_to(other, length)));
            } else if let Entry::Vacant(slot) = self.at_ends.entry(other) {
                slot.insert(None);
                pending.push((other, true));
                if self.last_balise(other, length).is_none() {
                    pending.extend(self.before(other).map(|earlier| (earlier, false)));
                }
            }
        }
        self.carried_to(lane, place)
    }
}

//! How far a train has run since its last balise or entry, where a run does not show that.

use std::collections::hash_map::{Entry, HashMap};

use trackproof_exact::Rational;
use trackproof_layout::Stock;
use trackproof_model::Network;

/// The past of one type of train. It came by the way with the longest run, and reversed only at buffer stops.
pub(crate) struct History<'a> {
    pub network: &'a Network<'a>,
    pub stock: &'a Stock,
}

impl History<'_> {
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
    fn before(&self, lane: usize) -> Vec<usize> {
        let own = &self.network.lanes()[lane];
        match self.leaves_buffer_stop(lane) {
            true => self.network.lanes_of(own.segment).filter(|&other| self.network.has_buffer_stop(other)).collect(),
            false => self.network.feeders(own.from).collect(),
        }
    }

    /// The run of a front that is at a place on a lane.
    pub(crate) fn run_at(&self, lane: usize, place: &Rational) -> Rational {
        let run = |lane: usize, place: &Rational, at_ends: &HashMap<usize, Option<Rational>>| {
            if let Some(balise) = self.last_balise(lane, place) {
                return place - balise;
            }
            let carried = self.before(lane).into_iter().filter_map(|other| at_ends.get(&other)?.clone()).max();
            let turned = if self.leaves_buffer_stop(lane) { &self.stock.length } else { &Rational::ZERO };
            carried.map(|carried| carried - turned).unwrap_or_default() + place
        };
        // Each lane is met once on the way back, and once more when those before it are known.
        let unmet = |lane: usize| self.before(lane).into_iter().map(|earlier| (earlier, false));
        let (mut at_ends, mut pending) = (HashMap::new(), Vec::from_iter(unmet(lane)));
        while let Some((other, is_ready)) = pending.pop() {
            let length = &self.network.lanes()[other].length;
            if is_ready {
                at_ends.insert(other, Some(run(other, length, &at_ends)));
            } else if let Entry::Vacant(slot) = at_ends.entry(other) {
                slot.insert(None);
                pending.push((other, true));
                if self.last_balise(other, length).is_none() {
                    pending.extend(unmet(other));
                }
            }
        }
        run(lane, place, &at_ends)
    }
}

//! The start: trains stand spread out over plain track, in havens as far as those go.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Engine, Stage, Train};
use crate::{Error, Motion};

/// Left between a train and the buffer of the next, at the least.
const CLEARANCE: f64 = 0.01;

/// The trains that start in one berth of a block.
#[derive(Default)]
struct Share {
    block: usize,
    begins: f64,
    room: f64,
    trains: Vec<usize>,
    length: f64,
}

impl Engine<'_> {
    pub(super) fn place_trains(&mut self) -> Result<(), Error> {
        let blocks = self.dispatcher.blocks.all.iter().enumerate();
        let berths = blocks.flat_map(|(block, facts)| facts.berths.iter().map(move |berth| (block, berth)));
        let mut shares: Vec<Share> =
            berths.map(|(block, &(begins, room))| Share { block, begins, room, ..Share::default() }).collect();
        self.share_out(&mut shares, true);
        // One train may wait outside each entry, which is better than standing on a single line.
        if self.trains.len() + self.entries.len() < self.settings.trains {
            self.share_out(&mut shares, false);
        }
        let most = self.trains.len() + self.entries.len();
        if most < self.settings.trains {
            let message = format!("there is room to start {most} of the {} trains", self.settings.trains);
            let plain = if self.track.has_fouls { "plain track that fouls no other" } else { "plain track" };
            let remedy = format!(
                "ask for fewer: each needs {plain} for itself and its buffer, and a line to a terminus takes one"
            );
            return Err(Error::new(None, message, remedy));
        }
        while self.trains.len() < self.settings.trains {
            let stock = self.trains.len() % self.units.len();
            self.set_need(stock);
            self.add_train(stock);
        }
        shares.iter().filter(|share| !share.trains.is_empty()).for_each(|share| self.spread(share));
        for index in shares.into_iter().flat_map(|share| share.trains) {
            self.review(index, 0.0);
        }
        Ok(())
    }

    fn footprint(&self, stock: usize) -> f64 {
        self.units[stock].vehicle.length + self.track.buffer + CLEARANCE
    }

    /// Tells the dispatcher how much track the next train needs, if it is of this type.
    fn set_need(&mut self, stock: usize) {
        self.dispatcher.set_need(self.trains.len(), self.footprint(stock) + self.units[stock].standoff);
    }

    fn add_train(&mut self, stock: usize) {
        self.trains.push(Train::new(stock, Stage::Outside(0.0), Motion::new(self.units[stock].vehicle, 0.0, 0.0), 0.0));
    }

    /// Gives each train in turn to the berth where it has most room. Types alternate where they fit.
    fn share_out(&mut self, shares: &mut [Share], only_in_havens: bool) {
        let lengths: Vec<f64> = shares.iter().map(|share| share.room).collect();
        // The bits of floats that are not negative are in the same order as the floats.
        let rank =
            |berth: usize, trains: usize| ((lengths[berth] / (trains + 1) as f64).abs().to_bits(), Reverse(berth));
        let mut roomiest: BinaryHeap<_> =
            (0..lengths.len()).map(|berth| rank(berth, shares[berth].trains.len())).collect();
        while self.trains.len() < self.settings.trains
            && let Some((_, Reverse(berth))) = roomiest.pop()
        {
            let (index, types, share) = (self.trains.len(), self.units.len(), &mut shares[berth]);
            let stock = (index..index + types).map(|turn| turn % types).find(|&stock| {
                self.set_need(stock);
                share.length + self.footprint(stock) <= share.room
                    && self.dispatcher.may_start(index, share.block, only_in_havens)
            });
            let Some(stock) = stock else { continue };
            self.add_train(stock);
            self.dispatcher.book(index, share.block);
            share.trains.push(index);
            share.length += self.footprint(stock);
            roomiest.push(rank(berth, share.trains.len()));
        }
    }

    fn spread(&mut self, share: &Share) {
        let lanes = self.dispatcher.blocks.all[share.block].lanes.clone();
        let slack =
            if self.settings.is_bunched { 0.0 } else { (share.room - share.length) / share.trains.len() as f64 };
        let ends = lanes.iter().scan(0.0, |end, &lane| {
            *end += self.track.lanes[lane].length;
            Some(*end)
        });
        let (ends, mut rear): (Vec<f64>, f64) = (ends.collect(), share.begins + slack / 2.0);
        for &index in &share.trains {
            let stock = self.trains[index].stock;
            let front = rear + self.footprint(stock) - CLEARANCE / 2.0;
            let (first, last) = (ends.partition_point(|&end| end <= rear), ends.partition_point(|&end| end < front));
            let origin = first.checked_sub(1).map_or(0.0, |before| ends[before]);
            self.set_down(
                index,
                0.0,
                &lanes[first..=last],
                Motion::new(self.units[stock].vehicle, front - origin, 0.0),
            );
            rear += self.footprint(stock) + slack;
        }
    }
}

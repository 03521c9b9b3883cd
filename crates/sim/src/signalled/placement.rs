//! The start: each train is put on at the end of a route that can be set, as if it had run it.

use std::collections::HashSet;

use trackproof_layout::Post;

use super::Engine;
use super::ends::Origin;
use super::ground::End;
use super::train::{Stage, Train};
use crate::{Error, Motion, Signaller, TOLERANCE};

impl Engine<'_> {
    pub(super) fn place_trains(&mut self) -> Result<(), Error> {
        let (wanted, mut rows) = (self.settings.trains, Vec::from_iter(0..self.ground.rows.len()));
        self.random.shuffle(&mut rows);
        // One train may wait outside each entry, which is better than standing in the way of others.
        let (needed, mut held) = (wanted.saturating_sub(self.entries.len()), HashSet::new());
        if self.settings.signaller == Signaller::Orderly {
            self.fill(&rows, wanted, true, &mut held);
            self.fill(&rows, needed, false, &mut held);
        } else {
            let inside = self.random.usize(needed..=wanted);
            self.fill(&rows, inside, false, &mut held);
        }
        if self.trains.len() < needed {
            let message =
                format!("there is room to start {} of the {wanted} trains", self.trains.len() + self.entries.len());
            let remedy = "ask for fewer: each starts at the end of a route that can still be set, or outside an entry";
            return Err(Error::new(None, message, remedy));
        }
        while self.trains.len() < wanted {
            self.add_train(self.trains.len() % self.units.len());
        }
        Ok(())
    }

    pub(super) fn add_train(&mut self, stock: usize) {
        let motion = Motion::new(self.units[stock].vehicle, 0.0, 0.0);
        self.trains.push(Train::new(stock, Stage::Outside(0.0), motion, 0.0, 0));
    }

    /// Tries each row in turn, until there are so many trains. `held` are the signals whose overlaps trains hold.
    fn fill(&mut self, rows: &[usize], most: usize, only_in_havens: bool, held: &mut HashSet<Post>) {
        let ground = self.ground;
        for &row in rows {
            let (index, types, from) = (self.trains.len(), self.units.len(), ground.rows[row].from);
            if index >= most
                || held.contains(&from)
                || !self.interlocking.is_available(row)
                || (only_in_havens && !self.bookings.ends_in_haven(row))
            {
                continue;
            }
            let mut stocks = (index..index + types).map(|turn| turn % types);
            let Some((stock, short)) = stocks.find_map(|stock| Some((stock, self.berth(row, stock)?))) else {
                continue;
            };
            self.put_on(row, stock, short);
            if let End::Signal(signal) = ground.end_of(row)
                && ground.release_speeds[signal] > 0.0
            {
                held.insert(Post::Signal(signal));
            }
        }
    }

    /// The row must be available. The train stands `short` of its end.
    pub(super) fn put_on(&mut self, row: usize, stock: usize, short: f64) {
        let (ground, index, from) = (self.ground, self.trains.len(), self.ground.rows[row].from);
        self.add_train(stock);
        self.set_route(row, Some(index), 0.0);
        self.use_routes(index, from);
        let way = ground.scheme.pieces().way(from, |segment| self.interlocking.lie(segment)).pieces;
        let front = way.iter().map(|&piece| ground[piece].length).sum::<f64>() - short;
        self.set_down(index, 0.0, Origin::Beyond(from), Motion::new(self.units[stock].vehicle, front, 0.0));
        self.monitors.rest(self.seen(index), &self.trains[index]);
        let own = if let Post::Signal(signal) = from { Some(ground.scheme.pieces().of_signal(signal)) } else { None };
        for section in own.into_iter().chain(way).map(|piece| ground[piece].section) {
            if !self.monitors.trains_in(section).contains(&index) {
                self.interlocking.release_behind(row, section);
            }
        }
    }

    /// How far short of a row's end a train stands, if it fits beyond the section of the row's signal. That is a little
    /// where there is room, so that the train can move up and so have stood there.
    fn berth(&self, row: usize, stock: usize) -> Option<f64> {
        let (ground, unit, way) = (self.ground, &self.units[stock], &self.ground.ways[row]);
        let run_in = |pieces: &mut dyn Iterator<Item = &usize>, section: usize| -> f64 {
            pieces.take_while(|&&piece| ground[piece].section == section).map(|&piece| ground[piece].length).sum()
        };
        let own = match ground.rows[row].from {
            Post::Signal(signal) => run_in(&mut way.iter(), ground[ground.scheme.pieces().of_signal(signal)].section),
            Post::Segment(_) => 0.0,
        };
        let whole: f64 = way.iter().map(|&piece| ground[piece].length).sum();
        let last = run_in(&mut way.iter().rev(), ground[*way.last()?].section);
        let room = (whole - own - unit.vehicle.length).min(last);
        // Points that the row does not list may lie for another way than the one that is measured here.
        let is_listed = |&piece: &usize| {
            ground[piece].lie.is_none_or(|lie| {
                ground.rows[row].lie_of(ground[piece].segment).or(self.interlocking.lie(ground[piece].segment))
                    == Some(lie)
            })
        };
        let has_end = matches!(ground.end_of(row), End::Signal(_) | End::BufferStop);
        (has_end && room > 4.0 * TOLERANCE && way.iter().all(is_listed)).then(|| (2.0 * unit.standoff).min(room / 2.0))
    }
}

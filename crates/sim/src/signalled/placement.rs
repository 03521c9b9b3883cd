//! The start: each train is put on at the end of some routes that can be set, as if it had run them.

use std::collections::HashSet;

use trackproof_check::liveness::Hop;
use trackproof_layout::Post;

use super::Engine;
use super::ends::Origin;
use super::ground::End;
use super::train::{Stage, Train};
use crate::dispatch::{Charter, no_room};
use crate::{Error, Motion, Signaller, TOLERANCE};

impl Engine<'_> {
    pub(super) fn place_trains(&mut self) -> Result<(), Error> {
        match self.office.as_ref().map(|office| office.charter) {
            Some(charter) => self.place_in_berths(charter),
            None if self.settings.signaller == Signaller::Orderly => self.place_anywhere(1),
            None => self.place_anywhere(self.settings.trains),
        }
        if self.trains.is_empty() { Err(no_room()) } else { Ok(()) }
    }

    pub(super) fn add_train(&mut self, stock: usize) {
        let motion = Motion::new(self.units[stock].vehicle, 0.0, 0.0);
        self.trains.push(Train::new(stock, Stage::Outside(0.0), motion, 0.0, 0));
    }

    fn place_in_berths(&mut self, charter: &Charter) {
        let mut left = Vec::new();
        let start = charter.start(self.settings.trains, |hop, stock, seated| {
            seated == 0 && self.seat(charter, hop, stock).map(|steps| left.push(steps)).is_some()
        });
        start.stock[left.len()..].iter().for_each(|&stock| self.add_train(stock));
        let Some(office) = &mut self.office else { return };
        office.open(&start.stock, &start.shares, &left, &mut self.random);
        (left.len()..start.stock.len()).for_each(|index| office.queue_outside(index, &mut self.random));
    }

    /// Puts a train on at the end of a hop, or where it reverses just before that. Gives how many steps it has yet to take.
    fn seat(&mut self, charter: &Charter, hop: &Hop, stock: usize) -> Option<usize> {
        let (ground, traffic) = (self.ground, &charter.traffic);
        let steps = Vec::from_iter(hop.steps.iter().map(|&step| &traffic.steps[step]));
        (0..steps.len()).rev().find_map(|last| {
            let is_straight = steps[last + 1..].iter().all(|step| step.reversal.is_none());
            let turns_next = steps.get(last + 1).is_none_or(|next| next.reversal.is_some());
            let row = steps[last].row.filter(|_| turns_next && (!is_straight || last + 1 == steps.len()))?;
            let may_reverse =
                |step: usize| traffic.steps[step].reversal.is_some() && traffic.steps[step].fits[stock].is_ok();
            let way = ground.ways[row].iter().rev();
            let beyond_platform = way.take_while(|&&piece| !ground.is_for_reversing(piece));
            let short = match traffic.gates[steps[last].to].steps.clone().any(may_reverse) {
                true => beyond_platform.map(|&piece| ground[piece].length).sum(),
                false => 0.0,
            } + 4.0 * TOLERANCE;
            let (mut rows, mut needed) = (Vec::new(), self.units[stock].vehicle.length + short);
            let mut before = steps[..=last].iter().rev();
            while needed > 0.0 {
                let step = before.next()?;
                rows.insert(0, step.row.filter(|&row| self.interlocking.is_available(row))?);
                needed -= step.length.to_f64();
            }
            self.put_on(&rows, stock, short);
            self.has_stood(self.trains.len() - 1);
            Some(steps.len() - 1 - last)
        })
    }

    /// With no rule: at the ends of random routes, or outside.
    fn place_anywhere(&mut self, wanted: usize) {
        let (ground, mut rows) = (self.ground, Vec::from_iter(0..self.ground.rows.len()));
        self.random.shuffle(&mut rows);
        let needed = wanted.saturating_sub(self.entries.len());
        let most =
            if self.settings.signaller == Signaller::Orderly { needed } else { self.random.usize(needed..=wanted) };
        // The signals whose overlaps trains hold.
        let mut held = HashSet::new();
        for row in rows {
            let (index, types, from) = (self.trains.len(), self.units.len(), ground.rows[row].from);
            if index >= most || held.contains(&from) || !self.interlocking.is_available(row) {
                continue;
            }
            let mut stocks = (index..index + types).map(|turn| turn % types);
            let Some((stock, short)) = stocks.find_map(|stock| Some((stock, self.berth(row, stock)?))) else {
                continue;
            };
            self.put_on(&[row], stock, short);
            if let End::Signal(signal) = ground.end_of(row)
                && ground.release_speeds[signal] > 0.0
            {
                held.insert(Post::Signal(signal));
            }
        }
        while self.trains.len() < wanted && !self.entries.is_empty() {
            self.add_train(self.trains.len() % self.units.len());
        }
    }

    /// The rows must be available, and follow one another. The train stands `short` of the end of the last.
    pub(super) fn put_on(&mut self, rows: &[usize], stock: usize, short: f64) {
        let (ground, pieces, index) = (self.ground, self.ground.scheme.pieces(), self.trains.len());
        self.add_train(stock);
        let (mut front, mut passed) = (-short, Vec::new());
        for &row in rows {
            let from = ground.rows[row].from;
            self.set_route(row, Some(index), 0.0);
            self.use_routes(index, from);
            let way = pieces.way(from, |segment| self.interlocking.lie(segment)).pieces;
            front += way.iter().map(|&piece| ground[piece].length).sum::<f64>();
            let own = if let Post::Signal(signal) = from { Some(pieces.of_signal(signal)) } else { None };
            passed.extend(own.into_iter().chain(way).map(|piece| (row, ground[piece].section)));
        }
        let origin = Origin::Beyond(ground.rows[rows[0]].from);
        self.set_down(index, 0.0, origin, Motion::new(self.units[stock].vehicle, front, 0.0));
        self.monitors.rest(self.seen(index), &self.trains[index]);
        for (row, section) in passed {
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

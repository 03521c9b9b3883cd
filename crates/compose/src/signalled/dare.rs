//! Runs of one train that go wrong by its speed: it drives as fast as it may, and again and again tries its worst.

use std::cmp::Reverse;

use trackproof_check::Interlocking;
use trackproof_exact::Rational;
use trackproof_layout::{Post, Stock};
use trackproof_model::Row;
use trackproof_prover::Deadline;

use super::atlas::Atlas;
use super::driver::{Aim, Driver, Run};
use super::pace::{Leg, hair, tolerance};
use crate::misreading::{depends_on_run, shortfall};
use crate::worst::{arrivals, sure_accel};

/// Of the ways to one row, and of the rows in each.
const MAX_CHAINS: usize = 12;
const MAX_ROWS: usize = 40;
const MAX_STEPS: usize = 20_000;

/// What the train does beside running.
#[derive(Clone, Copy, Default)]
pub(super) struct Manner {
    /// Whether it calls at the stations of the last row.
    pub calls: bool,
    pub reads_ahead: bool,
    /// Whether it tries its worst at every decision, and not only where it gets news or passes a signal.
    pub is_thorough: bool,
    /// A segment on which it is to stop.
    pub stops_on: Option<usize>,
}

pub(super) struct Dare<'d, 'a> {
    pub atlas: &'d Atlas<'a>,
    pub start: &'d Interlocking<'a>,
    pub aim: Aim<'d>,
    pub deadline: Deadline,
}

impl Driver<'_, '_> {
    /// The run in which the train gets no further permit, if that goes wrong as it is meant to.
    fn run_out(&self) -> Option<Self> {
        let (mut fork, far) = (self.fork(), self.body(0).front() + 1_000_000);
        for _ in 0..MAX_STEPS {
            fork.coast(0, Leg { until: &far, halt: None, is_fine: true })?;
            if fork.shown().is_some() {
                return Some(fork);
            }
        }
        None
    }

    /// The next place just before the train gets news or passes a signal or a balise, or just after it believes a piece left.
    fn next_chance(&self) -> Option<Rational> {
        let (pieces, body) = (self.scheme().pieces(), self.body(0));
        let doubt = shortfall(pieces.layout().control(), &self.state.since_balise(0));
        let balises = self.state.balises_on(body.head()).map(|balise| balise - hair());
        let balises = balises.filter(|_| depends_on_run(pieces.layout().control()));
        let left = body.detected().iter().map(|step| &step.end + &self.train(0).stock().length - &doubt + hair());
        let posts = self.state.traffic().ahead(0).take(pieces.len()).filter(|step| pieces[step.piece].post.is_some());
        let ahead = posts.take(2).flat_map(|step| {
            let sighting = match pieces[step.piece].post {
                Some(Post::Signal(signal)) => pieces.signalling().signals[signal].sighting.clone(),
                _ => Rational::ZERO,
            };
            [&step.end - sighting - hair(), step.end - hair()]
        });
        let next = ahead.chain(left.filter(|_| self.reads_ahead)).chain(balises);
        next.filter(|place| place - body.front() > tolerance()).min()
    }

    fn place_on(&self, segment: usize) -> Option<Rational> {
        let pieces = self.scheme().pieces();
        let mut ahead = self.state.traffic().ahead(0).take(pieces.len());
        let step = ahead.find(|step| pieces[step.piece].segment == segment && step.start < step.end)?;
        Some((&step.start + Rational::ONE).min((&step.start + &step.end) / 2))
    }
}

impl<'d, 'a> Dare<'d, 'a> {
    fn span(&self, row: &Row) -> Rational {
        let pieces = self.atlas.scheme.pieces();
        row.way(pieces).pieces.iter().fold(Rational::ZERO, |sum, &piece| sum + pieces[piece].length())
    }

    /// Rows that lead one into the next and end with `last`, long enough to get up speed and stop. The fastest come first.
    fn chains(&self, last: usize, stock: &Stock) -> Vec<Vec<&'a Row>> {
        let (pieces, rows) = (self.atlas.scheme.pieces(), self.atlas.scheme.rows());
        let climb = pieces.iter().map(|piece| &piece.pull).fold(&Rational::ZERO, Ord::min).clone();
        let accel = (sure_accel(stock) + climb).max(sure_accel(stock) / 4);
        let enough = stock.max_speed.pow(2) * (Rational::ONE / accel + Rational::ONE / &stock.brake);
        let limit = |row: &Row| row.way(pieces).pieces.iter().filter_map(|&it| pieces.limit(it)).min();
        let (mut pending, mut found) = (vec![(vec![&rows[last]], Rational::ZERO)], Vec::new());
        while let Some((chain, length)) = pending.pop().filter(|_| found.len() < MAX_CHAINS) {
            let is_new = |row: &&Row| chain.iter().all(|own| own.to != row.from);
            let mut before: Vec<&Row> =
                self.atlas.approaches(chain[0].from).map(|row| &rows[row]).filter(is_new).collect();
            if before.is_empty() || length >= enough || chain.len() == MAX_ROWS {
                found.push(chain);
                continue;
            }
            before.sort_by_cached_key(|row| limit(row).unwrap_or(&stock.max_speed));
            pending.extend(before.into_iter().map(|row| ([&[row], &chain[..]].concat(), &length + self.span(row))));
        }
        found
    }

    /// Each way to bring a train to the beginning of a chain, with how many of its rows that uses up.
    fn openings(&self, first: &Row, stock: &Stock, calls: &[String]) -> Vec<(Driver<'d, 'a>, usize)> {
        let rows = self.atlas.scheme.rows();
        let open = |used, begin: &dyn Fn(&mut Driver) -> Option<()>| {
            let mut driver = Driver::new(self.start, self.aim);
            begin(&mut driver).map(|()| (driver, used))
        };
        if let Post::Segment(entry) = first.from {
            let (layout, mut set) = (self.atlas.scheme.layout(), Driver::new(self.start, self.aim));
            let arrive = |set: &Driver<'d, 'a>, motion| {
                let mut driver = set.clone();
                driver.arrive(entry, stock, motion, calls).map(|()| (driver, 1))
            };
            let (Some(()), limit) = (set.set(first), &layout.segments()[entry].entry_speed) else { return Vec::new() };
            let is_allowed = |motion| arrive(&set, motion).is_some();
            let fastest = limit.is_positive().then(|| arrivals(layout.control(), stock, limit, is_allowed));
            let fastest = fastest.into_iter().flatten().take(if stock.is_plain() { 1 } else { 2 });
            return fastest.chain([Default::default()]).filter_map(|motion| arrive(&set, motion)).collect();
        }
        let standing = |row: usize| open(0, &|driver| driver.put_on(&rows[row], stock, calls));
        let turning =
            |row: usize| open(0, &|driver| driver.put_on(&rows[row], stock, calls).and_then(|()| driver.reverse(0)));
        let waiting = self.atlas.approaches(first.from).find_map(standing);
        let turned = self.atlas.turns_towards(first.from).find_map(turning);
        let beyond = || open(1, &|driver| driver.put_on(first, stock, calls));
        Vec::from_iter(waiting.or(turned).or_else(beyond))
    }

    fn drive(&self, mut driver: Driver<'d, 'a>, mut unset: &[&Row], manner: Manner) -> Option<Run> {
        let mut is_at_chance = true;
        driver.reads_ahead = manner.reads_ahead;
        for _ in 0..MAX_STEPS {
            while unset.first().is_some_and(|row| driver.set(row).is_some()) {
                unset = &unset[1..];
            }
            if let Some(worst) = (is_at_chance || manner.is_thorough).then(|| driver.run_out()).flatten() {
                driver.adopt(worst);
            }
            if driver.shown().is_some() || driver.body(0).overran().is_some() || self.deadline.has_passed() {
                break;
            }
            let halt = manner.stops_on.and_then(|segment| driver.place_on(segment));
            let until = &driver.next_chance().into_iter().chain(halt.clone()).min()?;
            let is_near = until - driver.body(0).front() < driver.train(0).speed() * driver.train(0).permit() * 4;
            let leg = Leg { until, halt: halt.as_ref(), is_fine: is_near || manner.is_thorough };
            driver.drive(0, leg)?;
            is_at_chance = driver.has_run(0, leg);
        }
        driver.finish()
    }

    /// A run to the end of a row by one type of train.
    fn with(&self, row: usize, stock: &Stock, manner: Manner, chains: usize) -> Option<Run> {
        let (pieces, segments) = (self.atlas.scheme.pieces(), self.atlas.scheme.layout().segments());
        let passed =
            self.atlas.scheme.rows()[row].way(pieces).pieces.into_iter().map(|it| &segments[pieces[it].segment]);
        let mut calls: Vec<String> = passed.filter(|it| it.kind.is_station()).map(|it| it.id.clone()).collect();
        calls.dedup();
        calls.retain(|_| manner.calls);
        if manner.calls && calls.is_empty() {
            return None;
        }
        self.chains(row, stock).iter().take(chains).find_map(|chain| {
            let mut openings = self.openings(chain[0], stock, &calls).into_iter();
            openings.find_map(|(driver, used)| self.drive(driver, &chain[used..], manner))
        })
    }

    /// A run to the end of a row. The type of train with the longest stop is tried first.
    pub(super) fn along(&self, row: usize, manner: Manner) -> Option<Run> {
        let mut stock: Vec<&Stock> = self.atlas.scheme.layout().stock().iter().collect();
        stock.sort_by_cached_key(|it| Reverse(it.max_speed.pow(2) / &it.brake));
        let chains = match manner.is_thorough {
            true if depends_on_run(self.atlas.scheme.layout().control()) => MAX_CHAINS / 3,
            true => 1,
            false => MAX_CHAINS,
        };
        let mut stock = stock.into_iter().take_while(|_| !self.deadline.has_passed());
        stock.find_map(|stock| self.with(row, stock, manner, chains))
    }
}

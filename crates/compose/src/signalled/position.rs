//! The moves of the search, which knows places and locks but no speeds. The checker's [`Traffic`] keeps the rules.

use std::hash::{DefaultHasher, Hash, Hasher};

use trackproof_check::{Body, Property, Step, Traffic};
use trackproof_exact::Rational;
use trackproof_layout::{Lie, Stock};
use trackproof_model::{Ground, Stopping, Stretch, Surge};

use crate::worst::sure_accel;

#[derive(Clone, Debug)]
pub(super) enum Move<'a> {
    /// This and `Set` first move the points that the row lists.
    PutOn(usize, &'a Stock),
    Set(usize),
    Arrive(usize, &'a Stock),
    Throw(usize, Lie),
    /// A train runs until its front is here. Any other that was running stops first.
    Run(usize, Rational),
    Stop,
    Reverse(usize),
}

#[derive(Clone)]
pub(super) struct Runner<'a> {
    pub stock: &'a Stock,
    /// Once it has passed a signal at danger, the furthest that it can get.
    pub reach: Option<Rational>,
    /// Whether it is still in the section where it was put on, and so has had no run-up.
    is_fresh: bool,
    /// Where its front last was at rest.
    rested_at: Rational,
}

impl<'a> Runner<'a> {
    fn new(stock: &'a Stock, body: Option<&Body>, is_fresh: bool) -> Self {
        Self { stock, reach: None, is_fresh, rested_at: body.map(Body::front).cloned().unwrap_or_default() }
    }
}

#[derive(Clone)]
pub(super) struct Position<'a> {
    pub traffic: Traffic<'a>,
    pub runners: Vec<Runner<'a>>,
    pub running: Option<usize>,
    pub is_at_start: bool,
    /// Points that a train has trailed.
    trailed: Option<usize>,
}

impl<'a> Position<'a> {
    pub(super) fn new(traffic: Traffic<'a>) -> Self {
        Self { traffic, runners: Vec::new(), running: None, is_at_start: true, trailed: None }
    }

    /// About how far a train can get beyond a signal at danger, which is at a place on its odometer.
    pub(super) fn overrun(&self, train: usize, signal: usize, at: &Rational) -> Rational {
        let (pieces, Runner { stock, is_fresh, .. }) = (self.traffic.scheme().pieces(), &self.runners[train]);
        let (release, reaction) = (pieces.release_speed(signal), pieces.layout().control().reaction(stock));
        let beyond = self.traffic.ahead(train).skip(1).take(pieces.len()).scan(Rational::ZERO, |fall, step| {
            let is_reached = *fall >= stock.brake
                || &step.start - at < release * &reaction + release.pow(2) / ((&stock.brake - &*fall) * 2);
            *fall = (&*fall).max(&pieces[step.piece].down).clone();
            is_reached.then_some(step)
        });
        let track =
            self.traffic.bodies()[train].detected().iter().cloned().chain(beyond).filter(|it| it.start < it.end);
        let slope = |it: Step| Stretch { begin: it.start - at, end: it.end - at, pull: pieces[it.piece].pull.clone() };
        let ground = Ground::along(stock, track.map(slope), &Rational::ZERO);
        let from_rest = is_fresh.then(|| Surge::new(stock, &reaction, &Rational::ZERO, &ground).top);
        let speed = pieces.limit(pieces.of_signal(signal)).into_iter().chain(&from_rest).fold(release, Ord::min);
        let least_gain = (sure_accel(stock) + ground.at(&Rational::ZERO).0).max(Rational::ZERO);
        Stopping::new(pieces.layout(), stock, speed, least_gain, &ground).room().clone()
    }

    /// Whether a train that runs on from here to one place may be too fast there to stop before another.
    pub(super) fn may_be_too_fast(&self, train: usize, at: &Rational, before: &Rational) -> bool {
        let (pieces, Runner { stock, rested_at, .. }) = (self.traffic.scheme().pieces(), &self.runners[train]);
        let ahead = self.traffic.ahead(train).take(pieces.len()).take_while(|step| step.start < *before);
        let pull = ahead.map(|step| pieces[step.piece].down.clone()).max().unwrap_or_default();
        let limit = pieces.limit(self.traffic.bodies()[train].head().piece).unwrap_or(&stock.max_speed);
        let speed_squared = limit.pow(2).min((&stock.accel + &pull) * (at - rested_at) * 2);
        speed_squared > (&stock.brake - pull) * (before - at) * 2
    }

    fn align(&mut self, row: usize) -> Option<()> {
        for points in &self.traffic.rows()[row].points {
            if self.traffic.lie(points.segment) != Some(points.lie) {
                self.traffic.move_points(points.segment, points.lie).ok()?;
            }
        }
        Some(())
    }

    fn stop(&mut self) {
        if let Some(train) = self.running.take() {
            self.traffic.stand(train);
            let front = self.traffic.bodies()[train].front();
            self.runners[train].reach.iter_mut().for_each(|reach| *reach = front.clone());
            self.runners[train].rested_at = front.clone();
        }
    }

    fn run(&mut self, train: usize, to: &Rational) -> Option<()> {
        if self.running != Some(train) {
            self.stop();
        }
        self.running = Some(train);
        let pieces = self.traffic.scheme().pieces();
        while let Some(boundary) = self.traffic.bodies()[train].next_boundary().filter(|&at| at < to).cloned() {
            let section = pieces[self.traffic.bodies()[train].head().piece].section;
            self.traffic.roll(train, boundary.clone());
            let passage = self.traffic.cross(train).ok()?;
            if let (Some(signal), None) = (passage.danger, &self.runners[train].reach) {
                self.runners[train].reach = Some(self.overrun(train, signal, &boundary) + boundary);
            }
            self.trailed = self.trailed.or(passage.trailed);
            self.runners[train].is_fresh &= section == pieces[self.traffic.bodies()[train].head().piece].section;
        }
        self.traffic.roll(train, to.clone());
        Some(())
    }

    /// `None` if the interlocking does not allow the move.
    pub(super) fn after(&self, step: &Move<'a>) -> Option<Self> {
        let mut next = self.clone();
        next.is_at_start &= matches!(step, Move::PutOn(..));
        match *step {
            Move::PutOn(row, stock) => {
                next.align(row)?;
                next.traffic.put_on(row, &stock.length).ok()?;
                next.runners.push(Runner::new(stock, next.traffic.bodies().last(), true));
            }
            Move::Set(row) => {
                next.align(row)?;
                next.traffic.set(row).ok()?;
            }
            Move::Arrive(entry, stock) => {
                next.trailed = next.traffic.arrive(entry, &stock.length).ok()?.trailed;
                next.runners.push(Runner::new(stock, next.traffic.bodies().last(), false));
            }
            Move::Throw(segment, lie) => next.traffic.move_points(segment, lie).ok()?,
            Move::Run(train, ref to) => next.run(train, to)?,
            Move::Stop => next.stop(),
            Move::Reverse(train) => {
                if next.running == Some(train) {
                    next.stop();
                }
                next.traffic.reverse(train).ok()?;
                next.runners[train] = Runner::new(next.runners[train].stock, next.traffic.bodies().get(train), false);
            }
        }
        Some(next)
    }

    /// Each property that fails here, with its segment.
    pub(super) fn hazards(&self) -> Vec<(Property, usize)> {
        let clashes = self.traffic.clashes().map(|violation| (violation.property, violation.segment));
        self.trailed.map(|points| (Property::Points, points)).into_iter().chain(clashes).collect()
    }

    /// Equal for positions that differ only in the order of the trains and in their odometers.
    pub(super) fn key(&self) -> u64 {
        let digest = |hash: &dyn Fn(&mut DefaultHasher)| {
            let mut hasher = DefaultHasher::new();
            hash(&mut hasher);
            hasher.finish()
        };
        let may_overrun = self.traffic.scheme().signalling().release_speed.is_positive();
        let trains = self.traffic.bodies().iter().zip(&self.runners).zip(0..).map(|((body, runner), train)| {
            digest(&|hasher| {
                body.detected().iter().for_each(|step| step.piece.hash(hasher));
                let left = runner.reach.as_ref().map(|reach| reach - body.front());
                (body.front() - &body.head().start, left, &runner.stock.id).hash(hasher);
                (self.running == Some(train), runner.is_fresh, may_overrun && body.has_stood()).hash(hasher);
            })
        });
        let rest = digest(&|hasher| (self.traffic.locks(), self.is_at_start).hash(hasher));
        trains.fold(rest, u64::wrapping_add)
    }
}

//! The slopes and balises along a train's route.

use std::collections::BTreeSet;

use trackproof_exact::Rational;
use trackproof_model::{Ground, Stretch};

use super::Train;
use crate::trusted::driving::{History, ground_from};

impl<'a> Train<'a> {
    /// g times the steepest downhill between two positions.
    pub(super) fn steepest(&self, from: &Rational, to: &Rational) -> Rational {
        self.steps_between(from, to).map(|step| self.lane(step).down.clone()).max().unwrap_or_default()
    }

    /// The way of its front from here to `to`, cut wherever the steepest downhill under the train
    /// changes: the length of each part, and g times that slope. A climb counts as level.
    pub fn slopes_until(&self, to: &Rational) -> Vec<(Rational, Rational)> {
        let changes = self
            .steps_between(&self.tail(), to)
            .flat_map(|step| [self.start(step).clone(), self.end(step) + &self.stock.length]);
        let cuts: BTreeSet<Rational> =
            changes.filter(|cut| self.front < *cut && cut < to).chain([self.front.clone(), to.clone()]).collect();
        let part = |(from, to): (&Rational, &Rational)| (to - from, self.steepest(&(from - &self.stock.length), to));
        cuts.iter().zip(cuts.iter().skip(1)).map(part).collect()
    }

    pub(super) fn slope(&self, step: usize) -> Stretch {
        let lane = self.lane(step);
        let pull = if self.has_real_braking { &lane.pull } else { &lane.down };
        Stretch { begin: self.start(step).clone(), end: self.end(step), pull: pull.clone() }
    }

    /// The pull on it by the distance from here, until its front is at `to`.
    pub fn ground(&self, to: &Rational) -> Ground {
        let track = self.steps_between(&self.tail(), to).map(|step| self.slope(step));
        ground_from(self.stock, &self.front, track, &Rational::ZERO)
    }

    /// How far its front has run since its last balise or entry; 0 if no error grows.
    pub fn since_balise(&self) -> Rational {
        self.run_at(&self.front)
    }

    /// The same when its front was at a position.
    pub(super) fn run_at(&self, front: &Rational) -> Rational {
        match &self.reset_at {
            None => Rational::ZERO,
            Some(reset) if reset <= front => front - reset,
            Some(_) => self.run_by_route(front),
        }
    }

    /// That of a train that has come along its route, and to its beginning by the way with the longest run.
    pub(super) fn run_by_route(&self, front: &Rational) -> Rational {
        let (mut history, steps) = (History::new(self.network, self.stock), &self.route[..=self.step_at(front)]);
        let balise =
            steps.iter().rev().find_map(|(lane, start)| Some(start + history.last_balise(*lane, &(front - start))?));
        balise.map_or_else(|| history.run_at(self.route[0].0, &Rational::ZERO) + front, |balise| front - balise)
    }

    /// Notes the last balise that its front passes from here to a position.
    pub(super) fn pass_balises(&mut self, to: &Rational) {
        let on = |step: usize| {
            let mut places = self.network.balises(self.route[step].0).into_iter().map(|at| self.start(step) + at);
            places.rfind(|place| self.front <= *place && place <= to)
        };
        if self.reset_at.is_some() && self.front < *to {
            self.reset_at = self.steps_between(&self.front, to).rev().find_map(on).or(self.reset_at.take());
        }
    }
}

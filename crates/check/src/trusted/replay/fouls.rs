//! Track on which a train obstructs another away from a junction's legs, and the lock on it.

use std::collections::HashMap;
use std::ops::Range;

use trackproof_exact::Rational;
use trackproof_model::Foul;

use super::{Replay, Train};

impl<'a> Train<'a> {
    /// The fouling track on some steps that the tail has not left, each with its step and where it begins.
    fn fouls_on(&self, steps: Range<usize>) -> impl Iterator<Item = (&'a Foul, usize, Rational)> {
        let all = steps.flat_map(|step| self.network.fouls_on(self.route[step].0).iter().map(move |foul| (foul, step)));
        let uncleared = all.filter(|&(foul, step)| self.tail() < self.start(step) + &foul.ends);
        uncleared.map(|(foul, step)| (foul, step, self.start(step) + &foul.begins))
    }

    /// The first place on a step's lane at which the train must wait for such a lock.
    pub(super) fn lock_at_danger(&self, step: usize) -> Option<Rational> {
        let mut signals = self.network.lock_signals(self.route[step].0).map(|signal| self.start(step) + signal);
        signals.find(|signal| *signal >= self.placed_at).filter(|_| !self.granted.contains(&step))
    }

    /// What it stood on at first, what it was granted, and what runs on from those or from its entry.
    fn locks_held(&self) -> impl Iterator<Item = &'a Foul> {
        let danger = self.outlook().find_map(|step| self.lock_at_danger(step));
        let is_held = move |(foul, step, begins): &(&Foul, usize, Rational)| {
            let runs_on = !foul.has_signal && danger.as_ref().is_none_or(|danger| begins <= danger);
            foul.is_locked && (*begins < self.placed_at || self.granted.contains(step) || runs_on)
        };
        self.fouls_on(self.outlook()).filter(is_held).map(|(foul, ..)| foul)
    }

    /// The fouling track under it, each with how far its front is beyond where that begins.
    fn fouls_under(&self) -> impl Iterator<Item = (&'a Foul, Rational)> {
        let near = self.fouls_on(self.steps_between(&self.tail(), &self.front));
        near.map(|(foul, _, begins)| (foul, &self.front - begins)).filter(|(_, depth)| depth.is_positive())
    }
}

impl Replay<'_> {
    /// No two trains hold stretches that foul each other.
    pub(super) fn obeys_locks_on_fouls(&self) -> bool {
        if self.network.fouls().is_empty() {
            return true;
        }
        let mut holders = HashMap::<usize, Vec<(usize, usize)>>::new();
        let mut held = self.present().flat_map(|(index, train)| train.locks_held().map(move |foul| (index, foul)));
        held.all(|(index, foul)| {
            let holders = holders.entry(foul.group).or_default();
            holders.extend(Some((index, foul.side)).filter(|own| !holders.contains(own)));
            holders.iter().all(|&(other, side)| other == index || side == foul.side)
        })
    }

    /// If the train is on a stretch that fouls another's: the long `fouling`'s junction or else the segment that it is
    /// on, that other train, and how far in it is.
    pub(super) fn obstruction(&self, index: usize) -> Option<(usize, Option<usize>, Rational)> {
        self.trains[index].fouls_under().find_map(|(own, depth)| {
            let obstructs =
                |train: &Train| train.fouls_under().any(|(foul, _)| foul.group == own.group && foul.side != own.side);
            let (other, _) = self.present().find(|&(other, train)| other != index && obstructs(train))?;
            let is_junction = own.group < self.network.layout().segments().len();
            Some((if is_junction { own.group } else { self.network.lanes()[own.lane].segment }, Some(other), depth))
        })
    }
}

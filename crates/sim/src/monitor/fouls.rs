//! `junction` and `stop` on fouling track: that of `fouls`, and of a `fouling` that is longer than a leg.

use std::collections::HashMap;

use trackproof_check::Property;

use super::violation::Findings;
use super::watch::Watch;
use super::window::{Spell, together};
use crate::TOLERANCE;
use crate::route::Step;
use crate::track::{Foul, Track};

/// One train's passage over one stretch.
#[derive(Clone, Copy)]
struct Visit {
    train: usize,
    step: Step,
    /// Its place among the lane's.
    place: usize,
    foul: Foul,
    /// Whether the train has yet to pass its signal.
    is_before_signal: bool,
}

#[derive(Default)]
pub(super) struct Fouls {
    /// For each train, those on the steps that its front has reached, until its tail has left them.
    of_train: Vec<Vec<Visit>>,
    of_group: HashMap<usize, Vec<Visit>>,
    /// For each train, the step's number and the place up to which its signals have cleared, both included.
    cleared: Vec<Vec<(usize, usize)>>,
}

impl Visit {
    fn begins(&self) -> f64 {
        self.step.start + self.foul.begins
    }

    fn ends(&self) -> f64 {
        self.step.start + self.foul.ends
    }

    fn spell(&self, watch: &Watch) -> Option<Spell> {
        watch.window.between(self.begins() + TOLERANCE, self.ends() + watch.length - TOLERANCE)
    }
}

impl Fouls {
    pub(super) fn new(trains: usize) -> Self {
        Self { of_train: vec![Vec::new(); trains], cleared: vec![Vec::new(); trains], ..Self::default() }
    }

    pub(super) fn signals_clear(&mut self, train: usize, step: usize, up_to: usize) {
        self.cleared[train].push((step, up_to));
    }

    /// The front has come onto a step since it was at `from`.
    pub(super) fn reach(&mut self, track: &Track, train: usize, step: Step, from: f64) {
        for (place, &foul) in track.lanes[step.lane].fouls.iter().enumerate() {
            let is_before_signal = foul.has_signal && step.start + foul.begins >= from - TOLERANCE;
            let visit = Visit { train, step, place, foul, is_before_signal };
            self.of_train[train].push(visit);
            self.of_group.entry(foul.group).or_default().push(visit);
        }
    }

    /// Forgets what lies wholly behind a position.
    pub(super) fn leave(&mut self, train: usize, tail: f64) {
        for visit in self.of_train[train].extract_if(.., |visit| visit.ends() <= tail) {
            let is_left = |other: &Visit| other.train == train && other.ends() <= tail;
            self.of_group.entry(visit.foul.group).or_default().retain(|other| !is_left(other));
            self.cleared[train].retain(|&(step, _)| step >= visit.step.number);
        }
    }

    pub(super) fn vanish(&mut self, train: usize) {
        self.leave(train, f64::INFINITY);
        self.cleared[train].clear();
    }

    pub(super) fn judge(&mut self, track: &Track, watches: &[Watch], train: usize, findings: &mut Findings) {
        let watch = &watches[train];
        for own in &mut self.of_train[train] {
            let beyond = watch.window.to - own.begins();
            if beyond > TOLERANCE && std::mem::take(&mut own.is_before_signal) {
                let is_cleared = |&(step, up_to): &(usize, usize)| step == own.step.number && own.place <= up_to;
                if !self.cleared[train].iter().any(is_cleared) {
                    findings.add(track, Property::Stop, own.step.lane, [train; 2], (watch.window.ends, beyond));
                }
            }
            let others = self.of_group.get(&own.foul.group).into_iter().flatten();
            for other in others.filter(|other| other.train != train && other.foul.side != own.foul.side) {
                if let Some((_, last)) = together(own.spell(watch), other.spell(&watches[other.train])) {
                    let sighting = (last, watch.window.at(last).0 - own.begins());
                    findings.add(track, Property::Junction, own.step.lane, [train, other.train], sighting);
                }
            }
        }
        self.leave(train, watch.window.from - watch.length);
    }
}

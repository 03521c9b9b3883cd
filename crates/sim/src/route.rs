//! The lanes that one train has come by and will take.

use crate::balises::Resets;
use crate::track::Track;
use crate::{Motion, Profile};

/// A lane on a route, with its ends on the train's odometer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// Its place in the route, counted from the very beginning.
    pub number: usize,
    /// In a signalled layout, a piece of its scheme.
    pub lane: usize,
    pub start: f64,
    pub end: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    steps: Vec<Step>,
    forgotten: usize,
    profile: Profile,
    resets: Resets,
}

impl Route {
    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub(crate) fn profile(&self) -> &Profile {
        &self.profile
    }

    pub(crate) fn end(&self) -> f64 {
        self.profile.end()
    }

    /// The last balise that a front has passed, or what stands for it, and the next.
    pub(crate) fn balises_about(&self, front: f64) -> (f64, f64) {
        self.resets.about(front)
    }

    /// How far a front has run since its last balise or entry.
    pub(crate) fn run_at(&self, front: f64) -> f64 {
        front - self.resets.about(front).0
    }

    /// Gives the train a run at a position, up to which the route must be laid. Reversing resets none.
    pub(crate) fn set_run(&mut self, front: f64, run: f64) {
        self.resets.set_run(front, run);
    }

    /// Adds balises to the last step, each so far into it.
    pub(crate) fn add_balises(&mut self, step: &Step, places: &[f64]) {
        self.resets.add(step.number, places.iter().map(|at| step.start + at));
    }

    pub(crate) fn step(&self, number: usize) -> Option<&Step> {
        self.steps.get(number.checked_sub(self.forgotten)?)
    }

    /// The step that reaches up to a position; the first or last for one outside.
    pub(crate) fn step_at(&self, position: f64) -> Option<&Step> {
        self.steps.get(self.steps.partition_point(|step| step.start < position).saturating_sub(1))
    }

    /// On its first lane, a train has the longest run with which it could have come there.
    pub(crate) fn push(&mut self, track: &Track, lane: usize) -> Step {
        let facts = &track.lanes[lane];
        let step = self.push_track(lane, facts.length, facts.pull, facts.rails.first().and_then(|rail| rail.limit));
        if step.number == 0 {
            self.set_run(0.0, track.balises.run_to(lane, 0.0));
        }
        self.add_balises(&step, track.balises.on(lane));
        if let [near, far] = facts.rails[..]
            && near.limit != far.limit
        {
            self.profile.change_limit(step.start + far.offset, far.limit);
        }
        step
    }

    pub(crate) fn push_track(&mut self, lane: usize, length: f64, pull: f64, limit: Option<f64>) -> Step {
        let start = self.end();
        self.profile.push(length, pull, limit);
        let step = Step { number: self.forgotten + self.steps.len(), lane, start, end: self.end() };
        self.steps.push(step);
        step
    }

    /// The steps with this number or a later one.
    pub(crate) fn steps_from(&self, number: usize) -> &[Step] {
        &self.steps[number.saturating_sub(self.forgotten).min(self.steps.len())..]
    }

    /// Drops those steps.
    pub(crate) fn cut_at(&mut self, number: usize) {
        let kept = self.steps.len() - self.steps_from(number).len();
        self.steps.truncate(kept);
        self.profile.keep_first(kept);
        self.resets.cut_at(number);
    }

    /// Takes another way through the last junction. Its ways all have one length and slope.
    pub(crate) fn divert(&mut self, track: &Track, lane: usize) {
        if let Some(&last) = self.steps.last() {
            self.cut_at(last.number);
            self.push(track, lane);
        }
    }

    /// Drops the steps that end before a position, but never the last.
    pub(crate) fn forget_before(&mut self, position: f64) {
        let count = self.steps.partition_point(|step| step.end < position).min(self.steps.len().saturating_sub(1));
        self.steps.drain(..count);
        self.profile.forget_first(count);
        self.forgotten += count;
        self.resets.forget_before(self.forgotten);
    }

    /// The lanes under a train that has turned round in a terminus, from the buffer stop, and the
    /// train on them. `None` unless it is in the terminus and wholly on plain track.
    pub(crate) fn reversed(&self, track: &Track, motion: &Motion) -> Option<(Vec<usize>, Motion)> {
        let last = self.steps.iter().find(|step| track.network.has_buffer_stop(step.lane))?;
        let under = self.steps.iter().rev().filter(|step| step.end > motion.tail());
        let turn = |step: &Step| track.opposite(step.lane).filter(|_| !track.lanes[step.lane].is_junction);
        let lanes = under.map(turn).collect::<Option<_>>()?;
        let is_inside = motion.tail() >= 0.0 && motion.front() > last.start;
        is_inside.then(|| (lanes, Motion::new(*motion.vehicle(), last.end - motion.tail(), 0.0)))
    }
}

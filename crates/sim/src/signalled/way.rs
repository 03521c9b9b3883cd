//! A train's way is laid ahead of it as the points lie, and laid anew when they move.

use trackproof_layout::Lie;

use super::Engine;
use super::ground::End;
use super::monitors::remove_one;
use super::train::Ahead;
use crate::route::Step;

impl Engine<'_> {
    /// Whether a train must be told when something changes at the end of a piece.
    fn is_watched(&self, piece: usize) -> bool {
        self.ground[piece].lie.is_some() || matches!(self.ground[piece].end, End::Signal(_))
    }

    pub(super) fn lay(&mut self, index: usize, piece: usize) -> Step {
        let it = &self.ground[piece];
        if self.is_watched(piece) {
            self.expected[it.segment].push(index);
        }
        let route = &mut self.trains[index].route;
        let step = route.push_track(piece, it.length, it.pull, it.limit);
        if step.number == 0 {
            route.set_run(0.0, self.ground.track.balises.run_to(it.on_lane.0, it.on_lane.1));
        }
        route.add_balises(&step, &it.balises);
        step
    }

    pub(super) fn expect_no_more(&mut self, index: usize, piece: usize) {
        if self.is_watched(piece) {
            remove_one(&mut self.expected[self.ground[piece].segment], &index);
        }
    }

    /// Of some pieces that begin at one place, the one that a train would take now.
    pub(super) fn taken(&self, choices: &[usize]) -> Option<usize> {
        self.ground.scheme.pieces().taken(choices, |segment| self.interlocking.lie(segment))
    }

    /// Adds one step, unless the track ends.
    pub(super) fn lay_next(&mut self, index: usize) -> Option<Step> {
        let (train, pieces) = (&self.trains[index], self.ground.scheme.pieces());
        let choices = match train.route.steps().last() {
            Some(last) => &pieces[last.lane].onward,
            None => pieces.beyond(train.origin?),
        };
        let piece = self.taken(choices)?;
        Some(self.lay(index, piece))
    }

    /// The first signal on a step with this number or a later one. The steps before it must be laid.
    pub(super) fn signal_from(&mut self, index: usize, number: usize) -> Option<Ahead> {
        // More steps than there are pieces go round a ring with no signal.
        for number in number..=number + self.ground.scheme.pieces().len() {
            let step = self.trains[index].route.step(number).copied().or_else(|| self.lay_next(index))?;
            if let End::Signal(signal) = self.ground[step.lane].end {
                return Some(Ahead { signal, step });
            }
        }
        None
    }

    /// Drops the steps from this number on. The front must not have passed the end of any.
    pub(super) fn unlay(&mut self, index: usize, number: usize) {
        for later in number.. {
            let Some(&step) = self.trains[index].route.step(later) else { break };
            self.expect_no_more(index, step.lane);
        }
        self.trains[index].route.cut_at(number);
    }

    /// The trains that have a segment's points or signals ahead.
    pub(super) fn expected_at(&self, segment: usize) -> Vec<usize> {
        let mut trains = self.expected[segment].clone();
        trains.sort_unstable();
        trains.dedup();
        trains
    }

    /// The interlocking must allow it.
    pub(super) fn move_points(&mut self, segment: usize, lie: Lie, now: f64) {
        if self.interlocking.lie(segment) == Some(lie) {
            return;
        }
        let (ground, mut near) = (self.ground, self.expected_at(segment));
        near.extend(self.monitors.trains_in(ground.scheme.pieces().section_of_points(segment)));
        for &index in &near {
            self.advance(index, now);
            self.monitors.points_move(self.seen(index), &self.trains[index], segment);
        }
        self.interlocking.move_points(segment, lie);
        self.workings.points_moved += 1;
        for index in near {
            let is_over_them = |step: &&Step| ground[step.lane].segment == segment && ground[step.lane].lie.is_some();
            let Some(&Step { number, .. }) = self.trains[index].steps_ahead().iter().find(is_over_them) else {
                continue;
            };
            self.unlay(index, number);
            let news = &mut self.trains[index].news;
            news.clear_before = news.clear_before.min(number);
            self.look_for_signal(index);
            self.review(index);
            self.pass_events(index);
            self.set_alarm(index);
        }
    }
}

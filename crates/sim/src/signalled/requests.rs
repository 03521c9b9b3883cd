//! The signaller: when routes are set and points moved, within what the interlocking allows.

use fastrand::Rng;
use trackproof_layout::{Lie, Post};

use super::Engine;
use super::train::{Ahead, Stage};
use crate::{Signaller, TOLERANCE};

/// The mean time between two tries for one train.
pub(super) const RETRY: f64 = 2.0;
/// A route is due when its signal is within this many times the train's reach.
const NOTICE: f64 = 1.5;
/// The most signals that are cleared ahead of a train without need.
const MOST_EARLY: usize = 4;
/// For each train, an erratic signaller tries some points this often, and a route for nobody this often, in seconds.
const POINTS_EVERY: f64 = 8.0;
const STRAY_ROUTE_EVERY: f64 = 2000.0;

/// How a signaller treats one train at one signal.
#[derive(Clone, Copy, PartialEq)]
enum Habit {
    Timely,
    Early,
    /// Not until the train stands.
    Late,
}

impl Engine<'_> {
    fn habit(&self, index: usize, ahead: &Ahead) -> Habit {
        use Habit::{Early, Late, Timely};
        const ERRATIC: [Habit; 8] = [Timely, Timely, Timely, Early, Early, Early, Late, Late];
        if self.settings.signaller == Signaller::Orderly {
            return Timely;
        }
        let seed = self.trains[index].whim.rotate_left(32) ^ ahead.step.number as u64;
        ERRATIC[Rng::with_seed(seed).usize(..ERRATIC.len())]
    }

    /// Whether to do what an orderly signaller would not, this once.
    fn is_erratic_now(&mut self) -> bool {
        const ONE_IN: u8 = 64;
        self.settings.signaller == Signaller::Erratic && self.random.u8(..ONE_IN) == 0
    }

    /// Tries to clear the first signal at danger ahead of a train, if that is due.
    pub(super) fn request(&mut self, index: usize, now: f64) {
        self.trains[index].next_request = now + RETRY * (0.5 + self.random.f64());
        let (_, cleared, Some(ahead)) = self.along_proceeds(index, |_, _| true) else { return };
        let (train, habit, post) = (&self.trains[index], self.habit(index, &ahead), Post::Signal(ahead.signal));
        // From the lineside, a train is told of no danger only if several signals are clear.
        let aspects = train.next_signal.and_then(|next| self.ground.scheme.pieces().aspects(next.signal));
        let is_near = ahead.step.end <= train.motion.front() + NOTICE * self.units[train.stock].reach
            || aspects.is_some_and(|aspects| cleared < aspects - 1);
        let calls_first = train.call.is_some_and(|call| self.platform_start(&call) + TOLERANCE < ahead.step.end);
        let is_standing = train.motion.speed() == 0.0;
        let is_desperate = self.is_desperate(now);
        let is_due = match habit {
            Habit::Timely => is_near && (!calls_first || (is_standing && cleared == 0)),
            Habit::Early => is_near || cleared < MOST_EARLY,
            Habit::Late => is_standing && cleared == 0,
        };
        if !(is_due || is_desperate) || self.interlocking.shows_proceed(post) {
            return;
        }
        let is_set = match &self.office {
            Some(office) => office.gate(index) == ahead.signal && self.set_booked_route(index, now).is_some(),
            None => self.set_any_route(index, post, now).is_some(),
        };
        if is_set {
            self.trains[index].next_request = now;
        } else if self.office.is_some() {
            if is_standing && !calls_first && self.may_have_to_reverse(index) {
                self.reverse_as_booked(index, now);
            }
        } else if is_standing && (is_desperate || self.is_erratic_now()) {
            self.reverse(index, now);
        }
    }

    /// Whether a signaller with no rule lets a train reverse of its own accord.
    pub(super) fn may_turn_back(&mut self, index: usize) -> bool {
        self.along_proceeds(index, |_, _| true).1 == 0
            || (self.settings.signaller == Signaller::Erratic && self.random.bool())
    }

    /// Sets the route of a train's next step, if that is one and the rule and the interlocking allow it.
    pub(super) fn set_booked_route(&mut self, index: usize, now: f64) -> Option<()> {
        let office = self.office.as_mut()?;
        let step = office.next_step(index, now, &mut self.random)?;
        let row = office.step(step).row.filter(|&row| self.interlocking.is_available(row))?;
        office.take(index);
        self.set_route(row, Some(index), now);
        Some(())
    }

    /// Reverses a train, if that is its next step and the rule allows it.
    pub(super) fn reverse_as_booked(&mut self, index: usize, now: f64) -> Option<()> {
        let office = self.office.as_mut()?;
        let step = office.next_step(index, now, &mut self.random)?;
        (office.step(step).reversal.is_some() && self.reverse(index, now)).then_some(())?;
        let office = self.office.as_mut()?;
        office.take(index);
        // It stays in the platform if it may have to turn again.
        if office.may_reverse(index) {
            self.trains[index].stage = Stage::Dwelling(now);
        }
        Some(())
    }

    /// Sets a random one of the available routes from a post.
    pub(super) fn set_any_route(&mut self, index: usize, post: Post, now: f64) -> Option<()> {
        let rows = self.ground.rows_from(post);
        let (later, sooner) = rows.split_at(self.random.usize(..rows.len().max(1)));
        let row = sooner.iter().chain(later).copied().find(|&row| self.interlocking.is_available(row))?;
        self.set_route(row, Some(index), now);
        Some(())
    }

    /// It must be available.
    pub(super) fn set_route(&mut self, row: usize, user: Option<usize>, now: f64) {
        for points in &self.ground.rows[row].points {
            self.move_points(points.segment, points.lie, now);
        }
        self.interlocking.set(row);
        self.users[row] = user;
        self.workings.routes_set += 1;
    }

    /// What an erratic signaller does for no train's sake.
    pub(super) fn meddle(&mut self, now: f64) {
        let interval = self.cycle / self.random.f64();
        if interval < POINTS_EVERY {
            return;
        }
        if let Some(&segment) = self.random.choice(&self.junctions)
            && self.interlocking.are_points_free(segment)
            && let Some(way) = self.random.choice(self.ground.scheme.layout().segments()[segment].movements())
        {
            self.move_points(segment, Lie::of(way), now);
        }
        if interval >= STRAY_ROUTE_EVERY
            && let Some(row) = self.random.choice(0..self.ground.rows.len())
            && self.interlocking.is_available(row)
        {
            self.set_route(row, None, now);
        }
    }
}

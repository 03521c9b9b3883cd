//! The signaller: when routes are set and points moved, within what the interlocking allows.

use fastrand::Rng;
use trackproof_layout::{Lie, Post};

use super::Engine;
use super::train::Ahead;
use crate::{Signaller, TOLERANCE};

/// The mean time between two tries for one train.
const RETRY: f64 = 2.0;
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
    /// Early, and whatever has been booked for others.
    Rash,
}

impl Engine<'_> {
    fn habit(&self, index: usize, ahead: &Ahead) -> Habit {
        use Habit::{Early, Late, Rash, Timely};
        const ERRATIC: [Habit; 8] = [Timely, Timely, Timely, Early, Early, Late, Late, Rash];
        if self.settings.signaller == Signaller::Orderly {
            return Timely;
        }
        let seed = self.trains[index].whim.rotate_left(32) ^ ahead.step.number as u64;
        ERRATIC[Rng::with_seed(seed).usize(..ERRATIC.len())]
    }

    /// Whether to do what an orderly signaller would not, this once.
    pub(super) fn is_erratic_now(&mut self) -> bool {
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
            Habit::Early | Habit::Rash => is_near || cleared < MOST_EARLY,
            Habit::Late => is_standing && cleared == 0,
        };
        if !(is_due || is_desperate) || self.interlocking.shows_proceed(post) {
            return;
        }
        let is_set = self.set_route_from(index, post, is_desperate || habit == Habit::Rash, now);
        self.book_own_way(index);
        if is_set {
            self.trains[index].next_request = now;
        } else if is_standing && (is_desperate || self.is_erratic_now()) {
            self.reverse(index, now);
        }
    }

    /// Books the way from the train's tail to its first signal at danger, and its plan from there.
    pub(super) fn book_own_way(&mut self, index: usize) {
        let (.., danger) = self.along_proceeds(index, |_, _| true);
        let (train, last) = (&self.trains[index], danger.map_or(usize::MAX, |ahead| ahead.step.number));
        let under = train.holds.iter().filter(|hold| hold.fouling.is_none()).map(|hold| hold.piece);
        let ahead = train.steps_ahead().iter().take_while(|step| step.number <= last).map(|step| step.lane);
        self.bookings.book(index, under.chain(ahead));
    }

    /// Whether the signaller lets a train reverse of its own accord.
    pub(super) fn may_turn_back(&mut self, index: usize) -> bool {
        let is_undisturbed = self.bookings.is_alone(index) && self.along_proceeds(index, |_, _| true).1 == 0;
        is_undisturbed || (self.settings.signaller == Signaller::Erratic && self.random.bool())
    }

    /// Gives whether a route was set.
    pub(super) fn set_route_from(&mut self, index: usize, post: Post, is_rash: bool, now: f64) -> bool {
        let (rows, is_available) = (self.ground.rows_from(post), |row: usize| self.interlocking.is_available(row));
        let row = if is_rash {
            let (later, sooner) = rows.split_at(self.random.usize(..rows.len().max(1)));
            sooner.iter().chain(later).copied().find(|&row| is_available(row)).inspect(|_| self.bookings.cancel(index))
        } else {
            self.bookings.next_route(index, post, is_available, &mut self.random)
        };
        row.inspect(|&row| self.set_route(row, Some(index), now)).is_some()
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

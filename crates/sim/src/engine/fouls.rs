//! The locks on fouling track. A train takes at once all that it needs up to the next place with room to wait in,
//! with the junctions among them, or two trains could each hold one that the other needs.

use std::collections::HashSet;

use super::Engine;
use crate::onboard::Stop;
use crate::route::Step;
use crate::track::{Foul, Mark};

/// A stretch on a route: the number of its step, and its place among those of the lane.
type Rank = (usize, usize);

/// One train's locks.
#[derive(Default)]
pub(super) struct Locks {
    /// It has had the lock of every stretch before this one.
    next: Rank,
    /// The group of each stretch that it holds, and where that ends on its odometer.
    held: Vec<(usize, f64)>,
    /// The trains for which it was last refused.
    pub kept_by: Vec<usize>,
}

/// What a train needs to get from a signal to the next place where it can wait.
#[derive(Default)]
struct Need {
    steps: Vec<Step>,
    /// Each with where it ends on the odometer.
    fouls: Vec<(Rank, Foul, f64)>,
    /// The far end of it all.
    until: f64,
    has_junction: bool,
    /// Whether it goes on over a junction through which no way is booked.
    lacks_way: bool,
}

impl Engine<'_> {
    /// The locked stretches of a step, from a rank on.
    fn fouls_from(&self, step: Step, first: Rank) -> impl Iterator<Item = (Rank, Foul)> {
        let fouls = self.track.lanes[step.lane].fouls.iter().enumerate();
        let ranked = fouls.map(move |(place, &foul)| ((step.number, place), foul));
        ranked.filter(move |&(rank, foul)| foul.is_locked && rank >= first)
    }

    /// The first stretch on a train's route whose lock it has not had: its step, and where it begins.
    pub(super) fn lock_ahead(&self, index: usize) -> Option<(Step, f64)> {
        let train = &self.trains[index];
        let first = |&step: &Step| Some((step, step.start + self.fouls_from(step, train.locks.next).next()?.1.begins));
        train.route.steps().iter().find_map(first)
    }

    /// Makes that the place to stop at, if no mark comes first.
    pub(super) fn heed_locks(&mut self, index: usize) {
        let Some((step, at)) = self.lock_ahead(index) else { return };
        let train = &mut self.trains[index];
        if train.outlook.stop.is_none_or(|stop| at < stop.place.at) {
            let place = self.units[train.stock].place(&train.route, &train.motion, at);
            train.outlook.stop = Some(Stop { place, mark: Mark::Signal, step });
        }
    }

    /// Follows the route, and then the booked way, from a signal until there is room for the train.
    fn need(&self, index: usize, signal: f64) -> Need {
        let (train, room, lanes) = (&self.trains[index], self.dispatcher.need(index), &self.track.lanes);
        let (mut need, mut way) = (Need { until: signal, ..Need::default() }, self.dispatcher.way(index));
        let mut seen = HashSet::new();
        let mut next = train.route.steps().iter().find(|step| step.end >= signal).copied();
        while let Some(mut step) = next.filter(|step| step.start < need.until + room && seen.insert(step.lane)) {
            let is_last = train.route.step(step.number + 1).is_none();
            let is_open = train.route.step(step.number).is_some() && !(is_last && train.is_at_danger);
            let mut junction = match lanes[step.lane].mark {
                _ if is_open || !lanes[step.lane].is_junction => None,
                Some((_, at)) => Some(at),
                // Its way is chosen only when the route comes to it.
                None => break,
            };
            // Where the ways of a junction part, its signal stands before all else on them.
            let booked = junction.and_then(|_| way.next());
            step.lane = booked.unwrap_or(step.lane);
            need.steps.push(step);
            for foul in self.fouls_from(step, (0, 0)).map(Some).chain([None]) {
                let begins = foul.map_or(f64::INFINITY, |(_, foul)| foul.begins);
                if let Some(at) = junction.take_if(|at| *at <= begins) {
                    let is_near = step.start + at < need.until + room;
                    if !is_near || booked.is_none() {
                        return Need { lacks_way: is_near, ..need };
                    }
                    (need.has_junction, need.until) = (true, step.end);
                }
                let Some((rank, foul)) = foul else { break };
                if step.start + begins >= need.until + room {
                    return need;
                }
                need.until = need.until.max(step.start + foul.ends);
                need.fouls.extend((rank >= train.locks.next).then_some((rank, foul, step.start + foul.ends)));
            }
            let onward = lanes[step.lane].next.map(|lane| Step {
                number: step.number + 1,
                lane,
                start: step.end,
                end: step.end + lanes[lane].length,
            });
            next = train.route.step(step.number + 1).copied().or(onward);
        }
        need
    }

    /// The other trains that hold one of its locks, or that stand in its way and may need one.
    fn hindering(&self, index: usize, need: &Need) -> Vec<usize> {
        let holders = need.fouls.iter().filter_map(|(_, foul, _)| self.lock_holders.get(&foul.group).copied());
        let ahead =
            need.steps.iter().filter_map(|step| self.obstacle_on(step, index, self.trains[index].motion.front()));
        let ahead = ahead.filter(|obstacle| obstacle.at < need.until).map(|obstacle| obstacle.train);
        holders.chain(ahead).filter(|&other| other != index).collect()
    }

    /// Takes what the train needs to pass a signal at this place, or else nothing but a booking.
    pub(super) fn take_locks(&mut self, index: usize, signal: f64, now: f64) -> Option<()> {
        self.trains[index].locks.kept_by.clear();
        let mut need = self.need(index, signal);
        if need.lacks_way {
            self.dispatcher.book_way(index, now, &mut self.random)?;
            need = self.need(index, signal);
        }
        if need.fouls.is_empty() {
            return Some(());
        }
        self.trains[index].locks.kept_by = self.hindering(index, &need);
        self.trains[index].locks.kept_by.is_empty().then_some(())?;
        if need.has_junction {
            let mut locked = Vec::new();
            self.dispatcher.lock_junctions(index, &mut locked)?;
            locked.into_iter().for_each(|lane| self.throw_points(lane, now));
        }
        need.fouls.into_iter().for_each(|(rank, foul, ends)| self.take_lock(index, rank, foul, ends));
        Some(())
    }

    fn take_lock(&mut self, index: usize, (step, place): Rank, foul: Foul, ends: f64) {
        let locks = &mut self.trains[index].locks;
        locks.held.push((foul.group, ends));
        locks.next = (step, place + 1);
        self.lock_holders.insert(foul.group, index);
        self.monitors.locks_clear(index, step, place);
    }

    /// A train is set down only on fouling track that it held before, as when it reverses.
    pub(super) fn take_locks_underfoot(&mut self, index: usize) {
        let (front, tail) = (self.trains[index].motion.front(), self.trains[index].motion.tail());
        for step in self.trains[index].route.steps().to_vec() {
            let begun = self.fouls_from(step, (0, 0)).filter(|(_, foul)| step.start + foul.begins < front);
            for (rank, foul) in begun.collect::<Vec<_>>() {
                self.trains[index].locks.next = (rank.0, rank.1 + 1);
                if step.start + foul.ends > tail {
                    self.take_lock(index, rank, foul, step.start + foul.ends);
                }
            }
        }
    }

    /// Frees what ends at or before a position. Gives where the nearest that it still holds ends.
    pub(super) fn release_locks(&mut self, index: usize, rear: f64) -> f64 {
        let held = &mut self.trains[index].locks.held;
        for (group, _) in held.extract_if(.., |(_, ends)| *ends <= rear).collect::<Vec<_>>() {
            if held.iter().all(|&(other, _)| other != group) {
                self.lock_holders.remove(&group);
            }
        }
        held.iter().fold(f64::INFINITY, |nearest, &(_, ends)| nearest.min(ends))
    }
}

//! Finds the trains that have stood for long, and whose every route is barred by others that have.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_layout::Post;

use super::Engine;
use super::ground::End;
use super::train::Stage;
use crate::summary::STALLED;
use crate::{Deadlock, Waiting};

/// Longer than a sensor error holds or a train stays away, twice over.
const PATIENCE: f64 = 120.0;

/// What keeps a train where it is.
struct Hindrance {
    cause: &'static str,
    /// For each route that it could take, the trains that bar it.
    routes: Vec<BTreeSet<usize>>,
}

impl Engine<'_> {
    fn patience(&self) -> f64 {
        PATIENCE + 8.0 * self.cycle + 4.0 * self.settings.news_delay
    }

    /// When nothing has moved for long, any route is better than none.
    pub(super) fn is_desperate(&self, now: f64) -> bool {
        now > self.busy_until + self.patience() / 2.0
    }

    /// Whether nothing has moved for longer still, though the signaller has tried every route that a train waits for.
    pub(super) fn is_all_stuck(&self, now: f64) -> bool {
        now > self.busy_until + self.patience()
    }

    fn barring(&self, row: usize) -> BTreeSet<usize> {
        let (it, pieces) = (&self.ground.rows[row], self.ground.scheme.pieces());
        let wrong = it.points.iter().filter(|points| self.interlocking.lie(points.segment) != Some(points.lie));
        let sections = wrong.map(|points| pieces.section_of_points(points.segment)).chain(it.clear.iter().copied());
        let holders = self.interlocking.barring(row).filter_map(|other| self.users[other]);
        let trains = sections.flat_map(|section| self.monitors.trains_in(section)).copied().chain(holders);
        trains.filter(|&train| self.trains[train].is_present()).collect()
    }

    fn hindrance(&self, index: usize, now: f64) -> Option<Hindrance> {
        let (train, alone) = (&self.trains[index], |cause| Some(Hindrance { cause, routes: Vec::new() }));
        let next = train.route.steps_from(train.step).iter().find_map(|step| match self.ground[step.lane].end {
            End::Signal(signal) => Some((Post::Signal(signal), step.end - train.motion.front())),
            _ => None,
        });
        match (train.stage, next.filter(|&(_, distance)| distance <= self.units[train.stock].reach)) {
            (Stage::Stranded, _) => alone("cannot reverse: it must be wholly in one section, with a signal ahead"),
            (Stage::Tripped, _) => alone("has passed a signal at danger, and stays where it stops"),
            (Stage::Outside(_) | Stage::Dwelling(_), _) => None,
            _ if now - train.last_moved < self.patience() && !self.is_all_stuck(now) => None,
            _ if train.motion.is_stalled() => alone(STALLED),
            (_, Some((post, _))) if !self.interlocking.shows_proceed(post) => {
                let routes = self.ground.rows_from(post).iter().map(|&row| self.barring(row)).collect();
                Some(Hindrance { cause: "stands at a signal that cannot clear", routes })
            }
            (_, Some(_)) if train.news.clear_before <= train.step => alone("stands where it cannot read its signal"),
            _ => alone("is kept at a stand by its guard or a speed test"),
        }
    }

    fn stuck(&self, now: f64) -> BTreeMap<usize, Hindrance> {
        let mut stuck: BTreeMap<_, _> =
            (0..self.trains.len()).filter_map(|index| Some((index, self.hindrance(index, now)?))).collect();
        let mut waiters = vec![Vec::new(); self.trains.len()];
        for (&index, hindrance) in &stuck {
            hindrance.routes.iter().flatten().for_each(|&other| waiters[other].push(index));
        }
        let mut doubtful = Vec::from_iter(stuck.keys().copied().filter(|_| !self.is_all_stuck(now)));
        while let Some(index) = doubtful.pop() {
            let may_open = |barring: &BTreeSet<usize>| barring.iter().all(|other| !stuck.contains_key(other));
            if stuck.get(&index).is_some_and(|hindrance| hindrance.routes.iter().any(may_open)) {
                stuck.remove(&index);
                doubtful.extend(&waiters[index]);
            }
        }
        stuck
    }

    /// The stuck trains, in groups that wait for each other.
    pub(super) fn deadlocks(&self, now: f64) -> Vec<Deadlock> {
        let stuck = self.stuck(now);
        let waiting = stuck.iter().map(|(&index, Hindrance { cause, routes })| {
            let train = &self.trains[index];
            let others = routes.iter().flatten().filter(|&&other| other != index && stuck.contains_key(&other));
            let waits_for = BTreeSet::from_iter(others).into_iter().map(|other| other + 1).collect();
            let step = train.route.step(train.step).or(train.route.steps().last());
            let segment = step.map(|step| self.ground.segment(step.lane).id.clone()).unwrap_or_default();
            (Waiting { train: index + 1, segment, cause, waits_for }, train.last_moved)
        });
        Deadlock::groups(waiting)
    }
}

//! Finds the trains that have stood for long, and wait only for others that have.

use std::collections::{BTreeMap, BTreeSet};

use super::{Engine, Stage};
use crate::summary::STALLED;
use crate::track::Mark;
use crate::{Deadlock, Waiting};

/// Longer than a sensor error holds or a train stays away.
const PATIENCE: f64 = 120.0;

impl Engine<'_> {
    pub(super) fn patience(&self) -> f64 {
        PATIENCE + 4.0 * self.cycle + 2.0 * self.settings.news_delay
    }

    fn has_stood_long(&self, index: usize, now: f64) -> bool {
        let train = &self.trains[index];
        train.stage == Stage::Stranded || (train.stage == Stage::Running && now - train.last_moved >= self.patience())
    }

    /// Whether nothing more can happen.
    pub(super) fn is_all_stuck(&self, now: f64) -> bool {
        let present = || (0..self.trains.len()).filter(|&index| self.trains[index].is_present());
        now - self.last_exit >= self.patience()
            && present().all(|index| self.has_stood_long(index, now))
            && self.stuck(now).len() == present().count()
    }

    /// What keeps a standing train where it is, and which trains are to blame.
    fn hindrance(&self, index: usize, now: f64) -> Option<(&'static str, Vec<usize>)> {
        let train = &self.trains[index];
        let horizon = train.motion.front() + self.units[train.stock].reach;
        let is_at_signal = train.outlook.stop.is_some_and(|stop| stop.mark == Mark::Signal && stop.place.at <= horizon);
        Some(match self.obstacle(index).filter(|obstacle| obstacle.at <= horizon) {
            _ if train.stage == Stage::Stranded => ("does not fit in the terminus, and cannot reverse", Vec::new()),
            _ if train.motion.is_stalled() => (STALLED, Vec::new()),
            Some(obstacle) => ("stands behind a train", vec![obstacle.train]),
            None if is_at_signal && !train.locks.kept_by.is_empty() => {
                ("stands at a signal that cannot clear", train.locks.kept_by.clone())
            }
            None if is_at_signal => ("stands at a signal that cannot clear", self.dispatcher.obstacles(index, now)?),
            None => ("is kept at a stand by its guard or a speed test", Vec::new()),
        })
    }

    fn stuck(&self, now: f64) -> BTreeMap<usize, (&'static str, Vec<usize>)> {
        let standing = (0..self.trains.len()).filter(|&index| self.has_stood_long(index, now));
        let mut stuck: BTreeMap<_, _> =
            standing.filter_map(|index| Some((index, self.hindrance(index, now)?))).collect();
        let mut waiters = vec![Vec::new(); self.trains.len()];
        for (&index, (_, obstacles)) in &stuck {
            obstacles.iter().for_each(|&obstacle| waiters[obstacle].push(index));
        }
        let mut free: Vec<usize> = (0..self.trains.len()).filter(|index| !stuck.contains_key(index)).collect();
        while let Some(index) = free.pop() {
            free.extend(waiters[index].iter().filter(|waiter| stuck.remove(waiter).is_some()));
        }
        stuck
    }

    /// The stuck trains, in groups that wait for each other.
    pub(super) fn deadlocks(&self, now: f64) -> Vec<Deadlock> {
        Deadlock::groups(self.stuck(now).into_iter().map(|(index, (cause, obstacles))| {
            let train = &self.trains[index];
            let lane = train.route.step_at(train.motion.front()).map(|step| &self.track.lanes[step.lane]);
            let segment = lane.map_or("", |lane| self.track.id(lane.segment)).to_owned();
            let waits_for = BTreeSet::from_iter(obstacles).into_iter().map(|other| other + 1).collect();
            (Waiting { train: index + 1, segment, cause, waits_for }, train.last_moved)
        }))
    }
}

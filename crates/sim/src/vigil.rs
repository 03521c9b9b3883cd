//! Looks at the standing trains from time to time, for those that are deadlocked or starve.

use std::collections::{BTreeMap, BTreeSet};

use crate::track::Track;
use crate::{Deadlock, Starved, Summary, Waiting};

/// A train starves once it has waited this long, and as long again as it would take for all to move one at a time.
const STARVING: f64 = 3600.0;

pub(crate) const STALLED: &str = "stands on a climb that is too steep for its `accel`";
pub(crate) const AT_SIGNAL: &str = "stands at a signal that cannot clear";
pub(crate) const GUARDED: &str = "is kept at a stand by its guard or a speed test";

/// What keeps a train where it is.
#[derive(Clone, Debug)]
pub(crate) struct Hindrance {
    pub cause: &'static str,
    /// For each way in which it could go on, the trains that bar it. Any one of those is enough.
    pub ways: Vec<BTreeSet<usize>>,
}

impl Hindrance {
    pub(crate) fn alone(cause: &'static str) -> Self {
        Self { cause, ways: Vec::new() }
    }

    pub(crate) fn behind(cause: &'static str, train: usize) -> Self {
        Self { cause, ways: vec![[train].into()] }
    }
}

/// A train that is at rest, and not for a dwell.
#[derive(Clone, Debug)]
pub(crate) struct Standing {
    pub since: f64,
    pub segment: usize,
    /// `None` if it is about to go on.
    pub hindrance: Option<Hindrance>,
}

pub(crate) struct Vigil {
    /// The time between two looks. A train that is free to move does so sooner.
    patience: f64,
    starving: f64,
    next_look: f64,
    standing: BTreeMap<usize, Standing>,
    stuck: BTreeSet<usize>,
    longest_wait: f64,
    /// For each train that has starved, its longest wait: the segment, when it began, and how long it was.
    starved: BTreeMap<usize, (usize, f64, f64)>,
}

impl Vigil {
    /// `round` is how long all trains would take to move on, one at a time.
    pub(crate) fn new(patience: f64, round: f64) -> Self {
        let (standing, stuck, starved) = Default::default();
        Self { patience, starving: STARVING + round, next_look: patience, standing, stuck, longest_wait: 0.0, starved }
    }

    pub(crate) fn is_due(&self, now: f64) -> bool {
        now >= self.next_look
    }

    /// For each of a train's ways, the trains that barred it at the last look too, if it has not moved since.
    fn lasting(&self, train: usize, now: &Standing) -> Option<Vec<BTreeSet<usize>>> {
        let then = self.standing.get(&train).filter(|then| then.since == now.since)?.hindrance.as_ref()?;
        let now = now.hindrance.as_ref().filter(|now| now.cause == then.cause && now.ways.len() == then.ways.len())?;
        Some(now.ways.iter().zip(&then.ways).map(|(now, then)| now & then).collect())
    }

    /// A train is stuck if it has not moved between two looks, and at both its every way was barred by the same stuck train.
    pub(crate) fn look(&mut self, now: f64, standing: BTreeMap<usize, Standing>) {
        let lasting = standing.iter().filter_map(|(&train, it)| Some((train, self.lasting(train, it)?)));
        let (mut stuck, mut waiters) = (BTreeMap::from_iter(lasting), BTreeMap::<usize, Vec<usize>>::new());
        for (&train, ways) in &stuck {
            ways.iter().flatten().for_each(|&other| waiters.entry(other).or_default().push(train));
        }
        let mut doubtful = Vec::from_iter(stuck.keys().copied());
        while let Some(train) = doubtful.pop() {
            let may_open = |barring: &BTreeSet<usize>| barring.iter().all(|other| !stuck.contains_key(other));
            if stuck.get(&train).is_some_and(|ways| ways.iter().any(may_open)) {
                stuck.remove(&train);
                doubtful.extend(waiters.get(&train).into_iter().flatten());
            }
        }
        for (&train, &Standing { since, segment, .. }) in &standing {
            let wait = now - since;
            self.longest_wait = self.longest_wait.max(wait);
            if wait > self.starved.get(&train).map_or(self.starving, |&(.., longest)| longest) {
                self.starved.insert(train, (segment, since, wait));
            }
        }
        (self.standing, self.stuck, self.next_look) = (standing, stuck.into_keys().collect(), now + self.patience);
    }

    /// Takes every standing train to be stuck, for a caller who has tried all ways to move them.
    pub(crate) fn give_up(&mut self) {
        self.stuck = self.standing.iter().filter(|(_, it)| it.hindrance.is_some()).map(|(&train, _)| train).collect();
    }

    /// Whether nothing more can happen, given the trains on the layout.
    pub(crate) fn are_all_stuck(&self, mut present: impl Iterator<Item = usize>) -> bool {
        let is_about_to_go = self.standing.values().any(|it| it.hindrance.is_none());
        !self.stuck.is_empty() && !is_about_to_go && present.all(|train| self.stuck.contains(&train))
    }

    /// `has_stayed` says whether a train is still where it was at the last look.
    pub(crate) fn report(&self, track: &Track, has_stayed: impl Fn(usize, f64) -> bool, summary: &mut Summary) {
        let is_stuck = |train: &usize| self.stuck.contains(train) && has_stayed(*train, self.standing[train].since);
        let waiting = self.standing.iter().filter(|(train, _)| is_stuck(train)).filter_map(|(&train, it)| {
            let Hindrance { cause, ways } = it.hindrance.as_ref()?;
            let others = BTreeSet::from_iter(ways.iter().flatten().filter(|&other| *other != train && is_stuck(other)));
            let (segment, waits_for) = (track.id(it.segment).to_owned(), others.iter().map(|&it| it + 1).collect());
            Some((Waiting { train: train + 1, segment, cause, waits_for }, it.since))
        });
        summary.deadlocks = Deadlock::groups(waiting);
        let starved = |(&train, &(segment, since_s, waited_s)): (&usize, &(usize, f64, f64))| Starved {
            train: train + 1,
            segment: track.id(segment).to_owned(),
            since_s,
            waited_s,
        };
        summary.starved = self.starved.iter().filter(|(train, _)| !is_stuck(train)).map(starved).collect();
        summary.longest_wait_s = self.longest_wait;
    }
}

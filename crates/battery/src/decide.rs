//! Decides the properties: by bounds where those suffice, and else by searching each group of trains.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_exact::Rational;
use trackproof_layout::Refusal;

use crate::bounds::{Bound, bounds};
use crate::eventually::{some_train_waits, station_fills};
use crate::search::Search;
use crate::stage::Stop;
use crate::{Failure, Network, Progress, Property};

/// How many more states are expanded for exact figures alone, once every property is known to hold.
const PATIENCE: u64 = 5_000_000;
/// The part of the memory for the two properties that are only information.
const FOR_INFORMATION: u64 = 16;

/// The worst that one train meets in a network that holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrainFigures {
    /// Its id.
    pub id: String,
    /// Its charge is never less.
    pub least_charge_m: Rational,
    /// It never waits longer outside a station.
    pub worst_lateness_min: u32,
    /// Whether runs reach both. If not, they are only bounds.
    pub is_exact: bool,
}

/// What is known of a network.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Decision {
    answers: BTreeMap<Property, Option<bool>>,
    /// For each required property that is false, the earliest first.
    pub failures: Vec<Failure>,
    /// For each train, if every required property is true.
    pub trains: Vec<TrainFigures>,
    /// How many states were kept.
    pub states: usize,
}

impl Decision {
    /// `None` if the memory did not suffice to tell.
    pub fn holds(&self, property: Property) -> Option<bool> {
        self.answers.get(&property).copied().flatten()
    }

    /// Whether every required property is true.
    pub fn verdict(&self) -> Option<bool> {
        let answers: Vec<_> = required().map(|property| self.holds(property)).collect();
        if answers.contains(&Some(false)) { Some(false) } else { Some(true).filter(|_| !answers.contains(&None)) }
    }
}

fn required() -> impl Iterator<Item = Property> {
    Property::ALL.into_iter().filter(|property| property.is_required())
}

/// Whether the rules let a train break a property after the start, which every search begins with.
fn may_break_later(network: &Network, train: usize, property: Property) -> bool {
    match property {
        Property::Capacity | Property::Tracks => false,
        Property::Retry => network.train(train).retry > network.battery.retry,
        Property::DeadlockFree => network.legs(train).iter().any(|leg| network.battery.stations[leg.to].tracks == 0),
        _ => true,
    }
}

/// How much is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Everything,
    Verdict,
}

struct Job<'a> {
    bounds: Option<Vec<Bound>>,
    goal: Goal,
    memory: u64,
    progress: Progress<'a>,
    decision: Decision,
    figures: BTreeMap<usize, TrainFigures>,
    /// For each property, the minute up to which every group that may break it has been searched.
    horizons: BTreeMap<Property, u64>,
}

impl Job<'_> {
    fn meets_bound(&self, search: &Search, train: usize) -> bool {
        self.bounds.as_ref().is_some_and(|bounds| bounds[train].worst == search.worst[train])
    }

    fn run(&self, search: &mut Search, doubtful: &BTreeSet<Property>) -> Result<(), Stop> {
        let mut patience =
            if self.goal == Goal::Everything && self.decision.failures.is_empty() { PATIENCE } else { 0 };
        while !search.is_complete() {
            let is_settled = |it: &Property| search.breaches.get(it).is_some_and(|it| it.minute <= search.horizon());
            if doubtful.is_empty() && search.breaches.is_empty() {
                if patience == 0 || search.group.iter().all(|train| self.meets_bound(search, *train)) {
                    break;
                }
                patience -= 1;
            } else if !search.breaches.is_empty()
                && (self.goal == Goal::Verdict || search.horizon() == u64::MAX || doubtful.iter().all(is_settled))
            {
                break;
            }
            let before = search.states.len();
            search.advance(self.memory)?;
            if before / 100_000 < search.states.len() / 100_000 {
                (self.progress)(&format!("exploring: {} states, to minute {}", search.states.len(), search.horizon()));
            }
        }
        Ok(())
    }

    fn group(&mut self, network: &Network, group: &[usize]) -> Result<(), Stop> {
        let may_break = |property: &Property| {
            let is_within_bounds =
                |train: usize| self.bounds.as_ref().is_none_or(|all| all[train].may_break.contains(property));
            group.iter().any(|train| may_break_later(network, *train, *property) && is_within_bounds(*train))
        };
        let doubtful: BTreeSet<Property> = required().filter(may_break).collect();
        let mut search = Search::new(network, group)?;
        if let Err(Stop::Refused(refusal)) = self.run(&mut search, &doubtful) {
            return Err(Stop::Refused(refusal));
        }
        self.decision.states += search.states.len();
        for property in &doubtful {
            let horizon = self.horizons.entry(*property).or_insert(u64::MAX);
            *horizon = search.horizon().min(*horizon);
        }
        for property in required() {
            let answer = self.decision.answers.entry(property).or_insert(Some(true));
            if search.breaches.contains_key(&property) {
                *answer = Some(false);
            } else if *answer == Some(true) && doubtful.contains(&property) && search.horizon() < u64::MAX {
                *answer = None;
            }
        }
        for (property, breach) in search.breaches.clone().iter().filter(|_| self.goal == Goal::Everything) {
            self.decision.failures.extend(Failure::of(&mut search, *property, breach).ok());
        }
        for &train in group {
            let is_exact = search.is_complete() || self.meets_bound(&search, train);
            let worst =
                if is_exact { Some(&search.worst[train]) } else { self.bounds.as_ref().map(|it| &it[train].worst) };
            let id = network.train(train).id.clone();
            let figures = worst.map(|it| TrainFigures {
                id,
                least_charge_m: it.charge.clone(),
                worst_lateness_min: it.late,
                is_exact,
            });
            self.figures.extend(figures.map(|figures| (train, figures)));
        }
        Ok(())
    }
}

pub(crate) fn decide_for(network: &Network, goal: Goal, memory: u64, progress: Progress) -> Result<Decision, Refusal> {
    let mut job = Job {
        bounds: bounds(network, memory),
        goal,
        memory,
        progress,
        decision: Decision::default(),
        figures: BTreeMap::new(),
        horizons: BTreeMap::new(),
    };
    for group in network.groups() {
        match job.group(network, &group) {
            Ok(()) if goal == Goal::Verdict && job.decision.verdict() == Some(false) => break,
            Ok(()) => {}
            Err(Stop::Refused(refusal)) => return Err(refusal),
            Err(Stop::TooLarge) => return Ok(Decision::default()),
        }
    }
    let Job { mut decision, figures, horizons, .. } = job;
    let mut told = BTreeSet::new();
    decision.failures.sort_by_key(|failure| failure.minute);
    decision.failures.retain(|failure| told.insert(failure.property));
    for failure in &mut decision.failures {
        failure.is_shortest = horizons.get(&failure.property).is_none_or(|horizon| *horizon >= failure.minute);
    }
    decision.trains = figures.into_values().filter(|_| decision.verdict() == Some(true)).collect();
    Ok(decision)
}

/// Decides all nine properties within `memory` bytes. It refuses a policy that gives no dwell, or an absurd one.
pub fn decide(network: &Network, memory: u64, progress: Progress) -> Result<Decision, Refusal> {
    let mut decision = decide_for(network, Goal::Everything, memory, progress)?;
    progress("looking for runs in which no train waits, or the watched station never fills");
    decision.answers.insert(Property::EventuallyWaits, some_train_waits(network, memory / FOR_INFORMATION));
    decision
        .answers
        .insert(Property::EventuallyFull, station_fills(network, network.watched(), memory / FOR_INFORMATION));
    Ok(decision)
}

//! What a run came to.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::Violation;
use crate::track::Track;

/// The result of a run. Trains are numbered from 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The time simulated. A violation, or a deadlock of all trains, ends a run early.
    pub duration_s: f64,
    /// How many trains there were.
    pub trains: usize,
    /// Those of them that waited off the layout throughout, as they were beyond the proved fleet or had no room.
    pub held_back: usize,
    /// The rule that the trains kept to. A replay and an erratic signaller have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<Dispatching>,
    /// Control cycles of trains on the layout.
    pub train_steps: u64,
    /// Those in which the train moved.
    pub moving_steps: u64,
    /// Those in which the shield or the guard overruled the driver of a moving train.
    pub interventions: u64,
    /// Run by all trains together.
    pub distance_m: f64,
    /// At stations and termini.
    pub stops_served: u64,
    /// Those of them at which the guard kept the front short of the platform.
    pub stops_short: u64,
    /// How often a train left the layout.
    pub exits: u64,
    /// Between each pair of stations, termini, entries and exits that a train met in turn.
    pub travel_times: Vec<TravelTime>,
    /// At each station, terminus and exit that a train reached.
    pub throughput: Vec<Throughput>,
    /// What the monitors saw.
    pub violations: Vec<Violation>,
    /// The groups of trains that can never move again.
    pub deadlocks: Vec<Deadlock>,
    /// The other trains that were kept waiting for far too long.
    pub starved: Vec<Starved>,
    /// The longest that a train was seen to have stood, beyond any dwell. Trains are looked at about every two minutes.
    pub longest_wait_s: f64,
    /// Only for a signalled layout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub signalling: Option<Workings>,
}

impl Summary {
    /// The worst that happened: `violation`, `deadlock`, `starvation` or `no_violation`.
    pub fn verdict(&self) -> &'static str {
        match () {
            () if !self.violations.is_empty() => "violation",
            () if !self.deadlocks.is_empty() => "deadlock",
            () if !self.starved.is_empty() => "starvation",
            () => "no_violation",
        }
    }
}

/// What is known of the layout's liveness.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Dispatching {
    /// `free` if there is a proved rule. With `deadlock` or `unknown` there is none, and one train runs.
    pub verdict: &'static str,
    /// The proved fleet; `None` for any number.
    pub most_trains: Option<usize>,
    /// The same in words, with the reason if there is no rule.
    pub message: String,
}

/// A train's longest wait.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Starved {
    /// Its number.
    pub train: usize,
    /// The id of the segment where its front was, or of its entry.
    pub segment: String,
    /// When it came to a stand.
    pub since_s: f64,
    /// For how long it was seen to stand.
    pub waited_s: f64,
}

/// How often each thing happened that only a signalled layout has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Workings {
    /// A route was set.
    pub routes_set: u64,
    /// Points moved.
    pub points_moved: u64,
    /// A train reversed.
    pub reversals: u64,
    /// A train passed a signal at danger.
    pub overruns: u64,
}

/// From leaving one place to reaching the next.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TravelTime {
    /// A segment's id.
    pub from: String,
    /// A segment's id.
    pub to: String,
    /// How many trips there were.
    pub trips: u64,
    /// The shortest.
    pub min_s: f64,
    /// Their mean.
    pub mean_s: f64,
    /// The longest.
    pub max_s: f64,
}

/// The trains that reached one place.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Throughput {
    /// The segment's id.
    pub segment: String,
    /// In all.
    pub trains: u64,
    /// Over the whole run.
    pub trains_per_hour: f64,
}

/// Trains that wait only for each other, or for something that never comes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Deadlock {
    /// When the last of them came to a stand.
    pub time_s: f64,
    /// The trains.
    pub trains: Vec<Waiting>,
}

/// One train in a deadlock.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Waiting {
    /// Its number.
    pub train: usize,
    /// The id of the segment where its front is.
    pub segment: String,
    /// What keeps it there.
    pub cause: &'static str,
    /// The trains in its way.
    pub waits_for: Vec<usize>,
}

impl Deadlock {
    /// Gathers stuck trains, each with when it last moved, into groups that wait for each other.
    pub(crate) fn groups(stuck: impl Iterator<Item = (Waiting, f64)>) -> Vec<Self> {
        let mut stuck: BTreeMap<_, _> = stuck.map(|each| (each.0.train, each)).collect();
        let mut neighbours = BTreeMap::<usize, Vec<usize>>::new();
        for (&train, (waiting, _)) in &stuck {
            neighbours.entry(train).or_default().extend(&waiting.waits_for);
            waiting.waits_for.iter().for_each(|&other| neighbours.entry(other).or_default().push(train));
        }
        let mut deadlocks = Vec::new();
        while let Some(&first) = stuck.keys().next() {
            let (mut pending, mut deadlock) = (vec![first], Self { time_s: 0.0, trains: Vec::new() });
            while let Some(train) = pending.pop() {
                let Some((waiting, last_moved)) = stuck.remove(&train) else { continue };
                deadlock.trains.push(waiting);
                deadlock.time_s = deadlock.time_s.max(last_moved);
                pending.extend(&neighbours[&train]);
            }
            deadlock.trains.sort_by_key(|waiting| waiting.train);
            deadlocks.push(deadlock);
        }
        deadlocks
    }
}

struct Trips {
    count: u64,
    least: f64,
    total: f64,
    most: f64,
}

/// Arrivals and trips, by segment.
#[derive(Default)]
pub(crate) struct Logbook {
    arrivals: BTreeMap<usize, u64>,
    trips: BTreeMap<(usize, usize), Trips>,
}

impl Logbook {
    /// `departure` is the last place, and the time at which the train left it.
    pub(crate) fn arrive(&mut self, segment: usize, now: f64, departure: Option<(usize, f64)>) {
        *self.arrivals.entry(segment).or_default() += 1;
        let Some((from, then)) = departure else { return };
        let time = now - then;
        let trips =
            self.trips.entry((from, segment)).or_insert(Trips { count: 0, least: time, total: 0.0, most: time });
        trips.count += 1;
        trips.total += time;
        (trips.least, trips.most) = (trips.least.min(time), trips.most.max(time));
    }

    pub(crate) fn travel_times(&self, track: &Track) -> Vec<TravelTime> {
        let row = |(&(from, to), trips): (&(usize, usize), &Trips)| TravelTime {
            from: track.id(from).to_owned(),
            to: track.id(to).to_owned(),
            trips: trips.count,
            min_s: trips.least,
            mean_s: trips.total / trips.count as f64,
            max_s: trips.most,
        };
        self.trips.iter().map(row).collect()
    }

    pub(crate) fn throughput(&self, track: &Track, duration: f64) -> Vec<Throughput> {
        let row = |(&segment, &trains): (&usize, &u64)| Throughput {
            segment: track.id(segment).to_owned(),
            trains,
            trains_per_hour: trains as f64 * 3600.0 / duration,
        };
        self.arrivals.iter().map(row).collect()
    }
}

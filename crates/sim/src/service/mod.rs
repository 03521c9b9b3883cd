//! A timetabled service: trains follow one another along a fixed line, with the smooth driver and
//! the shield. A train's own sensors are exact here, so that an unhindered run can be repeated.

mod runner;
mod sampling;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use trackproof_model::service::{Line, Run, Schedule};

use crate::onboard::Unit;
use crate::track::Track;
use crate::{Auditor, Error, Piece};
use runner::{Runner, Stage};

/// No run takes more decisions than this for one train.
const MAX_TURNS: u64 = 20_000_000;
/// Longer than a train that can move at all stands between two stops, when it is alone.
const PATIENCE_TURNS: u64 = 20;

/// What became of one train.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Journey {
    /// When it came to a stand at each stop.
    pub arrivals: Vec<f64>,
    /// Whether a train ahead ever held it back.
    pub was_hindered: bool,
    /// How many decisions it took.
    pub turns: u64,
}

/// A line, ready for any number of runs.
pub struct Railway<'a> {
    line: &'a Line<'a>,
    track: Track<'a>,
    unit: Unit,
    cycle: f64,
    /// What a train is taken to report until it is on the line.
    longest_run: f64,
    origin: f64,
    finish: f64,
    lap: Option<f64>,
    /// The dwell at the start, if that is a stop, and then at each stop.
    dwells: Vec<f64>,
    /// Each lock's signal and release.
    locks: Vec<(f64, f64)>,
}

/// What one run is given.
struct Orders<'a> {
    starts: Vec<f64>,
    /// For each dwell, when the timetable lets a train leave, after its start.
    departures: &'a [f64],
    /// For each train and dwell.
    holds: &'a [Vec<f64>],
    auditor: Option<Auditor<'a>>,
    closes_ring: bool,
    end: f64,
}

impl Orders<'_> {
    fn new(starts: Vec<f64>, closes_ring: bool, end: f64) -> Self {
        Self { starts, departures: &[], holds: &[], auditor: None, closes_ring, end }
    }

    fn of(schedule: &Schedule, end: f64) -> Self {
        Self::new((0..schedule.trains).map(|train| schedule.start(train).to_f64()).collect(), schedule.closes_ring, end)
    }
}

impl<'a> Railway<'a> {
    /// Refuses a train that is outside the controller's range.
    pub fn new(line: &'a Line<'a>) -> Result<Self, Error> {
        let track = Track::new(line.network.layout());
        let dwells = line.first_dwell.iter().chain(line.stops.iter().map(|stop| &stop.dwell));
        Ok(Self {
            unit: Unit::new(&track, line.stock)?,
            cycle: track.layout().control().cycle.to_f64(),
            longest_run: track.layout().control().longest_run.to_f64(),
            origin: line.origin.to_f64(),
            finish: line.finish.as_ref().map_or(f64::INFINITY, |finish| finish.to_f64()),
            lap: line.lap.as_ref().map(|lap| lap.to_f64()),
            dwells: dwells.map(|dwell| dwell.to_f64()).collect(),
            locks: line.locks.iter().map(|lock| (lock.signal.to_f64(), lock.release.to_f64())).collect(),
            line,
            track,
        })
    }

    /// How many dwells a train has: one at each stop, and one at the start if that is a stop.
    pub fn dwells(&self) -> usize {
        self.dwells.len()
    }

    /// The run of a train with the line to itself, in about as many samples as asked for, at most.
    pub fn unhindered_run(&self, most_samples: usize) -> Result<Run, Error> {
        let orders = Orders::new(vec![0.0], false, f64::INFINITY);
        let (mut runner, mut random) = (Runner::new(self, &orders, 0), Rng::with_seed(0));
        let (mut legs, mut standing): (Vec<Vec<Piece>>, _) = (Vec::new(), 0);
        while runner.stage != Stage::Gone {
            let (leg, before) = (runner.journey.arrivals.len(), runner.front());
            runner.turn(self, &orders, None, &mut random, |piece| {
                legs.resize_with(leg + 1, Vec::new);
                legs[leg].push(*piece);
            });
            standing = if runner.front() == before && leg == runner.journey.arrivals.len() { standing + 1 } else { 0 };
            let place = || {
                let stretch = self.line.stretches.iter().rfind(|stretch| stretch.start.to_f64() <= before);
                stretch.map_or("", |stretch| self.track.id(self.track.lanes[stretch.lane].segment))
            };
            if standing > PATIENCE_TURNS && runner.is_stalled() {
                let message = format!("a train stalls on the climb at `{}`", place());
                return Err(Error::new(None, message, "give it the `accel` that it has on level track"));
            }
            if standing > PATIENCE_TURNS || runner.has_overrun() {
                let fault = if runner.has_overrun() { "overruns a stop" } else { "is kept at a stand" };
                let message = format!("even with the line to itself, a train {fault} at `{}`", place());
                return Err(Error::new(
                    None,
                    message,
                    "see what `trackproof compose` says of the guard and the limits",
                ));
            }
            if runner.journey.turns > MAX_TURNS {
                let message = format!("one train's run takes more than the limit of {MAX_TURNS} cycles");
                return Err(Error::new(None, message, "ask for fewer laps, or end the service earlier"));
            }
        }
        Ok(sampling::sample(&legs, &self.track.layout().control().cycle, most_samples))
    }

    /// Runs the service until `end`. Train i leaves dwell k no earlier than `departures[k]` after its
    /// start, and `holds[i][k]` later than it could. The seed decides the news and its errors.
    pub fn run(
        &self,
        schedule: &Schedule,
        departures: &[f64],
        holds: &[Vec<f64>],
        end: f64,
        seed: u64,
    ) -> Vec<Journey> {
        self.follow(Orders { departures, holds, ..Orders::of(schedule, end) }, seed)
    }

    /// A run with no timetable for the departures, which shows an auditor each decision that leaves a brake off.
    pub fn run_audited(&self, schedule: &Schedule, holds: &[Vec<f64>], end: f64, auditor: Auditor) -> Vec<Journey> {
        self.follow(Orders { holds, auditor: Some(auditor), ..Orders::of(schedule, end) }, 0)
    }

    fn follow(&self, orders: Orders, seed: u64) -> Vec<Journey> {
        let trains = orders.starts.len();
        let mut runners: Vec<Runner> = (0..trains).map(|train| Runner::new(self, &orders, train)).collect();
        let mut random = Rng::with_seed(seed);
        // Turns are ordered to the microsecond, and then by train.
        let place = |runner: &Runner, train: usize| Reverse(((runner.next_turn * 1e6) as i64, train));
        let mut turns: BinaryHeap<_> = runners.iter().zip(0..).map(|(runner, train)| place(runner, train)).collect();
        while let Some(Reverse((_, train))) = turns.pop() {
            let leader = match train.checked_sub(1) {
                Some(leader) => Some((leader, 0.0)),
                None => self.lap.filter(|_| orders.closes_ring).map(|lap| (trains - 1, lap)),
            };
            let leader = leader.filter(|&(leader, _)| runners[leader].stage != Stage::Gone);
            let ahead = leader.map(|(leader, offset)| runners[leader].as_leader(offset));
            let runner = &mut runners[train];
            runner.turn(self, &orders, ahead, &mut random, |_| {});
            if runner.stage != Stage::Gone && runner.next_turn <= orders.end && !runner.has_overrun() {
                turns.push(place(runner, train));
            }
        }
        runners.into_iter().map(|runner| runner.journey).collect()
    }
}

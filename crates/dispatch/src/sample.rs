//! Random runs under a strategy.

use fastrand::Rng;
use serde::Serialize;

use crate::policy::Inner;
use crate::position::{Choice, Position, release, running};
use crate::{Policy, Station};

/// For each train, beyond those for passing each section both ways. A longer run is cut off.
const MAX_STEPS: usize = 20_000;

/// An exponential time with a mean of 1.
pub(crate) fn exponential(rng: &mut Rng) -> f64 {
    -(1.0 - rng.f64()).ln()
}

/// An estimate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Mean {
    /// Of the runs in which all trains arrived.
    pub mean_s: f64,
    /// Half the width of its 99% interval, by the normal approximation.
    pub margin_s: f64,
}

/// The outcomes of random runs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Runs {
    /// For each run in which all trains arrived, the time of each.
    arrivals: Vec<Vec<f64>>,
    /// How many ended in a crash.
    pub crashed: usize,
    /// How many ended in a deadlock.
    pub stuck: usize,
    /// Whether one was cut off. No more are made then, and the others give no estimate, as they are the short ones.
    pub is_cut_off: bool,
}

impl Runs {
    /// Makes `runs` runs.
    pub fn of(station: &Station, policy: &Policy, runs: usize, seed: u64) -> Self {
        let (mut found, mut rng) = (Self::default(), Rng::with_seed(seed));
        for _ in 0..runs {
            match &policy.0 {
                Inner::Plan(plan) => found.arrivals.push(plan.arrivals(station, |_| exponential(&mut rng))),
                _ => found.play(station, policy, &mut rng),
            }
            if found.is_cut_off {
                found.arrivals.clear();
                break;
            }
        }
        found
    }

    fn play(&mut self, station: &Station, policy: &Policy, rng: &mut Rng) {
        let (mut state, mut choices, mut now) = (station.start(), Vec::new(), 0.0);
        let mut arrivals = vec![0.0; state.len()];
        for _ in 0..(MAX_STEPS + 4 * station.sections()) * state.len() {
            choices.clear();
            policy.choices(station, &state, &mut choices);
            match rng.choice(&choices) {
                None => break,
                Some(&Choice::Release(train, lane)) => release(&mut state, train, lane),
                Some(Choice::Wait) => {
                    let times = running(&state).map(|(train, lane)| {
                        (station.trains[train].mean_s[lane.index()] * exponential(rng), train, lane)
                    });
                    let Some((time, train, lane)) = times.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
                    now += time;
                    (state[train], arrivals[train]) = (station.arrived(train, lane), now);
                }
            }
        }
        match state.iter().all(|position| *position == Position::DONE) {
            true => self.arrivals.push(arrivals),
            false if state[0] == Position::CRASHED => self.crashed += 1,
            false if choices.is_empty() => self.stuck += 1,
            false => self.is_cut_off = true,
        }
    }

    /// The arrival times of one train, or else of the last in each run.
    pub fn times(&self, train: Option<usize>) -> Vec<f64> {
        self.arrivals.iter().map(|run| train.map_or_else(|| latest(run), |train| run[train])).collect()
    }

    /// The weighted mean of the arrival times in each run, if the trains have weights.
    pub fn weighted_times(&self, station: &Station) -> Vec<f64> {
        self.arrivals.iter().filter(|_| station.is_weighted()).map(|run| station.cost(run)).collect()
    }
}

fn latest(arrivals: &[f64]) -> f64 {
    arrivals.iter().copied().fold(0.0, f64::max)
}

impl Station<'_> {
    /// What is to be least.
    pub(crate) fn cost(&self, arrivals: &[f64]) -> f64 {
        let weighted = || self.trains.iter().zip(arrivals).map(|(train, time)| train.share.to_f64() * time).sum();
        if self.is_weighted() { weighted() } else { latest(arrivals) }
    }
}

impl Mean {
    /// `None` for fewer than two times.
    pub fn of(times: &[f64]) -> Option<Self> {
        const Z_99: f64 = 2.576;
        let count = Some(times.len() as f64).filter(|count| *count >= 2.0)?;
        let mean_s = times.iter().sum::<f64>() / count;
        let variance = times.iter().map(|time| (time - mean_s).powi(2)).sum::<f64>() / (count - 1.0);
        Some(Self { mean_s, margin_s: Z_99 * (variance / count).sqrt() })
    }
}

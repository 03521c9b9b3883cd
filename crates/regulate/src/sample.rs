//! Random runs, for rings that are too large to solve.

use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;
use rayon::prelude::*;
use statrs::function::beta::beta_reg;

use crate::state::{ARRIVED, Pace, Packing, Train};
use crate::table::Step;
use crate::{Error, Policy, Progress, Ring, Strategy, Table};

/// How finely a summary tells balances apart.
const BINS: u64 = 20;
const RUNS_FOR_A_SUMMARY: u64 = 4_000;

/// How much to sample.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sampling {
    /// How many runs; at least 1.
    pub runs: u64,
    /// The least probability with which an interval holds the true value; between 0 and 1.
    pub confidence: f64,
    /// The same seed gives the same runs, on any number of threads.
    pub seed: u64,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { runs: 20_000, confidence: 0.99, seed: 0 }
    }
}

/// What the runs show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The share of them that had been in balance within each number of steps.
    pub curve: Vec<f64>,
    /// The Clopper–Pearson interval for the last of those.
    pub interval: [f64; 2],
    /// By Dvoretzky, Kiefer and Wolfowitz, the whole true curve lies within this of `curve`.
    pub margin: f64,
}

/// The step at which a run is first in balance. `decide` is told how many steps are left.
fn run(ring: &Ring, steps: usize, seed: [u64; 2], mut decide: impl FnMut(&mut [Train], usize)) -> Option<usize> {
    // Seeds that differ by little would give runs that overlap, so each is scrambled first.
    let mut random = Rng::with_seed(Rng::with_seed(Rng::with_seed(seed[0]).u64(..) ^ seed[1]).u64(..));
    let ([fast, slow], mut trains) = (ring.move_probabilities(), ring.first_state());
    let mut before = trains.clone();
    for step in 0..steps {
        if ring.is_balanced(&trains) {
            return Some(step);
        }
        if !ring.has_signalling && ring.has_collision(&trains) {
            return None;
        }
        if trains.iter().any(|train| train.idle == ARRIVED) {
            decide(&mut trains, steps - step);
        }
        before.copy_from_slice(&trains);
        for (index, train) in trains.iter_mut().enumerate() {
            let pace = ring.pace(&before, index);
            let moves = pace != Pace::Halted && random.f64() < if pace == Pace::Full { fast } else { slow };
            *train = ring.after_step(*train, moves);
        }
    }
    ring.is_balanced(&trains).then_some(steps)
}

/// The probability of success at which so many successes or more have a given probability.
fn lower_limit(successes: u64, runs: u64, risk: f64) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in (0..60).take_while(|_| successes > 0) {
        let middle = f64::midpoint(low, high);
        let tail = beta_reg(successes as f64, (runs - successes + 1) as f64, middle);
        *(if tail <= risk { &mut low } else { &mut high }) = middle;
    }
    low
}

fn packing(ring: &Ring) -> Result<Packing, Error> {
    Packing::new(ring, *ring.dwells.end())
        .ok_or_else(|| Error::new(None, "no strategy can be for so many trains", "give a table"))
}

/// Estimates the recovery curve. The optimal policy must be found first, as a [`Strategy`].
pub fn sample(
    ring: &Ring,
    policy: &Policy,
    steps: usize,
    sampling: &Sampling,
    progress: Progress,
) -> Result<Estimate, Error> {
    let Sampling { runs, confidence, seed } = *sampling;
    if runs == 0 || !(0.0..1.0).contains(&confidence) || matches!(policy, Policy::Optimal) {
        return Err(Error::new(
            None,
            "there is nothing to sample",
            "give runs, a confidence below 1, and a table or a strategy",
        ));
    }
    let packing = matches!(policy, Policy::Strategy(_)).then(|| packing(ring)).transpose()?;
    let decide = |trains: &mut [Train], steps_left: usize| match (policy, &packing) {
        (Policy::Table(table), _) => table.decide(ring, trains),
        (Policy::Strategy(strategy), Some(packing)) => strategy.decide(ring, packing, trains, steps_left),
        _ => {}
    };
    let (counts, done): (Vec<AtomicU64>, _) = ((0..=steps).map(|_| AtomicU64::new(0)).collect(), AtomicU64::new(0));
    (0..runs).into_par_iter().for_each(|number| {
        if let Some(step) = run(ring, steps, [seed, number], decide) {
            counts[step].fetch_add(1, Ordering::Relaxed);
        }
        let done = done.fetch_add(1, Ordering::Relaxed);
        if done % 1024 == 0 {
            progress(&format!("run {done} of {runs}"));
        }
    });
    let mut successes = 0;
    let so_far = |count: AtomicU64| {
        successes += count.into_inner();
        successes as f64 / runs as f64
    };
    let (curve, risk) = (counts.into_iter().map(so_far).collect(), (1.0 - confidence) / 2.0);
    let interval = [lower_limit(successes, runs, risk), 1.0 - lower_limit(runs - successes, runs, risk)];
    Ok(Estimate { curve, interval, margin: (-risk.ln() / (2.0 * runs as f64)).sqrt() })
}

impl Strategy {
    /// The table that gives each balance the dwell that this gives it most often, in runs that recover in time.
    pub fn summary(&self, ring: &Ring, steps: usize, seed: u64) -> Result<Table, Error> {
        let (packing, longest) = (packing(ring)?, *ring.dwells.end() as usize);
        let mut votes = vec![vec![0_u64; longest + 1]; BINS as usize];
        for number in 0..RUNS_FOR_A_SUMMARY {
            let mut choices = Vec::new();
            let decide = |trains: &mut [Train], steps_left: usize| {
                packing.unpack(packing.key(trains), trains);
                let arrived: Vec<usize> = (0..trains.len()).filter(|&index| trains[index].idle == ARRIVED).collect();
                self.decide(ring, &packing, trains, steps_left);
                choices.extend(arrived.into_iter().map(|index| (ring.balance_of(trains, index), trains[index].idle)));
            };
            // Once a run cannot recover in time, its choices mean nothing.
            if run(ring, steps, [seed, number], decide).is_some() {
                choices
                    .into_iter()
                    .for_each(|((ahead, both), dwell)| votes[(ahead * BINS / both) as usize][dwell as usize] += 1);
            }
        }
        let favourite = |(votes, top): (&Vec<u64>, u64)| {
            let dwell = (0..=longest).filter(|&dwell| votes[dwell] > 0).max_by_key(|&dwell| votes[dwell])?;
            Some(Step { top, bottom: BINS, is_open: false, dwell: dwell as u32 })
        };
        let mut rows: Vec<Step> = votes.iter().zip(0..).filter_map(favourite).collect();
        rows.dedup_by_key(|row| row.dwell);
        let Some(first) = rows.first_mut() else { return Ok(Table::fixed(ring)) };
        first.top = 0;
        Ok(Table(rows))
    }
}

#[cfg(test)]
mod tests {
    use super::lower_limit;

    #[test]
    fn the_limits_are_clopper_and_pearsons() {
        // With every run a success, the limit is the nth root of the risk.
        assert!((lower_limit(20, 20, 0.025) - 0.025_f64.powf(0.05)).abs() < 1e-9);
        assert!((lower_limit(5, 10, 0.025) - 0.187_086).abs() < 1e-6);
        assert_eq!(lower_limit(0, 10, 0.025), 0.0);
    }
}

//! Runs from a bunched start, and their statistics.

use fastrand::Rng;
use rayon::prelude::*;
use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::net::{Event, Net};
use crate::noise::generator;
use crate::{Error, Line, Policy};

/// As in the paper, but at least two legs for each train.
const EVENTS_AFTER: usize = 1_000;
const KMH: f64 = 3.6;
/// Keeps these runs apart from those of any training, whatever the seeds.
const MEASURING: u64 = 1;

/// What to run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// How many trains.
    pub trains: usize,
    /// How many runs.
    pub runs: u64,
    /// The same seed gives the same runs, on any number of threads.
    pub seed: u64,
    /// A run that is not in balance after so many seconds is unrecovered.
    pub horizon: f64,
}

impl Trial {
    /// 100 runs of up to 12 hours, with seed 0.
    pub fn new(trains: usize) -> Self {
        Self { trains, runs: 100, seed: 0, horizon: 12.0 * 3600.0 }
    }
}

/// What came of a trial. A speed includes the dwells; a dispersion is the root mean square of each trip's, less the target.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// How many runs were not in balance by the horizon.
    pub unrecovered: u64,
    /// The mean time to balance. An unrecovered run counts with the horizon, which makes this a lower bound; `None` if all are.
    pub mean_recovery_s: Option<f64>,
    /// Its 95% confidence interval, by Student's t, if every run recovered and there are at least two.
    pub interval_s: Option<[f64; 2]>,
    /// After recovery.
    pub mean_speed_kmh: Option<f64>,
    /// Until then.
    pub mean_speed_before_kmh: Option<f64>,
    /// Until then.
    pub speed_dispersion_before_kmh: Option<f64>,
    /// After recovery.
    pub speed_dispersion_after_kmh: Option<f64>,
}

/// Sums over one phase of some runs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Phase {
    distance: f64,
    time: f64,
    trips: f64,
    squares: f64,
}

pub(crate) struct Run {
    pub recovery: Option<f64>,
    /// Of the gaps, when it ended.
    pub dispersion: f64,
    pub phases: [Phase; 2],
}

impl Phase {
    /// Runs the net while `goes_on` says so of it and its number of events.
    fn of(net: &mut Net, line: &Line, goes_on: impl Fn(&Net, usize) -> bool) -> Self {
        let (mut phase, (distance, time), mut events) =
            (Self::default(), (net.positions.iter().sum::<f64>(), net.time), 0);
        while goes_on(net, events) {
            if let Event::Arrival(Some(speed)) = net.step() {
                (phase.trips, phase.squares) = (phase.trips + 1.0, phase.squares + (speed - line.target_speed).powi(2));
            }
            events += 1;
        }
        Self {
            distance: (net.positions.iter().sum::<f64>() - distance) / net.positions.len() as f64,
            time: net.time - time,
            ..phase
        }
    }

    fn plus(self, other: Self) -> Self {
        let Self { distance, time, trips, squares } = other;
        Self {
            distance: self.distance + distance,
            time: self.time + time,
            trips: self.trips + trips,
            squares: self.squares + squares,
        }
    }

    pub(crate) fn speed_kmh(self) -> Option<f64> {
        (self.time > 0.0).then(|| self.distance / self.time * KMH)
    }

    fn dispersion_kmh(self) -> Option<f64> {
        (self.trips > 0.0).then(|| (self.squares / self.trips).sqrt() * KMH)
    }
}

pub(crate) fn run(line: &Line, policy: &dyn Policy, trains: usize, horizon: f64, random: Rng) -> Run {
    let mut net = Net::new(line, policy, trains, random);
    let before =
        Phase::of(&mut net, line, |net, _| net.time < horizon && line.dispersion(&net.positions) > line.threshold);
    let (recovery, dispersion) = ((net.time < horizon).then_some(net.time), line.dispersion(&net.positions));
    let after = Phase::of(&mut net, line, |_, events| recovery.is_some() && events < EVENTS_AFTER.max(4 * trains));
    Run { recovery, dispersion, phases: [before, after] }
}

/// Starts the trains bunched, again and again, and sees how long they take to spread.
pub fn measure(line: &Line, policy: &dyn Policy, trial: &Trial) -> Result<Outcome, Error> {
    const MAX_EVENTS: f64 = 1e8;
    line.check_fleet(trial.trains)?;
    let quickest = line.legs.iter().map(|leg| leg.shortest).sum::<f64>() / line.legs.len() as f64;
    if !(0.0..=MAX_EVENTS).contains(&(2.0 * trial.trains as f64 * trial.horizon / quickest)) {
        return Err(Error::new(
            None,
            format!("a run could take more than the limit of {MAX_EVENTS:e} events"),
            "give a shorter horizon",
        ));
    }
    let one = |number| {
        run(line, policy, trial.trains, trial.horizon, generator(&[MEASURING, trial.seed, trial.trains as u64, number]))
    };
    let runs: Vec<Run> = (0..trial.runs).into_par_iter().map(one).collect();
    let (count, times) = (runs.len() as f64, || runs.iter().map(|run| run.recovery.unwrap_or(trial.horizon)));
    let (mean, unrecovered) =
        (times().sum::<f64>() / count, runs.iter().filter(|run| run.recovery.is_none()).count() as u64);
    let error = (times().map(|time| (time - mean).powi(2)).sum::<f64>() / (count - 1.0) / count).sqrt();
    let student = StudentsT::new(0.0, 1.0, count - 1.0).ok().filter(|_| unrecovered == 0);
    let [before, after] =
        [0, 1].map(|phase| runs.iter().map(|run| run.phases[phase]).fold(Phase::default(), Phase::plus));
    Ok(Outcome {
        unrecovered,
        mean_recovery_s: (unrecovered < trial.runs).then_some(mean),
        interval_s: student.map(|student| [0.025, 0.975].map(|tail| mean + student.inverse_cdf(tail) * error)),
        mean_speed_kmh: after.speed_kmh(),
        mean_speed_before_kmh: before.speed_kmh(),
        speed_dispersion_before_kmh: before.dispersion_kmh(),
        speed_dispersion_after_kmh: after.dispersion_kmh(),
    })
}

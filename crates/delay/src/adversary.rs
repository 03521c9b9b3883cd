//! The cross-check: the simulator, under holds that are chosen to break the bound.

use fastrand::Rng;
use trackproof_model::service::{Deadlines, Schedule, Timetable};
use trackproof_sim::{Journey, Railway};

/// In seconds: the simulator's sums of floats are no more exact than this.
pub(crate) const TOLERANCE: f64 = 1e-3;
/// Decisions in all runs together, unless the user gives a number of runs.
const TURNS: u64 = 6_000_000;
const FEWEST_RUNS: u64 = 6;
const MOST_RUNS: u64 = 200;
const BISECTION_WIDTH: f64 = 0.05;

/// The simulator, with a schedule's timetable.
pub(crate) struct Trial<'a> {
    railway: &'a Railway<'a>,
    schedule: Schedule,
    departures: Vec<f64>,
    arrivals: Vec<f64>,
    end: f64,
}

/// The worst of some runs.
#[derive(Clone, Default)]
pub(crate) struct Worst {
    pub runs: u64,
    pub total: f64,
    /// For each train and stop, in the run with that total.
    pub of_worst_run: Vec<Vec<f64>>,
    /// For each train and stop, in any run.
    pub of_any_run: Vec<Vec<f64>>,
    pub was_hindered: bool,
    holds: Vec<Vec<f64>>,
}

impl<'a> Trial<'a> {
    /// A run is cut off well after the last of the `deadlines`.
    pub(crate) fn new(railway: &'a Railway, timetable: &Timetable, schedule: &Schedule, deadlines: &Deadlines) -> Self {
        let (points, recovery) = (timetable.points(), &schedule.recovery);
        let calls = points.windows(2).filter(|pair| pair[0].dwell.is_some());
        let arrivals = points.iter().filter(|point| point.is_arrival);
        let last = deadlines.due.iter().filter_map(|due| due.last()).max().map_or(0.0, |due| due.to_f64());
        Self {
            railway,
            schedule: schedule.clone(),
            departures: calls.map(|pair| pair[1].planned(recovery).to_f64()).collect(),
            arrivals: arrivals.map(|point| (point.planned(recovery) + recovery).to_f64()).collect(),
            end: 2.0 * last + 600.0,
        }
    }

    fn run(&self, holds: &[Vec<f64>], seed: u64) -> Vec<Journey> {
        self.railway.run(&self.schedule, &self.departures, holds, self.end, seed)
    }

    /// A train that never arrives is as late as the run is long.
    fn lateness(&self, train: usize, journey: &Journey) -> Vec<f64> {
        let (start, arrivals) =
            (self.schedule.start(train).to_f64(), journey.arrivals.iter().chain([&self.end].into_iter().cycle()));
        self.arrivals.iter().zip(arrivals).map(|(due, actual)| (actual - start - due).max(0.0)).collect()
    }

    /// Gives how many decisions the run took.
    fn attempt(&self, holds: Vec<Vec<f64>>, seed: u64, worst: &mut Worst) -> u64 {
        let journeys = self.run(&holds, seed);
        let lateness: Vec<Vec<f64>> =
            journeys.iter().zip(0..).map(|(journey, train)| self.lateness(train, journey)).collect();
        worst.of_any_run.resize(lateness.len(), vec![0.0; self.arrivals.len()]);
        for (most, late) in worst.of_any_run.iter_mut().flatten().zip(lateness.iter().flatten()) {
            *most = most.max(*late);
        }
        let total = lateness.iter().flatten().fold(0.0, |sum, late| sum + late);
        if worst.runs == 0 || total > worst.total {
            (worst.total, worst.of_worst_run, worst.holds) = (total, lateness, holds);
        }
        worst.was_hindered |= journeys.iter().any(|journey| journey.was_hindered);
        worst.runs += 1;
        journeys.iter().map(|journey| journey.turns).sum()
    }

    /// Holds every train everywhere, then every other train, which lets followers catch up. The
    /// other runs take turns: random holds, and small changes to the worst holds so far.
    pub(crate) fn attack(&self, runs: Option<u64>, seed: u64, progress: &mut dyn FnMut(&str)) -> Worst {
        let (mut random, mut worst) = (Rng::with_seed(seed), Worst::default());
        let (most, trains, dwells) = (self.schedule.max_delay.to_f64(), self.schedule.trains, self.railway.dwells());
        let table = |hold: &mut dyn FnMut(usize, usize) -> f64| -> Vec<Vec<f64>> {
            (0..trains).map(|train| (0..dwells).map(|dwell| hold(train, dwell)).collect()).collect()
        };
        let turns = self.attempt(table(&mut |_, _| most), seed, &mut worst);
        let runs = runs.unwrap_or((TURNS / turns.max(1)).clamp(FEWEST_RUNS, MOST_RUNS));
        for run in 1..runs {
            progress(&format!("simulating run {run} of {runs}"));
            let (share, changes) = (random.f64(), 2.0 / (trains * dwells).max(1) as f64);
            let holds = table(&mut |train, dwell| match run % 4 {
                _ if run <= 2 => most * ((train as u64 + run) % 2) as f64,
                0 => most * random.f64(),
                1 => most * f64::from(random.f64() < share),
                _ if random.f64() < changes => most * (random.f64() * 2.0 - 0.5).clamp(0.0, 1.0),
                _ => worst.holds[train][dwell],
            });
            self.attempt(holds, random.u64(..), &mut worst);
        }
        worst
    }

    /// The headway below which a follower is hindered, with no holds. `None` if it is so at `most` too.
    pub(crate) fn least_headway(mut self, seed: u64) -> Option<f64> {
        let (mut low, mut high) = (0.0, self.schedule.headway.to_f64());
        self.schedule.trains = 2;
        let mut is_hindered = |headway: f64| {
            self.schedule.headway = trackproof_exact::Rational::new((headway * 1e6).ceil() as i64, 1_000_000);
            self.run(&[], seed).iter().any(|journey| journey.was_hindered)
        };
        if is_hindered(high) {
            return None;
        }
        while high - low > BISECTION_WIDTH.max(high * 1e-4) {
            let middle = f64::midpoint(low, high);
            *(if is_hindered(middle) { &mut low } else { &mut high }) = middle;
        }
        Some(high)
    }
}

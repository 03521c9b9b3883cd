//! Training, one generation at a time, so that it can be saved and taken up again.

mod cma;
mod mutation;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::measure::run;
use crate::network::{from_file, to_file};
use crate::noise::generator;
use crate::{Error, Line, Network};

const FORMAT: &str = "trackproof training checkpoint";
/// In laps at the target speed. A network that needs longer is judged by how far it has got.
const HORIZON: f64 = 5.0;
/// Keeps these runs apart from those of any measurement, whatever the seeds.
const TRAINING: u64 = 2;

/// How networks are searched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// CMA-ES with a diagonal covariance.
    Cma,
    /// The paper's: the five best of a thousand, each then changed in one weight at a time.
    Mutation,
}

/// What makes a network good. It is in minutes, and less is better.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fitness {
    /// The time to recover. Being slower than the target afterwards costs a whole horizon.
    Time,
    /// That time, plus this many minutes for each km/h by which the speed afterwards is off its target.
    Efficiency(f64),
}

/// What is to be learned.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Course {
    /// The search.
    pub method: Method,
    /// The measure, which is averaged over the fleets.
    pub fitness: Fitness,
    /// Of the network: 2, 4 or 6.
    pub inputs: usize,
    /// The numbers of trains.
    pub fleets: Vec<usize>,
    /// The same seed gives the same network, on any number of threads.
    pub seed: u64,
}

impl Course {
    /// Six inputs by CMA-ES, at 2 minutes for each km/h, on up to six fleets that span what the line has room for.
    pub fn new(line: &Line) -> Self {
        let mut fleets: Vec<usize> = [1, 2, 4, 6, 8, 10].map(|tenths| (line.most_trains() * tenths / 11).max(2)).into();
        fleets.dedup();
        Self { method: Method::Cma, fitness: Fitness::Efficiency(2.0), inputs: 6, fleets, seed: 0 }
    }

    /// Of each set of weights, on the runs that `round` picks.
    fn judge(&self, line: &Line, candidates: &[Vec<f64>], round: u64) -> Vec<f64> {
        let horizon = HORIZON * line.length / line.target_speed;
        let of_fleet = |network: &Network, trains: usize| {
            let run = run(line, network, trains, horizon, generator(&[TRAINING, self.seed, round, trains as u64]));
            let Some(time) = run.recovery else {
                return horizon / 60.0 * (2.0 + (run.dispersion / line.threshold).ln());
            };
            let excess = run.phases[1].speed_kmh().map_or(0.0, |speed| speed - line.target_speed * 3.6);
            match self.fitness {
                Fitness::Time => (time + if excess < 0.0 { horizon } else { 0.0 }) / 60.0,
                Fitness::Efficiency(weight) => time / 60.0 + weight * excess.abs(),
            }
        };
        let mean = |network: Network| {
            self.fleets.iter().map(|&trains| of_fleet(&network, trains)).sum::<f64>() / self.fleets.len() as f64
        };
        candidates
            .par_iter()
            .map(|weights| Network::new(self.inputs, weights.clone()).map_or(f64::INFINITY, mean))
            .collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Search {
    Cma(cma::Cloud),
    Mutation(mutation::Elite),
}

/// A course in progress.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Training {
    course: Course,
    /// The figures of the line that a run depends on.
    line: Vec<f64>,
    /// The fitness in each generation so far.
    history: Vec<f64>,
    search: Search,
}

fn figures(line: &Line) -> Vec<f64> {
    let legs = line.legs.iter().flat_map(|leg| [leg.length, leg.shortest, leg.nominal, leg.longest]);
    legs.chain(line.dwell)
        .chain(line.noise.map(|noise| noise.most))
        .chain([line.safety_distance, line.threshold])
        .collect()
}

impl Training {
    /// Before its first generation.
    pub fn new(line: &Line, course: Course) -> Result<Self, Error> {
        course
            .fleets
            .iter()
            .chain(course.fleets.is_empty().then_some(&0))
            .try_for_each(|&trains| line.check_fleet(trains))?;
        let size = Network::new(course.inputs, vec![0.0; Network::size(course.inputs.min(7))])?.weights.len();
        let search = match course.method {
            Method::Cma => Search::Cma(cma::Cloud::new(size)),
            Method::Mutation => Search::Mutation(mutation::Elite::default()),
        };
        Ok(Self { course, line: figures(line), history: Vec::new(), search })
    }

    /// Takes up a checkpoint of this same course, in place of what has been done.
    pub fn resume(&mut self, checkpoint: &[u8]) -> Result<(), Error> {
        let (saved, size): (Self, _) = (from_file(FORMAT, checkpoint)?, Network::size(self.course.inputs));
        let is_whole = match &saved.search {
            Search::Cma(cloud) => cloud.has_size(size),
            Search::Mutation(elite) => elite.has_size(size),
        };
        if (&saved.course, &saved.line) != (&self.course, &self.line) || !is_whole {
            return Err(Error::new(
                None,
                "the checkpoint is damaged, or of another ring or other flags",
                "give the layout and flags that it was made with",
            ));
        }
        *self = saved;
        Ok(())
    }

    /// The text for [`Training::resume`].
    pub fn checkpoint(&self) -> String {
        to_file(FORMAT, self)
    }

    /// The fitness in each generation: the median under CMA-ES, and the best under mutation.
    pub fn history(&self) -> &[f64] {
        &self.history
    }

    /// Whether mutation has found nothing better.
    pub fn has_converged(&self) -> bool {
        matches!(&self.search, Search::Mutation(elite) if elite.has_converged)
    }

    /// One more generation.
    pub fn advance(&mut self, line: &Line) {
        let (course, generation) = (&self.course, self.history.len() as u64);
        let random = &mut generator(&[TRAINING, course.seed, generation]);
        self.history.push(match &mut self.search {
            // New runs each time keep it from fitting their noise.
            Search::Cma(cloud) => cloud.advance(random, |candidates| course.judge(line, candidates, generation)),
            Search::Mutation(elite) => {
                elite.advance(Network::size(course.inputs), random, |candidates| course.judge(line, candidates, 0))
            }
        });
    }

    /// The best so far, if there is any.
    pub fn network(&self) -> Option<Network> {
        let weights = match &self.search {
            Search::Cma(cloud) => &cloud.mean,
            Search::Mutation(elite) => elite.best()?,
        };
        Network::new(self.course.inputs, weights.iter().map(|weight| (weight * 1e6).round() / 1e6).collect()).ok()
    }
}

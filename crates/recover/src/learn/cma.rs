//! Separable CMA-ES, after Ros and Hansen (2008): a normal cloud of candidates that moves towards its
//! better half, and learns a step for each weight. Its whole state can be saved.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use crate::noise::normal;

const CANDIDATES: usize = 32;
const FIRST_STEP: f64 = 0.15;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Cloud {
    pub mean: Vec<f64>,
    step: f64,
    variances: Vec<f64>,
    step_path: Vec<f64>,
    variance_path: Vec<f64>,
}

impl Cloud {
    pub(super) fn new(size: usize) -> Self {
        let zeros = || vec![0.0; size];
        Self { mean: zeros(), step: FIRST_STEP, variances: vec![1.0; size], step_path: zeros(), variance_path: zeros() }
    }

    pub(super) fn has_size(&self, size: usize) -> bool {
        [&self.mean, &self.variances, &self.step_path, &self.variance_path].iter().all(|part| part.len() == size)
    }

    /// Gives the candidates' median fitness.
    pub(super) fn advance(&mut self, random: &mut Rng, judge: impl FnOnce(&[Vec<f64>]) -> Vec<f64>) -> f64 {
        let size = self.mean.len();
        let draws: Vec<Vec<f64>> = (0..CANDIDATES).map(|_| (0..size).map(|_| normal(random)).collect()).collect();
        let candidate = |draw: &Vec<f64>| {
            (0..size).map(|at| self.mean[at] + self.step * self.variances[at].sqrt() * draw[at]).collect()
        };
        let mut ranked: Vec<(f64, &Vec<f64>)> =
            judge(&draws.iter().map(candidate).collect::<Vec<_>>()).into_iter().zip(&draws).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));

        let merits: Vec<f64> =
            (1..=CANDIDATES / 2).map(|rank| ((CANDIDATES + 1) as f64 / 2.0 / rank as f64).ln()).collect();
        let shares: Vec<f64> = merits.iter().map(|merit| merit / merits.iter().sum::<f64>()).collect();
        let (n, parents) = (size as f64, 1.0 / shares.iter().map(|share| share * share).sum::<f64>());
        let (step_rate, path_rate) =
            ((parents + 2.0) / (n + parents + 5.0), (4.0 + parents / n) / (n + 4.0 + 2.0 * parents / n));
        // A diagonal has n values to learn, not n², so it may learn that much faster.
        let rank_one = (n + 2.0) / 3.0 * 2.0 / ((n + 1.3).powi(2) + parents);
        let rank_all = ((n + 2.0) / 3.0 * 2.0 * (parents - 2.0 + 1.0 / parents) / ((n + 2.0).powi(2) + parents))
            .min(1.0 - rank_one);
        let follow =
            |path: f64, rate: f64, shift: f64| (1.0 - rate) * path + (rate * (2.0 - rate) * parents).sqrt() * shift;
        for at in 0..size {
            let moment =
                |power| shares.iter().zip(&ranked).map(|(share, (_, draw))| share * draw[at].powi(power)).sum::<f64>();
            let (shift, deviation) = (moment(1), self.variances[at].sqrt());
            self.mean[at] += self.step * deviation * shift;
            self.step_path[at] = follow(self.step_path[at], step_rate, shift);
            self.variance_path[at] = follow(self.variance_path[at], path_rate, deviation * shift);
            self.variances[at] = self.variances[at] * (1.0 - rank_one - rank_all + rank_all * moment(2))
                + rank_one * self.variance_path[at].powi(2);
        }
        let (length, by_chance) =
            (self.step_path.iter().map(|part| part * part).sum::<f64>().sqrt(), n.sqrt() * (1.0 - 0.25 / n));
        self.step *= (step_rate / (1.0 + step_rate) * (length / by_chance - 1.0)).exp();
        ranked[CANDIDATES / 2].0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_bottom_of_a_badly_scaled_bowl() {
        let cost = |point: &Vec<f64>| {
            point.iter().zip(0..).map(|(value, axis)| 3_f64.powi(axis) * (value - 2.0).powi(2)).sum::<f64>()
        };
        let (mut cloud, mut random) = (Cloud::new(12), Rng::with_seed(1));
        for _ in 0..250 {
            cloud.advance(&mut random, |candidates| candidates.iter().map(cost).collect());
        }
        assert!(cost(&cloud.mean) < 1e-8, "{}", cost(&cloud.mean));
    }
}

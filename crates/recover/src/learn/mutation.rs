//! The paper's search: selection among random networks, then mutations of one weight.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

const FIRST_CANDIDATES: usize = 1_000;
const KEPT: usize = 5;
const MUTANTS_OF_EACH: usize = 40;
const CHANGE: f64 = 0.1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Elite {
    /// The best first, each with its fitness.
    members: Vec<(f64, Vec<f64>)>,
    pub has_converged: bool,
}

impl Elite {
    pub(super) fn best(&self) -> Option<&Vec<f64>> {
        self.members.first().map(|(_, weights)| weights)
    }

    pub(super) fn has_size(&self, size: usize) -> bool {
        self.members.iter().all(|(_, weights)| weights.len() == size)
    }

    /// Gives the best fitness.
    pub(super) fn advance(
        &mut self,
        size: usize,
        random: &mut Rng,
        judge: impl FnOnce(&[Vec<f64>]) -> Vec<f64>,
    ) -> f64 {
        let before = self.members.first().map(|(fitness, _)| *fitness);
        let candidates: Vec<Vec<f64>> = if self.members.is_empty() {
            (0..FIRST_CANDIDATES).map(|_| (0..size).map(|_| 2.0 * random.f64() - 1.0).collect()).collect()
        } else {
            let parents = self
                .members
                .iter()
                .take(KEPT)
                .flat_map(|(_, weights)| std::iter::repeat_n(weights.clone(), MUTANTS_OF_EACH));
            let mutant = |mut weights: Vec<f64>| {
                weights[random.usize(..size)] += if random.bool() { CHANGE } else { -CHANGE };
                weights
            };
            parents.map(mutant).collect()
        };
        self.members.extend(judge(&candidates).into_iter().zip(candidates));
        self.members.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.members.truncate(KEPT);
        self.has_converged = before == Some(self.members[0].0);
        self.members[0].0
    }
}

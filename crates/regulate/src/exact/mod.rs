//! Every reachable state, up to rotation and renumbering, and value iteration over them.

mod build;
mod reach;
mod size;
mod sweep;

use rayon::prelude::*;

use crate::{Policy, Progress, Ring, Strategy};
pub(crate) use reach::{Certainty, Goal};
pub use size::Size;

/// A strategy keeps its choice unless another is better by this share, so that rounding adds no rules.
const WORTH_CHANGING: f64 = 1e-13;

pub(crate) const BALANCED: u8 = 1;
pub(crate) const COLLISION: u8 = 2;

/// Lists of numbers, end to end.
#[derive(Debug, Default)]
struct Lists {
    ends: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    #[inline]
    fn get(&self, index: usize) -> &[u32] {
        &self.items[index.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[index] as usize]
    }
}

/// The states of a ring under a policy. Those in which every dwell is known come first, and lead
/// by chance to others. Each of the rest has a choice of the former, which takes no time.
#[derive(Debug)]
pub struct Model<'a> {
    ring: &'a Ring,
    policy: &'a Policy,
    outcomes: Lists,
    /// For each state with outcomes, an index into `chances`.
    spreads: Vec<u16>,
    chances: Vec<Vec<f64>>,
    choices: Lists,
    /// For each state with choices.
    keys: Vec<u64>,
    pub(crate) labels: Vec<u8>,
    pub(crate) start: usize,
}

impl Model<'_> {
    /// How many states it has.
    pub fn states(&self) -> usize {
        self.labels.len()
    }

    pub(crate) fn has_choices(&self) -> bool {
        !self.keys.is_empty()
    }

    pub(crate) fn policy(&self) -> &Policy {
        self.policy
    }

    /// Iterates towards `balanced`. `pick` is given a choosing state's number and memory, the steps
    /// left, and the value of each choice by its place.
    fn recover<M: Send>(
        &self,
        steps: usize,
        memories: &mut [M],
        progress: Progress,
        pick: impl Fn(usize, &mut M, usize, &[u32], &[f64]) -> f64 + Sync,
    ) -> Vec<f64> {
        let mut values: Vec<f64> = self.labels.iter().map(|label| f64::from(label & BALANCED)).collect();
        let (mut next, mut curve) = (values.clone(), vec![values[self.start]]);
        for left in 1..=steps {
            progress(&format!("step {left} of {steps}"));
            let (by_chance, by_choice) = next.split_at_mut(self.spreads.len());
            // Both kinds of state have their trains in the same cells, so they agree on `balanced`.
            sweep::each(
                by_chance,
                |state| if self.labels[state] & BALANCED != 0 { 1.0 } else { self.expect(state, &values) },
            );
            let choosing = by_choice.par_iter_mut().zip(&mut *memories).enumerate().with_min_len(sweep::CHUNK);
            choosing.for_each(|(state, (value, memory))| {
                *value = pick(state, memory, left, self.choices.get(state), by_chance)
            });
            std::mem::swap(&mut values, &mut next);
            curve.push(values[self.start].min(1.0));
        }
        curve
    }

    /// For 0 to so many steps, the probability of being in balance within them. Under the optimal
    /// policy or a strategy, each is that of a run which has just so many.
    pub fn curve(&self, steps: usize, progress: Progress) -> Vec<f64> {
        self.recover(steps, &mut vec![(); self.keys.len()], progress, |state, (), left, choices, values| {
            match self.policy {
                Policy::Strategy(strategy) => {
                    values[choices[strategy.choice(self.keys[state], left) as usize % choices.len()] as usize]
                }
                _ => choices.iter().fold(0.0, |best, &choice| {
                    if values[choice as usize] > best { values[choice as usize] } else { best }
                }),
            }
        })
    }

    /// The best curve that the model's choices allow, and a strategy that attains it.
    pub fn optimise(&self, steps: usize, progress: Progress) -> (Vec<f64>, Strategy) {
        let mut rules: Vec<Vec<[u32; 2]>> = vec![Vec::new(); self.keys.len()];
        let curve = self.recover(steps, &mut rules, progress, |_, rule, left, choices, values| {
            let value = |choice: u32| values[choices[choice as usize] as usize];
            let kept = rule.last().map_or(0, |&[_, choice]| choice);
            let best = (0..choices.len() as u32)
                .fold(kept, |best, choice| if value(choice) > value(best) { choice } else { best });
            if value(best) > value(kept) * (1.0 + WORTH_CHANGING) {
                rule.push([left as u32, best]);
            }
            value(best)
        });
        (curve, Strategy::new(self.ring, self.keys.iter().copied().zip(rules.into_iter().map(Vec::into_boxed_slice))))
    }
}

//! One step of value iteration. Each state is worked out alone, so threads change no result.

use rayon::prelude::*;

use super::Model;

/// States to a task.
pub(super) const CHUNK: usize = 8_192;

pub(super) fn each<T: Send>(values: &mut [T], value: impl Fn(usize) -> T + Sync) {
    values.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, values)| {
        values.iter_mut().zip(chunk * CHUNK..).for_each(|(slot, state)| *slot = value(state));
    });
}

impl Model<'_> {
    /// The mean of `values` over a state's outcomes.
    #[inline]
    pub(super) fn expect(&self, state: usize, values: &[f64]) -> f64 {
        let chances = &self.chances[usize::from(self.spreads[state])];
        self.outcomes.get(state).iter().zip(chances).map(|(&next, chance)| chance * values[next as usize]).sum()
    }

    /// The union of `marks` over a state's outcomes.
    #[inline]
    pub(super) fn gather(&self, state: usize, marks: &[u8]) -> u8 {
        self.outcomes.get(state).iter().fold(0, |all, &next| all | marks[next as usize])
    }

    /// Gives each state what `mix` makes of its outcomes, after the choice that `better` prefers.
    pub(super) fn sweep<T: Copy + Send + Sync>(
        &self,
        next: &mut [T],
        mix: impl Fn(usize) -> T + Sync,
        better: impl Fn(T, T) -> T + Sync,
    ) {
        let (by_chance, by_choice) = next.split_at_mut(self.spreads.len());
        each(by_chance, mix);
        each(by_choice, |state| {
            let choices = self.choices.get(state);
            choices[1..]
                .iter()
                .fold(by_chance[choices[0] as usize], |best, &choice| better(best, by_chance[choice as usize]))
        });
    }
}

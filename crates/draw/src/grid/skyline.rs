//! The outline of the strands that have been stacked so far.

use std::collections::BTreeMap;

use super::Strand;

/// The height from each gutter up to the next that is listed; `None` where nothing lies.
#[derive(Default)]
pub(super) struct Skyline(BTreeMap<usize, Option<i64>>);

impl Skyline {
    /// Lays a strand at the height that `choose` picks, given the lowest one that clears all under it.
    pub(super) fn lay(&mut self, strand: &Strand, choose: impl FnOnce(Option<i64>) -> i64) -> i64 {
        let (mut highest, after) = (self.height(strand.west), self.height(strand.east + 1));
        while let Some((&gutter, &height)) = self.0.range(strand.west..=strand.east).next() {
            highest = highest.max(height);
            self.0.remove(&gutter);
        }
        let height = choose(highest.map(|height| height + 1));
        self.0.extend([(strand.west, Some(height)), (strand.east + 1, after)]);
        height
    }

    fn height(&self, gutter: usize) -> Option<i64> {
        self.0.range(..=gutter).next_back().and_then(|(_, &height)| height)
    }
}

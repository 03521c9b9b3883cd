//! How much a proof's check took in, for people.

use crate::{Certificate, Proved};

impl Proved {
    /// As in `246 stored obligations, 3 for this layout, and the facts of 12 segments`.
    pub fn checked(&self, certificate: &Certificate) -> String {
        let (theorem, own) = (self.theorem(), certificate.proofs.len());
        let size = |sort| theorem.interpretation().structure.sizes.get(sort).copied();
        let segments = size("segment").unwrap_or_default();
        // Each table of the interlocking ends in a spare element.
        let pairs = size("bar").map(|bars| format!(", with a bar for each of {} ways in which routes meet", bars - 1));
        let (stored, pairs) = (theorem.schema().obligations(), pairs.unwrap_or_default());
        format!("{stored} stored obligations, {own} for this layout, and the facts of {segments} segments{pairs}")
    }
}

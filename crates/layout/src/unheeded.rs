//! The refusal of a layout by a job that would quietly leave out its signalling, or the fouling of its track.

use crate::diagnostics::{Fault, Refusal, quoted};
use crate::trusted::layout::Layout;

const IMPORT_AGAIN: &str = "import it again with `trackproof import --signalling ignore`";

pub(crate) fn unheeded(job: &str, is_imported: bool) -> Fault {
    let otherwise = if is_imported { IMPORT_AGAIN } else { "use a copy without that section" };
    Fault::new(
        format!("{job} cannot yet heed `signalling`"),
        format!("`trackproof compose` judges the layout under its signals; for moving block, {otherwise}"),
    )
}

impl Layout {
    /// Refuses a layout that has `signalling`. `job` is what cannot heed it, as in "the simulator".
    pub fn require_moving_block(&self, job: &str) -> Result<(), Refusal> {
        let Some(signalling) = self.signalling() else { return Ok(()) };
        let Fault { message, remedy, .. } = unheeded(job, self.imported().is_some());
        Err(Refusal::new(Some(signalling.line), message, remedy))
    }

    /// The refusal of a segment on which a train obstructs other track, by a job that knows no lock for that.
    pub fn unheeded_fouling(&self, job: &str, segment: usize) -> Refusal {
        let segment = &self.segments()[segment];
        let otherwise = if self.imported().is_some() && self.signalling().is_some() {
            IMPORT_AGAIN
        } else {
            "make that track a `crossing` or a `junction` with long enough legs"
        };
        Refusal::new(
            Some(segment.line),
            format!("{job} cannot yet heed `fouls`, or `fouling` beyond a leg, as on {}", quoted(&segment.id)),
            format!("`compose` and `simulate` do; for this job, {otherwise}"),
        )
    }

    /// Refuses a layout that [has fouling track](Self::has_fouling_track).
    pub fn require_no_fouling_track(&self, job: &str) -> Result<(), Refusal> {
        let listed = self.fouls().first().map(|[span, _]| span.from.segment);
        let first = listed.or_else(|| self.segments().iter().position(|segment| segment.has_long_fouling()));
        first.map_or(Ok(()), |segment| Err(self.unheeded_fouling(job, segment)))
    }
}

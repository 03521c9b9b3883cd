//! The refusal of a signalled layout by a job that would quietly treat it as moving block.

use crate::diagnostics::{Fault, Refusal};
use crate::trusted::layout::Layout;

pub(crate) fn unheeded(job: &str) -> Fault {
    Fault::new(
        format!("{job} cannot yet heed `signalling`"),
        "`trackproof compose` judges the layout under its signals; for moving block, use a copy without that section",
    )
}

impl Layout {
    /// Refuses a layout that has `signalling`. `job` is what cannot heed it, as in "the simulator".
    pub fn require_moving_block(&self, job: &str) -> Result<(), Refusal> {
        let Some(signalling) = self.signalling() else { return Ok(()) };
        let Fault { message, remedy, .. } = unheeded(job);
        Err(Refusal::new(Some(signalling.line), message, remedy))
    }
}

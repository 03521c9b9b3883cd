//! Layouts that were imported before a climb was taken to help a train.

use crate::diagnostics::Fault;
use crate::provenance::Imported;
use crate::trusted::track::Segment;

/// Such an import gave a slope that varies as its steepest part, which was cautious then.
pub(crate) fn overstated_climbs(imported: &Imported, segments: &[Segment]) -> Option<Fault> {
    let message =
        "the layout was imported without `least_gradient`, so a climb may be credited with more than the source gives";
    (!imported.has_least_gradients && segments.iter().any(|segment| !segment.least_gradient.is_zero()))
        .then(|| Fault::new(message, "import it again, or check its gradients and add `least_gradients: true` here"))
}

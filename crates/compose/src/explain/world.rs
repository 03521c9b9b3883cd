//! What the theorem assumes of the real railway under moving block, with the layout's own numbers.

use trackproof_layout::Layout;

use super::Statement;
use super::trains::of_trains;
use crate::words::metres;

pub(super) fn assumptions(layout: &Layout) -> Vec<Statement> {
    let places = format!(
        "for the tail ahead, with a buffer of {}, and for the nearest signal at danger, stop mark or buffer stop",
        metres(&layout.control().buffer)
    );
    let fixed = [
        (
            "leader",
            "signalling",
            "For each way through a segment on its route, a train is told rightly which train was last let onto that same way before itself. It need know of no other.",
        ),
        (
            "news",
            "signalling",
            "News of the leader may be of any age, but after a grant, an entry or a reversal it is never older than that. Each report is taken for the train that sent it, and is placed rightly on the follower's own route, so that it never shows a tail further on than it was.",
        ),
        (
            "locks",
            "signalling",
            "A junction is granted to one movement at a time, and a run to one direction. Each is released only once the train and its buffer have cleared it, and no grant is withdrawn.",
        ),
        (
            "entries",
            "adjoining railway",
            "A train arrives in a state that passes the speed test for the entry's speed, on track that nobody holds, and able to stop behind the tail ahead. Track outside the layout is level.",
        ),
        (
            "start",
            "operator",
            "At the start, grants obey the locks and cover every train, each train knows its leader, and each train meets every place and limit even if it accelerates until its brake acts.",
        ),
        ("layout", "infrastructure manager", "The file describes the railway truly."),
    ];
    let fouls = layout.has_fouling_track().then_some((
        "fouling track",
        "signalling",
        "Each stretch of `fouls`, and each `fouling` that runs on beyond a leg, has a lock, and a signal at danger where it begins until a train has that. It is not granted while another train holds a stretch that it fouls, and is kept until the tail has cleared it. A train arrives with the lock of a stretch that begins at its entry.",
    ));
    let fixed = fixed.into_iter().chain(fouls);
    let fixed = fixed.map(|(name, party, meaning)| Statement::new(name, meaning, None).owed_by(party));
    of_trains(layout, &places).into_iter().chain(fixed).collect()
}

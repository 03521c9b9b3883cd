//! Each property in plain words.

pub(crate) struct Words {
    pub hazard: &'static str,
    pub claim: &'static str,
}

pub(crate) fn words(property: &'static str, is_signalled: bool) -> Words {
    let (hazard, claim) = match (property, is_signalled) {
        ("separation", _) => {
            ("Collision with the train ahead", "No train enters another, or the buffer behind its tail.")
        }
        ("block", _) => ("Two trains in one section", "No two trains are ever in one section, so none can touch."),
        ("speed", _) => ("Overspeed", "No train exceeds its greatest speed, or a limit under any part of it."),
        ("stop", false) => (
            "Overrun of a signal or stop",
            "No train passes a signal at danger, an unserved stop mark or a buffer stop.",
        ),
        ("stop", true) => (
            "Overrun of a signal or stop",
            "No train passes a buffer stop or its stop mark. None passes a signal at danger, unless it is within a release \
             speed, and then it stops in the overlap.",
        ),
        ("junction", false) => (
            "Side collision at a junction",
            "Two trains are never both within the fouling distance on conflicting legs of a junction.",
        ),
        ("junction", true) => (
            "Side collision at a junction",
            "Two trains are never both within a junction's fouling distance on conflicting ways, or on two stretches that \
             foul each other.",
        ),
        ("points", false) => {
            ("Points moving under a train", "Points do not move under a train or within its stopping distance.")
        }
        ("points", true) => (
            "Points moving, or lying wrong",
            "Points do not move under a train or within its stopping distance, and no train runs through points that lie \
             against it.",
        ),
        ("head_on", _) => ("Head-on collision", "Trains on one stretch of single line never face each other."),
        ("holding", _) => ("Runaway on a gradient", "Every brake holds its train on every gradient, up or down."),
        _ => (property, property),
    };
    Words { hazard, claim }
}

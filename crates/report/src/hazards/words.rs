//! Each property in plain words.

use trackproof_check::Property;

pub(crate) struct Words {
    pub hazard: &'static str,
    pub claim: &'static str,
}

pub(crate) fn words(property: Property) -> Words {
    let (hazard, claim) = match property {
        Property::Separation => {
            ("Collision with the train ahead", "No train enters another, or the buffer behind its tail.")
        }
        Property::Speed => ("Overspeed", "No train exceeds its greatest speed, or a limit under any part of it."),
        Property::Stop => (
            "Overrun of a signal or stop",
            "No train passes a signal at danger, an unserved stop mark or a buffer stop.",
        ),
        Property::Junction => (
            "Side collision at a junction",
            "Two trains are never both within the fouling distance on conflicting legs of a junction.",
        ),
        Property::Points => {
            ("Points moving under a train", "Points do not move under a train or within its stopping distance.")
        }
        Property::HeadOn => ("Head-on collision", "Trains on one stretch of single line never face each other."),
        Property::Holding => ("Runaway on a gradient", "Every brake holds its train on every gradient, up or down."),
        other => (other.name(), other.name()),
    };
    Words { hazard, claim }
}

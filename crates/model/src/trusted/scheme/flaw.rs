//! The ways in which a design can fall short of what the proof needs.

use trackproof_exact::Rational;

/// A condition of the proof that is false. It may or may not do harm. Rows are indices into the scheme's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Flaw {
    /// The row's points do not lead to its exit, or its way or overlap comes to one section twice.
    Astray {
        /// The row.
        row: usize,
    },
    /// The row enters no section after its signal's own.
    NoSection {
        /// The row.
        row: usize,
    },
    /// Points lie between a signal and the detector beyond it, or in a section where trains reverse towards it.
    PointsAtSignal {
        /// The signal.
        signal: usize,
        /// The points.
        segment: usize,
    },
    /// Points on the row's way or overlap are not listed as it needs them, or may be released before the train is at them.
    Unlocked {
        /// The row.
        row: usize,
        /// The points.
        segment: usize,
    },
    /// One row can be set while a train on another, or on the same one, still claims track that it would take.
    Unbarred {
        /// The row that claims the track; `None` for a train that has reversed.
        holder: Option<usize>,
        /// The row that can be set.
        taker: usize,
        /// The section of the train's tail; `None` if it has not yet passed the signal, or is still outside.
        tail_in: Option<usize>,
        /// Whether the train has stood at the exit signal, or has passed it at proceed.
        has_stood: bool,
    },
    /// A train that is warned of the row's exit as late as it may be cannot stop there, nor can one that arrives.
    Spacing {
        /// The row.
        row: usize,
        /// From the warning, or the entry, to the exit.
        has: Rational,
        /// The longest stop.
        needs: Rational,
    },
    /// Some other fact of the model is false.
    Other {
        /// Its name.
        fact: String,
        /// What it says.
        meaning: &'static str,
        /// The segment concerned.
        segment: Option<usize>,
    },
}

//! What an import found and assumed. The field names are the keys of `trackproof import --json`.

use serde::Serialize;

use crate::Note;

/// The account of an import.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The source's format.
    pub format: &'static str,
    /// The layout's name.
    pub name: String,
    /// How many segments it has.
    pub segments: usize,
    /// The length of all track in the source.
    pub source_km: f64,
    /// The same in the layout, with every leg of its junctions.
    pub track_km: f64,
    /// The source's junctions, and what became of them.
    pub junctions: Junctions,
    /// How many stations the layout has.
    pub stations: usize,
    /// How many termini.
    pub buffer_stops: usize,
    /// How many entries and exits.
    pub open_ends: usize,
    /// The lowest and the highest limit that it takes from the source.
    pub speed_limits_kmh: Option<[f64; 2]>,
    /// How much track has no known limit, in one direction or both.
    pub unknown_limits_km: f64,
    /// The steepest gradient that it takes from the source.
    pub steepest_permille: Option<f64>,
    /// How much track has no known gradient.
    pub unknown_gradients_km: f64,
    /// `signalled`, or `moving_block`.
    pub control: &'static str,
    /// What became of the source's signals.
    pub signals: Fate,
    /// Of its train detectors.
    pub detectors: Fate,
    /// Of its routes.
    pub routes: Fate,
    /// Of its balises.
    pub balises: Fate,
    /// How many rows the layout's control table has; `None` if it has none, as when all of it is to be derived.
    pub rows: Option<usize>,
    /// The values that the source lacks.
    pub assumed: Vec<Assumed>,
    /// What the source has and the layout has not, with counts, the weightiest first.
    pub left_out: Vec<String>,
    /// The faults of the source, and where the layout differs from it.
    pub notes: Vec<Note>,
}

/// How many of one kind of equipment a source has. `imported` and `noted` add up to `source`.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Fate {
    /// In the source.
    pub source: usize,
    /// Of those, in the layout.
    pub imported: usize,
    /// Only in a note.
    pub noted: usize,
}

impl Fate {
    pub(crate) fn new(source: usize, imported: usize) -> Self {
        Self { source: source.max(imported), imported, noted: source.saturating_sub(imported) }
    }
}

/// The first five count the source's junctions by kind. `alone`, `merged` and `dropped` add up to as many.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Junctions {
    /// Ordinary points.
    pub points: usize,
    /// Diamond crossings.
    pub crossings: usize,
    /// Single and double slips.
    pub slips: usize,
    /// Three-way points.
    pub three_way: usize,
    /// Of any other shape.
    pub others: usize,
    /// How many are a segment each.
    pub alone: usize,
    /// How many foul others, and share a segment with them.
    pub merged: usize,
    /// How many segments those make.
    pub merged_into: usize,
    /// How many lie in a knot of track with no way in or out, and are left out.
    pub dropped: usize,
}

/// One key that the source lacks.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Assumed {
    /// The key in the layout.
    pub key: &'static str,
    /// What is assumed.
    pub value: String,
    /// For how many segments or types of train.
    pub count: usize,
    /// The flag that sets it.
    pub flag: &'static str,
}

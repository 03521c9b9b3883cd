//! One way in which a written table is not the derived one.

use serde::Serialize;

/// What sort of difference it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// The derived table has a row or an entry that the written one lacks.
    Missing,
    /// Points lie otherwise, or a lock falls earlier or off the route.
    Different,
    /// The written table has a row or an entry that the derived one lacks.
    Surplus,
    /// A lock falls later than it need.
    Strict,
}

impl Kind {
    /// As in the JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::Different => "different",
            Self::Surplus => "surplus",
            Self::Strict => "strict",
        }
    }

    /// Whether the written table falls short of the derived one here, and does not just go beyond it.
    pub fn falls_short(self) -> bool {
        matches!(self, Self::Missing | Self::Different)
    }
}

/// A difference in one row.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// What sort it is.
    pub kind: Kind,
    /// The id of the written row, or of the derived one that is missing.
    pub route: String,
    /// The written row's line in its file.
    pub line: Option<usize>,
    /// The key of the row that differs; `None` for a whole row.
    pub key: Option<&'static str>,
    /// The difference in words.
    pub message: String,
}

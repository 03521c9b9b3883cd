//! The `signalling` section: signals, train detection and the control table. Also `fouls` and `balises`, which name places likewise.

mod cells;
mod equipment;
mod fouls;
mod header;
mod lie;
mod parts;
mod places;
mod routes;
mod section;
mod sheet;
mod table;

pub(super) use equipment::balises;
pub use equipment::{MAX_DETECTORS, MAX_SIGNALS};
pub(super) use fouls::fouls;
pub use parts::{
    Derivation, Lie, Marker, PointsLock, Post, Release, Route, Signal, Signalling, Span, Spot, Supervision,
};
pub(super) use places::Places;
pub use routes::MAX_ROUTES;
pub(super) use section::section;
pub use table::MAX_TABLE_BYTES;
pub(crate) use table::{Beside, nothing_beside};

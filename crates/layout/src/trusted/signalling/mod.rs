//! The `signalling` section: signals, train detection and the control table.

mod parts;

pub use parts::{Lie, Marker, PointsLock, Post, Release, Route, Signal, Signalling, Span, Spot, Supervision};

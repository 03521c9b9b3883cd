//! The layout file: what it says, in exact SI quantities, with every port joined.
//!
//! ```
//! let file = "
//! trackproof: 1
//! stock:
//!   - {id: tram, length: 30 m, max_speed: 54 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.4 s}
//! control: {cycle: 250 ms, buffer: 5 m}
//! segments:
//!   - {id: circle, type: one_way, length: 1.2 km}
//! connect:
//!   - [circle, circle]
//! ";
//! let layout = trackproof_layout::read(file.as_bytes())?.layout;
//! assert_eq!(layout.stock()[0].max_speed, 15.into());
//! # Ok::<(), trackproof_layout::Errors>(())
//! ```
#![warn(unreachable_pub)]

mod analyses;
mod diagnostics;
mod provenance;
#[doc(hidden)]
pub mod shape;
mod trusted;
mod unheeded;
mod warnings;

pub use analyses::battery::{Battery, BatteryLine, BatteryStation, BatteryTrain};
pub use analyses::battery_file::{BatteryReading, read_battery};
pub use analyses::dispatch::{Dispatch, DispatchedTrain, Routing};
pub use analyses::ratios::share;
pub use analyses::recharge::{Known, RechargePolicy};
pub use analyses::regulation::{Distribution, Regulation};
pub use analyses::section_end::{End, SectionEnd};
pub use analyses::service::Service;
pub use diagnostics::{Diagnostic, Errors, Refusal};
pub use provenance::{Imported, Provenance};
pub use trusted::control::{Assumes, Control};
pub use trusted::document::FORMAT_VERSION;
pub use trusted::etcs::Etcs;
pub use trusted::guard::{Comparison, Condition, DEFAULT_GUARD, Expr, Guard, Symbol};
pub use trusted::layout::Layout;
pub use trusted::odometry::Odometry;
pub use trusted::read::{Reading, read, read_at, read_bytes, read_file, read_with};
pub use trusted::signalling::{
    Derivation, Lie, MAX_DETECTORS, MAX_ROUTES, MAX_SIGNALS, MAX_TABLE_BYTES, Marker, PointsLock, Post, Release, Route,
    Signal, Signalling, Span, Spot, Supervision,
};
pub use trusted::steps::{MAX_STEPS, SpeedStep};
pub use trusted::stock::Stock;
pub use trusted::text::{decode, decode_verbatim};
pub use trusted::track::{Flow, Kind, MAX_LEGS, MAX_SEGMENTS, Movement, Port, PortId, PortShape, Protection, Segment};
pub use trusted::values::{Dimension, quantity};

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

mod battery;
mod connect;
mod decode;
mod diagnostic;
mod dispatch;
mod fields;
mod flow;
mod guard;
mod kind;
mod layout;
mod names;
mod number;
mod provenance;
mod quantity;
mod read;
mod recharge;
mod refusal;
mod regulation;
mod report;
mod section_end;
mod sections;
mod segments;
mod service;
mod value;
mod ways;
mod words;
mod yaml;

pub use battery::{Battery, BatteryLine, BatteryStation, BatteryTrain};
pub use decode::decode;
pub use diagnostic::{Diagnostic, Errors};
pub use dispatch::{Dispatch, DispatchedTrain, Routing};
pub use guard::{Comparison, Condition, DEFAULT_GUARD, Expr, Guard, Symbol};
pub use kind::{Flow, Kind, MAX_LEGS, Movement, PortShape};
pub use layout::{Assumes, Control, Layout, Port, PortId, Protection, Segment, Stock};
pub use provenance::{Imported, Provenance};
pub use quantity::{Dimension, quantity, share};
pub use read::{BatteryReading, Reading, read, read_battery, read_bytes, read_file};
pub use recharge::{Known, RechargePolicy};
pub use refusal::Refusal;
pub use regulation::{Distribution, Regulation};
pub use section_end::{End, SectionEnd};
pub use sections::FORMAT_VERSION;
pub use segments::MAX_SEGMENTS;
pub use service::Service;

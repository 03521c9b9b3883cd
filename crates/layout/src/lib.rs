//! The layout file: what it says, in exact SI quantities, with every port joined.

mod guard;
mod kind;
mod layout;

pub use guard::{Comparison, Condition, Expr, Guard, Symbol};
pub use kind::{Flow, Kind, Movement, PortShape};
pub use layout::{Assumes, Control, Layout, Port, PortId, Protection, Segment, Stock};

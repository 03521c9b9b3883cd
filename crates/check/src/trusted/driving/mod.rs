//! How a train moves and decides, whatever tells it where to stop. Both replays keep these rules.

mod balises;
mod motion;
mod unit;

pub use balises::History;
pub(crate) use motion::{Glide, arrives_within, ground_from};
pub(crate) use unit::{Errors, Unit};

//! The `segments` and `connect` sections.

mod connect;
mod flow;
mod kind;
mod limits;
mod reach;
mod segment;
mod segments;
mod signalled;
mod ways;

pub(super) use kind::leg_named;
pub use kind::{Flow, Kind, MAX_LEGS, Movement, PortShape};
pub use segment::{Port, PortId, Protection, Segment};
pub use segments::MAX_SEGMENTS;
pub(super) use ways::way;

use super::keys::Fields;

pub(super) fn read(fields: &mut Fields, is_signalled: bool) -> Option<Vec<Segment>> {
    let unjoined = fields.required("segments", segments::section(is_signalled), "The pieces of track.");
    let chains = connect::Chains(unjoined.as_ref().map(|unjoined| unjoined.values.as_slice()));
    let joints = fields.required("connect", chains, "Chains of `id` or `id.port`, whose neighbours are joined.");
    connect::join(unjoined?, joints?, fields.report)
}

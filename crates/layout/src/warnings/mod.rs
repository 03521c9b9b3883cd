//! What is allowed in a file, but probably not meant.

mod dead_ends;
mod guard_units;
mod old_import;

pub(crate) use dead_ends::dead_ends;
pub(crate) use guard_units::check_units;
pub(crate) use old_import::overstated_climbs;

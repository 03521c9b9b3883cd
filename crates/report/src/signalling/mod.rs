//! What only a signalled layout has: its control table, and its distances beside those that trains need.

mod control_table;
mod distances;

pub(crate) use control_table::section as control_table;
pub(crate) use distances::section as distances;

/// A longer table would hold up the page, and nobody would read it there.
const MOST_ROWS: usize = 500;

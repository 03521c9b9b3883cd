//! A layout under its own signals, train detection and control table, as a hybrid transition system.
//! [`system`] is proved once, and [`interpret`] turns a [`Scheme`](crate::Scheme) into its tables.

mod appearing;
mod authority;
mod claims;
mod driving;
mod locks;
mod setting;
mod tables;
mod vocabulary;
mod warnings;

use std::sync::LazyLock;

use trackproof_kernel::{Clause, System};
use trackproof_layout::Refusal;

use crate::trusted::protocol::{Protocol, sum};
use crate::{Flaw, Row, Scheme};
pub use tables::{Length, Lengths, interpret, interpret_tests, lengths};
pub use vocabulary::glossary;

/// Every protocol. An invariant may rest on those that come before it.
pub fn protocols() -> Vec<Protocol> {
    let parts = [
        ("driving", driving::part()),
        ("authority", authority::part()),
        ("warnings", warnings::part()),
        ("claims", claims::part()),
        ("locks", locks::part()),
        ("setting", setting::part()),
        ("appearing", appearing::part()),
    ];
    parts.into_iter().map(|(name, part)| Protocol { name, applies_to: |_| true, part }).collect()
}

/// The whole model: any number of trains, under any signalling of which the facts hold.
pub fn system() -> System {
    sum(protocols().into_iter().map(|protocol| protocol.part))
}

/// Every condition of the proof that is false of a scheme, but for those of the on-board tests.
pub fn flaws(scheme: &Scheme) -> Result<Vec<Flaw>, Refusal> {
    tables::flaws(scheme, &system().facts)
}

/// Those of the conditions on a control table that are false of some rows, in order. It is for trying out a cure.
pub fn table_flaws(scheme: &Scheme, rows: Vec<Row>) -> Result<Vec<Flaw>, Refusal> {
    const OF_THE_TABLE: [&str; 6] =
        ["row_whole", "overlap_covers", "row_sections", "points_listed", "points_held", "barred"];
    static FACTS: LazyLock<Vec<Clause>> = LazyLock::new(|| {
        system().facts.into_iter().filter(|fact| OF_THE_TABLE.contains(&fact.name.as_str())).collect()
    });
    tables::flaws(&scheme.with_rows(rows), &FACTS)
}

//! A scheme as the finite structure in which the kernel checks the model's facts.

mod bars;
mod courses;
mod flaws;
mod interlocking;
mod legs;
mod lengths;
mod locks;
mod motion;
mod pairs;
mod spacing;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use trackproof_exact::Rational;
use trackproof_kernel::Interpretation;
use trackproof_layout::{Post, Refusal};

use super::vocabulary::{overrun, tail_reach, w, way_in};
use crate::trusted::passes::{self, Passes};
use crate::trusted::scheme::stops::Contract;
use crate::trusted::structure::Tables;
use crate::trusted::tables::contracts::at_rest;
use crate::{Band, Network, Scheme, Stopping};
use courses::Course;
pub(super) use flaws::flaws;
use interlocking::Interlocking;
pub use lengths::{Length, Lengths, lengths};
use spacing::Warning;

/// The contract of each row's arrivals and of its overruns.
fn contracts(tables: &mut Tables, scheme: &Scheme, courses: &[Course], warnings: &[Warning]) {
    let entries: HashMap<Post, usize> = scheme.network().entries().map(|(it, _)| Post::Segment(it)).zip(0..).collect();
    let mut overruns: Vec<&Contract> = courses.iter().flat_map(|course| &course.overrun).collect();
    overruns.sort_unstable();
    overruns.dedup();
    tables.events(scheme, &overruns, warnings);

    let reach = |stops: Vec<Stopping>| {
        stops.iter().zip(scheme.layout().stock()).map(|(it, stock)| it.room() - &stock.length).max()
    };
    let stops = [at_rest(scheme.layout())].into_iter().chain(overruns.iter().map(|it| scheme.pieces().stops(it)));
    let reaches: Vec<Rational> = stops.filter_map(reach).collect();
    let of_row =
        |course: &Course| course.overrun.as_ref().map_or(0, |own| 1 + overruns.partition_point(|it| *it < own));
    let own = || courses.iter().map(of_row).chain([0]);
    tables.elements(overrun(w()), own().map(|index| entries.len() + index));
    tables.numbers(tail_reach(w()), own().map(|index| reaches[index].clone()));
    let entry_of = |course: &Course| entries.get(&course.from?).copied();
    tables
        .elements(way_in(w()), courses.iter().map(entry_of).chain([None]).map(|entry| entry.unwrap_or(entries.len())));
}

fn interpretation(
    scheme: &Scheme,
    bands: &[Band],
    interlocking: &Interlocking,
    warnings: &[Warning],
) -> Result<Interpretation, Refusal> {
    let (mut tables, passes) = tests(scheme.network(), bands);
    contracts(&mut tables, scheme, interlocking.courses, warnings);
    interlocking.fill(&mut tables)?;
    Ok(Interpretation { structure: tables.finish(), passes })
}

fn tests(network: &Network, bands: &[Band]) -> (Tables, Passes) {
    let mut tables = Tables::under_signals(network, bands);
    let slow_zones = tables.slow_zones(network, bands);
    (tables, passes::under_signals(network, slow_zones.as_ref()))
}

/// The tables and tests of a scheme, with its slopes in these bands. It is refused only if it is over a limit.
pub fn interpret(scheme: &Scheme, bands: &[Band]) -> Result<Interpretation, Refusal> {
    let courses = courses::courses(scheme);
    let warnings = spacing::warnings(scheme, &courses)?;
    interpretation(scheme, bands, &Interlocking::new(scheme, &courses), &warnings)
}

/// As much of that as the obligations of the gates need, which is far quicker to make.
pub fn interpret_tests(network: &Network, bands: &[Band]) -> Interpretation {
    let (tables, passes) = tests(network, bands);
    Interpretation { structure: tables.finish(), passes }
}

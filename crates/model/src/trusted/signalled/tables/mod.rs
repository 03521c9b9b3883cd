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
use trackproof_kernel::{Interpretation, Structure};
use trackproof_layout::{Post, Refusal};

use super::vocabulary::{overrun, tail_reach, w, way_in};
use crate::trusted::onboard::passes_under_signals;
use crate::trusted::structure::Tables;
use crate::{Band, Network, Scheme};
use courses::Course;
pub(super) use flaws::flaws;
use interlocking::Interlocking;
pub use lengths::{Length, Lengths, lengths};
use motion::Contract;
use spacing::Warning;

/// The contract of each row's arrivals and of its overruns.
fn contracts(tables: &mut Tables, scheme: &Scheme, courses: &[Course], warnings: &[Warning]) {
    let entries: HashMap<Post, usize> = scheme.network().entries().map(|(it, _)| Post::Segment(it)).zip(0..).collect();
    let mut falls: Vec<&Rational> = courses.iter().flat_map(|course| &course.overrun_fall).collect();
    falls.sort_unstable();
    falls.dedup();
    let speed = &scheme.signalling().release_speed;
    let contract =
        |fall: &&Rational| Contract { speed: speed.clone(), threshold: Rational::ZERO, fall: (*fall).clone() };
    let overruns: Vec<Contract> = [Contract::default()].into_iter().chain(falls.iter().map(contract)).collect();
    tables.contracts(scheme, &overruns[1..], warnings);

    let reach = |contract: &Contract| {
        contract.rooms(scheme).into_iter().zip(scheme.layout().stock()).map(|(it, stock)| it.room - &stock.length).max()
    };
    let reaches: Vec<Rational> = overruns.iter().filter_map(reach).collect();
    let of_row =
        |course: &Course| course.overrun_fall.as_ref().map_or(0, |fall| 1 + falls.partition_point(|it| *it < fall));
    let own = || courses.iter().map(of_row).chain([0]);
    tables.elements(overrun(w()), own().map(|index| entries.len() + index));
    tables.numbers(tail_reach(w()), own().map(|index| reaches[index].clone()));
    let entry_of = |course: &Course| entries.get(&course.from?).copied();
    tables
        .elements(way_in(w()), courses.iter().map(entry_of).chain([None]).map(|entry| entry.unwrap_or(entries.len())));
}

fn structure(
    scheme: &Scheme,
    bands: &[Band],
    interlocking: &Interlocking,
    warnings: &[Warning],
) -> Result<Structure, Refusal> {
    let mut tables = Tables::default();
    tables.track(scheme.network(), bands);
    contracts(&mut tables, scheme, interlocking.courses, warnings);
    interlocking.fill(&mut tables)?;
    Ok(tables.finish())
}

/// The tables and tests of a scheme, with its slopes in these bands. It is refused only if it is over a limit.
pub fn interpret(scheme: &Scheme, bands: &[Band]) -> Result<Interpretation, Refusal> {
    let courses = courses::courses(scheme);
    let warnings = spacing::warnings(scheme, &courses)?;
    let structure = structure(scheme, bands, &Interlocking::new(scheme, &courses), &warnings)?;
    Ok(Interpretation { structure, passes: passes_under_signals(scheme.network()) })
}

/// As much of that as the obligations of the gates need, which is far quicker to make.
pub fn interpret_tests(network: &Network, bands: &[Band]) -> Interpretation {
    let mut tables = Tables::default();
    tables.track(network, bands);
    Interpretation { structure: tables.finish(), passes: passes_under_signals(network) }
}

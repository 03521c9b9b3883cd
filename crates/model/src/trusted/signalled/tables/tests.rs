//! The axioms speak of tables that are too large to build for a check. Here they are built, and the axioms evaluated.

use std::collections::HashMap;
use std::path::Path;

use trackproof_kernel::{Structure, Table};

use super::super::vocabulary::{bar_for, clash, fouls, stage, w, y, z};
use super::super::{claims, setting};
use super::courses::{Cell, courses};
use super::interlocking::Interlocking;
use crate::trusted::structure::Tables;
use crate::{Network, Scheme};

fn column<'a>(structure: &'a Structure, name: &str) -> &'a [usize] {
    let Table::Elements(values) = &structure.tables[name] else { panic!("{name}") };
    values
}

/// With `clash`, `fouls` and `bar_for`, the last as if one bar were not there.
fn dense(track: &str, without: Option<usize>) -> Structure {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tracks/signalled").join(track);
    let layout = trackproof_layout::read_file(&file).unwrap().layout;
    let network = Network::new(&layout);
    let scheme = Scheme::new(&network).unwrap();
    let courses = courses(&scheme);
    let interlocking = Interlocking::new(&scheme, &courses);
    let mut structure = super::interpretation(&scheme, &[], &interlocking, &[]).unwrap().structure;

    let (cells, mut tables) = (&interlocking.cells.all, Tables::default());
    let pairs = || cells.iter().flat_map(|(_, one)| cells.iter().map(move |(_, other)| (one, other)));
    let marked = |one: &Cell, other: &Cell, groups: usize| {
        one.marks.iter().any(|own| own.0 < groups && other.marks.iter().any(|it| it.0 == own.0 && it.1 != own.1))
    };
    let share = |one: &Cell, other: &Cell| one.is_counted && other.is_counted && one.section == other.section;
    let zones = layout.segments().len() + layout.fouls().len();
    tables.flags(fouls(y(), z()), pairs().map(|(one, other)| marked(one, other, zones)));
    tables.flags(clash(y(), z()), pairs().map(|(one, other)| share(one, other) || marked(one, other, usize::MAX)));

    let [first, last, taker] = ["bar_stage", "bar_end", "taker"].map(|name| column(&structure, name));
    let bars = (0..first.len()).filter(|&bar| Some(bar) != without);
    let bars: HashMap<_, _> =
        bars.flat_map(|bar| (first[bar]..=last[bar]).map(move |it| ((it, taker[bar]), bar))).collect();
    let places =
        (0..structure.sizes["stage"]).flat_map(|stage| (0..structure.sizes["row"]).map(move |row| (stage, row)));
    tables.elements(bar_for(stage(), w()), places.map(|place| bars.get(&place).copied().unwrap_or(first.len() - 1)));
    structure.tables.extend(tables.finish().tables);
    structure
}

fn false_axioms(structure: &Structure) -> Vec<String> {
    let axioms = [claims::part().axioms, setting::part().axioms].concat().into_iter();
    axioms.filter(|axiom| structure.exceptions(axiom).unwrap().next().is_some()).map(|axiom| axiom.name).collect()
}

#[test]
fn the_sparse_tables_mean_what_the_axioms_say() {
    for track in ["passing-loop.yaml", "station.yaml"] {
        assert_eq!(false_axioms(&dense(track, None)), [""; 0], "{track}");
    }
}

#[test]
fn a_bar_that_is_left_out_breaks_an_axiom() {
    for bar in [0, 17, 40] {
        assert_eq!(false_axioms(&dense("passing-loop.yaml", Some(bar))), ["every_pair"], "{bar}");
    }
}

//! Deciding clauses in finite structures.

use trackproof_kernel::{Fault, Formula, Role, Sort, Symbol};

use crate::support::*;

#[test]
fn a_false_row_is_found_wherever_it_is() {
    let false_rows = |values| exceptions(&structure(3, [("capacity", numbers(values))]), capacity(t()).at_least(0));
    assert_eq!(false_rows(&[0, 1, 2]), Ok(vec![]));
    assert_eq!(false_rows(&[-1, 1, 2]), Ok(vec![vec![0]]));
    assert_eq!(false_rows(&[0, 1, -1]), Ok(vec![vec![2]]));
}

#[test]
fn every_pair_is_tried_and_the_last_argument_varies_fastest() {
    let pipe = Symbol::new("pipe", &[TANK, TANK], Sort::Real, Role::Fixed).apply([t(), tank("u", Role::Variable)]);
    for (place, row) in [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().enumerate() {
        let mut values = [1; 4];
        values[place] = 0;
        let pipes = structure(2, [("pipe", numbers(&values))]);
        assert_eq!(exceptions(&pipes, Formula::Set(pipe.clone())), Ok(vec![row.to_vec()]));
    }
}

#[test]
fn operators_keep_their_meaning() {
    let values = structure(2, [("x", numbers(&[3])), ("next", elements(&[1, 0]))]);
    let (yes, no) = (|| x().at_most(3), || x().below(3));
    let true_and_false = [
        (yes(), no()),
        ((x().pow(2) - x() * 2 + 1).equals(4), x().equals(4)),
        (no() | yes(), yes() & no()),
        (no().implies(no()), yes().implies(no())),
        (!no(), !yes()),
        (next(next(t())).equals(t()), next(t()).equals(t())),
    ];
    for (row, (truth, falsehood)) in true_and_false.into_iter().enumerate() {
        assert!(holds(&values, truth) && !holds(&values, falsehood), "row {row}");
    }
}

#[test]
fn tables_must_fit_their_symbols() {
    let bad = |name: &str| Err(Fault::BadTable(name.into()));
    let table = [
        (numbers(&[1, 1]), elements(&[1, 0]), Ok(vec![])),
        (numbers(&[1]), elements(&[0, 0]), bad("capacity")),
        (numbers(&[1, 1, 1]), elements(&[1, 0]), bad("capacity")),
        (elements(&[1, 1]), elements(&[1, 0]), Err(Fault::Unknown("finite sort Real".into()))),
        (numbers(&[1, 1]), elements(&[1]), bad("next")),
        (numbers(&[1, 1]), elements(&[1, 2]), bad("next")),
        (numbers(&[1, 1]), numbers(&[1, 0]), bad("next")),
    ];
    for (capacities, successors, verdict) in table {
        let tables = structure(2, [("capacity", capacities), ("next", successors)]);
        assert_eq!(exceptions(&tables, capacity(next(t())).above(0)), verdict, "{tables:?}");
    }
}

#[test]
fn every_symbol_needs_a_table() {
    assert_eq!(exceptions(&structure(1, []), x().above(0)), Err(Fault::Unknown("table x".into())));
}

#[test]
fn an_empty_or_missing_sort_makes_nothing_true() {
    let mut empty = structure(0, []);
    let unknown = Err(Fault::Unknown(format!("finite sort {TANK:?}")));
    assert_eq!(exceptions(&empty, !t().equals(t())), unknown);
    empty.sizes.clear();
    assert_eq!(exceptions(&empty, !t().equals(t())), unknown);
}

#[test]
fn a_real_variable_cannot_be_tried_row_by_row() {
    let verdict = exceptions(&structure(1, [("z", numbers(&[1]))]), real("z", Role::Variable).above(0));
    assert_eq!(verdict, Err(Fault::Unknown("finite sort Real".into())));
}

#[test]
fn a_row_count_that_overflows_fits_no_table() {
    let a = tank("a", Role::Fixed);
    let pipe = Symbol::new("pipe", &[TANK, TANK], Sort::Real, Role::Fixed).apply([a.clone(), a]);
    let vast = structure(1 << (usize::BITS / 2), [("a", elements(&[0])), ("pipe", numbers(&[]))]);
    assert_eq!(exceptions(&vast, pipe.above(0)), Err(Fault::BadTable("pipe".into())));
}

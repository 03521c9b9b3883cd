//! Interpreting a proved system: its facts in every row, and a proof for every gate.

use std::collections::BTreeMap;

use trackproof_kernel::{Error, Fault, Formula, Interpretation, Proof, Role, Step};

use crate::support::*;
use crate::tanks::{amount, proof, system};

fn check(change: impl FnOnce(&mut Interpretation, &mut BTreeMap<String, Proof>)) -> Result<(), Error> {
    let mut interpretation = Interpretation {
        structure: structure(2, [("capacity", numbers(&[3, 5]))]),
        passes: [("fits".into(), (amount() + 1).at_most(capacity(t())))].into(),
    };
    let sum = Step::Sum(vec![product(1, &[0]), product(1, &[1]), product(1, &[])]);
    let margin = with_lemma(using(&[]), &[(0, true), (1, false)], vec![sum]);
    let mut proofs = ["fits/0", "fits/1"].map(|name| (name.into(), margin.clone())).into();
    change(&mut interpretation, &mut proofs);
    system().prove(&proof()).unwrap().interpret(interpretation, &proofs).map(drop)
}

fn passing(condition: Formula) -> Result<(), Error> {
    check(|interpretation, _| drop(interpretation.passes.insert("fits".into(), condition)))
}

#[test]
fn every_fact_must_hold_in_every_row() {
    let with = |values| check(|given, _| drop(given.structure.tables.insert("capacity".into(), numbers(values))));
    assert_eq!(with(&[3, 0]), Ok(()));
    assert_eq!(with(&[3, -1]), rejected("roomy", Fault::False("roomy".into(), vec![1])));
    assert_eq!(with(&[3]), rejected("roomy", Fault::BadTable("capacity".into())));
}

#[test]
fn every_gate_needs_a_condition() {
    assert_eq!(check(|interpretation, _| interpretation.passes.clear()), rejected("fits", Fault::Missing));
}

#[test]
fn each_row_needs_a_proof_and_each_proof_a_row() {
    for name in ["fits/0", "fits/1"] {
        assert_eq!(check(|_, proofs| drop(proofs.remove(name))), rejected(name, Fault::Missing));
    }
    assert_eq!(check(|_, proofs| drop(proofs.insert("fits/2".into(), using(&[])))), rejected("fits/2", Fault::Surplus));
}

#[test]
fn a_condition_must_ensure_enough_in_the_last_row_too() {
    // Both let 2 into the tank of 3, but the second lets 6 into the tank of 5.
    assert_eq!(passing(amount().at_most(capacity(t()) - 1)), Ok(()));
    assert_eq!(passing(amount().at_most(capacity(t()) * 2 - 4)), rejected("fits/1", Fault::Remainder("2".into())));
}

#[test]
fn a_condition_uses_only_variables_and_tables() {
    assert_eq!(passing(amount().at_most(level(t()))), rejected("fits", Fault::Misplaced("level".into())));
    assert_eq!(passing(amount().at_most(x())), rejected("fits", Fault::Unknown("table x".into())));
    let elsewhere = amount().at_most(capacity(tank("u", Role::Variable)));
    assert_eq!(passing(elsewhere), rejected("fits", Fault::Unknown("table u".into())));
}

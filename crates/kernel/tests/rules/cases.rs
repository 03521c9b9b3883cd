//! Case trees and unit propagation.

use trackproof_kernel::{Fault, Formula, Proof, Term};

use crate::support::*;

/// No unit propagation proves this, but a split on either atom does.
fn four_ways(cases: &[Option<usize>]) -> Result<(), Fault> {
    let (p, q) = (|| x().at_least(0), || y().at_least(0));
    let goal = (p() & q()) | (p() & !q()) | (!p() & q()) | (!p() & !q());
    prove(&[], goal, &Proof { cases: cases.to_vec(), ..Proof::default() })
}

#[test]
fn the_tree_must_be_whole_and_every_leaf_closed() {
    let table: [(&[Option<usize>], _); 8] = [
        (&[Some(0), None, None], Ok(())),
        (&[Some(1), None, None], Ok(())),
        (&[], Err(Fault::OpenCase)),
        (&[None], Err(Fault::OpenCase)),
        (&[Some(0), None], Err(Fault::OpenCase)),
        (&[Some(0), None, None, None], Err(Fault::Surplus)),
        (&[Some(2), None, None], Err(Fault::Unknown("open atom 2".into()))),
        (&[Some(0), Some(0), None, None, None], Err(Fault::Unknown("open atom 0".into()))),
    ];
    for (cases, verdict) in table {
        assert_eq!(four_ways(cases), verdict, "{cases:?}");
    }
}

#[test]
fn one_closed_case_does_not_close_the_other() {
    let q = || y().at_least(0);
    for p in [x().at_least(0), x().below(0)] {
        let goal = (p.clone() & q()) | (p & !q());
        let proof = Proof { cases: vec![Some(0), None, None], ..Proof::default() };
        assert_eq!(prove(&[], goal, &proof), Err(Fault::OpenCase));
    }
}

#[test]
fn connectives_and_comparisons_keep_their_meaning() {
    let (p, q, one) = (|| x().at_least(0), || y().at_least(0), Term::from(1));
    let valid_and_invalid = [
        (Formula::TRUE, Formula::FALSE),
        (one.at_most(1), one.below(1)),
        (t().equals(t()), next(t()).equals(t())),
        ((p() & q()).implies(p()), (p() | q()).implies(p())),
        ((p().implies(q()) & p()).implies(q()), (p().implies(q()) & q()).implies(p())),
        (x().equals(y()).implies(x().at_most(y())), x().at_most(y()).implies(x().equals(y()))),
        (Formula::Set(x()).implies(x().above(0)), p().implies(Formula::Set(x()))),
        ((x() + y()).pow(2).equals(x() * x() + x() * y() * 2 + y() * y()), (x() + y()).pow(2).equals(x() * x())),
    ];
    for (row, (valid, invalid)) in valid_and_invalid.into_iter().enumerate() {
        assert_eq!(prove(&[], valid, &using(&[])), Ok(()), "row {row}");
        assert_eq!(prove(&[], invalid, &using(&[])), Err(Fault::OpenCase), "row {row}");
    }
}

#[test]
fn a_sound_lemma_about_other_signs_closes_nothing() {
    let proof = with_lemma(using(&[]), &[(0, false), (1, false)], vec![add(&[0, 1])]);
    assert_eq!(prove(&[], x().at_least(0) | x().at_most(0), &proof), Ok(()));
    assert_eq!(prove(&[], x().below(0) | x().above(0), &proof), Err(Fault::OpenCase));
}

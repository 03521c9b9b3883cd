//! Splitting a lemma on the sign of a term.

use trackproof_kernel::{Fault, Step};

use crate::support::*;

/// Refutes x³ < 0 and x ≥ 1.
fn check(steps: Vec<Step>) -> Result<(), Fault> {
    refute(&[x().pow(3).below(0), x().at_least(1)], steps)
}

fn at_least_zero() -> Step {
    Step::Sum(vec![product(1, &[0]), product(1, &[2, 2, 2])])
}

fn below_zero() -> Step {
    Step::Sum(vec![product(1, &[1]), product(1, &[2]), product(1, &[])])
}

#[test]
fn both_cases_must_close_and_no_more() {
    let table = [
        (vec![split("x"), at_least_zero(), below_zero()], Ok(())),
        (vec![split("x"), at_least_zero()], Err(Fault::OpenCase)),
        (vec![split("x")], Err(Fault::OpenCase)),
        (vec![], Err(Fault::OpenCase)),
        (vec![split("x"), at_least_zero(), below_zero(), below_zero()], Err(Fault::Surplus)),
    ];
    for (steps, verdict) in table {
        assert_eq!(check(steps.clone()), verdict, "{steps:?}");
    }
}

#[test]
fn a_case_cannot_use_the_fact_of_its_sibling() {
    assert_eq!(
        check(vec![split("x"), at_least_zero(), at_least_zero()]),
        Err(Fault::Remainder("(+ (* -2 x x x))".into()))
    );
    assert_eq!(check(vec![split("x"), at_least_zero(), add(&[2, 3])]), Err(Fault::Unknown("fact 3".into())));
}

#[test]
fn facts_of_an_inner_split_end_with_it() {
    let nested = |last| check(vec![split("x"), split("(+ x 1)"), at_least_zero(), at_least_zero(), last]);
    assert_eq!(nested(below_zero()), Ok(()));
    assert_eq!(nested(add(&[3])), Err(Fault::Unknown("fact 3".into())));
}

#[test]
fn zero_belongs_to_the_first_case() {
    assert_eq!(refute(&[x().at_most(0)], vec![split("x"), add(&[0, 1])]), Err(Fault::NotStrict));
    let first = Step::Sum(vec![product(1, &[0]), product(2, &[2])]);
    let second = Step::Sum(vec![product(1, &[1]), product(3, &[2])]);
    assert_eq!(refute(&[(x() * 2).below(0), (x() * 3).at_least(0)], vec![split("x"), first, second]), Ok(()));
}

#[test]
fn only_a_number_can_be_split() {
    assert_eq!(refute(&[capacity(t()).below(0)], vec![split("t")]), Err(Fault::BadTerm("t".into())));
}

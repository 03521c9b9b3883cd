//! A sum of products of facts that is both zero and positive.

use trackproof_kernel::{Fault, Product, Step};

use crate::support::*;

#[test]
fn multipliers_must_make_the_facts_cancel() {
    let facts = [(x() * 2).at_least(2), x().below(1)];
    let sum = |first, second| refute(&facts, vec![Step::Sum(vec![product(first, &[0]), product(second, &[1])])]);
    assert_eq!(sum(1, 2), Ok(()));
    assert_eq!(sum(3, 6), Ok(()));
    assert_eq!(sum(1, 3), Err(Fault::Remainder("(+ 1 (* -1 x))".into())));
}

#[test]
fn a_constant_remainder_is_rejected() {
    assert_eq!(refute(&[x().at_least(0), x().below(1)], vec![add(&[0, 1])]), Err(Fault::Remainder("1".into())));
}

#[test]
fn multipliers_must_be_positive() {
    // Both sums cancel and have a strict fact, though x = 1 meets the facts.
    let facts = [x().above(0), x().at_least(0)];
    let sum = |products| refute(&facts, vec![Step::Sum(products)]);
    assert_eq!(sum(vec![product(0, &[0])]), Err(Fault::Multiplier("0".into())));
    assert_eq!(sum(vec![product(1, &[0]), product(-1, &[1])]), Err(Fault::Multiplier("-1".into())));
}

#[test]
fn one_product_must_be_strict() {
    let given = |first| refute(&[first, y().at_least(0), (x() + y()).at_most(0)], vec![add(&[0, 1, 2])]);
    assert_eq!(given(x().above(0)), Ok(()));
    assert_eq!(given(x().at_least(0)), Err(Fault::NotStrict));
    assert_eq!(refute(&[x().above(0)], vec![add(&[])]), Err(Fault::NotStrict));
}

#[test]
fn a_product_is_strict_only_if_every_factor_is() {
    for factors in [[0, 1], [1, 0]] {
        let steps = || vec![Step::Sum(vec![product(1, &factors), product(1, &[2])])];
        assert_eq!(refute(&[x().above(0), y().above(0), (x() * y()).at_most(0)], steps()), Ok(()));
        assert_eq!(refute(&[x().above(0), y().at_least(0), (x() * y()).at_most(0)], steps()), Err(Fault::NotStrict));
    }
}

#[test]
fn a_square_is_not_strict() {
    let steps = || vec![Step::Sum(vec![product(1, &[0]), square("x")])];
    assert_eq!(refute(&[x().pow(2).below(0)], steps()), Ok(()));
    assert_eq!(refute(&[x().pow(2).at_most(0)], steps()), Err(Fault::NotStrict));
}

#[test]
fn a_square_spoils_a_strict_fact() {
    let steps = || vec![Step::Sum(vec![Product { of: vec![0], ..square("x") }, product(1, &[1])])];
    let term = y() * x().pow(2);
    assert_eq!(refute(&[y().above(0), term.below(0)], steps()), Ok(()));
    assert_eq!(refute(&[y().above(0), term.at_most(0)], steps()), Err(Fault::NotStrict));
}

#[test]
fn only_a_number_can_be_squared() {
    for root in ["t", "unheard_of"] {
        let verdict = refute(&[capacity(t()).below(0)], vec![Step::Sum(vec![square(root)])]);
        assert_eq!(verdict, Err(Fault::BadTerm(root.into())));
    }
}

#[test]
fn facts_and_atoms_must_exist() {
    assert_eq!(refute(&[x().above(0), x().below(0)], vec![add(&[0, 2])]), Err(Fault::Unknown("fact 2".into())));
    let proof = with_lemma(using(&[]), &[(1, true)], vec![add(&[0])]);
    assert_eq!(prove(&[], x().above(0), &proof), Err(Fault::Unknown("atom 1".into())));
}

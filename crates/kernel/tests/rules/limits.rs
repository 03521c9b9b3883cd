//! Oversized proofs end in a fault, not in a panic or a stack overflow.

use trackproof_kernel::{Fault, Formula, Proof, Role, Step, Term};

use crate::support::*;

/// A sound refutation that also splits on `term`.
fn splitting_on(term: &str) -> Result<(), Fault> {
    refute(&[x().above(0), x().below(0)], vec![split(term), add(&[0, 1]), add(&[0, 1])])
}

fn unreadable(text: &str) -> Result<(), Fault> {
    Err(Fault::BadTerm(text.chars().take(80).collect()))
}

#[test]
fn terms_are_limited_in_depth() {
    let nested = |depth| format!("{}x{}", "(+ 1 ".repeat(depth), ")".repeat(depth));
    assert_eq!(splitting_on(&nested(32)), Ok(()));
    for text in [nested(33), nested(100_000), "(".repeat(100_000)] {
        assert_eq!(splitting_on(&text), unreadable(&text));
    }
}

#[test]
fn terms_are_limited_in_width() {
    let wide = |operands| format!("(+{})", " x".repeat(operands));
    assert_eq!(splitting_on(&wide(500)), Ok(()));
    assert_eq!(splitting_on(&wide(501)), unreadable(&wide(501)));
}

#[test]
fn the_deepest_and_widest_term_fits_on_the_stack() {
    let term = (0..32).fold("x".to_owned(), |inner, _| format!("(+{} {inner})", " 1".repeat(499)));
    assert_eq!(splitting_on(&term), Ok(()));
}

#[test]
fn numbers_are_limited_in_length() {
    let power = |exponent| format!("(*{})", format!(" 1{}", "0".repeat(100)).repeat(exponent));
    assert_eq!(splitting_on(&power(100)), Ok(()));
    assert_eq!(splitting_on(&power(130)), Err(Fault::TooLarge));
}

#[test]
fn a_product_with_too_many_monomials_is_not_expanded() {
    let sum = (0..150).fold(Term::from(0), |sum, index| sum + real(&format!("x{index}"), Role::Fixed));
    let half = sum.pow(2);
    assert_eq!(prove(&[], half.at_least(&half), &using(&[])), Ok(()));
    assert_eq!(prove(&[], (&half * &half).at_least(0), &using(&[])), Err(Fault::TooLarge));
}

#[test]
fn a_product_of_very_many_facts_runs_out_of_work() {
    let steps = vec![Step::Sum(vec![product(1, &vec![0; 100_000])])];
    assert_eq!(refute(&[x().above(0)], steps), Err(Fault::TooLarge));
}

#[test]
fn instances_are_limited_in_number() {
    let given = [clause("given", x().above(0))];
    let repeated = |count| prove(&given, x().above(0), &using(&vec![("given", &[][..]); count]));
    assert_eq!(repeated(2_000), Ok(()));
    assert_eq!(repeated(2_001), Err(Fault::TooLarge));
}

#[test]
fn a_lemma_is_limited_in_equations() {
    let link = |a: usize, b: usize| tank(&format!("t{a}"), Role::Fixed).equals(tank(&format!("t{b}"), Role::Fixed));
    let chain = |links| -> Vec<Formula> { (0..links).map(|at| link(at, at + 1)).chain([!link(0, links)]).collect() };
    assert_eq!(refute(&chain(63), vec![]), Ok(()));
    assert_eq!(refute(&chain(64), vec![]), Err(Fault::TooLarge));
}

#[test]
fn a_lemma_has_no_more_literals_than_there_are_atoms() {
    assert_eq!(refute(&[x().above(0), x().below(0)], vec![add(&[0, 1])]), Ok(()));
    assert_eq!(refute(&[x().above(0), x().below(0), x().below(0)], vec![add(&[0, 1])]), Err(Fault::TooLarge));
}

#[test]
fn a_sound_case_tree_with_very_many_cases_runs_out_of_work() {
    let atoms = (0..100).map(|index| real(&format!("x{index}"), Role::Fixed).at_least(0));
    let goal = Formula::Or(vec![Formula::And(atoms.collect()), Formula::TRUE]);
    let splitting_on_atoms = |count| {
        let tree = (0..count).fold(vec![None], |below, atom| [vec![Some(atom)], below.clone(), below].concat());
        prove(&[], goal.clone(), &Proof { cases: tree, ..Proof::default() })
    };
    assert_eq!(splitting_on_atoms(13), Ok(()));
    assert_eq!(splitting_on_atoms(15), Err(Fault::TooLarge));
}

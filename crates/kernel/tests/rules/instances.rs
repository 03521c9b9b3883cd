//! Instances of hypotheses, and the terms that proofs write.

use trackproof_kernel::{Fault, Role};

use crate::support::*;

fn capacity_of_next(hypothesis: &str, terms: &[&str]) -> Result<(), Fault> {
    let hypotheses = [clause("roomy", capacity(t()).at_least(0))];
    prove(&hypotheses, capacity(next(t())).at_least(0), &using(&[(hypothesis, terms)]))
}

#[test]
fn the_instance_must_be_the_one_that_is_needed() {
    assert_eq!(capacity_of_next("roomy", &["(next t)"]), Ok(()));
    assert_eq!(capacity_of_next("roomy", &["t"]), Err(Fault::OpenCase));
}

#[test]
fn the_hypothesis_must_exist_and_the_goal_is_none() {
    for name in ["airy", "goal"] {
        assert_eq!(capacity_of_next(name, &["t"]), Err(Fault::Unknown(format!("hypothesis {name:?}"))));
    }
}

#[test]
fn each_variable_takes_one_term() {
    assert_eq!(capacity_of_next("roomy", &[]), Err(Fault::BadTerm(String::new())));
    assert_eq!(capacity_of_next("roomy", &["t", "t"]), Err(Fault::BadTerm("t, t".into())));
}

#[test]
fn ill_sorted_and_ill_formed_terms_are_rejected() {
    let ill_sorted = ["1", "(capacity t)", "(next 1)", "(+ t)", "(* t t)"];
    let wrong_arity = ["next", "(next t t)", "(t t)"];
    let ill_formed = ["", "(", ")", "()", "(next t", "(next t))", "t t", "stranger"];
    for text in [&ill_sorted[..], &wrong_arity, &ill_formed].concat() {
        assert_eq!(capacity_of_next("roomy", &[text]), Err(Fault::BadTerm(text.into())));
    }
}

#[test]
fn a_real_variable_takes_any_polynomial() {
    let hypotheses = [clause("square", real("z", Role::Variable).pow(2).at_least(0))];
    let at = |text: &str| prove(&hypotheses, (x() * 2 - 1).pow(2).at_least(0), &using(&[("square", &[text])]));
    assert_eq!(at("(+ (* 4/2 x) -1.0)"), Ok(()));
    for text in ["1/0", "(+)", "(1 x)", "(/ x 2)", "1e3"] {
        assert_eq!(at(text), Err(Fault::BadTerm(text.into())));
    }
}

#[test]
fn variables_are_replaced_all_at_once() {
    let u = tank("u", Role::Variable);
    let hypotheses = [clause("feeds", next(t()).equals(&u))];
    let at = |terms: &[&str]| prove(&hypotheses, next(u.clone()).equals(t()), &using(&[("feeds", terms)]));
    assert_eq!(at(&["u", "t"]), Ok(()));
    assert_eq!(at(&["t", "u"]), Err(Fault::OpenCase));
}

#[test]
fn a_constant_is_no_variable() {
    let hypotheses = [clause("given", x().at_least(0))];
    assert_eq!(prove(&hypotheses, x().at_least(0), &using(&[("given", &[])])), Ok(()));
    assert_eq!(prove(&hypotheses, y().at_least(0), &using(&[("given", &["y"])])), Err(Fault::BadTerm("y".into())));
}

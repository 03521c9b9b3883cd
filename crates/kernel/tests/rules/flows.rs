//! The Lie derivative, the differential-invariant rule and its side conditions.

use trackproof_kernel::Role::{Choice, Fixed, Flowing, Input, State, Variable};
use trackproof_kernel::{Error, Fault, Flow, Formula, Monotone, Rate, Sort, Symbol, System, SystemProof};
use trackproof_kernel::{Term, Transition, Update};

use crate::roles::allows_only;
use crate::support::*;

fn now() -> Term {
    real("now", Flowing)
}

fn speed() -> Term {
    real("speed", Input)
}

/// A cart that rolls only forward stays beyond 0.
fn cart() -> System {
    let place = real("place", State);
    let flow = Flow {
        rates: vec![Rate { now: now(), initial: place.clone(), rate: speed() }],
        domain: speed().at_least(0),
        monotone: vec![Monotone { name: "onward", meaning: "", when: Formula::TRUE, term: now() }],
    };
    let updates = vec![Update { target: place.clone(), when: Formula::TRUE, value: now() }];
    System {
        start: vec![clause("placed", place.at_least(0))],
        transitions: vec![Transition { name: "roll", flow: Some(flow), updates, ..Transition::default() }],
        invariants: vec![clause("beyond", place.at_least(0))],
        ..System::default()
    }
}

fn flow(system: &mut System) -> &mut Flow {
    system.transitions[0].flow.as_mut().unwrap()
}

fn check(change: impl FnOnce(&mut Flow, &mut SystemProof)) -> Result<(), Error> {
    let beyond = using(&[("beyond", &[]), ("onward", &[])]);
    let proofs = [
        ("start/beyond", using(&[("placed", &[])])),
        ("roll/onward", using(&[("domain", &[])])),
        ("roll/beyond", with_lemma(beyond, &[(0, false), (1, true), (2, true)], vec![add(&[0, 1, 2])])),
    ];
    let witness = structure(1, [("place", numbers(&[0])), ("speed", numbers(&[1]))]);
    let mut proof = SystemProof {
        proofs: proofs.map(|(name, proof)| (name.into(), proof)).into(),
        witnesses: ["start", "roll"].map(|name| (name.into(), witness.clone())).into(),
    };
    let mut system = cart();
    change(flow(&mut system), &mut proof);
    system.prove(&proof).map(drop)
}

#[test]
fn derivatives_follow_the_rules_of_calculus() {
    let (mut system, clock) = (cart(), real("clock", Flowing));
    flow(&mut system).rates.push(Rate { now: clock.clone(), initial: 0.into(), rate: 1.into() });
    let table = [
        (x() + 7, 0.into()),
        (now() + &clock, speed() + 1),
        (x() - now(), -speed()),
        (now() * &clock, speed() * &clock + now()),
        (now().pow(0), 0.into()),
        (now().pow(1), speed()),
        ((now() * 2 + x()).pow(3), (now() * 2 + x()).pow(2) * speed() * 6),
    ];
    for (term, expected) in table {
        let derivative = flow(&mut system).derivative(&term);
        assert_eq!(prove(&[], derivative.equals(expected), &using(&[])), Ok(()), "{term} gives {derivative}");
    }
}

#[test]
fn the_derivative_must_be_at_least_zero_in_the_domain() {
    assert_eq!(check(|_, _| ()), Ok(()));
    assert_eq!(check(|flow, _| flow.rates[0].rate = -speed()), rejected("roll/onward", Fault::OpenCase));
    assert_eq!(check(|flow, _| flow.domain = speed().at_least(-1)), rejected("roll/onward", Fault::OpenCase));
}

#[test]
fn the_premise_cannot_use_the_conclusion() {
    let verdict = check(|_, proof| drop(proof.proofs.insert("roll/onward".into(), using(&[("onward", &[])]))));
    assert_eq!(verdict, rejected("roll/onward", Fault::Unknown("hypothesis \"onward\"".into())));
}

#[test]
fn the_conclusion_starts_from_the_initial_value_and_keeps_its_condition() {
    let lower = check(|flow, _| flow.rates[0].initial = real("place", State) - 1);
    assert_eq!(lower, rejected("roll/beyond", Fault::Remainder("1".into())));
    assert_eq!(check(|flow, _| flow.monotone[0].when = Formula::FALSE), rejected("roll/beyond", Fault::OpenCase));
}

#[test]
fn an_empty_domain_has_no_witness() {
    let verdict = check(|flow, _| flow.domain = speed().at_least(0) & speed().below(0));
    assert_eq!(verdict, rejected("witness of roll", Fault::False("domain".into(), vec![])));
}

#[test]
fn an_equation_rules_a_flowing_constant_from_a_value_known_before() {
    let add_rate = |system: &mut System, now| flow(system).rates.push(Rate { now, initial: x(), rate: x() });
    allows_only(&[Flowing], "roll", cart, add_rate);
    allows_only(&[Fixed, State, Choice], "roll", cart, |system, probe| flow(system).rates[0].initial = probe);
    let all_but_variables = [Fixed, State, Choice, Flowing, Input];
    allows_only(&all_but_variables, "roll", cart, |system, probe| flow(system).rates[0].rate = probe);
    let applied = Symbol::new("depth", &[TANK], Sort::Real, Flowing).apply([tank("here", Flowing)]);
    for compound in [now() * 2, 1.into(), applied] {
        let mut system = cart();
        add_rate(&mut system, compound.clone());
        assert_eq!(system.obligations().map(drop), rejected("roll", Fault::Misplaced(compound.to_string())));
    }
}

#[test]
fn whatever_has_no_equation_must_be_constant() {
    let constant = &[Fixed, State, Choice, Variable];
    allows_only(constant, "roll", cart, |system, probe| flow(system).monotone[0].term = now() + probe);
    allows_only(constant, "roll", cart, |system, probe| flow(system).monotone[0].when = probe.above(0));
}

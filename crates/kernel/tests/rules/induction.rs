//! Induction on a count that bounds a claim's ranks.

use trackproof_kernel::{Claim, Error, Fault, Formula, Proof, Role, Sort, Symbol, System, SystemProof, Term};

use crate::support::*;

fn rank(of: Term) -> Term {
    Symbol::new("rank", &[TANK], Sort::Real, Role::Fixed).apply([of])
}

fn roomy(of: Term) -> Formula {
    capacity(of).above(0)
}

/// A chain of tanks of any length, each roomy if the next is.
fn chain(claim: Formula) -> System {
    let axioms = vec![
        clause("counted", rank(t()).at_least(0)),
        clause("descends", roomy(t()) | (rank(next(t())) + 1).at_most(rank(t()))),
        clause("inherits", roomy(next(t())).implies(roomy(t()))),
    ];
    let properties = vec![Claim { clause: clause("claim", claim), ranks: vec![rank(t())] }];
    System { axioms, properties, ..System::default() }
}

fn check(claim: Formula, base: Option<Proof>, step: Option<Proof>) -> Result<(), Error> {
    let proofs = [("claim/base", base), ("claim/step", step)];
    let proofs = proofs.into_iter().filter_map(|(name, proof)| Some((name.into(), proof?))).collect();
    let witness = structure(1, [("rank", numbers(&[0])), ("next", elements(&[0])), ("capacity", numbers(&[1]))]);
    chain(claim).prove(&SystemProof { proofs, witnesses: [("start".into(), witness)].into() }).map(drop)
}

fn base() -> Option<Proof> {
    Some(using(&[("counted", &["t"])]))
}

fn step() -> Option<Proof> {
    let instances = using(&[("descends", &["t"]), ("inherits", &["t"]), ("induction_hypothesis", &["(next t)"])]);
    Some(with_lemma(instances, &[(0, false), (2, true), (4, true)], vec![add(&[0, 1, 2])]))
}

#[test]
fn both_the_base_and_the_step_are_needed() {
    assert_eq!(check(roomy(t()), base(), step()), Ok(()));
    assert_eq!(check(roomy(t()), None, step()), rejected("claim/base", Fault::Missing));
    assert_eq!(check(roomy(t()), base(), None), rejected("claim/step", Fault::Missing));
}

#[test]
fn the_base_has_no_induction_hypothesis() {
    let unknown = Fault::Unknown("hypothesis \"induction_hypothesis\"".into());
    assert_eq!(check(roomy(t()), step(), step()), rejected("claim/base", unknown));
}

#[test]
fn the_hypothesis_does_not_reach_the_rank_in_question() {
    let circular = using(&[("induction_hypothesis", &["t"])]);
    assert_eq!(check(roomy(t()), base(), Some(circular)), rejected("claim/step", Fault::OpenCase));
}

#[test]
fn a_claim_true_only_for_small_counts_fails_at_the_step() {
    let few = || rank(t()).below(5);
    let attempt = with_lemma(using(&[("induction_hypothesis", &["t"])]), &[(0, false), (2, true)], vec![add(&[0, 1])]);
    assert_eq!(check(few(), base(), Some(attempt)), rejected("claim/step", Fault::Remainder("1".into())));

    // No other proof can do better, as the step has a countermodel.
    let step = chain(few()).obligations().unwrap().pop().unwrap();
    let sixth = structure(
        1,
        [("rank", numbers(&[5])), ("count", numbers(&[5])), ("next", elements(&[0])), ("capacity", numbers(&[1]))],
    );
    assert!(step.hypotheses.into_iter().all(|known| holds(&sixth, known.body)));
    assert!(!holds(&sixth, step.goal.body));
}

#[test]
fn a_claim_with_no_ranks_is_owed_whole_and_with_no_hypothesis() {
    let mut system = chain(roomy(t()));
    system.properties[0].ranks.clear();
    let [obligation] = system.obligations().unwrap().try_into().unwrap();
    assert_eq!((obligation.name.as_str(), &obligation.goal.body), ("claim", &roomy(t())));
    let unknown = Fault::Unknown("hypothesis \"induction_hypothesis\"".into());
    assert_eq!(obligation.prove(&step().unwrap()).map(drop), rejected("claim", unknown));
}

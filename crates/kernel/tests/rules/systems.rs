//! Proving a system: one proof for each obligation, and one witness for each situation.

use trackproof_kernel::{Claim, Fault, Formula, Role, System};

use crate::support::*;
use crate::tanks::{check, proof, system};

#[test]
fn the_toy_system_is_proved() {
    assert_eq!(system().prove(&proof()).unwrap().obligations(), 4);
}

#[test]
fn every_obligation_needs_a_proof_that_checks() {
    for name in proof().proofs.keys() {
        assert_eq!(check(|_, proof| drop(proof.proofs.remove(name))), rejected(name, Fault::Missing));
        assert_eq!(
            check(|_, proof| drop(proof.proofs.insert(name.clone(), using(&[])))),
            rejected(name, Fault::OpenCase)
        );
    }
}

#[test]
fn every_proof_needs_an_obligation() {
    assert_eq!(
        check(|_, proof| drop(proof.proofs.insert("spare".into(), using(&[])))),
        rejected("spare", Fault::Surplus)
    );
}

#[test]
fn a_broken_system_fails_its_old_proof() {
    let overfilled = check(|system, _| system.transitions[0].updates[0].value = real("poured", Role::Choice) + 1);
    assert_eq!(overfilled, rejected("fill/within", Fault::Remainder("1".into())));
    let untested = check(|system, _| system.transitions[0].tests.clear());
    assert_eq!(untested, rejected("fill/within", Fault::Unknown("hypothesis \"fits\"".into())));
    let sometimes_tested = check(|system, _| system.transitions[0].tests[0].when = Formula::FALSE);
    assert_eq!(sometimes_tested, rejected("fill/within", Fault::OpenCase));
}

#[test]
fn no_obligation_may_assume_itself_or_what_comes_later() {
    let mut system = system();
    let claim = |name| Claim { clause: clause(name, x().above(0)), ranks: vec![x()] };
    let of_state = Claim { clause: clause("full", level(t()).above(0)), ranks: Vec::new() };
    let ranked_by_state = Claim { ranks: vec![level(t())], ..claim("deep") };
    system.lemmas = vec![claim("first"), of_state, claim("second"), ranked_by_state];
    system.transitions[0].lemmas.push(clause("aside", x().above(0)));
    system.invariants.push(clause("low", level(t()).at_most(9)));
    let outline = |system: &System| -> Vec<String> {
        let sequents = system.obligations().unwrap().into_iter();
        sequents
            .map(|each| each.hypotheses.iter().fold(each.name + ":", |text, known| text + " " + &known.name))
            .collect()
    };
    let expected = [
        "first/base: rim roomy",
        "first/step: rim roomy induction_hypothesis",
        "second/base: rim roomy first",
        "second/step: rim roomy first induction_hypothesis",
        "start/within: rim roomy first second empty",
        "start/low: rim roomy first second empty",
        "full: rim roomy first second within low",
        "deep/base: rim roomy first second within low full",
        "deep/step: rim roomy first second within low full induction_hypothesis",
        "fill/aside: rim roomy first second within low full deep some fits",
        "fill/within: rim roomy first second within low full deep some fits aside",
        "fill/low: rim roomy first second within low full deep some fits aside within'",
        "dry/base: rim roomy first second within low full deep",
        "dry/step: rim roomy first second within low full deep induction_hypothesis",
    ];
    assert_eq!(outline(&system), expected);
}

#[test]
fn the_start_and_each_transition_need_a_witness() {
    for name in ["start", "fill"] {
        let verdict = check(|_, proof| drop(proof.witnesses.remove(name)));
        assert_eq!(verdict, rejected(&format!("witness of {name}"), Fault::Missing));
    }
}

#[test]
fn a_witness_of_nothing_is_surplus() {
    let verdict = check(|_, proof| drop(proof.witnesses.insert("spill".into(), Default::default())));
    assert_eq!(verdict, rejected("spill", Fault::Surplus));
}

#[test]
fn a_witness_must_meet_every_kind_of_hypothesis() {
    let table: [(_, _, &[i64], _, &[usize]); 8] = [
        ("start", "rim", &[-1], "rim", &[]),
        ("start", "capacity", &[3, -1], "roomy", &[1]),
        ("start", "level", &[0, 1], "empty", &[1]),
        ("start", "capacity", &[0, 5], "useful", &[0]),
        ("fill", "rim", &[-1], "rim", &[]),
        ("fill", "level", &[4, 0], "within", &[0]),
        ("fill", "poured", &[0], "some", &[]),
        ("fill", "poured", &[6], "fits", &[]),
    ];
    for (situation, symbol, values, clause, row) in table {
        let verdict = check(|_, proof| {
            proof.witnesses.get_mut(situation).unwrap().tables.insert(symbol.into(), numbers(values));
        });
        assert_eq!(verdict, rejected(&format!("witness of {situation}"), Fault::False(clause.into(), row.to_vec())));
    }
}

#[test]
fn contradictory_axioms_prove_every_obligation_but_have_no_witness() {
    let verdict = check(|system, proof| {
        system.axioms.push(clause("absurd", real("rim", Role::Fixed).below(0)));
        proof.proofs.values_mut().for_each(|proof| *proof = using(&[("rim", &[]), ("absurd", &[])]));
    });
    assert_eq!(verdict, rejected("witness of start", Fault::False("absurd".into(), vec![])));
}

//! A toy system with its proof: tanks are filled through a gate, and never spill.

use trackproof_kernel::{Claim, Error, Formula, Gate, Role, System, SystemProof, Term, Test, Transition, Update};

use crate::support::*;

pub fn amount() -> Term {
    real("amount", Role::Variable)
}

pub fn system() -> System {
    let (rim, chosen, poured) = (real("rim", Role::Fixed), tank("chosen", Role::Choice), real("poured", Role::Choice));
    let fill = Transition {
        name: "fill",
        guard: vec![clause("some", poured.above(0))],
        tests: vec![Test { gate: "fits", when: Formula::TRUE, arguments: vec![chosen.clone(), poured.clone()] }],
        updates: vec![Update { target: level(t()), when: t().equals(chosen), value: poured }],
        ..Transition::default()
    };
    let dry = clause("dry", level(t()).at_most(capacity(t()) + &rim));
    System {
        axioms: vec![clause("rim", rim.at_least(0))],
        facts: vec![clause("roomy", capacity(t()).at_least(0))],
        gates: vec![Gate { ensures: clause("fits", amount().at_most(capacity(t()))), parameters: vec![t(), amount()] }],
        lemmas: Vec::new(),
        start: vec![clause("empty", level(t()).at_most(0))],
        example: vec![clause("useful", capacity(t()).above(0))],
        transitions: vec![fill],
        invariants: vec![clause("within", level(t()).at_most(capacity(t())))],
        properties: vec![Claim { clause: dry, ranks: vec![capacity(t())] }],
    }
}

pub fn proof() -> SystemProof {
    let start = using(&[("empty", &["t"]), ("roomy", &["t"])]);
    let fill = using(&[("within", &["t"]), ("fits", &[])]);
    let dry = using(&[("within", &["t"]), ("rim", &[])]);
    let dry = with_lemma(dry, &[(1, false), (2, true), (3, true)], vec![add(&[0, 1, 2])]);
    let proofs = [
        ("start/within", with_lemma(start, &[(0, false), (1, true), (2, true)], vec![add(&[0, 1, 2])])),
        ("fill/within", with_lemma(fill, &[(0, true), (1, false), (3, true)], vec![add(&[0, 1])])),
        ("dry/base", dry.clone()),
        ("dry/step", dry),
    ];
    let witness = structure(
        2,
        [
            ("rim", numbers(&[1])),
            ("capacity", numbers(&[3, 5])),
            ("level", numbers(&[0, 0])),
            ("chosen", elements(&[1])),
            ("poured", numbers(&[5])),
        ],
    );
    SystemProof {
        proofs: proofs.map(|(name, proof)| (name.into(), proof)).into(),
        witnesses: ["start", "fill"].map(|name| (name.into(), witness.clone())).into(),
    }
}

/// Checks the system against its proof, after a change to either.
pub fn check(change: impl FnOnce(&mut System, &mut SystemProof)) -> Result<(), Error> {
    let (mut system, mut proof) = (system(), proof());
    change(&mut system, &mut proof);
    system.prove(&proof).map(drop)
}

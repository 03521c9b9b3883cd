//! A train is told only of its leader, and the inductions in the models do work.

use trackproof_check::{STORED_DELAY_PROOFS, STORED_PROOFS};
use trackproof_kernel::{Fault, Node, Role, Sequent, Sort, Symbol, System, SystemProof, Term};
use trackproof_model::{service, system};
use trackproof_prover::{Deadline, Failure, prove};

use crate::broken_models::{assert_breaks, drop_guard, focused, is_provable, stored};
use crate::support::PATIENCE;

fn without_hypothesis(system: &System, name: &str) -> Sequent {
    let mut step = system.obligations().unwrap().into_iter().find(|each| each.name == format!("{name}/step")).unwrap();
    assert_eq!(step.hypotheses.pop().unwrap().name, "induction_hypothesis");
    step
}

#[test]
fn no_induction_goes_through_without_its_hypothesis() {
    let mut names = Vec::new();
    for (system, proofs) in [(system(), STORED_PROOFS), (service::system(), STORED_DELAY_PROOFS)] {
        let proofs = serde_json::from_str::<SystemProof>(proofs).unwrap().proofs;
        for claim in system.lemmas.iter().chain(&system.properties).filter(|claim| !claim.ranks.is_empty()) {
            let step = without_hypothesis(&system, &claim.clause.name);
            let search = prove(&focused(step.clone()), Deadline::after(PATIENCE));
            assert!(matches!(search, Err(Failure::Falsified | Failure::NoCertificate)), "{}", step.name);
            let proof = &proofs[&step.name];
            assert_eq!(
                step.prove(proof).unwrap_err().fault,
                Fault::Unknown("hypothesis \"induction_hypothesis\"".into())
            );
            names.push(claim.clause.name.clone());
        }
    }
    assert_eq!(names, ["behind_all", "contract_follows_route", "one_point_a_number", "due_rises", "total_lateness"]);
}

#[test]
fn separation_rests_on_the_induction_on_trains() {
    let without = |names: &[&str]| {
        let mut fewer = system();
        fewer.lemmas.retain(|lemma| !names.contains(&lemma.clause.name.as_str()));
        assert!(fewer.clone().prove(&stored()).is_err());
        fewer
    };
    assert!(is_provable(&system(), "separation"));
    assert!(!is_provable(&without(&["behind_all"]), "holdings_disjoint"));
    assert!(!is_provable(&without(&["behind_all", "holdings_disjoint"]), "separation"));
}

#[test]
fn the_only_other_train_whose_place_a_follower_is_told_is_its_leader() {
    for (name, leader) in [("look_ahead", "(leader here)"), ("join_lane", "new_leader")] {
        let step = system().transitions.into_iter().find(|step| step.name == name).unwrap();
        let mut told = std::collections::BTreeSet::new();
        // Which train leads is the one thing that depends on all the others.
        for clause in step.guard.iter().filter(|clause| clause.name != "right_leader") {
            clause.body.walk(&mut |term| match term.node() {
                Node::Apply(symbol, args) if ["x", "v", "authority"].contains(&symbol.name()) => {
                    told.insert(args[0].to_string());
                }
                _ => {}
            });
        }
        told.retain(|train| !["it", "(train here)"].contains(&train.as_str()));
        assert_eq!(Vec::from_iter(told), [format!("(train {leader})")]);
    }
}

#[test]
fn a_follower_given_the_wrong_leader() {
    assert_breaks("join_lane/leader_is_next", drop_guard("right_leader"));
    // A fresh search of this large step would run to its time limit.
    let mut broken = system();
    drop_guard("right_leaders")(broken.transitions.iter_mut().find(|step| step.name == "reverse").unwrap());
    assert!(broken.prove(&stored()).unwrap_err().at.starts_with("reverse/"));
}

#[test]
fn a_follower_that_keeps_its_leader_through_a_junction() {
    assert_breaks("join_lane/leader_is_next", |step| {
        let passage = Sort::Index("passage");
        let (here, of) = (Symbol::new("here", &[], passage, Role::Choice).apply([]), |name, role| {
            Symbol::new(name, &[passage], passage, role)
        });
        let update = step.updates.iter_mut().find(|update| update.target.to_string() == "(leader p)").unwrap();
        update.value = of("leader", Role::State).apply([of("previous", Role::Fixed).apply([here])]);
    });
}

#[test]
fn a_follower_told_of_its_leaders_leader() {
    assert_breaks("look_ahead/behind_leader", |step| {
        let further = |term: Term| match term.symbol().filter(|symbol| symbol.name() == "leader").cloned() {
            Some(leader) => leader.apply([term]),
            None => term,
        };
        step.guard.iter_mut().for_each(|clause| clause.body = clause.body.map(&mut { further }));
    });
}

#[test]
fn a_merge_needs_its_lock_as_a_leader_on_the_other_leg_is_not_seen() {
    let mut unlocked = system();
    unlocked.invariants.retain(|invariant| invariant.name != "port_assumption");
    assert!(!is_provable(&unlocked, "join_lane/behind_leader"));
}

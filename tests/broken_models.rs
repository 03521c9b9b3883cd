//! The proof means something: break the model, and it fails. For each break, the stored proofs
//! are rejected, and a fresh search cannot prove the obligation that the break falsifies.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use trackproof_check::{STORED_PROOFS, schema};
use trackproof_compose::Verdict;
use trackproof_exact::Rational;
use trackproof_kernel::{
    Clause, Fault, Formula, Interpretation, Proof, Role, Sequent, Sort, Symbol, System, SystemProof, Table, Term,
    Transition,
};
use trackproof_model::system;
use trackproof_prover::{Deadline, Failure, Outline, prove, prove_system};

use crate::support::{PATIENCE, judge, layout};

pub fn stored() -> SystemProof {
    serde_json::from_str(STORED_PROOFS).unwrap()
}

/// Whether a clause speaks of curves or of speed steps.
fn is_of_braking(clause: &Clause) -> bool {
    let mut found = false;
    let sorts = ["arc", "ramp", "speed_step"].map(Sort::Index);
    clause.body.walk(&mut |term| found |= sorts.contains(&term.sort()));
    found
}

/// Leaves out curves and steps, unless the stored proof uses some. A search that must fail would try them all.
pub fn focused(mut obligation: Sequent) -> Sequent {
    static STORED: LazyLock<SystemProof> = LazyLock::new(stored);
    let used =
        Vec::from_iter(STORED.proofs.get(&obligation.name).into_iter().flat_map(Proof::hypotheses).map(|it| &it.0));
    let needs_them = |clause: &Clause| is_of_braking(clause) && used.contains(&&clause.name);
    if !is_of_braking(&obligation.goal) && !obligation.hypotheses.iter().any(needs_them) {
        obligation.hypotheses.retain(|clause| !is_of_braking(clause));
    }
    obligation
}

pub fn is_provable(system: &System, name: &str) -> bool {
    let obligation = system.obligations().unwrap().into_iter().find(|obligation| obligation.name == name).unwrap();
    let narrowed = Outline::parse(include_str!("../proofs/outline.txt")).narrow(&focused(obligation.clone()));
    prove(&narrowed, Deadline::after(PATIENCE)).is_ok_and(|proof| obligation.prove(&proof).is_ok())
}

/// Changes the transition that `obligation` is about.
pub fn assert_breaks(obligation: &str, change: impl FnOnce(&mut Transition)) {
    let mut broken = system();
    assert!(is_provable(&broken, obligation));
    change(broken.transitions.iter_mut().find(|step| obligation.split('/').next() == Some(step.name)).unwrap());
    assert!(!is_provable(&broken, obligation));
    assert!(broken.prove(&stored()).is_err());
}

fn zero_in_guard(step: &mut Transition, names: &[&str]) {
    for clause in &mut step.guard {
        clause.body =
            clause.body.map(&mut |term| if names.contains(&term.symbol().unwrap().name()) { 0.into() } else { term });
    }
}

pub fn drop_guard(name: &str) -> impl FnOnce(&mut Transition) {
    move |step| step.guard.retain(|clause| clause.name != name)
}

#[test]
fn a_wrong_sign_in_any_differential_equation() {
    let driving = [("drive/advances", 0), ("drive/curve_slack", 1), ("drive/reach_slack", 2)];
    let slowing = [("coast/peak_falls", 1), ("coast/peak_falls", 2), ("brake/stop_slack", 1), ("brake/curve_slack", 1)];
    for (obligation, equation) in driving.into_iter().chain(slowing) {
        assert_breaks(obligation, |step| {
            let rate = &mut step.flow.as_mut().unwrap().rates[equation].rate;
            *rate = -rate.clone();
        });
    }
}

#[test]
fn the_length_of_the_train_ahead_left_out() {
    assert_breaks("look_ahead/behind_leader", |step| zero_in_guard(step, &["train_length"]));
}

#[test]
fn a_tail_that_may_move_back() {
    assert_breaks("drive/advances", |step| {
        let Formula::And(bounds) = &mut step.flow.as_mut().unwrap().domain else { panic!() };
        bounds.retain(|bound| !matches!(bound, Formula::AtMost(_, speed) if speed.to_string() == "v_now"));
    });
    assert_breaks("drive/behind_leader", |step| {
        step.flow.as_mut().unwrap().monotone.retain(|claim| claim.name != "advances")
    });
}

#[test]
fn a_permit_that_overlooks_a_slope_or_a_sensor() {
    assert_breaks("decide/stop_slopes", drop_guard("slopes_to_place"));
    assert_breaks("decide/stops_in_time", drop_guard("sensors"));
    assert_breaks("decide_on_profile/curve_slopes", drop_guard("follows_profile"));
    assert_breaks("decide_on_profile/curve_slopes", drop_guard("front_sensor"));
    assert_breaks("decide_on_profile/powered_slopes", drop_guard("slopes_reached"));
    assert_breaks("set_off/contract_slopes", drop_guard("slopes_of_stop"));
}

#[test]
fn a_permit_that_overlooks_a_step_or_a_slope_behind_the_front() {
    assert_breaks("decide/grip_steps", drop_guard("steps_covered"));
    assert_breaks("decide_on_profile/thrust_steps", drop_guard("steps_reached"));
    assert_breaks("decide_on_profile/curve_slopes", |step| zero_in_guard(step, &["train_length"]));
    let mut stepless = system();
    stepless.axioms.retain(|axiom| axiom.name != "curve_steps");
    assert!(is_provable(&system(), "brake/curve_allows") && !is_provable(&stepless, "brake/curve_allows"));
}

#[test]
fn an_error_that_is_taken_not_to_grow_or_a_run_longer_than_was_proved() {
    assert_breaks("decide_on_profile/target_kept", |step| {
        let fixed = |term: Term| if term.to_string() == "drift" { 0.into() } else { term };
        let allowances = step.guard.iter_mut().filter(|clause| clause.name == "allowances");
        allowances.for_each(|clause| clause.body = clause.body.map(&mut { fixed }));
    });
    assert_breaks("decide/stops_in_time", drop_guard("balises_passed"));
}

#[test]
fn traction_that_outlasts_its_cut_off() {
    assert_breaks("coast/peak_falls", |step| {
        let flow = step.flow.as_mut().unwrap();
        flow.domain = flow.domain.map(&mut |term| if term.to_string() == "gravity" { term + 1 } else { term });
    });
}

#[test]
fn each_part_of_the_default_test_is_needed() {
    let proofs = stored().proofs;
    let own = proofs.iter().filter(|(name, _)| name.starts_with("decide_on_profile/"));
    let used = BTreeSet::from_iter(own.flat_map(|(_, proof)| proof.hypotheses()).map(|instance| &instance.0));
    let step = system().transitions.into_iter().find(|step| step.name == "decide_on_profile").unwrap();
    let idle = step.guard.iter().map(|clause| &clause.name).filter(|name| !used.contains(name));
    // A unit that allows for its error after any run needs no bound on the run.
    assert_eq!(Vec::from_iter(idle), ["balises_passed"]);
}

#[test]
fn a_limit_overlooked_just_before_the_place_to_stop() {
    assert_breaks("decide/limit_curve", |step| {
        let nearer = |term: Term| if term.to_string() == "place" { term - 1 } else { term };
        step.tests.iter_mut().for_each(|test| test.when = test.when.map(&mut { nearer }));
    });
}

#[test]
fn a_release_by_the_front() {
    assert_breaks("release_junction/authority_by_grant", |step| zero_in_guard(step, &["train_length", "buffer"]));
    assert_breaks("release_run/authority_by_run", |step| zero_in_guard(step, &["train_length", "buffer"]));
}

#[test]
fn two_grants_in_one_instant() {
    assert_breaks("grant/one_movement", |step| {
        // A second train finds the junction free by the same test, and is granted it too.
        let passage = |name| [Symbol::new(name, &[], Sort::Index("passage"), Role::Choice).apply([])];
        let second = |formula: &Formula| formula.substitute(&passage("here"), &passage("there"));
        let twins: Vec<Clause> = step
            .guard
            .iter()
            .map(|clause| Clause::new(format!("{}_too", clause.name), "", second(&clause.body)))
            .collect();
        step.guard.extend(twins);
        step.updates[0].when = step.updates[0].when.clone() | second(&step.updates[0].when);
    });
}

#[test]
fn points_moved_while_held() {
    assert_breaks("move_points/points_lie_right", drop_guard("free"));
}

#[test]
fn a_change_of_direction_with_a_train_on_the_line() {
    assert_breaks("set_direction/one_direction", drop_guard("free"));
}

#[test]
fn reversing_with_a_follower_behind() {
    assert_breaks("grant/one_in_terminus", drop_guard("terminus_free"));
    let mut shared = system();
    shared.invariants.retain(|invariant| invariant.name != "one_in_terminus");
    assert!(is_provable(&system(), "reverse/one_direction"));
    assert!(!is_provable(&shared, "reverse/one_direction"));
}

#[test]
fn a_train_let_past_a_signal_or_onto_held_track() {
    assert_breaks("look_ahead/authority_by_grant", drop_guard("before_signals"));
    assert_breaks("arrive/port_assumption", drop_guard("port_free"));
}

#[test]
fn an_induction_without_its_base_or_step_or_a_proof_without_a_lemma() {
    for name in [
        "separation",
        "behind_all/base",
        "behind_all/step",
        "contract_follows_route/base",
        "contract_follows_route/step",
        "drive/curve_slack",
    ] {
        let mut proof = stored();
        proof.proofs.remove(name).unwrap();
        let error = system().prove(&proof).unwrap_err();
        assert_eq!((error.at.as_str(), error.fault), (name, Fault::Missing));
    }
}

#[test]
fn every_invariant_and_every_fact_is_needed() {
    let proof = stored();
    let used_for_others = proof.proofs.iter().flat_map(|(name, proof)| {
        let used = proof.hypotheses().iter().map(|instance| instance.0.trim_end_matches('\''));
        used.filter(|used| name.split('/').nth(1) != Some(used))
    });
    let (used, model) = (used_for_others.collect::<BTreeSet<_>>(), system());
    let unused = model
        .invariants
        .iter()
        .chain(&model.facts)
        .map(|clause| clause.name.as_str())
        .filter(|name| !used.contains(name));
    // These check the tables against the layout, and the axioms against the tables.
    assert_eq!(unused.collect::<Vec<_>>(), ["segment_covered", "port_covered"]);
}

#[test]
fn contradictory_assumptions_prove_nothing() {
    let mut absurd = system();
    let buffer = Symbol::new("buffer", &[], Sort::Real, Role::Fixed).apply([]);
    absurd.axioms.push(Clause::new("absurd", "", buffer.below(0)));
    assert_eq!(absurd.clone().prove(&stored()).unwrap_err().at, "witness of start");

    let nothing_to_prove = System { axioms: absurd.axioms, facts: absurd.facts, ..System::default() };
    let search = prove_system(&nothing_to_prove, &Outline::default(), Deadline::after(PATIENCE), |_| ());
    assert_eq!(search.unwrap_err(), ("witness of start".to_owned(), Failure::Contradictory));
}

/// The tables of a proved layout with every kind of feature, and a check of changed ones.
fn tables() -> (Interpretation, impl Fn(Interpretation) -> Option<String>) {
    let segments = "in, entry, speed: 10 m/s
        ramp, two_way, length: 30 m, gradient: -1 %
        halt, station, two_way: true, length: 300 m, speed_limit: 9 m/s
        fork, points, length: 30 m
        pier, terminus, length: 90 m
        quay, terminus, length: 90 m";
    let outcome = judge(&layout("", segments, "[in, ramp, halt, fork], [fork.left, pier], [fork.right, quay]"));
    let Verdict::Proved(proved, certificate) = outcome.verdict else { panic!("{outcome:?}") };
    let rejection =
        move |changed| schema().unwrap().interpret(changed, &certificate.proofs).err().map(|error| error.at);
    (proved.theorem().interpretation().clone(), rejection)
}

pub fn symbols(clause: &Clause) -> BTreeSet<Symbol> {
    let mut found = BTreeSet::new();
    clause
        .body
        .walk(&mut |term: &Term| found.extend(term.symbol().filter(|symbol| symbol.role() == Role::Fixed).cloned()));
    found
}

#[test]
fn a_segment_or_port_skipped() {
    let (whole, rejection) = tables();
    let of_lanes: BTreeSet<Symbol> =
        system().facts.iter().flat_map(symbols).filter(|symbol| symbol.args() == [Sort::Index("lane")]).collect();
    let without = |lanes: &[usize]| {
        let mut fewer = whole.clone();
        for (symbol, &lane) in of_lanes.iter().flat_map(|symbol| lanes.iter().map(move |lane| (symbol, lane))) {
            match fewer.structure.tables.get_mut(symbol.name()).unwrap() {
                Table::Elements(values) => values[lane] = values[0],
                Table::Numbers(values) => values[lane] = values[0].clone(),
            }
        }
        rejection(fewer)
    };
    assert_eq!(without(&[]), None);
    assert_eq!(without(&[2, 3]).as_deref(), Some("segment_covered"));
    assert_eq!(without(&[3]).as_deref(), Some("port_covered"));
}

#[test]
fn every_fact_rejects_some_change_to_the_tables() {
    let (whole, rejection) = tables();
    for fact in system().facts {
        let changes =
            symbols(&fact).into_iter().flat_map(|symbol| [-1000, 0, 1, 2, 1000].map(|value| (symbol.clone(), value)));
        let is_rejected_for_it = |(symbol, value): (Symbol, i64)| {
            let cells = match &whole.structure.tables[symbol.name()] {
                Table::Elements(values) => values.len(),
                Table::Numbers(values) => values.len(),
            };
            (0..cells).any(|cell| {
                let mut changed = whole.clone();
                match changed.structure.tables.get_mut(symbol.name()).unwrap() {
                    Table::Elements(values) => values[cell] = usize::from(value > 0),
                    Table::Numbers(values) => values[cell] = Rational::from(value),
                }
                rejection(changed).as_ref() == Some(&fact.name)
            })
        };
        assert!(changes.into_iter().any(is_rejected_for_it), "{} never rejects", fact.name);
    }
}

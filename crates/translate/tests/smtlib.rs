//! The z3 program confirms every script, and none that has been made false.

#[allow(dead_code)]
#[path = "../../../tests/random_network.rs"]
mod random_network;
mod smt_support;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use random_network::RandomNetwork;
use smt_support::{awkward_ring, layout, safe_tracks, verdict, z3};
use trackproof_check::Proved;
use trackproof_compose::Verdict;
use trackproof_controller_proof::{STORED_PROOF, check_proof};
use trackproof_delay::{Settings, analyse};
use trackproof_kernel::Instance;
use trackproof_layout::Layout;
use trackproof_model::Network;
use trackproof_translate::{File, Group, smtlib, smtlib_facts};

fn proved(layout: &Arc<Layout>) -> (Box<Proved>, [Group; 2]) {
    let Verdict::Proved(proved, certificate) = verdict(layout) else { panic!("{} is not proved", layout.name()) };
    let groups = Group::of_safety(&proved, &certificate);
    (proved, groups)
}

fn own_files(layout: &Arc<Layout>) -> Vec<File> {
    let (proved, [_, gates]) = proved(layout);
    [smtlib(&gates).unwrap(), smtlib_facts("layout", proved.theorem()).unwrap()].concat()
}

fn assert_unsat(files: &[File]) {
    assert!(!files.is_empty());
    let mut seen = BTreeSet::new();
    for file in files.iter().filter(|file| seen.insert(&file.text)) {
        assert!(file.text.is_ascii(), "{}", file.path);
        assert_eq!(z3(&file.text), "unsat\n", "{}", file.path);
    }
}

fn model() -> Group {
    let (_, [model, _]) = proved(&awkward_ring(""));
    model
}

#[test]
fn the_model_holds() {
    let model = model();
    let files = smtlib(&model).unwrap();
    assert!(files.iter().map(|file| file.path.clone()).eq(model.obligations.iter().map(|one| model.smt_path(one))));
    assert_eq!(files, smtlib(&model).unwrap());
    assert_unsat(&files);
}

#[test]
fn the_controller_holds() {
    assert_unsat(&smtlib(&Group::of_controller(&check_proof(STORED_PROOF).unwrap())).unwrap());
}

#[test]
fn the_gates_and_facts_of_every_safe_example_hold() {
    assert_unsat(&safe_tracks().iter().chain([&awkward_ring("")]).flat_map(own_files).collect::<Vec<_>>());
}

#[test]
fn a_delay_bound_holds() {
    let layout = layout(include_str!("../../../tracks/glasgow.yaml"));
    let mut settings = Settings::new(Duration::from_secs(60));
    settings.runs = Some(1);
    let certificate = analyse(&layout, &settings, |_| {}).unwrap().certificate;
    let bounded = certificate.check(&Network::new(&layout)).unwrap();
    Group::of_delay(&bounded, &certificate).iter().for_each(|group| assert_unsat(&smtlib(group).unwrap()));
    assert_unsat(&smtlib_facts("delay", bounded.theorem()).unwrap());
}

#[test]
fn ten_thousand_segments_make_small_files() {
    let files = own_files(&layout(&RandomNetwork::new(1, 10_000).to_string()));
    assert!(files.iter().map(|file| file.text.len()).sum::<usize>() < 1_000_000);
    assert_unsat(&files);
}

#[test]
fn an_obligation_fails_without_a_hypothesis_that_it_needs() {
    let mut model = model();
    model.obligations.retain(|obligation| {
        let name = &obligation.sequent.name;
        name == "decide/stop_curve" || name == "drive/limit_curve" || name.ends_with("/separation")
    });
    model.obligations.iter_mut().for_each(|obligation| obligation.proof.instances.clear());
    let files = smtlib(&model).unwrap();
    assert!(files.len() >= 2);
    files.iter().for_each(|file| assert_eq!(z3(&file.text), "sat\n", "{}", file.path));
}

#[test]
fn a_reduced_obligation_fails_without_one_hypothesis() {
    let mut model = model();
    model.obligations.retain(|obligation| obligation.sequent.name == "decide/slows_in_time");
    model.obligations[0].proof.instances.retain(|Instance(name, _)| name != "slope_covered");
    let text = &smtlib(&model).unwrap()[0].text;
    assert!(text.contains("Ackermann"));
    assert_eq!(z3(text), "sat\n");
}

#[test]
fn a_proof_cannot_add_hypotheses_or_misuse_terms() {
    let mut model = model();
    model.obligations.retain(|obligation| obligation.sequent.name == "set_off/limit_curve");
    for (name, term) in [("made_up", "p"), ("limit_curve", "it"), ("limit_curve", "(p"), ("limit_curve", "(lane 1)")] {
        model.obligations[0].proof.instances = vec![Instance(name.to_owned(), vec![term.to_owned()])];
        assert!(smtlib(&model).is_err(), "{name} {term}");
    }
}

#[test]
fn a_fact_fails_with_a_wrong_value() {
    let files = own_files(&awkward_ring(""));
    let with_weak_brake = |file: &File| z3(&file.text.replace(" 1.2", " 0.01"));
    let facts = files.iter().filter(|file| file.path.contains("facts_layout") && file.text.contains(" 1.2"));
    assert!(facts.map(with_weak_brake).any(|answer| answer == "sat\n"));
}

#[test]
fn names_stay_text() {
    let (_, [_, mut gates]) = proved(&awkward_ring(""));
    gates.obligations.truncate(1);
    gates.obligations[0].sequent.name = "a|b \"é\\\r\n(echo \"out\")".to_owned();
    assert_unsat(&smtlib(&gates).unwrap());
}

//! The proofs in `proofs/` are current, and the checker needs no solver for them.

use std::process::Command;

use trackproof_check::{STORED_PROOFS, freeze};
use trackproof_compose::Verdict;
use trackproof_kernel::{Role, Sort, Symbol, SystemProof};
use trackproof_model::system;

use crate::support::{judge, ring, root, run_json};

#[test]
fn the_stored_proofs_prove_the_model_as_it_is_now() {
    let (code, report) = run_json(&root(), &["proofs"]);
    assert_eq!((code, report["verdict"].as_str()), (0, Some("proved")), "{report}");
}

#[test]
fn one_command_finds_them_all_again() {
    let folder = tempfile::tempdir().unwrap();
    let (code, report) = run_json(folder.path(), &["proofs", "--regenerate", "model.json"]);
    assert_eq!(code, 0, "{report}");
    let fresh = serde_json::from_slice(&std::fs::read(folder.path().join("model.json")).unwrap()).unwrap();
    assert!(system().prove(&fresh).is_ok());
}

#[test]
fn the_checker_depends_on_no_solver() {
    let dependencies = |package| {
        let arguments = ["tree", "--offline", "--edges", "normal,build", "--prefix", "none", "--package", package];
        let output = Command::new(env!("CARGO")).args(arguments).current_dir(root()).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        let tree = String::from_utf8(output.stdout).unwrap();
        ["z3", "egg", "trackproof-prover"].map(|solver| tree.lines().any(|line| line.starts_with(solver)))
    };
    assert_eq!(dependencies("trackproof"), [true; 3]);
    assert_eq!(dependencies("trackproof-check"), [false; 3]);
    assert_eq!(dependencies("trackproof-controller-proof"), [false; 3]);
}

#[test]
fn editing_one_gate_leaves_the_other_proofs_alone() {
    let Verdict::Proved(proved, certificate) = judge(&ring("")).verdict else { panic!() };
    let (mut interpretation, model) = (proved.theorem().interpretation().clone(), system());
    // What passes one gate is a premise of others, so a new part of it comes first in all of them.
    let more = Symbol::new("wind", &[], Sort::Real, Role::Variable).apply([]).at_most(30);
    interpretation.passes.values_mut().for_each(|passes| *passes = more.clone() & passes.clone());
    interpretation.passes.insert("behind_train".to_owned(), more.clone());
    let obligations = model.gate_obligations(&interpretation).unwrap().into_iter();
    let open = obligations.filter(|it| it.sequent.clone().prove(&certificate.proofs[&it.sequent.name]).is_err());
    assert_eq!(open.map(|it| it.gate).collect::<Vec<_>>(), ["behind_train"]);

    let mut stronger = model;
    let gate = &mut stronger.gates[0];
    gate.ensures.body = gate.parameters[2].at_least(-7) & gate.ensures.body.clone();
    let stored = serde_json::from_str::<SystemProof>(STORED_PROOFS).unwrap().proofs;
    assert!(stronger.obligations().unwrap().into_iter().all(|it| it.clone().prove(&stored[&it.name]).is_ok()));
}

#[test]
fn a_model_can_be_frozen_for_a_release() {
    let folder = tempfile::tempdir().unwrap();
    let (code, report) = run_json(folder.path(), &["proofs", "--freeze", "model.system.json"]);
    assert_eq!((code, report["written"][0].as_str()), (0, Some("model.system.json")), "{report}");
    assert!(std::fs::read_to_string(folder.path().join("model.system.json")).unwrap() == freeze(&system()));
}

//! The proofs in `proofs/` are current, and the checker needs no solver for them.

use std::process::Command;

use trackproof_model::system;

use crate::support::{root, run_json};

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

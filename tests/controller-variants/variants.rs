//! The proof is of the source: each unsafe edit in `build.rs` makes it fail, at the step that the
//! edit falsifies, and the safe ones do not.

#![cfg(test)]

use std::collections::HashMap;
use std::time::Duration;

use trackproof_controller::{Config, Descent, Number, State, Target};
use trackproof_controller_proof::{Decide, prove_decision};
use trackproof_kernel::{Proof, Sequent};
use trackproof_prover::{Deadline, Failure, prove};

include!(concat!(env!("OUT_DIR"), "/variants.rs"));

#[test]
fn unsafe_edits_fail_and_safe_ones_do_not() {
    let mut found = HashMap::new();
    for (edit, claim, decide) in VARIANTS {
        let mut failure = None;
        let search = |step: &Sequent| {
            let result = found
                .entry(step.goal.body.clone())
                .or_insert_with(|| prove(step, Deadline::after(Duration::from_secs(300))));
            result.clone().map_err(|latest| failure = Some(latest)).ok()
        };
        match prove_decision(*decide, search) {
            Ok(_) => assert!(claim.is_empty(), "{edit} was proved"),
            Err(unproved) => {
                assert!(!claim.is_empty() && unproved.claim.contains(claim), "{edit}: {unproved}");
                assert!(failure.is_none_or(|failure| failure == Failure::Falsified), "{edit}: {failure:?}");
            }
        }
    }
}

#[test]
fn the_search_is_not_taken_at_its_word() {
    assert!(prove_decision(trackproof_controller::permits, |_| Some(Proof::default())).is_err());
}

//! Edits of the test that follows steps and gradients.

use std::collections::HashMap;
use std::time::Duration;

use trackproof_controller_proof::{ProfileCode, STORED_PROOF, check_proof};
use trackproof_kernel::{Formula, Proof, Sequent};
use trackproof_prover::{Deadline, Failure, prove};

/// What the module's files take from its root.
mod names {
    pub use std::ops::ControlFlow::{Break, Continue};

    pub use trackproof_controller::profile::{Config, List, Machine, Odometry, Profile, State, Step, Stretch};
    pub use trackproof_controller::profile::{Target, Train, Values};
    pub use trackproof_controller::{Acceleration, Braking, Length, Reason, Speed};

    pub(crate) use super::values;
}

include!(concat!(env!("OUT_DIR"), "/profile.rs"));

#[test]
fn unsafe_edits_fail_and_safe_ones_do_not() {
    let mut stored = HashMap::<Formula, Vec<(Sequent, Proof)>>::new();
    for (valid, proof) in check_proof(STORED_PROOF).unwrap().steps() {
        stored.entry(valid.sequent().goal.body.clone()).or_default().push((valid.sequent().clone(), proof.clone()));
    }
    let mut wrong = Vec::new();
    for &(edit, words, code) in VARIANTS {
        let mut failure = None;
        // Only the steps that an edit changes are searched for.
        let outcome = code.prove(|step| {
            let applies =
                |(known, _): &&(Sequent, Proof)| known.hypotheses.iter().all(|it| step.hypotheses.contains(it));
            let known = stored.get(&step.goal.body).and_then(|steps| steps.iter().find(applies));
            let search =
                || prove(step, Deadline::after(Duration::from_secs(300))).map_err(|why| failure = Some(why)).ok();
            known.map(|(_, proof)| proof.clone()).or_else(search)
        });
        let is_right = match &outcome {
            Ok(()) => words.is_empty(),
            Err(unproved) => !words.is_empty() && unproved.claim.contains(words) && failure != Some(Failure::OutOfTime),
        };
        wrong.extend((!is_right).then(|| format!("{edit}: {outcome:?}")));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn code_that_could_tell_that_it_runs_on_symbols_fails() {
    let code = ProfileCode { sources: &[("walk.rs", "if size_of::<N>() == 8 {")], ..ProfileCode::SHIPPED };
    assert!(code.prove(|_| None).unwrap_err().claim.contains("has size_of"));
}

#[test]
fn the_search_is_not_taken_at_its_word() {
    assert!(ProfileCode::SHIPPED.prove(|_| Some(Proof::default())).is_err());
}

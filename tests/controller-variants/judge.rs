//! Proves edited controllers.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use trackproof_controller_proof::{Code, STORED_PROOF, check_proof};
use trackproof_kernel::{Formula, Proof, Sequent};
use trackproof_prover::{Deadline, Failure, prove};

/// It begins with the stored proofs, so that only the steps that an edit changes are searched for.
static FOUND: LazyLock<Mutex<HashMap<Formula, Result<Proof, Failure>>>> = LazyLock::new(|| {
    let stored = check_proof(STORED_PROOF).unwrap();
    let steps = stored.steps().iter().filter(|(valid, _)| valid.sequent().hypotheses.is_empty());
    let steps = steps.map(|(valid, proof)| (valid.sequent().goal.body.clone(), Ok(proof.clone())));
    Mutex::new(steps.collect())
});

pub fn search(step: &Sequent) -> Result<Proof, Failure> {
    let known = FOUND.lock().unwrap().get(&step.goal.body).cloned();
    known.unwrap_or_else(|| {
        let result = prove(step, Deadline::after(Duration::from_secs(300)));
        FOUND.lock().unwrap().insert(step.goal.body.clone(), result.clone());
        result
    })
}

/// The code fails at a claim with these words, and not for want of a search; or, given none, it is proved.
pub fn assert_fails_at(edit: &str, words: &str, code: Code) {
    let mut failure = None;
    match code.prove(|step| search(step).map_err(|latest| failure = Some(latest)).ok()) {
        Ok(_) => assert!(words.is_empty(), "{edit} was proved"),
        Err(unproved) => {
            // The name of a value that overflows could have any of the words.
            let claim = if unproved.claim.ends_with("overflows") { "overflows" } else { &unproved.claim };
            assert!(!words.is_empty() && claim.contains(words), "{edit}: {unproved}");
            assert!(failure.is_none_or(|failure| failure == Failure::Falsified), "{edit}: {failure:?}");
        }
    }
}

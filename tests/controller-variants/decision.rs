//! Edits of `permits`.

use trackproof_controller::{Acceleration, Config, Descent, Number, State, Target};
use trackproof_controller_proof::{Code, Decide as Variant, prove_decision};
use trackproof_kernel::Proof;

use crate::judge::assert_fails_at;

include!(concat!(env!("OUT_DIR"), "/decision.rs"));

#[test]
fn unsafe_edits_fail_and_safe_ones_do_not() {
    for &(edit, claim, permits) in VARIANTS {
        assert_fails_at(edit, claim, Code { permits, ..Code::SHIPPED });
    }
}

#[test]
fn the_search_is_not_taken_at_its_word() {
    assert!(prove_decision(trackproof_controller::permits, |_| Some(Proof::default())).is_err());
}

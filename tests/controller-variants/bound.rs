//! Edits of the bound on the proposal.

use trackproof_controller::{Acceleration, Config, Descent, Number, State, Target};
use trackproof_controller_proof::{Code, Symbolic, Truth};

use crate::judge::assert_fails_at;

type Variant = fn(&Config<Symbolic>, &State<Symbolic>, &Acceleration<Symbolic>) -> Truth;

include!(concat!(env!("OUT_DIR"), "/bound.rs"));

#[test]
fn a_looser_bound_fails() {
    for &(edit, claim, is_within_bound) in VARIANTS {
        assert_fails_at(edit, claim, Code { is_within_bound, ..Code::SHIPPED });
    }
}

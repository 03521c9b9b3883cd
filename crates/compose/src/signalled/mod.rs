//! Runs that break a signalled layout, and its warnings.

use trackproof_model::{Flaw, Scheme};
use trackproof_prover::Deadline;

use crate::{Doubt, Finding, Warning};

pub(crate) fn diagnose(_: &Scheme, _: &str, flaws: &[Flaw], _: Deadline) -> (Vec<Finding>, Vec<Doubt>) {
    let doubt = |flaw| Doubt::new("flaw", None, format!("{flaw:?}"));
    (Vec::new(), flaws.iter().map(doubt).collect())
}

pub(crate) fn warnings(_: &Scheme) -> Vec<Warning> {
    Vec::new()
}

//! The argument of format version 1, as the statements of its steps.
//!
//! `version1.json` is what `examples/freeze.rs` printed in the release that wrote that version, which derived the
//! steps from its decision and checked that they chain. It is never edited. As it is data, no change to the
//! controller, the model or the rest of this crate can alter what such a proof is held against.

use serde::Deserialize;
use serde_json::Value;
use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Proof, Term};

use crate::argument::sequent;
use crate::program::unknown;
use crate::{Proved, Rejected, Subject, Unproved};

#[derive(Deserialize)]
struct Frozen {
    intermediates: usize,
    steps: Vec<(String, Value)>,
}

fn application(value: &Value) -> Option<(&str, &[Value])> {
    let (head, operands) = value.as_array()?.split_first()?;
    Some((head.as_str()?, operands))
}

fn term(value: &Value) -> Option<Term> {
    if let Some(word) = value.as_str() {
        return Some(word.parse::<Rational>().map_or_else(|_| unknown(word), Term::from));
    }
    match application(value)? {
        ("+", [a, b]) => Some(term(a)? + term(b)?),
        ("-", [a, b]) => Some(term(a)? - term(b)?),
        ("*", [a, b]) => Some(term(a)? * term(b)?),
        ("^", [a, exponent]) => Some(term(a)?.pow(exponent.as_u64()?.try_into().ok()?)),
        _ => None,
    }
}

fn formula(value: &Value) -> Option<Formula> {
    let each = |parts: &[Value]| parts.iter().map(formula).collect::<Option<_>>();
    match application(value)? {
        ("<=", [a, b]) => Some(term(a)?.at_most(term(b)?)),
        ("<", [a, b]) => Some(term(a)?.below(term(b)?)),
        ("=", [a, b]) => Some(term(a)?.equals(term(b)?)),
        ("set", [flag]) => Some(Formula::Set(term(flag)?)),
        ("not", [part]) => Some(!formula(part)?),
        ("and", parts) => each(parts).map(Formula::And),
        ("or", parts) => each(parts).map(Formula::Or),
        ("=>", [a, b]) => Some(formula(a)?.implies(formula(b)?)),
        _ => None,
    }
}

/// The proofs are in the order of the steps, as steps may share a name.
pub(crate) fn check_version1(proofs: Vec<(String, Proof)>) -> Result<Proved, Rejected> {
    let frozen: Frozen = serde_json::from_str(include_str!("version1.json")).expect("the frozen steps are JSON");
    let (mut proofs, mut steps) = (proofs.into_iter(), Vec::new());
    for (name, statement) in frozen.steps {
        let step = sequent(name.clone(), formula(&statement).expect("the frozen steps are well formed"));
        let proof = proofs.next().filter(|(given, _)| *given == name);
        let proved = proof.and_then(|(_, proof)| Some((step.prove(&proof).ok()?, proof)));
        let (case, claim) = name.split_once(": ").unwrap_or_default();
        steps.push(proved.ok_or_else(|| Rejected::Unproved(Unproved::new(case, claim)))?);
    }
    let proved =
        Proved { subject: Subject::Version1Decision, steps, labels: Vec::new(), intermediates: frozen.intermediates };
    proofs.next().map_or(Ok(proved), |(name, _)| Err(Rejected::Surplus(name)))
}

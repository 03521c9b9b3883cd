//! The verdict on a layout under its own signalling.

use std::collections::BTreeSet;
use std::sync::Arc;

use trackproof_check::{Certificate, fingerprint};
use trackproof_layout::{Layout, Refusal};
use trackproof_model::signalled::flaws;
use trackproof_model::{Contracts, Flaw, Network, Scheme};
use trackproof_prover::Deadline;

use super::{FIRST_WORK, OUT_OF_TIME, Outcome, Verdict, unknown};
use crate::gates::{self, Gates, Known};
use crate::signalled::{diagnose, masked_entries, warnings, witness};
use crate::warnings::beside;
use crate::{Doubt, Warning};

/// Starts the search for the proofs of the on-board tests, on a thread of its own.
fn begin(layout: &Arc<Layout>, deadline: Deadline) -> impl FnOnce() -> Result<Gates, String> + use<> {
    let shared = Arc::clone(layout);
    let wait = deadline
        .begin(move || gates::search(&Network::new(&shared), Contracts::default(), &mut Known::new(), deadline));
    || wait().unwrap_or_else(|| Err(OUT_OF_TIME.to_owned()))
}

/// The checker's verdict on the certificate, if there is one.
fn certify(scheme: &Scheme, fingerprint: &str, gates: &Gates) -> Verdict {
    let Some(proofs) = gates.proofs() else { return unknown("on-board tests", OUT_OF_TIME) };
    let Some(actions) = witness(scheme) else {
        return unknown("witness", "no train can arrive or be put on by any route, so a proof would be about nothing");
    };
    let certificate = Certificate::signalled(fingerprint.to_owned(), gates.contracts.bands.clone(), proofs, actions);
    match certificate.check(scheme.network()) {
        Ok(proved) => Verdict::Proved(Box::new(proved), Box::new(certificate)),
        Err(rejection) => unknown("certificate", format!("the checker rejected it: {rejection}")),
    }
}

/// The verdict, and the warnings that go with it.
fn judge(
    scheme: &Scheme,
    fingerprint: &str,
    gates: &Gates,
    deadline: Deadline,
) -> Result<(Verdict, Vec<Warning>), Refusal> {
    let otherwise = match certify(scheme, fingerprint, gates) {
        proved @ Verdict::Proved(..) => return Ok((proved, masked_entries(scheme))),
        otherwise => otherwise,
    };
    let failed = gates.failures().into_iter().map(|(obligation, _)| Flaw::Other {
        fact: obligation.gate.clone(),
        meaning: obligation.sequent.goal.meaning,
        segment: None,
    });
    let flaws: BTreeSet<Flaw> = flaws(scheme)?.into_iter().chain(failed).collect();
    let (findings, doubts) = diagnose(scheme, fingerprint, &Vec::from_iter(flaws), deadline);
    Ok(match (findings.is_empty(), doubts.is_empty()) {
        (false, _) => (Verdict::Refuted(findings), doubts.into_iter().map(Doubt::into_warning).collect()),
        (true, false) => (Verdict::Unknown(doubts), Vec::new()),
        (true, true) => (otherwise, Vec::new()),
    })
}

fn outcome(layout: &Arc<Layout>, deadline: Deadline) -> Result<Outcome, Refusal> {
    let search = begin(layout, deadline.with_work(deadline.work().unwrap_or(FIRST_WORK)));
    let (network, fingerprint) = (Network::new(layout), fingerprint(layout));
    let scheme = Scheme::new(&network)?;
    let settle = |gates: &Result<Gates, String>| match gates {
        Ok(gates) => judge(&scheme, &fingerprint, gates, deadline),
        Err(reason) => Ok((unknown("on-board tests", reason), Vec::new())),
    };
    let (settled, warnings) = beside(
        || warnings(&scheme),
        || {
            let first = search();
            let may_go_on = deadline.work().is_none() && first.as_ref().is_ok_and(Gates::ran_out_of_work);
            match settle(&first)? {
                (Verdict::Unknown(_), _) if may_go_on => settle(&begin(layout, deadline)()),
                settled => Ok(settled),
            }
        },
    );
    let (verdict, further) = settled?;
    Ok(Outcome { verdict, warnings: [warnings, further].concat(), refusal: None })
}

pub(super) fn decide(layout: &Arc<Layout>, deadline: Deadline) -> Outcome {
    outcome(layout, deadline).unwrap_or_else(|refusal| Outcome {
        verdict: unknown("signalling", refusal.to_string()),
        warnings: Vec::new(),
        refusal: Some(refusal),
    })
}

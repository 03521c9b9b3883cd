//! From a layout to a verdict. Searches run under the time limit; the checker has the last word.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;
use trackproof_check::{Certificate, Evidence, Proved, Scenario, fingerprint, prepare_schema};
use trackproof_layout::Layout;
use trackproof_model::Network;
use trackproof_prover::Deadline;

use crate::gates::Gates;
use crate::{Finding, Warning, contracts, gates, refute, stage, warnings};

/// Whether a layout is safe.
#[derive(Debug)]
pub enum Verdict {
    /// The checker accepted this certificate.
    Proved(Box<Proved>, Box<Certificate>),
    /// The checker replayed each of these; there is at least one.
    Refuted(Vec<Finding>),
    /// Neither, for these reasons.
    Unknown(Vec<Doubt>),
}

impl Verdict {
    /// `proved`, `refuted` or `unknown`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Proved(..) => "proved",
            Self::Refuted(_) => "refuted",
            Self::Unknown(_) => "unknown",
        }
    }

    /// The findings, if it is `Refuted`.
    pub fn findings(&self) -> &[Finding] {
        if let Self::Refuted(findings) = self { findings } else { &[] }
    }

    /// The certificate, or the first counterexample.
    pub fn evidence(&self) -> Option<Evidence> {
        match self {
            Self::Proved(_, certificate) => Some(Evidence::Certificate((**certificate).clone())),
            _ => self.findings().first().map(|finding| Evidence::Counterexample(finding.counterexample.clone())),
        }
    }
}

/// An obligation that was neither proved nor broken by a run.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Doubt {
    /// Its name.
    pub obligation: String,
    /// The id of the segment that it is about.
    pub segment: Option<String>,
    /// Why it is open.
    pub reason: String,
}

/// The result of [`compose`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdict.
    pub verdict: Verdict,
    /// What is safe but cannot work.
    pub warnings: Vec<Warning>,
}

fn unknown(obligation: &str, reason: impl Into<String>) -> Verdict {
    Verdict::Unknown(vec![Doubt { obligation: obligation.to_owned(), segment: None, reason: reason.into() }])
}

const OUT_OF_TIME: &str = "the time limit passed; raise it with --timeout";

/// What the search for a proof brings back.
struct Attempt {
    gates: Gates,
    witness: Option<Scenario>,
    warnings: Vec<Warning>,
}

fn attempt(network: &Network, deadline: Deadline) -> Result<Attempt, String> {
    let gates = gates::search(network, contracts::of_entries(network), deadline)?;
    let mut warnings = warnings::of_guard(network, &gates, deadline);
    let mut witness = None;
    for stock in network.layout().stock() {
        let found = stage::witness(network, stock);
        if found.is_none() {
            warnings.push(Warning::of_line(
                Some(stock.line),
                format!("{} and its buffer fit nowhere on the layout", stock.id),
            ));
        }
        witness = witness.or(found);
    }
    Ok(Attempt { gates, witness, warnings })
}

/// The layout that is being judged.
struct Subject<'a> {
    layout: &'a Arc<Layout>,
    network: Network<'a>,
    fingerprint: String,
    deadline: Deadline,
}

impl Subject<'_> {
    fn refute(&self, gates: Gates, otherwise: Verdict) -> Verdict {
        let (shared, deadline) = (Arc::clone(self.layout), self.deadline);
        let Some(diagnosis) = deadline.enforce(move || refute::diagnose(&Network::new(&shared), &gates, deadline))
        else {
            return unknown("search for a counterexample", OUT_OF_TIME);
        };
        let confirm = |lead| Finding::confirm(&self.network, &self.fingerprint, lead);
        let mut findings: Vec<Finding> = diagnosis.leads.into_iter().filter_map(confirm).collect();
        let mut seen = BTreeSet::new();
        findings.retain(|finding| seen.insert((finding.property, finding.segment.clone())));
        match (findings.is_empty(), diagnosis.doubts.is_empty()) {
            (false, _) => Verdict::Refuted(findings),
            (true, false) => Verdict::Unknown(diagnosis.doubts),
            (true, true) => otherwise,
        }
    }

    fn judge(&self, Attempt { gates, witness, .. }: Attempt) -> Verdict {
        let otherwise = match (gates.proofs(), witness) {
            (Some(proofs), Some(witness)) => {
                let certificate = Certificate::new(self.fingerprint.clone(), gates.contracts.clone(), proofs, witness);
                match certificate.check(&self.network) {
                    Ok(proved) => return Verdict::Proved(Box::new(proved), Box::new(certificate)),
                    Err(rejection) => unknown("certificate", format!("the checker rejected it: {rejection}")),
                }
            }
            (_, None) => {
                unknown("witness", "no train and its buffer fit on the layout, so a proof would be about nothing")
            }
            (None, _) => unknown("on-board tests", OUT_OF_TIME),
        };
        self.refute(gates, otherwise)
    }
}

/// Proves a layout safe for any number of trains, or finds runs that go wrong.
/// `timeout` is a hard limit on all searching; checking what was found is not counted.
pub fn compose(layout: &Arc<Layout>, timeout: Duration) -> Outcome {
    prepare_schema();
    let (deadline, shared) = (Deadline::after(timeout), Arc::clone(layout));
    let search = deadline.begin(move || attempt(&Network::new(&shared), deadline));
    let (network, fingerprint) = (Network::new(layout), fingerprint(layout));
    let mut warnings = warnings::of_track(&network);
    let subject = Subject { layout, network, fingerprint, deadline };
    let verdict = match search() {
        Some(Ok(mut attempt)) => {
            warnings.splice(..0, attempt.warnings.drain(..));
            subject.judge(attempt)
        }
        Some(Err(reason)) => unknown("on-board tests", reason),
        None => unknown("on-board tests", OUT_OF_TIME),
    };
    Outcome { verdict, warnings }
}

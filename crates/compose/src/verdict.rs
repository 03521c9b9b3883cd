//! From a layout to a verdict. Searches run under the time limit; the checker has the last word.

mod signalled;

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;
use std::time::Duration;

use trackproof_check::{Certificate, Evidence, Model, Proved, Scenario, fingerprint};
use trackproof_layout::{Layout, Refusal};
use trackproof_model::Network;
use trackproof_model::traffic::{self, Traffic};
use trackproof_prover::Deadline;

use crate::gates::{Gates, Known};
use crate::{Doubt, Finding, Warning, contracts, gates, refute, stage, warnings};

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

/// The result of [`compose`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdict.
    pub verdict: Verdict,
    /// What is safe but cannot work, and values that no real railway has.
    pub warnings: Vec<Warning>,
    /// Why the layout cannot be judged at all, as when it is over a limit. The verdict is then `Unknown`.
    pub refusal: Option<Refusal>,
}

fn unknown(obligation: &str, reason: impl Into<String>) -> Verdict {
    Verdict::Unknown(vec![Doubt::new(obligation, None, reason.into())])
}

const OUT_OF_TIME: &str = "the time limit passed; raise it with --timeout";

/// For each obligation at first, so that one that is hard cannot hold up a run that breaks another.
const FIRST_WORK: u32 = 2_000_000;

/// What the search for a proof brings back.
struct Attempt {
    gates: Gates,
    known: Known,
    /// For each type of train, a start with one in it.
    witnesses: Vec<Option<Scenario>>,
}

fn attempt(network: &Network, mut known: Known, deadline: Deadline) -> Result<Attempt, String> {
    // These come first, so that a proof is handed over as soon as it is found.
    let witnesses = network.layout().stock().iter().map(|stock| stage::witness(network, stock)).collect();
    let gates = gates::search(network, contracts::of_entries(network), &mut known, deadline)?;
    Ok(Attempt { gates, known, witnesses })
}

/// Starts an attempt on a thread of its own. The function that it returns gives the result, or else the verdict.
fn begin(layout: &Arc<Layout>, known: Known, deadline: Deadline) -> impl FnOnce() -> Result<Attempt, Verdict> + use<> {
    let shared = Arc::clone(layout);
    let wait = deadline.begin(move || attempt(&Network::new(&shared), known, deadline));
    || wait().unwrap_or_else(|| Err(OUT_OF_TIME.to_owned())).map_err(|reason| unknown("on-board tests", reason))
}

fn misfits(layout: &Layout, witnesses: &[Option<Scenario>]) -> Vec<Warning> {
    let misfits = layout.stock().iter().zip(witnesses).filter(|(_, witness)| witness.is_none());
    let message = |id| format!("{id} and its buffer fit nowhere on the layout");
    misfits.map(|(stock, _)| Warning::of_line(Some(stock.line), message(&stock.id))).collect()
}

/// The layout that is being judged.
struct Subject<'a> {
    layout: &'a Arc<Layout>,
    network: Network<'a>,
    fingerprint: String,
}

impl Subject<'_> {
    fn refute(&self, gates: Gates, otherwise: Verdict, deadline: Deadline) -> Verdict {
        let shared = Arc::clone(self.layout);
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

    fn judge(&self, gates: Gates, witnesses: Vec<Option<Scenario>>, deadline: Deadline) -> Verdict {
        let otherwise = match (gates.proofs(), witnesses.into_iter().flatten().next()) {
            (Some(proofs), Some(witness)) => {
                let mut certificate =
                    Certificate::new(self.fingerprint.clone(), gates.contracts.clone(), proofs, witness);
                certificate.model = Model::of(self.layout);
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
        self.refute(gates, otherwise, deadline)
    }

    /// Judges a first attempt, and goes on with no limit on work only if that one ran out and showed no run.
    fn settle(&self, Attempt { gates, known, witnesses }: Attempt, deadline: Deadline) -> Verdict {
        if deadline.work().is_some() || !gates.ran_out_of_work() {
            return self.judge(gates, witnesses, deadline);
        }
        match self.judge(gates, witnesses, deadline.with_work(FIRST_WORK)) {
            Verdict::Unknown(_) => match begin(self.layout, known, deadline)() {
                Ok(Attempt { gates, witnesses, .. }) => self.judge(gates, witnesses, deadline),
                Err(verdict) => verdict,
            },
            settled => settled,
        }
    }
}

/// Proves a layout safe for any number of trains, or finds runs that go wrong.
/// `timeout` is a hard limit on all searching; checking what was found is not counted.
pub fn compose(layout: &Arc<Layout>, timeout: Duration) -> Outcome {
    decide(layout, Deadline::after(timeout))
}

/// As [`compose`], for a caller that has another job: each search also gives up after so much counted work,
/// at a point that does not depend on the machine's speed unless z3 is stuck for seconds in one step.
pub fn compose_within(layout: &Arc<Layout>, timeout: Duration, work: u32) -> Outcome {
    decide(layout, Deadline::after(timeout).with_work(work))
}

fn decide(layout: &Arc<Layout>, deadline: Deadline) -> Outcome {
    Model::of(layout).prepare();
    if layout.signalling().is_some() {
        return signalled::decide(layout, deadline);
    }
    let search = begin(layout, Known::new(), deadline.with_work(deadline.work().unwrap_or(FIRST_WORK)));
    let subject = Subject { layout, network: Network::new(layout), fingerprint: fingerprint(layout) };
    let network = &subject.network;
    let stuck = || warnings::of_lone_trains(network, Traffic::new(network, traffic::Doubt::Against), &HashSet::new());
    let ((verdict, warnings), stuck) = warnings::beside(stuck, || {
        let mut warnings = warnings::of(network);
        let verdict = match search() {
            Ok(attempt) => {
                warnings.extend(misfits(layout, &attempt.witnesses));
                subject.settle(attempt, deadline)
            }
            Err(verdict) => verdict,
        };
        (verdict, warnings)
    });
    Outcome { verdict, warnings: [warnings, stuck].concat(), refusal: None }
}

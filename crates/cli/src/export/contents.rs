//! What goes into a bundle, besides the layout and the manifest.

use std::time::Duration;

use serde_json::json;
use trackproof_check::bundle::paths;
use trackproof_check::{Evidence, STORED_DELAY_PROOFS};
use trackproof_compose::{Verdict, Warning};
use trackproof_controller_proof::{STORED_PROOF, check_proof};
use trackproof_deadlock::{Outlook, liveness_within};
use trackproof_delay::Analysis;
use trackproof_layout::Layout;
use trackproof_model::Network;
use trackproof_report::{Subject, html};
use trackproof_sim::{Summary, simulate};
use trackproof_translate::{File, Group, coq, keymaera, smtlib, smtlib_facts};

use crate::delay;
use crate::output::{Outcome, with_progress};
use crate::source::{Judged, SIDE_WORK, Source};

const SIMULATED_SECONDS: f64 = 3600.0;

/// What is known of a layout's liveness, and of its service if it has one.
pub struct Extras {
    liveness: (Option<Evidence>, Outlook),
    delay: Option<Result<Analysis, String>>,
    simulation: Option<Summary>,
}

fn liveness(layout: &Layout, timeout: Duration) -> (Option<Evidence>, Outlook) {
    match liveness_within(&Network::new(layout), timeout) {
        Ok((verdict, outlook)) => (verdict.evidence(), outlook),
        Err(refusal) => (None, Outlook::unknown(format!("no rule was looked for, as {}", refusal.message))),
    }
}

impl Extras {
    /// Adds a warning for each result that is missing or bad.
    pub fn new(source: &Source, judged: &mut Judged, seed: u64) -> Outcome<Self> {
        let liveness = with_progress("searching for a rule", |_| liveness(&judged.layout, source.timeout));
        let Some(service) = judged.layout.service() else {
            return Ok(Self { liveness, delay: None, simulation: None });
        };
        let (mut bounding, mut running) = (
            trackproof_delay::Settings::new(source.timeout),
            trackproof_sim::Settings::new(service.trains, SIMULATED_SECONDS),
        );
        (bounding.seed, bounding.work, running.seed) = (seed, Some(SIDE_WORK), seed);
        let delay = delay::bound(source, judged, bounding)?;
        let simulation = with_progress("simulating", |_| simulate(&judged.layout, &running, None));
        let mut messages = match &delay {
            Ok(analysis) => analysis.breaches.iter().map(|breach| breach.message.clone()).collect(),
            Err(reason) => vec![format!("no delay bound was proved: {reason}")],
        };
        match &simulation {
            Ok(summary) => {
                messages.extend(summary.violations.iter().map(|each| format!("in simulation, {}", each.message)))
            }
            Err(error) => messages.push(format!("the layout was not simulated: {error}")),
        }
        judged.warnings.extend(messages.into_iter().map(|message| Warning::of_line(Some(service.line), message)));
        Ok(Self { liveness, delay: Some(delay), simulation: simulation.ok() })
    }

    /// Whether the simulator broke a property or a bound.
    pub fn is_contradicted(&self) -> bool {
        self.delay.iter().flatten().any(|analysis| !analysis.breaches.is_empty())
            || self.simulation.iter().any(|summary| !summary.violations.is_empty())
    }

    /// The files, or why some proof could not be written out.
    pub fn files(&self, Judged { layout, verdict, warnings, .. }: &Judged) -> Result<Vec<File>, String> {
        let (mut files, mut groups) = (vec![File::new(paths::CONTROLLER_PROOF, STORED_PROOF)], Vec::new());
        let evidence_path = if verdict.findings().is_empty() { paths::CERTIFICATE } else { paths::COUNTEREXAMPLE };
        files.extend(verdict.evidence().map(|evidence| File::new(evidence_path, evidence.to_json())));
        if let Verdict::Proved(proved, certificate) = verdict {
            groups.extend(Group::of_safety(proved, certificate));
            files.push(File::new(paths::MODEL_PROOFS, certificate.model.proofs()));
            // It is of one train behind another, under moving block.
            files.extend(layout.signalling().is_none().then(|| keymaera(layout)));
            files.extend(smtlib_facts("layout", proved.theorem())?);
        }
        groups.push(Group::of_controller(&check_proof(STORED_PROOF).map_err(|rejected| rejected.to_string())?));
        if let Some(Ok(analysis)) = &self.delay {
            let bounded =
                analysis.certificate.check(&Network::new(layout)).map_err(|rejection| rejection.to_string())?;
            groups.extend(Group::of_delay(&bounded, &analysis.certificate));
            files.extend([
                File::new(paths::DELAY_PROOFS, STORED_DELAY_PROOFS),
                File::new(paths::DELAY_CERTIFICATE, Evidence::Delay(analysis.certificate.clone()).to_json()),
                File::new(paths::DELAY_RESULTS, format!("{:#}\n", json!(analysis))),
                File::new("delay/lateness.svg", analysis.plot(layout.name())),
            ]);
        }
        files.extend(
            self.simulation.iter().map(|summary| File::new(paths::SIMULATION, format!("{:#}\n", json!(summary)))),
        );
        let (evidence, outlook) = &self.liveness;
        files.extend(evidence.iter().map(|evidence| File::new(paths::LIVENESS_CERTIFICATE, evidence.to_json())));
        files.push(File::new(paths::LIVENESS_RESULTS, format!("{:#}\n", json!(outlook))));
        for group in &groups {
            files.extend(smtlib(group)?);
            files.push(coq(group)?);
        }
        let mut subject = Subject::new(layout, verdict);
        (subject.warnings, subject.groups, subject.simulation) = (warnings, &groups, self.simulation.as_ref());
        subject.liveness = Some(outlook);
        subject.delay = self.delay.as_ref().map(|delay| delay.as_ref().map_err(String::as_str));
        files.push(File::new("report.html", html(&subject)));
        Ok(files)
    }
}

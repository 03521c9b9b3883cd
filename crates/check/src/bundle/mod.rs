//! Bundles: a folder of evidence, checked for changes and then proved again.

mod folder;
mod liveness;
mod manifest;
mod results;

use std::io;
use std::path::Path;

use serde_json::{Value, json};
use trackproof_controller_proof::Subject;
use trackproof_model::Network;
use trackproof_model::service::{Line, Schedule};

use crate::trusted::stored::Stored;
use crate::{Evidence, Rejection, Report, Scope};
use folder::Folder;
pub use manifest::Manifest;

/// Where a bundle keeps the files that the checker reads.
pub mod paths {
    /// The [`Manifest`](super::Manifest).
    pub const MANIFEST: &str = "manifest.json";
    /// The layout, byte for byte. A CSV file that it names lies beside it, under that name.
    pub const LAYOUT: &str = "layout.yaml";
    /// For `proved`.
    pub const CERTIFICATE: &str = "certificate.json";
    /// For `refuted`.
    pub const COUNTEREXAMPLE: &str = "counterexample.json";
    /// The proofs about the model of trains.
    pub const MODEL_PROOFS: &str = "proofs/model.json";
    /// The proofs about the model of a service.
    pub const DELAY_PROOFS: &str = "proofs/delay.json";
    /// The controller's proof.
    pub const CONTROLLER_PROOF: &str = "proofs/controller.json";
    /// The certificate of the delay bounds.
    pub const DELAY_CERTIFICATE: &str = "delay/certificate.json";
    /// The figures that go with it.
    pub const DELAY_RESULTS: &str = "delay/results.json";
    /// The rule that keeps trains moving, or that even one must get stuck.
    pub const LIVENESS_CERTIFICATE: &str = "liveness/certificate.json";
    /// The verdict and figures that go with it.
    pub const LIVENESS_RESULTS: &str = "liveness/results.json";
    /// A run of the simulator.
    pub const SIMULATION: &str = "simulation.json";
}

fn fault(path: &str, cause: impl ToString) -> Rejection {
    Rejection(format!("{path}: {}", cause.to_string().chars().take(400).collect::<String>()))
}

impl Folder {
    fn needed(&self, path: &str) -> Result<&[u8], Rejection> {
        self.files.get(path).map(Vec::as_slice).ok_or_else(|| Rejection(format!("{path} is missing")))
    }

    fn evidence(&self, path: &str) -> Result<Evidence, Rejection> {
        Evidence::from_json(self.needed(path)?).map_err(|cause| fault(path, cause))
    }

    /// A copy of the stored proofs must be for the model of the certificate that it goes with.
    fn check_copy(&self, path: &str, model: Option<&Stored>) -> Result<(), Rejection> {
        let Some(proofs) = self.files.get(path) else { return Ok(()) };
        let model = model.ok_or_else(|| fault(path, "there is no certificate that it goes with"))?;
        model.check_copy(proofs).map_err(|cause| fault(path, cause))
    }

    /// The exit code, what was checked, and the evidence for it.
    fn check_verdict(&self, network: &Network) -> Result<(u8, &'static str, Option<Evidence>), Rejection> {
        let path = match self.manifest.verdict.as_str() {
            "unknown" => return Ok((3, "the layout, which has no verdict", None)),
            "refuted" => paths::COUNTEREXAMPLE,
            _ => paths::CERTIFICATE,
        };
        let evidence = self.evidence(path)?;
        let checked = match (self.manifest.verdict.as_str(), &evidence) {
            ("proved", Evidence::Certificate(it)) => {
                it.check(network).map(|_| (0, "the proof that the layout is safe"))
            }
            ("refuted", Evidence::Counterexample(it)) => it.check(network).map(|_| (1, "the run that goes wrong")),
            _ => Err(Rejection("it is no evidence for the manifest's verdict".to_owned())),
        };
        checked.map(|(exit_code, what)| (exit_code, what, Some(evidence))).map_err(|cause| fault(path, cause))
    }

    fn check_delay(&self, network: &Network) -> Result<(), Rejection> {
        let Evidence::Delay(certificate) = self.evidence(paths::DELAY_CERTIFICATE)? else {
            return Err(fault(paths::DELAY_CERTIFICATE, "it is no delay certificate"));
        };
        self.check_copy(paths::DELAY_PROOFS, Some(certificate.model.stored()))?;
        certificate.check(network).map_err(|cause| fault(paths::DELAY_CERTIFICATE, cause))?;
        let results: Value = serde_json::from_slice(self.needed(paths::DELAY_RESULTS)?).unwrap_or_default();
        let agrees = results::agree(&results, &certificate, &Schedule::stated(&Line::new(network)?));
        agrees.then_some(()).ok_or_else(|| fault(paths::DELAY_RESULTS, "its figures are not the certificate's"))
    }

    /// What was checked, if anything is claimed, and the figures.
    fn check_liveness(&self, network: &Network) -> Result<(Option<&'static str>, Value), Rejection> {
        let path = paths::LIVENESS_CERTIFICATE;
        let evidence = self.files.contains_key(path).then(|| self.evidence(path)).transpose()?;
        let (checked, figures) = liveness::proved(evidence.as_ref(), network).map_err(|cause| fault(path, cause))?;
        let results: Value = serde_json::from_slice(self.needed(paths::LIVENESS_RESULTS)?).unwrap_or_default();
        match liveness::difference(&figures, &results) {
            Some(key) => Err(fault(paths::LIVENESS_RESULTS, format!("its `{key}` is not that of a certificate"))),
            None => Ok((checked, json!({"verdict": figures["verdict"], "most_trains": figures["most_trains"]}))),
        }
    }

    /// The simulator is not trusted, but what it has broken is no longer claimed.
    fn check_simulation(&self) -> Result<(), Rejection> {
        for (path, key) in [(paths::SIMULATION, "violations"), (paths::DELAY_RESULTS, "breaches")] {
            let Some(bytes) = self.files.get(path) else { continue };
            if serde_json::from_slice::<Value>(bytes).unwrap_or_default()[key] != json!([]) {
                return Err(fault(path, format!("it records {key} of what was proved")));
            }
        }
        Ok(())
    }

    fn check(&self) -> Result<Report, Rejection> {
        let beside =
            |name: &str| self.files.get(name).cloned().ok_or_else(|| io::Error::other("it is not in the bundle"));
        let reading = trackproof_layout::read_with(self.needed(paths::LAYOUT)?, beside)
            .map_err(|cause| fault(paths::LAYOUT, cause))?;
        let network = Network::new(&reading.layout);
        let (exit_code, verdict, evidence) = self.check_verdict(&network)?;
        let mut checked = vec![verdict];
        let model = if let Some(Evidence::Certificate(it)) = &evidence { Some(it.model.stored()) } else { None };
        self.check_copy(paths::MODEL_PROOFS, model)?;
        let mut has_earlier_controller = false;
        if let Some(proof) = self.files.get(paths::CONTROLLER_PROOF) {
            let proved = trackproof_controller_proof::check_proof(&String::from_utf8_lossy(proof));
            let subject = proved.map_err(|cause| fault(paths::CONTROLLER_PROOF, cause))?.subject();
            has_earlier_controller = subject == Subject::Version1Decision;
            checked.push("the controller's proof");
        }
        if self.files.keys().any(|path| path.starts_with("delay/")) {
            self.check_delay(&network)?;
            checked.push("the delay bounds");
        } else {
            self.check_copy(paths::DELAY_PROOFS, None)?;
        }
        let has_liveness = self.files.keys().any(|path| path.starts_with("liveness/"));
        let (claim, liveness) = has_liveness.then(|| self.check_liveness(&network)).transpose()?.unwrap_or_default();
        checked.extend(claim);
        if exit_code == 0 {
            self.check_simulation()?;
        }
        let Manifest { verdict, files, .. } = &self.manifest;
        let message = format!("all {} files are unchanged; checked {}", files.len(), checked.join(", "));
        let report = Report::accepted(exit_code, verdict, &message).about(&Scope::of(&reading.layout));
        let mut report = evidence.iter().fold(report, Report::resting_on);
        if has_earlier_controller {
            report.note(
                "the controller's proof is of an earlier release's test for one target, and not of the shield's loop",
            );
        }
        report.text += &format!("  digest      {}\n", self.digest);
        report.json["liveness"] = liveness;
        report.json["digest"] = json!(self.digest);
        Ok(report)
    }
}

/// Whether a folder holds a bundle just as it was written, and nothing else. No proof is checked.
pub fn is_unchanged(folder: &Path) -> bool {
    Folder::open(folder).is_ok()
}

/// Checks that nothing in a bundle has changed, and every proof in it.
pub fn check(folder: &Path) -> Report {
    if ![paths::MANIFEST, paths::LAYOUT].iter().any(|path| folder.join(path).exists()) {
        let remedy = "give a folder that `trackproof export` wrote, or a layout and its certificate";
        let cause = if folder.is_file() {
            "a file needs a certificate after it"
        } else {
            "it is not a folder with a manifest.json"
        };
        return Report::bad_file(folder, &format!("this is no bundle: {cause}"), remedy);
    }
    if let Ok(Err(later @ manifest::Fault::LaterVersion(_))) =
        Folder::manifest(folder).map(|bytes| Manifest::unseal(&bytes))
    {
        let message = format!("cannot read the bundle: {}", Rejection::from(later));
        return Report::bad_file(folder, &message, "install a newer release of trackproof");
    }
    Folder::open(folder).and_then(|bundle| bundle.check()).unwrap_or_else(|rejection| Report::rejected(&rejection))
}

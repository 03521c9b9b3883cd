//! `trackproof-check` and `trackproof check`: two files in, one verdict out.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde_json::{Value, json};
use trackproof_layout::{Errors, read_file};
use trackproof_model::Network;

use crate::{Evidence, prepare_schema};

const MAX_MEGABYTES: u64 = 256;

/// What a command has to say, for people and for programs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// 0 proved or done, 1 refuted or rejected, 2 bad input, 3 unknown.
    pub exit_code: u8,
    /// For people.
    pub text: String,
    /// For `--json`.
    pub json: Value,
    /// Printed in place of either, where the user asks for a format of another tool.
    pub document: Option<String>,
}

impl Report {
    /// A report of these parts.
    pub fn new(exit_code: u8, text: String, json: Value) -> Self {
        Self { exit_code, text, json, document: None }
    }

    /// For a layout that cannot be read.
    pub fn bad_layout(path: &Path, errors: &Errors) -> Self {
        let file = path.display().to_string();
        let json = json!({"verdict": "bad_input", "file": file, "errors": errors.diagnostics(), "findings": [], "warnings": []});
        Self::new(2, errors.render(&file), json)
    }

    /// For any other file that cannot be read or written.
    pub fn bad_file(path: &Path, message: &str, remedy: &str) -> Self {
        Self::bad_line(path, None, message, remedy)
    }

    /// The same for a fault that may have a line.
    pub fn bad_line(path: &Path, line: Option<usize>, message: &str, remedy: &str) -> Self {
        let file = path.display().to_string().replace(char::is_control, " ");
        let place = line.map_or(file.clone(), |line| format!("{file}:{line}"));
        let errors = json!([{"line": line, "column": null, "message": message, "remedy": remedy}]);
        let json = json!({"verdict": "bad_input", "file": file, "errors": errors, "findings": [], "warnings": []});
        Self::new(2, format!("error: {message}\n --> {place}\n  = help: {remedy}\n"), json)
    }

    /// Prints it and gives the exit code. Bad input is told on standard error, even with `json`.
    pub fn print(&self, json: bool) -> std::process::ExitCode {
        use std::io::{ErrorKind, Write, stderr, stdout};
        let is_error = self.exit_code == 2;
        if is_error {
            drop(stderr().write_all(self.text.as_bytes()));
        }
        let output = if let Some(document) = &self.document {
            document
        } else if json {
            &format!("{:#}\n", self.json)
        } else if is_error {
            ""
        } else {
            &self.text
        };
        match stdout().write_all(output.as_bytes()).and_then(|()| stdout().flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                drop(writeln!(stderr(), "error: cannot write the result: {error}"));
                2.into()
            }
            _ => self.exit_code.into(),
        }
    }
}

/// Reads an evidence file, or says why it cannot. It never takes in more than the limit on size.
pub fn read_evidence(path: &Path) -> Result<Evidence, String> {
    let mut bytes = Vec::new();
    let size = File::open(path).and_then(|file| file.take((MAX_MEGABYTES << 20) + 1).read_to_end(&mut bytes));
    if size.map_err(|error| error.to_string())? as u64 > MAX_MEGABYTES << 20 {
        return Err(format!("it is over the limit of {MAX_MEGABYTES} MB"));
    }
    Evidence::from_json(&bytes).map_err(|rejection| rejection.to_string())
}

/// Checks a layout with its certificate, or else a bundle.
pub(crate) fn check_paths(path: &Path, certificate: Option<&Path>) -> Report {
    certificate.map_or_else(|| crate::bundle::check(path), |certificate| check_files(path, certificate))
}

/// Checks that a certificate proves a layout.
fn check_files(layout: &Path, certificate: &Path) -> Report {
    prepare_schema();
    let reading = match read_file(layout) {
        Ok(reading) => reading,
        Err(errors) => return Report::bad_layout(layout, &errors),
    };
    let evidence = match read_evidence(certificate) {
        Ok(evidence) => evidence,
        Err(cause) => {
            let remedy =
                "give a file that --certificate or --export-strategy wrote, with this release or an earlier one";
            return Report::bad_file(certificate, &format!("cannot read the evidence: {cause}"), remedy);
        }
    };
    let network = Network::new(&reading.layout);
    let outcome = match evidence {
        Evidence::Certificate(certificate) => certificate.check(&network).map(|proved| {
            let (segments, stored) = (reading.layout.segments().len(), proved.theorem().schema().obligations());
            let checked = format!(
                "{stored} stored obligations, {} for this layout, and the facts of {segments} segments",
                certificate.proofs.len()
            );
            (0, "proved", format!("the certificate proves the layout safe for any number of trains; checked {checked}"))
        }),
        Evidence::Delay(certificate) => certificate.check(&network).map(|bounded| {
            let (total, running) = (certificate.bound_total_s.to_f64(), bounded.running_time().to_f64());
            let given = format!("if unhindered trains keep to its run, of {running:.1} s between the stops");
            let claim = format!("the service's total lateness is at most {total} s, {given}");
            (0, "bounded", format!("the certificate proves that {claim}; it says nothing of safety"))
        }),
        Evidence::Strategy(strategy) => strategy.check(&reading.layout).map(|winning| {
            let claim = "at any speeds no two trains share a section, and all can always reach their targets";
            (0, "winning", format!("under this strategy, {claim}; checked {}", winning.checked()))
        }),
        Evidence::Counterexample(counterexample) => counterexample.check(&network).map(|refuted| {
            let (property, place) =
                (counterexample.property.name(), &reading.layout.segments()[refuted.violation().segment].id);
            (
                1,
                "refuted",
                format!("the file is a counterexample, and it replays to a violation of {property} at {place}"),
            )
        }),
    };
    let (exit_code, verdict, message) = outcome.unwrap_or_else(|rejection| (1, "rejected", rejection.to_string()));
    Report::new(exit_code, format!("{verdict}: {message}\n"), json!({"verdict": verdict, "message": message}))
}

//! What a command prints, and its exit code.

use std::path::Path;

use serde_json::{Value, json};
use trackproof_layout::Errors;

use crate::{Evidence, Model, Rejection, Scope};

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

    pub(crate) fn accepted(exit_code: u8, verdict: &str, message: &str) -> Self {
        Self::new(exit_code, format!("{verdict}: {message}\n"), json!({"verdict": verdict, "message": message}))
    }

    pub(crate) fn rejected(rejection: &Rejection) -> Self {
        Self::accepted(1, "rejected", &rejection.to_string())
    }

    /// Says what a verdict on safety is about.
    pub(crate) fn about(mut self, scope: &Scope) -> Self {
        self.text.extend(scope.rows().into_iter().map(|(label, text)| format!("  {label:12}{text}\n")));
        self.json["scope"] = json!(scope);
        self
    }

    pub(crate) fn note(&mut self, note: &str) {
        self.text += &format!("  note        {note}\n");
        let earlier = self.json["notes"].as_array().into_iter().flatten().cloned();
        self.json["notes"] = earlier.chain([json!(note)]).collect();
    }

    /// Names the model of the evidence, and says where an earlier one claims less than the current one.
    pub(crate) fn resting_on(mut self, evidence: &Evidence) -> Self {
        let Some(model) = evidence.model() else { return self };
        self.text += &format!("  model       {model}\n");
        self.json["model"] = json!(model);
        if matches!(evidence, Evidence::Certificate(it) if it.model == Model::MovingBlock1) {
            self.note(
                "this earlier model needs trains to know of every tail ahead, and to heed every limit on their route, \
                 even beyond a stop; run `trackproof compose` again to prove more",
            );
        }
        if matches!(evidence, Evidence::Certificate(it) if !it.model.has_real_braking()) {
            self.note(
                "it covers trains that take the steepest downhill for their whole stop, and not the default test that \
                 follows the gradient's profile",
            );
        }
        self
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

//! The layout that a command works on, and its verdict.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde_json::json;
use trackproof_check::{Report, prepare_schema};
use trackproof_compose::{Verdict, Warning, compose};
use trackproof_layout::{Dimension, Layout, Reading, quantity, read_file};

use crate::output::{Outcome, paragraph, refuse, with_progress};

#[derive(clap::Args)]
pub struct Source {
    /// The layout
    pub file: PathBuf,
    /// Hard limit on the search, such as 30, 500ms or 2min; past it the verdict is unknown
    #[arg(long, value_name = "TIME", default_value = "60s", value_parser = duration)]
    pub timeout: Duration,
}

pub fn duration(text: &str) -> Result<Duration, String> {
    let seconds = quantity(text, Dimension::Time).map_err(|diagnostic| diagnostic.to_string())?;
    Duration::try_from_secs_f64(seconds.to_f64()).map_err(|_| "a time limit cannot be negative or endless".to_owned())
}

fn read(file: &Path) -> Outcome<Reading> {
    with_progress("reading the layout", |_| read_file(file))
        .map_err(|errors| Box::new(Report::bad_layout(file, &errors)))
}

/// The bytes of any other input, which may be a pipe that never ends.
pub fn contents(path: &Path, remedy: &str) -> Outcome<Vec<u8>> {
    const MAX_BYTES: u64 = trackproof_import::MAX_BYTES as u64;
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes)) {
        Ok(size) if size as u64 > MAX_BYTES => {
            Err(refuse(path, "the file is larger than the limit of 1 GiB", "cut it down first"))
        }
        Ok(_) => Ok(bytes),
        Err(error) => Err(refuse(path, &format!("cannot read the file: {error}"), remedy)),
    }
}

fn place(file: &Path, line: Option<usize>) -> String {
    let file = file.display().to_string().replace(char::is_control, " ");
    line.map_or(file.clone(), |line| format!("{file}:{line}"))
}

/// Warnings as compilers print them.
fn warnings(file: &Path, warnings: &[Warning]) -> String {
    let told = |each: &Warning| format!("\n{} --> {}\n", paragraph("warning: ", &each.message), place(file, each.line));
    warnings.iter().map(told).collect()
}

/// Adds what the report on any layout has: its name, and the warnings.
pub fn completed(mut report: Report, file: &Path, name: &str, notes: &[Warning]) -> Report {
    report.text += &warnings(file, notes);
    (report.json["name"], report.json["warnings"]) = (json!(name), json!(notes));
    report
}

/// Reads a layout, lets `work` report on it and add warnings, and completes that report.
pub fn with_layout(file: &Path, work: impl FnOnce(&Layout, &mut Vec<Warning>) -> Outcome) -> Outcome {
    let Reading { layout, warnings, .. } = read(file)?;
    let mut notes = warnings.iter().map(Warning::from).collect();
    Ok(completed(work(&layout, &mut notes)?, file, layout.name(), &notes))
}

/// The layout's name, or else the file's.
pub fn title(file: &Path, layout: &Layout) -> String {
    named(file, layout.name())
}

pub fn named(file: &Path, name: &str) -> String {
    if name.is_empty() { place(file, None) } else { name.replace(char::is_control, " ") }
}

pub fn exit_code(verdict: &Verdict) -> u8 {
    match verdict {
        Verdict::Proved(..) => 0,
        Verdict::Refuted(_) => 1,
        Verdict::Unknown(_) => 3,
    }
}

pub struct Judged {
    pub layout: Arc<Layout>,
    pub verdict: Verdict,
    pub warnings: Vec<Warning>,
}

impl Source {
    pub fn judge(&self) -> Outcome<Judged> {
        prepare_schema();
        Ok(self.judge_reading(read(&self.file)?))
    }

    pub fn judge_reading(&self, reading: Reading) -> Judged {
        let layout = Arc::new(reading.layout);
        let outcome = with_progress("proving", |_| compose(&layout, self.timeout));
        let warnings = reading.warnings.iter().map(Warning::from).chain(outcome.warnings).collect();
        Judged { layout, verdict: outcome.verdict, warnings }
    }

    /// The file, or a line of it, as compilers name it.
    pub fn place(&self, line: Option<usize>) -> String {
        place(&self.file, line)
    }

    pub fn warnings(&self, notes: &[Warning]) -> String {
        warnings(&self.file, notes)
    }

    pub fn completed(&self, report: Report, judged: &Judged) -> Report {
        completed(report, &self.file, judged.layout.name(), &judged.warnings)
    }

    pub fn title(&self, layout: &Layout) -> String {
        title(&self.file, layout)
    }
}

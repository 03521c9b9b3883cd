//! The layout that a command works on, and its verdict.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde_json::json;
use trackproof_check::{Model, Report, Scope, prepare_schema};
use trackproof_compose::{Verdict, Warning, compose, compose_within, implausible_values, point_at_keys};
use trackproof_layout::{Dimension, Layout, Reading, quantity, read_at, read_bytes};

use crate::output::{Outcome, blame, paragraph, refuse, row, spare, with_progress};

/// The counted work for each proof that a command can do without: a few seconds' worth.
pub const SIDE_WORK: u32 = 10_000_000;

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

/// A layout file's contents, and what they say.
pub fn read(file: &Path) -> Outcome<(Vec<u8>, Reading)> {
    read_after(file, |_| ())
}

fn read_after(file: &Path, first: fn(&[u8])) -> Outcome<(Vec<u8>, Reading)> {
    let parse = |bytes: Vec<u8>| read_at(&bytes, file).map(|reading| (bytes, reading));
    let read = || read_bytes(file).inspect(|bytes| first(bytes)).and_then(parse);
    with_progress("reading the layout", |_| read()).map_err(|errors| Box::new(Report::bad_layout(file, &errors)))
}

/// Has the stored proofs checked while the layout is read. A wrong guess at its model costs only time.
fn prepare_proofs(bytes: &[u8]) {
    let is_signalled = std::str::from_utf8(bytes).is_ok_and(|text| text.contains("\nsignalling:"));
    if is_signalled { Model::Signalled2 } else { Model::CURRENT }.prepare();
}

/// The same for a command that knows only moving block.
pub fn read_unsignalled(file: &Path, command: &str) -> Outcome<(Vec<u8>, Reading)> {
    let (bytes, reading) = read(file)?;
    reading.layout.require_moving_block(&format!("`{command}`")).map_err(blame(file))?;
    Ok((bytes, reading))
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

/// A layout's file, or the CSV file that it names.
pub fn file_of(layout: &Path, table: Option<&str>) -> PathBuf {
    table.map_or(layout.to_owned(), |name| layout.with_file_name(name))
}

/// A line of either.
pub fn place_in(layout: &Path, table: Option<&str>, line: Option<usize>) -> String {
    place(&file_of(layout, table), line)
}

/// Warnings as compilers print them.
fn warnings(file: &Path, warnings: &[Warning]) -> String {
    let told = |each: &Warning| {
        format!("\n{} --> {}\n", paragraph("warning: ", &each.message), place_in(file, each.file.as_deref(), each.line))
    };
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
    report_on(file, read(file)?, work)
}

/// The contents of a file that may be a layout. A pipe can be read only once.
pub fn layout_bytes(file: &Path) -> Outcome<Vec<u8>> {
    read_bytes(file).map_err(|errors| Box::new(Report::bad_layout(file, &errors)))
}

/// [`with_layout`] for those contents.
pub fn with_layout_in(
    file: &Path,
    bytes: Vec<u8>,
    work: impl FnOnce(&Layout, &mut Vec<Warning>) -> Outcome,
) -> Outcome {
    let reading = with_progress("reading the layout", |_| read_at(&bytes, file));
    report_on(file, (bytes, reading.map_err(|errors| Box::new(Report::bad_layout(file, &errors)))?), work)
}

/// The same for a command that knows only moving block.
pub fn with_unsignalled(
    file: &Path,
    command: &str,
    work: impl FnOnce(&Layout, &mut Vec<Warning>) -> Outcome,
) -> Outcome {
    report_on(file, read_unsignalled(file, command)?, work)
}

fn report_on(
    file: &Path,
    (bytes, reading): (Vec<u8>, Reading),
    work: impl FnOnce(&Layout, &mut Vec<Warning>) -> Outcome,
) -> Outcome {
    let Reading { layout, warnings, .. } = reading;
    let mut notes: Vec<Warning> = warnings.iter().map(Warning::from).chain(implausible_values(&layout)).collect();
    point_at_keys(&mut notes, &bytes);
    drop(bytes);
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
    pub scope: Scope,
    pub warnings: Vec<Warning>,
}

impl Judged {
    /// What the verdict is about, to stand right under its first line.
    pub fn scope_rows(&self) -> String {
        self.scope.rows().iter().map(|(label, text)| row(label, text)).collect()
    }
}

impl Source {
    pub fn judge(&self) -> Outcome<Judged> {
        let (bytes, reading) = read_after(&self.file, prepare_proofs)?;
        self.judge_reading(reading, &bytes, None)
    }

    /// The same for a command that knows only moving block.
    pub fn judge_unsignalled(&self, command: &str) -> Outcome<Judged> {
        prepare_schema();
        let (bytes, reading) = read_unsignalled(&self.file, command)?;
        self.judge_reading(reading, &bytes, None)
    }

    /// With `work`, the verdict is not the command's job, and must not hold it up.
    pub fn judge_reading(&self, reading: Reading, bytes: &[u8], work: Option<u32>) -> Outcome<Judged> {
        let layout = Arc::new(reading.layout);
        let outcome = with_progress("proving", |_| match work {
            Some(work) => compose_within(&layout, self.timeout, work),
            None => compose(&layout, self.timeout),
        });
        outcome.refusal.map_or(Ok(()), Err).map_err(blame(&self.file))?;
        let mut warnings: Vec<Warning> = reading.warnings.iter().map(Warning::from).chain(outcome.warnings).collect();
        point_at_keys(&mut warnings, bytes);
        Ok(Judged { scope: Scope::of(&layout), layout, verdict: outcome.verdict, warnings })
    }

    /// Refuses an output that would overwrite the CSV file that the layout names.
    pub fn spare_routes_file(&self, layout: &Layout, output: &Path) -> Outcome<()> {
        let name = layout.signalling().and_then(|signalling| signalling.routes_file.as_ref());
        name.map_or(Ok(()), |name| spare(&self.file.with_file_name(name), output))
    }

    /// The file, or a line of it, as compilers name it.
    pub fn place(&self, line: Option<usize>) -> String {
        place(&self.file, line)
    }

    /// [`completed`], with the scope in the JSON too.
    pub fn completed(&self, mut report: Report, judged: &Judged) -> Report {
        report.json["scope"] = json!(judged.scope);
        completed(report, &self.file, judged.layout.name(), &judged.warnings)
    }

    pub fn title(&self, layout: &Layout) -> String {
        title(&self.file, layout)
    }
}

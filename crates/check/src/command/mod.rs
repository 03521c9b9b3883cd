//! What the command lines of `trackproof-check` and `trackproof` share.

mod files;

use std::io::Write;
use std::path::PathBuf;

use serde_json::json;

use crate::{Report, bundle};

/// Check, with no solver, a certificate, a dispatching strategy or a whole bundle
#[derive(clap::Args)]
pub struct Arguments {
    /// The layout, an instance of the deadlock benchmark, or a folder from `trackproof export`
    file: PathBuf,
    /// The evidence, from --certificate or --export-strategy
    certificate: Option<PathBuf>,
}

impl Arguments {
    /// Does the check.
    pub fn run(&self) -> Report {
        match &self.certificate {
            Some(certificate) => files::check(&self.file, certificate),
            None => bundle::check(&self.file),
        }
    }
}

/// Check, with no solver, a certificate, a dispatching strategy or a whole bundle
#[derive(clap::Parser)]
#[command(
    name = "trackproof-check",
    version,
    after_help = "Example:\n  trackproof-check tracks/glasgow.yaml glasgow.json\n\n\
                  Exit codes: 0 the evidence holds, 1 it does not, 2 a file cannot be read"
)]
#[non_exhaustive]
pub struct Program {
    /// What to check.
    #[command(flatten)]
    pub arguments: Arguments,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

/// The program's arguments. Bad ones end it with exit code 2, and with `--json` are told as any bad input is.
pub fn parse<P: clap::Parser>() -> P {
    P::try_parse().unwrap_or_else(|error| {
        if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
            let text = error.to_string();
            let cause: Vec<&str> = text.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
            let mut report = Report::bad_file("".as_ref(), cause.join(" ").trim_start_matches("error: "), "see --help");
            report.json["file"] = json!(null);
            drop(writeln!(std::io::stdout(), "{:#}", report.json));
        }
        error.exit()
    })
}

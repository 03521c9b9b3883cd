//! The arguments of `trackproof-check`, which `trackproof check` shares.

use std::path::PathBuf;

use crate::Report;
use crate::report::check_paths;

/// Check, with no solver, a certificate, a dispatching strategy or a whole bundle
#[derive(clap::Args)]
pub struct Arguments {
    /// The layout, or a folder from `trackproof export`
    file: PathBuf,
    /// The evidence, from --certificate or --export-strategy
    certificate: Option<PathBuf>,
}

impl Arguments {
    /// Does the check.
    pub fn run(&self) -> Report {
        check_paths(&self.file, self.certificate.as_deref())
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

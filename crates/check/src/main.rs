//! The stand-alone checker.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Check, with no solver, that a certificate proves a layout safe
#[derive(Parser)]
#[command(
    name = "trackproof-check",
    version,
    after_help = "Example:\n  trackproof-check tracks/glasgow.yaml glasgow.json\n\n\
                  Exit codes: 0 it proves the layout, 1 it does not, 2 a file cannot be read"
)]
struct Arguments {
    /// The layout, or a folder from `trackproof export`
    file: PathBuf,
    /// The certificate, from `trackproof compose FILE --certificate OUT`
    certificate: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    trackproof_check::check_paths(&arguments.file, arguments.certificate.as_deref()).print(arguments.json)
}

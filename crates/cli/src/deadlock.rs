//! `trackproof deadlock`: which of its two questions a file asks.

mod situation;
mod whole;

use std::path::PathBuf;

use crate::output::{Outcome, spare_all};
use crate::source::{Source, with_layout};

pub const EXAMPLE: &str = "\
Example:
  trackproof deadlock tracks/passing-loops.yaml --certificate rule.json

With trains in a `dispatch` section, or for an instance of the deadlockrail benchmark, it decides whether those
trains can all reach their targets. For any other layout it finds a rule under which trains never get stuck.";

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Write the evidence as JSON, for `check`
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { source, certificate } = arguments;
    spare_all(&[&source.file], certificate)?;
    with_layout(&source.file, |layout, notes| {
        certificate.iter().try_for_each(|output| source.spare_routes_file(layout, output))?;
        match layout.dispatch() {
            Some(_) => situation::of_layout(arguments, layout, notes),
            None => whole::run(arguments, layout, notes),
        }
    })
}

//! `trackproof deadlock`: which of its two questions a file asks.

mod situation;
mod whole;

use std::path::PathBuf;

use trackproof_check::situation::Instance;

use crate::output::{Outcome, blame, spare_all};
use crate::source::{Source, layout_bytes, with_layout_in};

pub const EXAMPLE: &str = "\
Example:
  trackproof deadlock tracks/deadlock/long-trains.yaml --certificate why.json --plot stuck.svg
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
    /// Draw the given trains that are in a deadlock, as SVG
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { source, certificate, plot } = arguments;
    spare_all(&[&source.file], certificate.iter().chain(plot))?;
    let bytes = layout_bytes(&source.file)?;
    if let Some(instance) = Instance::read(&bytes) {
        return situation::of_instance(arguments, &instance.map_err(blame(&source.file))?);
    }
    with_layout_in(&source.file, bytes, |layout, notes| {
        certificate.iter().chain(plot).try_for_each(|output| source.spare_routes_file(layout, output))?;
        match layout.dispatch() {
            Some(_) => situation::of_layout(arguments, layout, notes),
            None => whole::run(arguments, layout, notes),
        }
    })
}

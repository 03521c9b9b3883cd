//! `trackproof battery`

mod decision;
mod sizing;

use std::path::PathBuf;

use serde_json::{Value, json};
use trackproof_battery::{Network, decide};
use trackproof_check::Report;
use trackproof_exact::Rational;
use trackproof_layout::{Dimension, RechargePolicy, read_battery, read_bytes};

use crate::flags::{gigabytes, positive};
use crate::output::{Outcome, blame, merged, row, spare_all, with_progress, write_all, written};
use crate::source::{completed, named};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Size {
    /// The smallest capacity for which everything holds
    #[value(alias = "battery")]
    Capacity,
    /// The waiting allowances for which everything holds
    Allowance,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The layout, which must have a `battery` section and need have no track
    file: PathBuf,
    /// next_leg, longest_leg, full or a formula, for all trains, in place of what the layout says
    #[arg(long, value_parser = |text: &str| RechargePolicy::parse(text).map_err(|fault| fault.to_string()))]
    policy: Option<RechargePolicy>,
    /// Size something, in place of deciding the layout as it is
    #[arg(long, value_enum, value_name = "WHAT")]
    size: Option<Size>,
    /// Size the capacity of this train only [default: one capacity for all]
    #[arg(long, value_name = "ID", requires = "size")]
    train: Option<String>,
    /// Try capacities this far apart [default: 100m]
    #[arg(long, value_name = "LENGTH", requires = "size", value_parser = positive(Dimension::Length))]
    step: Option<Rational>,
    /// The last value to try, such as 80km or 10min [default: three times the capacity, or 20min]
    #[arg(long, value_name = "VALUE", requires = "size")]
    up_to: Option<String>,
    /// The gigabytes that the states may take; past that the verdict is unknown
    #[arg(long, value_name = "GB", default_value_t = 4.0, value_parser = gigabytes)]
    memory: f64,
    /// Plot the charges in the earliest failure, as SVG
    #[arg(long, value_name = "OUT", conflicts_with = "size")]
    plot: Option<PathBuf>,
}

impl Arguments {
    fn bytes(&self) -> u64 {
        (self.memory * 1e9) as u64
    }
}

fn exit_code_and_verdict(holds: Option<bool>) -> (u8, &'static str) {
    match holds {
        Some(true) => (0, "holds"),
        Some(false) => (1, "fails"),
        None => (3, "unknown"),
    }
}

fn distance((from, to, metres): (&str, &str, &Rational)) -> (String, Value) {
    (
        format!("{from} to {to} {} m", metres.round_down(1)),
        json!({"from": from, "to": to, "distance_m": metres.to_f64()}),
    )
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { file, policy, size, plot, .. } = arguments;
    spare_all(&[file], plot)?;
    let reading = with_progress("reading the layout", |_| read_battery(&read_bytes(file)?));
    let reading = reading.map_err(|errors| Box::new(Report::bad_layout(file, &errors)))?;
    let (network, name) = (Network::new(&reading).map_err(blame(file))?, named(file, &reading.name));
    let network = policy.iter().fold(network, Network::with_policy);
    let mut chart = None;
    let (holds, text, keys) = with_progress("exploring", |bar| {
        let progress = |told: &str| bar.set_message(told.to_owned());
        let Some(size) = size else {
            let decision = decide(&network, arguments.bytes(), &progress).map_err(blame(file))?;
            chart = decision.failures.first().filter(|_| plot.is_some()).map(|failure| failure.plot(&name));
            let watched = &reading.battery.stations[network.watched()].id;
            let text = decision::text(&decision, &name, watched, arguments.memory);
            return Ok((decision.verdict(), text, decision::json(&decision, watched)));
        };
        sizing::run(arguments, *size, &reading.battery, &network, &name, &progress)
    })?;
    let (mut notes, assumed, (exit_code, verdict)) = (Vec::new(), network.assumed(), exit_code_and_verdict(holds));
    let files = write_all(plot.iter().map(|path| (path, chart.take())).collect(), &mut notes)?;
    let (distances, measured): (Vec<String>, Vec<_>) = network.measured().into_iter().map(distance).unzip();
    let lists = [("measured", &distances), ("assumed", &assumed)].into_iter().filter(|(_, items)| !items.is_empty());
    let lists: String = lists.map(|(label, items)| "\n".to_owned() + &row(label, &items.join(", "))).collect();
    let rest = json!({"measured": measured, "assumed": assumed, "memory_gb": arguments.memory, "written": files});
    let json = merged([json!({"verdict": verdict}), keys, rest]);
    Ok(completed(Report::new(exit_code, [text, lists, written(&files)].concat(), json), file, &reading.name, &notes))
}

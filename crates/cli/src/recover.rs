//! `trackproof recover`

mod sweep;

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::json;
use trackproof_check::Report;
use trackproof_recover::{Trial, measure};

use crate::advice::{Fleets, fleets, policy, proved_line, weight};
use crate::output::{Outcome, blame, merged, row, spare_all, with_progress, write_all, written};
use crate::source::{Source, duration};
use sweep::{Case, Sweep};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// none, timetable, balance, quadratic, neural, or a network from `learn`; several with commas between
    #[arg(long, value_delimiter = ',', default_value = "quadratic")]
    policy: Vec<String>,
    /// How many trains; a list or a range, such as 5..50:5, sweeps them
    #[arg(long, value_name = "N", default_value = "10", value_parser = fleets)]
    trains: Fleets,
    /// The quadratic rule's weight on the target speed; a list sweeps it
    #[arg(long, value_name = "A", value_delimiter = ',', default_value = "1", value_parser = weight)]
    alpha: Vec<f64>,
    /// How many runs of each case
    #[arg(long, value_name = "R", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    runs: u64,
    /// Decides where the trains start, and their delays
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// A run that is not in balance by then is unrecovered
    #[arg(long, value_name = "TIME", default_value = "12h", value_parser = duration)]
    horizon: Duration,
    /// Write every case as CSV
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Plot the recovery times, as SVG
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    /// Plot the mean speeds after recovery, as SVG
    #[arg(long, value_name = "OUT")]
    speed_plot: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { source, policy: names, trains, alpha, runs, seed, horizon, csv, plot, speed_plot } = arguments;
    let inputs: Vec<&Path> = names.iter().map(Path::new).chain([source.file.as_path()]).collect();
    spare_all(&inputs, [csv, plot, speed_plot].into_iter().flatten())?;
    let ((mut judged, line), mut cases) = (proved_line(source, "recover")?, Vec::new());
    let name = source.title(&judged.layout);
    for policy_name in names {
        let is_weighted = policy_name.eq_ignore_ascii_case("quadratic");
        for &alpha in &alpha[..if is_weighted { alpha.len() } else { 1 }] {
            let policy = policy(policy_name, alpha)?;
            with_progress("running", |bar| {
                trains.0.iter().try_for_each(|&trains| {
                    bar.set_message(format!("{policy_name} with {trains} trains"));
                    let mut trial = Trial::new(trains);
                    (trial.runs, trial.seed, trial.horizon) = (*runs, *seed, horizon.as_secs_f64());
                    let (policy_name, alpha) =
                        (policy_name.replace(char::is_control, " "), is_weighted.then_some(alpha));
                    measure(&line, &*policy, &trial)
                        .map(|outcome| cases.push(Case { policy: policy_name, alpha, trains, outcome }))
                })
            })
            .map_err(blame(&source.file))?;
        }
    }
    let sweep = Sweep { name: &name, cases: &cases };
    let outputs = [(csv, sweep.csv()), (plot, sweep.time_plot()), (speed_plot, sweep.speed_plot())];
    let asked = outputs.into_iter().filter_map(|(path, text)| Some((path.as_ref()?, Some(text))));
    let files = write_all(asked.collect(), &mut judged.warnings)?;
    let (distance, target, horizon) =
        (line.safety_distance(), (line.target_speed() * 3.6e6).round() / 1e6, horizon.as_secs_f64());
    let setting = format!(
        "{runs} runs of up to {:.1} h; trains keep {distance:.0} m apart, and aim at {target:.1} km/h",
        horizon / 3600.0
    );
    let text = format!("computed: recovery from bunching on {name}\n")
        + &row("runs", &setting)
        + &written(&files)
        + &sweep.table();
    let results: Vec<_> = cases.iter().map(Case::to_json).collect();
    let only = results.first().filter(|_| results.len() == 1).cloned().unwrap_or_default();
    let rest = json!({
        "runs": runs, "seed": seed, "horizon_s": horizon, "safety_distance_m": distance, "target_speed_kmh": target,
        "results": results, "written": files,
    });
    Ok(source.completed(Report::new(0, text, merged([json!({"verdict": "computed"}), only, rest])), &judged))
}

//! `trackproof dispatch`

mod figures;

use std::path::{Path, PathBuf};

use clap::value_parser;
use serde_json::{Value, json};
use trackproof_check::{Evidence, Report, read_evidence};
use trackproof_compose::Warning;
use trackproof_dispatch::{Analysis, Ending, Performance, Policy, Row, Settings, Station, Verdict, analyse, table};
use trackproof_layout::Layout;
use trackproof_plot::csv_cell;

use crate::flags::gigabytes;
use crate::output::{Outcome, blame, merged, paragraph, refuse, row, spare_all, with_progress, write_all, written};
use crate::source::{title, with_unsignalled};
use figures::Figures;

pub const EXAMPLE: &str = "\
Example:
  trackproof dispatch tracks/dispatch/lyngby.yaml --export-strategy strategy.json --plot arrivals.svg

The layout needs a section such as:
  dispatch:
    trains:
      - {id: up, start: west, heading: b, target: east}
      - {id: down, start: east, heading: a, target: west}
    lights: junctions";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// Exact if it fits, and else by rollouts
    Auto,
    /// Over every state, or not at all
    Exact,
    /// A safe plan, improved by random tries
    Rollouts,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The layout, which must have a `dispatch` section
    file: PathBuf,
    /// Evaluate this strategy in place of the best: an id under `strategies`, or an exported file
    #[arg(long, value_name = "ID|FILE")]
    strategy: Option<String>,
    /// How to solve the game
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// The gigabytes that the game's states may take
    #[arg(long, value_name = "GB", default_value_t = 4.0, value_parser = gigabytes)]
    memory: f64,
    /// How many rollouts to make
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = value_parser!(u32).range(0..=1_000_000))]
    rollouts: u32,
    /// How many runs to sample for the histogram
    #[arg(long, value_name = "R", default_value_t = 2_000, value_parser = value_parser!(u32).range(2..=1_000_000))]
    runs: u32,
    /// Decides the runs and the rollouts
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Make the histogram for this train [default: the last to arrive in each run]
    #[arg(long, value_name = "TRAIN")]
    histogram_of: Option<String>,
    /// Plot the histogram, as SVG
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    /// Write the strategy as JSON, for `check` and --strategy
    #[arg(long, value_name = "OUT")]
    export_strategy: Option<PathBuf>,
    /// Write the strategy as a table to read, in CSV
    #[arg(long, value_name = "OUT")]
    export_table: Option<PathBuf>,
    /// Write the most permissive winning strategy as JSON
    #[arg(long, value_name = "OUT")]
    export_permissive: Option<PathBuf>,
    /// Write the evidence for the verdict, for `check`: the winning strategy, or why the game is lost
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
}

impl Arguments {
    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.memory = (self.memory * 1e9) as u64;
        settings.tries_exact = self.method != Method::Rollouts;
        settings.rollouts = (self.method != Method::Exact).then_some(self.rollouts as usize);
        (settings.runs, settings.seed) = (self.runs as usize, self.seed);
        settings.wants_permissive = self.export_permissive.is_some();
        settings
    }

    fn given(&self, station: &Station, name: &str) -> Outcome<Policy<'static>> {
        if let Some(named) = Policy::named(station, name) {
            return named.map_err(blame(&self.file));
        }
        let (path, remedy) = (Path::new(name), "give an id under `strategies`, or a file from --export-strategy");
        match read_evidence(path)
            .map_err(|cause| refuse(path, &format!("cannot read the strategy: {cause}"), remedy))?
        {
            Evidence::Strategy(file) => Policy::from_file(station, &file).map_err(blame(path)),
            _ => Err(refuse(path, "the file is not a dispatching strategy", remedy)),
        }
    }

    fn watched_train(&self, station: &Station) -> Outcome<Option<usize>> {
        let (ids, Some(id)) = (station.train_ids(), &self.histogram_of) else { return Ok(None) };
        let unknown = || refuse(&self.file, "--histogram-of names no train", &format!("use one of {}", ids.join(", ")));
        ids.iter().position(|other| other == id).map(Some).ok_or_else(unknown)
    }

    /// Each file that was asked for, with its text if there is something to write.
    fn outputs(
        &self,
        station: &Station,
        analysis: &mut Analysis,
        plot: Option<String>,
    ) -> Vec<(&PathBuf, Option<String>)> {
        let as_json = |file: Option<_>| file.map(|file| Evidence::Strategy(file).to_json());
        let as_csv = |it: &Performance| table(station, &it.policy, self.settings().memory).ok().map(csv);
        let Analysis { verdict, performance, permissive, .. } = analysis;
        let evidence = || match &*verdict {
            Verdict::Winning(_) => as_json(performance.as_ref().and_then(|it| it.file.clone())),
            Verdict::Lost(defeat) => Some(Evidence::Loss((*defeat.evidence).clone()).to_json()),
            Verdict::Unknown(_) => None,
        };
        let outputs = [
            self.certificate.as_ref().map(|path| (path, evidence())),
            self.export_strategy
                .as_ref()
                .map(|path| (path, as_json(performance.as_mut().and_then(|it| it.file.take())))),
            self.export_table.as_ref().map(|path| (path, performance.as_ref().and_then(as_csv))),
            self.export_permissive.as_ref().map(|path| (path, as_json(permissive.take()))),
            self.plot.as_ref().map(|path| (path, plot)),
        ];
        outputs.into_iter().flatten().collect()
    }
}

fn csv(rows: Vec<Row>) -> String {
    let line = |row: Row| {
        let when = if row.when.is_empty() { "always".to_owned() } else { row.when.join("; ") };
        let action = if row.enters.is_empty() { "hold".to_owned() } else { format!("go to {}", row.enters.join(", ")) };
        [row.train, row.at, when, action, row.points.join(", ")].map(|cell| csv_cell(&cell)).join(",") + "\n"
    };
    "train,at,when,action,points\n".to_owned() + &rows.into_iter().map(line).collect::<String>()
}

/// The exit code, the first lines, and their keys.
fn heading(name: &str, analysis: &Analysis) -> (u8, String, Value) {
    let (exit_code, verdict, message, run) = match &analysis.verdict {
        Verdict::Winning(_) => (0, "winning", "no speeds lead to a crash, and every train reaches its target", &[][..]),
        Verdict::Lost(it) => (1, if it.ending == Ending::Crash { "crash" } else { "deadlock" }, &*it.message, &*it.run),
        Verdict::Unknown(reason) => (3, "unknown", reason.as_str(), &[][..]),
    };
    let mut text = paragraph("", &format!("{verdict}: on {name}, {message}"));
    text.extend(run.iter().zip(1..).map(|(event, number)| format!("  {number:>4}  {event}\n")));
    if let Verdict::Winning(winning) = &analysis.verdict {
        text += &row("checked", &format!("the separate checker accepted the strategy's {}", winning.checked()));
    }
    if let Verdict::Lost(_) = &analysis.verdict {
        text += &row("checked", "the separate checker accepted the evidence");
    }
    if let Some(it) = analysis.size {
        text += &row("game", &format!("{} states, {} safe, {} winning", it.states, it.safe_states, it.winning_states));
    }
    text.extend(analysis.fallback.iter().map(|cause| row("too large", &format!("for an exact solution: {cause}"))));
    let json = json!({"verdict": verdict, "message": message, "run": run, "game": analysis.size, "fallback": analysis.fallback});
    (exit_code, text, json)
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { file, strategy, plot, export_strategy, export_table, export_permissive, certificate, .. } =
        arguments;
    let source = strategy.as_deref().map_or(file.as_path(), Path::new);
    spare_all(
        &[file, source],
        [plot, export_strategy, export_table, export_permissive, certificate].into_iter().flatten(),
    )?;
    with_unsignalled(file, "dispatch", |layout, notes| report(arguments, layout, source, notes))
}

/// `source` is the file that has the strategy.
fn report(arguments: &Arguments, layout: &Layout, source: &Path, notes: &mut Vec<Warning>) -> Outcome {
    let Arguments { file, strategy, plot, .. } = arguments;
    let (station, name) = (Station::new(layout).map_err(blame(file))?, title(file, layout));
    let given = strategy.as_ref().map(|name| arguments.given(&station, name)).transpose()?;
    let watched = arguments.watched_train(&station)?;
    let mut analysis = with_progress("exploring", |bar| {
        analyse(&station, given, &arguments.settings(), &|told| bar.set_message(told.to_owned())).map_err(blame(source))
    })?;
    let (exit_code, heading, keys) = heading(&name, &analysis);
    let figures = analysis.performance.as_ref().map(|performance| Figures::new(&station, performance, watched));
    let (text, json) = figures.as_ref().map(|it| (it.text(), it.json())).unwrap_or_default();
    let chart = figures.filter(|_| plot.is_some()).map(|figures| figures.plot(&name));
    notes.extend(station.warnings().into_iter().map(|(line, message)| Warning::of_line(Some(line), message)));
    let files = write_all(arguments.outputs(&station, &mut analysis, chart), notes)?;
    Ok(Report::new(
        exit_code,
        [heading, text, written(&files)].concat(),
        merged([keys, json, json!({"written": files})]),
    ))
}

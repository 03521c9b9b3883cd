//! `trackproof learn`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::json;
use trackproof_check::Report;
use trackproof_recover::{Course, Fitness, Method, Training};

use crate::advice::{Fleets, fleets, proved_line, weight};
use crate::output::{Outcome, blame, merged, refuse, row, spare_all, with_progress, write, written};
use crate::source::{Source, contents};

const BETWEEN_CHECKPOINTS: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Search {
    /// Separable CMA-ES
    #[value(alias = "cma-es", alias = "cmaes")]
    Cma,
    /// The paper's selection and mutation
    Mutation,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Measure {
    /// The time to recover, among networks that keep up the target speed
    Time,
    /// That time, plus --beta for each km/h off the target speed
    Efficiency,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The network to write, for --policy
    #[arg(long, short, value_name = "OUT", default_value = "network.json")]
    out: PathBuf,
    /// How to search
    #[arg(long, value_enum, default_value = "cma")]
    method: Search,
    /// What to minimise
    #[arg(long, value_enum, default_value = "efficiency")]
    fitness: Measure,
    /// Minutes for each km/h
    #[arg(long, value_name = "B", default_value = "2", value_parser = weight)]
    beta: f64,
    /// How many inputs the network has: 2, 4 or 6
    #[arg(long, value_name = "I", default_value_t = 6)]
    inputs: usize,
    /// The fleets to train on, such as 5,25 [default: six that span what the ring has room for]
    #[arg(long, value_name = "N", value_parser = fleets)]
    trains: Option<Fleets>,
    /// How many generations, in all; mutation stops sooner if it finds nothing better
    #[arg(long, value_name = "G", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    generations: u32,
    /// Decides the search, and its runs
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Where the search is saved, every few seconds and at its end [default: OUT.checkpoint]
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Go on from the checkpoint
    #[arg(long)]
    resume: bool,
    /// Begin afresh, though there is a checkpoint or a network already
    #[arg(long, conflicts_with = "resume")]
    force: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { source, out, generations, resume, force, .. } = arguments;
    let checkpoint = &arguments
        .checkpoint
        .clone()
        .unwrap_or_else(|| [out.as_os_str(), ".checkpoint".as_ref()].join("".as_ref()).into());
    spare_all(&[&source.file], [out, checkpoint])?;
    if let Some(earlier) = [checkpoint, out].into_iter().find(|path| path.is_file() && !resume && !force) {
        return Err(refuse(
            earlier,
            "an earlier training would be lost",
            "give --resume to go on with it, --force to begin afresh, or another --out",
        ));
    }
    let (judged, line) = proved_line(source, "learn")?;
    let name = source.title(&judged.layout);
    let mut course = Course::new(&line);
    course.method = if arguments.method == Search::Cma { Method::Cma } else { Method::Mutation };
    course.fitness =
        if arguments.fitness == Measure::Time { Fitness::Time } else { Fitness::Efficiency(arguments.beta) };
    course.fleets = arguments.trains.clone().map_or(course.fleets, |Fleets(fleets)| fleets);
    (course.inputs, course.seed) = (arguments.inputs, arguments.seed);
    let mut training = Training::new(&line, course.clone()).map_err(blame(&source.file))?;
    if *resume {
        training.resume(&contents(checkpoint, "leave out --resume to begin afresh")?).map_err(blame(checkpoint))?;
    }
    with_progress("training", |bar| {
        let mut saved: Option<Instant> = None;
        while training.history().len() < *generations as usize && !training.has_converged() {
            training.advance(&line);
            let history = training.history();
            bar.set_message(format!(
                "generation {} of {generations}: {:.1} min",
                history.len(),
                history[history.len() - 1]
            ));
            if saved.is_none_or(|saved| saved.elapsed() >= BETWEEN_CHECKPOINTS) {
                write(checkpoint, &training.checkpoint())?;
                saved = Some(Instant::now());
            }
        }
        write(checkpoint, &training.checkpoint())
    })?;
    let network =
        training.network().ok_or_else(|| refuse(checkpoint, "the checkpoint holds no network", "begin afresh"))?;
    write(out, &network.to_json())?;
    let (history, files) = (training.history(), [out, checkpoint].map(|path| path.display().to_string()));
    let [first, last] = [history.first(), history.last()].map(|fitness| fitness.copied().unwrap_or_default());
    let text = format!("trained: a network of {} inputs for {name}, in {} generations\n", course.inputs, history.len())
        + &row("fitness", &format!("{last:.1} min, from {first:.1}, on fleets of {:?}", course.fleets))
        + &written(&files);
    let rest = json!({"generations": history.len(), "history": history, "written": files});
    Ok(source.completed(Report::new(0, text, merged([json!({"verdict": "trained"}), json!(course), rest])), &judged))
}

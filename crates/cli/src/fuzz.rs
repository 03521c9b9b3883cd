//! `trackproof fuzz`

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::json;
use trackproof_check::Report;
use trackproof_fuzz::{Campaign, Failure, Process, Scenario, Shard, Summary, World};

use crate::output::{Outcome, blame, paragraph, refuse, spare, with_progress, write};
use crate::source::{duration, with_unsignalled};

/// Far above any scenario, and keeps an endless file from filling the memory.
const MAX_SCENARIO_BYTES: u64 = 16 << 20;
/// Of a longer trace, the text shows this many moments at either end.
const SHOWN_MOMENTS: usize = 6;

#[derive(clap::Args)]
pub struct Arguments {
    /// The layout
    file: PathBuf,
    /// A shell command that answers each JSON line on its input with a line such as {"accel": -0.5}
    #[arg(long, value_name = "COMMAND")]
    controller: String,
    /// How many scenarios to play
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..))]
    cases: u64,
    /// The same seed gives the same scenarios
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Wrap the controller in the verified shield, and count how often that steps in
    #[arg(long)]
    shield: bool,
    /// Play only every n-th case, from the i-th on
    #[arg(long, value_name = "i/n", default_value = "1/1")]
    shard: Shard,
    /// Where to save a failure [default: fuzz-seed-S-case-K.json]
    #[arg(long, short, value_name = "OUT")]
    out: Option<PathBuf>,
    /// Play one saved scenario
    #[arg(long, value_name = "SCENARIO", conflicts_with_all = ["cases", "seed", "shard", "out"])]
    replay: Option<PathBuf>,
    /// How long the controller may take over one answer, such as 500ms or 2min
    #[arg(long, value_name = "TIME", default_value = "10s", value_parser = duration)]
    timeout: Duration,
}

fn read_scenario(path: &Path, world: &World) -> Outcome<Scenario> {
    let mut bytes = vec![];
    File::open(path).and_then(|file| file.take(MAX_SCENARIO_BYTES).read_to_end(&mut bytes)).map_err(|error| {
        refuse(path, &format!("cannot read the scenario: {error}"), "give a file that `trackproof fuzz` saved")
    })?;
    let scenario = Scenario::from_json(&bytes).map_err(blame(path))?;
    world.allows(&scenario).map_err(blame(path))?;
    Ok(scenario)
}

fn story(failure: &Failure) -> String {
    let case = failure.case.map(|case| format!(", in case {case}")).unwrap_or_default();
    let heading = format!("failed: the controller breaks {} at {}{case}\n", failure.property.name(), failure.segment);
    let moments = failure.trace.iter().map(|at| paragraph(&format!("  {:>7.2} s  ", at.time_s), &at.event));
    let mut moments: Vec<String> = moments.collect();
    if moments.len() > 2 * SHOWN_MOMENTS + 1 {
        let hidden = SHOWN_MOMENTS..moments.len() - SHOWN_MOMENTS;
        let note = format!("{:13}({} more changes of answer; --json has them all)\n", "", hidden.len());
        moments.splice(hidden, [note]);
    }
    heading + &paragraph("  ", &failure.setting) + &moments.concat()
}

fn report(arguments: &Arguments, summary: &Summary, saved: Option<String>) -> Report {
    let Summary { cases, decisions, interventions, distance_m, failure, .. } = summary;
    let mut text = failure.as_ref().map_or("passed: the controller broke no property\n".to_owned(), story);
    let (plural, kilometres) = (if *cases == 1 { "" } else { "s" }, distance_m / 1e3);
    text += &format!("  played      {cases} case{plural}, with {decisions} decisions over {kilometres:.1} km\n");
    if arguments.shield {
        text += &format!("  shield      stepped in at {interventions} of those decisions\n");
    }
    if let Some(path) = &saved {
        text += &format!("  wrote       {path}; play it again with --replay\n");
    }
    let json = json!({
        "verdict": if failure.is_some() { "failed" } else { "passed" },
        "seed": arguments.replay.is_none().then_some(arguments.seed),
        "cases": cases,
        "decisions": decisions,
        "distance_m": distance_m,
        "interventions": arguments.shield.then_some(interventions),
        "failure": failure,
        "saved": saved,
        "written": saved.as_slice(),
    });
    Report::new(failure.is_some().into(), text, json)
}

fn play(arguments: &Arguments, world: &World) -> Outcome<Summary> {
    let scenario = arguments.replay.as_ref().map(|path| read_scenario(path, world)).transpose()?;
    let summary = with_progress("fuzzing", |progress| {
        let mut controller = Process::spawn(&arguments.controller, arguments.timeout)?;
        let campaign = Campaign::new(arguments.cases, arguments.seed).shard(arguments.shard);
        let show = |case| progress.set_message(format!("case {case} of {}", arguments.cases));
        match &scenario {
            Some(scenario) => world.play(scenario, &mut controller),
            None => campaign.run_with_progress(world, &mut controller, show),
        }
    });
    summary.map_err(blame(Path::new(&arguments.controller)))
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { file, out, seed, .. } = arguments;
    out.iter().try_for_each(|out| spare(file, out))?;
    with_unsignalled(file, "fuzz", |layout, _| {
        let world = World::new(layout).map_err(blame(file))?;
        let summary = play(arguments, &if arguments.shield { world.shielded() } else { world })?;
        let mut saved = None;
        if let Some(Failure { case: Some(case), scenario, .. }) = &summary.failure {
            let path = out.clone().unwrap_or_else(|| format!("fuzz-seed-{seed}-case-{case}.json").into());
            write(&path, &scenario.to_json())?;
            saved = Some(path.display().to_string());
        }
        Ok(report(arguments, &summary, saved))
    })
}

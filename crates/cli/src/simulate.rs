//! `trackproof simulate`

mod records;
mod replay;
mod text;

use std::path::PathBuf;
use std::time::Duration;

use serde_json::{Value, json};
use trackproof_check::Report;
use trackproof_layout::Layout;
use trackproof_recover::{Line, RingAdvisor};
use trackproof_sim::{Advisor, Driver, Settings, Signaller, Summary, simulate_advised};

use crate::advice::{policy, weight};
use crate::output::{Outcome, blame, merged, with_progress};
use crate::source::{Source, duration, with_layout};
use records::Outputs;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Style {
    /// As fast as the shield allows, and gently to a stand
    Smooth,
    /// Full power whenever the shield allows
    Reckless,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Manner {
    /// In good time, and by the rule that `deadlock` proves
    Orderly,
    /// By no rule: also early, late and for no train, and free points move at any time
    Erratic,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// How many trains; one that leaves comes back through an entry, and any beyond the proved fleet stay off the layout
    #[arg(long, value_name = "N", default_value_t = 2)]
    trains: usize,
    /// The time to simulate, such as 90s, 30min or 10h
    #[arg(long, value_name = "TIME", default_value = "1h", value_parser = duration)]
    duration: Duration,
    /// Decides clocks, routes, sensor errors and delays
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// How trains are driven
    #[arg(long, value_enum, default_value = "smooth")]
    driver: Style,
    /// How routes are set, in a signalled layout
    #[arg(long, value_enum, default_value = "orderly")]
    signaller: Manner,
    /// The mean of the random delay that is added to each dwell
    #[arg(long, value_name = "TIME", default_value = "5s", value_parser = duration)]
    dwell_delay: Duration,
    /// The longest time between two reports of the train ahead, or of the signals
    #[arg(long, value_name = "TIME", default_value = "1s", value_parser = duration)]
    news_delay: Duration,
    /// Regulate a ring: none, timetable, balance, quadratic, neural, or a network from `learn`
    #[arg(long, conflicts_with = "replay")]
    policy: Option<String>,
    /// The quadratic rule's weight on the target speed
    #[arg(long, value_name = "A", default_value = "1", value_parser = weight, requires = "policy")]
    alpha: f64,
    /// Start the trains nose to tail
    #[arg(long)]
    bunched: bool,
    /// Play a file from `compose --certificate`; given none, search as `compose` does and play what is found
    #[arg(long, value_name = "COUNTEREXAMPLE")]
    replay: Option<Option<PathBuf>>,
    #[command(flatten)]
    outputs: Outputs,
}

impl Arguments {
    fn settings(&self) -> Settings {
        let mut settings = Settings::new(self.trains, self.duration.as_secs_f64());
        (settings.seed, settings.is_bunched) = (self.seed, self.bunched);
        settings.driver = match self.driver {
            Style::Smooth => Driver::Smooth,
            Style::Reckless => Driver::Reckless,
        };
        settings.signaller = match self.signaller {
            Manner::Orderly => Signaller::Orderly,
            Manner::Erratic => Signaller::Erratic,
        };
        settings.dwell_delay = self.dwell_delay.as_secs_f64();
        settings.news_delay = self.news_delay.as_secs_f64();
        settings
    }
}

/// One object: the verdict, then the summary's keys, then the files that were written.
fn to_json(verdict: &str, summary: &Summary, written: &[String]) -> Value {
    merged([json!({"verdict": verdict}), json!(summary), json!({"written": written})])
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { source, outputs, .. } = arguments;
    outputs.spare(&source.file)?;
    if let Some(file) = &arguments.replay {
        return replay::run(source, file.as_deref(), outputs);
    }
    with_layout(&source.file, |layout, _| report(arguments, layout))
}

fn report(arguments: &Arguments, layout: &Layout) -> Outcome {
    let (Arguments { source, outputs, .. }, settings) = (arguments, arguments.settings());
    if arguments.policy.is_some() {
        layout.require_moving_block("`simulate --policy`").map_err(blame(&source.file))?;
    }
    let regulation =
        |name: &String| Ok((Line::of(layout).map_err(blame(&source.file))?, policy(name, arguments.alpha)?));
    let regulation: Outcome<_> = arguments.policy.as_ref().map(regulation).transpose();
    let regulation = regulation?;
    let mut advisor = regulation.as_ref().map(|(line, policy)| RingAdvisor::new(layout, line, &**policy));
    let (summary, written) = outputs.record(layout, settings.trains as f64 * settings.duration, |observer| {
        with_progress("simulating", |_| {
            simulate_advised(layout, &settings, advisor.as_mut().map(|advisor| advisor as &mut dyn Advisor), observer)
        })
        .map_err(blame(&source.file))
    })?;
    let (exit_code, verdict) = (u8::from(!summary.violations.is_empty()), summary.verdict());
    let recovery = advisor.map(|advisor| advisor.recovery_s());
    let text = text::run(&source.title(layout), &summary)
        + &recovery.map(text::recovery).unwrap_or_default()
        + &crate::output::written(&written);
    let mut json = to_json(verdict, &summary, &written);
    json["seed"] = json!(settings.seed);
    json["recovery_s"] = json!(recovery.flatten());
    Ok(Report::new(exit_code, text, json))
}

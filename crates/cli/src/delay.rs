//! `trackproof delay`

mod text;

use std::path::PathBuf;

use serde_json::json;
use trackproof_check::{Evidence, Report};
use trackproof_compose::{Verdict, Warning};
use trackproof_delay::{Analysis, Failure, Settings, analyse};

use crate::output::{Outcome, merged, paragraph, spare_all, with_progress, write_all, written};
use crate::source::{Judged, SIDE_WORK, Source, read_unsignalled};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Write the certificate of the bounds, as JSON
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
    /// Plot the bound and the worst simulated run at each station, as SVG
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    /// Decides the simulator's holds and news
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// How many runs the simulator makes [default: 200, or fewer of a long service]
    #[arg(long, value_name = "R", value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    runs: Option<u64>,
}

fn service_warnings(source: &Source, Judged { layout, verdict, .. }: &Judged) -> Vec<Warning> {
    let Some(service) = layout.service() else { return Vec::new() };
    let mut messages = Vec::new();
    if !matches!(verdict, Verdict::Proved(..)) {
        messages.push(format!("the layout is not proved safe; see `trackproof compose {}`", source.place(None)));
    }
    if service.stock.is_none() && layout.stock().len() > 1 {
        messages.push(format!("every train is taken to be of type {}; `stock` names another", layout.stock()[0].id));
    }
    messages.into_iter().map(|message| Warning::of_line(Some(service.line), message)).collect()
}

/// The analysis, or the reason why the answer is `unknown`.
pub fn bound(source: &Source, judged: &Judged, settings: Settings) -> Outcome<Result<Analysis, String>> {
    let found = with_progress("bounding delays", |progress| {
        analyse(&judged.layout, &settings, |step| progress.set_message(step.to_owned()))
    });
    match found {
        Err(Failure::BadService(error)) => {
            let line = judged.layout.service().map(|service| service.line);
            Err(Box::new(Report::bad_line(&source.file, line, &error.message, &error.remedy)))
        }
        other => Ok(other.map_err(|failure| failure.to_string())),
    }
}

pub fn run(Arguments { source, certificate, plot, seed, runs }: &Arguments) -> Outcome {
    spare_all(&[&source.file], certificate.iter().chain(plot))?;
    let (bytes, reading) = read_unsignalled(&source.file, "delay")?;
    let mut judged = source.judge_reading(reading, &bytes, Some(SIDE_WORK))?;
    let own = service_warnings(source, &judged);
    judged.warnings.splice(..0, own);
    let (title, mut settings) = (source.title(&judged.layout), Settings::new(source.timeout));
    (settings.seed, settings.runs) = (*seed, *runs);
    let analysis = match bound(source, &judged, settings)? {
        Ok(analysis) => analysis,
        Err(reason) => {
            let text = format!("unknown: no bound was proved for {title}\n{}", paragraph("  ", &reason));
            let json = json!({"verdict": "unknown", "reason": reason, "written": []});
            return Ok(source.completed(Report::new(3, text, json), &judged));
        }
    };
    let evidence = certificate.iter().map(|path| (path, Some(Evidence::Delay(analysis.certificate.clone()).to_json())));
    let outputs = evidence.chain(plot.iter().map(|path| (path, Some(analysis.plot(&title)))));
    let files = write_all(outputs.collect(), &mut judged.warnings)?;
    let (exit_code, verdict) = if analysis.breaches.is_empty() { (0, "proved") } else { (1, "breached") };
    let text = text::analysis(&title, &judged.scope_rows(), &analysis) + &written(&files);
    let json = merged([json!({"verdict": verdict}), json!(analysis), json!({"seed": seed, "written": files})]);
    Ok(source.completed(Report::new(exit_code, text, json), &judged))
}

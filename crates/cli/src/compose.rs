//! `trackproof compose`

mod ci;

use std::path::PathBuf;

use serde_json::json;
use trackproof_check::{Property, Report, Scope};
use trackproof_compose::{Doubt, Finding, Moment, Verdict};

use crate::output::{Outcome, paragraph, spare, write_all, written};
use crate::source::{Judged, Source, exit_code, place_in};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For people
    Text,
    /// As with --json
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// JUnit XML, with a test for each property
    Junit,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Write the certificate, or the first counterexample, as JSON
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value = "text", conflicts_with = "json")]
    format: Format,
}

/// Positions are told again only once they can have changed.
fn moment(moment: &Moment, before: Option<&Moment>) -> String {
    let is_unchanged = before.is_some_and(|before| before.trains == moment.trains);
    let positions = moment.trains.iter().filter(|_| !is_unchanged).map(|at| {
        format!("{:15}train {}: {:.2} m into {}, at {:.2} m/s\n", "", at.train, at.position_m, at.segment, at.speed_mps)
    });
    paragraph(&format!("  {:>7.2} s  ", moment.time_s), &moment.event) + &positions.collect::<String>()
}

fn finding(source: &Source, finding: &Finding) -> String {
    let heading = format!(
        "\n{} fails: see {}\n --> {}\n",
        finding.property.name(),
        finding.subject.as_ref().unwrap_or(&finding.segment).replace(char::is_control, " "),
        place_in(&source.file, finding.file.as_deref(), Some(finding.line))
    );
    let earlier = [None].into_iter().chain(finding.trace.iter().map(Some));
    let trace: String = finding.trace.iter().zip(earlier).map(|(now, before)| moment(now, before)).collect();
    let origin =
        if finding.source.is_empty() { String::new() } else { paragraph("  = source: ", &finding.source.join(", ")) };
    heading + &paragraph("  ", &finding.message) + &trace + &origin + &paragraph("  = help: ", &finding.remedy)
}

fn doubt(source: &Source, doubt: &Doubt) -> String {
    let place = doubt.segment.as_ref().map(|segment| format!(" at {segment}")).unwrap_or_default();
    let line = doubt.line.map(|_| format!(" --> {}\n", place_in(&source.file, doubt.file.as_deref(), doubt.line)));
    paragraph("  ", &format!("{}{place}: {}", doubt.obligation, doubt.reason)) + &line.unwrap_or_default()
}

fn summary(source: &Source, judged @ Judged { layout, verdict, scope, .. }: &Judged) -> String {
    let (title, proviso, scope) = (source.title(layout), scope.proviso(), judged.scope_rows());
    match verdict {
        Verdict::Proved(proved, certificate) => {
            let properties: Vec<&str> = Property::claimed_of(layout).iter().map(|property| property.name()).collect();
            format!(
                "proved: {title} is safe for any number of trains {proviso}\n{scope}  \
                 properties  {}\n  \
                 checked     {}\n  \
                 assuming    what `trackproof explain {}` lists\n",
                properties.join(", "),
                proved.checked(certificate),
                source.place(None),
            )
        }
        Verdict::Refuted(findings) => {
            let heading = format!("refuted: {title} is not safe {proviso}\n{scope}");
            findings.iter().fold(heading, |text, each| text + &finding(source, each))
        }
        Verdict::Unknown(doubts) => {
            let heading =
                format!("unknown: for {title}, neither a proof nor a run that goes wrong was found\n{scope}\n");
            doubts.iter().fold(heading, |text, each| text + &doubt(source, each))
        }
    }
}

fn judge(Arguments { source, certificate, .. }: &Arguments) -> Outcome<(Report, Scope)> {
    certificate.iter().try_for_each(|path| spare(&source.file, path))?;
    let mut judged = source.judge()?;
    certificate.iter().try_for_each(|path| source.spare_routes_file(&judged.layout, path))?;
    let evidence = certificate.iter().filter_map(|path| Some((path, Some(judged.verdict.evidence()?.to_json()))));
    let files = write_all(evidence.collect(), &mut judged.warnings)?;
    let doubts = if let Verdict::Unknown(doubts) = &judged.verdict { &doubts[..] } else { &[] };
    let json = json!({
        "verdict": judged.verdict.name(),
        "segments": judged.layout.segments().len(),
        "findings": judged.verdict.findings(),
        "open_obligations": doubts,
        "certificate": files.first(),
        "written": files,
    });
    let report = Report::new(exit_code(&judged.verdict), summary(source, &judged) + &written(&files), json);
    let told = (source.completed(report, &judged), judged.scope.clone());
    // The process ends next, and freeing a large layout piece by piece takes time.
    std::mem::forget(judged);
    Ok(told)
}

pub fn run(arguments: &Arguments) -> Report {
    let (mut report, scope) =
        judge(arguments).map_or_else(|refusal| (*refusal, None), |(report, scope)| (report, Some(scope)));
    let (file, scope) = (&arguments.source.file, scope.as_ref());
    report.document = match arguments.format {
        Format::Text => None,
        Format::Json => Some(format!("{:#}\n", report.json)),
        Format::Sarif => Some(ci::sarif(&report.json, scope, file)),
        Format::Junit => Some(ci::junit(&report.json, scope, file)),
    };
    report
}

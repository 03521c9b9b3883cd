//! `trackproof deadlock` for trains that stand in given places.

use std::time::Instant;

use serde_json::{Value, json};
use trackproof_check::situation::{Answer, Instance, Unfit};
use trackproof_check::{Evidence, Report};
use trackproof_compose::Warning;
use trackproof_deadlock::{Decision, Effort, Standing, Standstill, decide, decide_on_layout};
use trackproof_draw::{Note, Severity};
use trackproof_layout::Layout;

use super::Arguments;
use crate::output::{Outcome, blame, merged, paragraph, row, with_progress, write_all, written};
use crate::source::{completed, named, title};

/// How many moves the text lists.
const MOVES_SHOWN: usize = 40;

/// What an instance and a layout each do their own way.
struct Subject<'a> {
    title: String,
    /// Names a route or a segment.
    name: &'a dyn Fn(usize) -> String,
    draw: &'a dyn Fn(&Standstill) -> String,
}

fn searching<T>(arguments: &Arguments, work: impl FnOnce(Effort) -> T) -> T {
    let deadline = Instant::now().checked_add(arguments.source.timeout);
    with_progress("searching", |bar| work(Effort { deadline, progress: &|told| bar.set_message(told.to_owned()) }))
}

fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn moves(decision: &Decision, subject: &Subject) -> (String, Value) {
    let Answer::Live(order) = &decision.answer else { return (String::new(), json!({"moves": []})) };
    let moves = || order.moves.iter().zip(&decision.stops).map(|(step, stop)| (&step.train, stop.map(subject.name)));
    let line = |((train, stop), number): ((&String, Option<String>), usize)| {
        format!("  {number:>4}  {} runs to {}\n", plain(train), plain(&stop.unwrap_or("its target".to_owned())))
    };
    let mut text: String = moves().zip(1..).take(MOVES_SHOWN).map(line).collect();
    if order.moves.len() > MOVES_SHOWN {
        text += &format!("        and {} more; --json lists them all\n", order.moves.len() - MOVES_SHOWN);
    }
    (text, json!({"moves": Vec::from_iter(moves().map(|(train, stop)| json!({"train": train, "to": stop})))}))
}

fn stuck(decision: &Decision, subject: &Subject) -> (String, Value) {
    let Some(all) = &decision.standstill else { return (String::new(), json!({"trains": [], "standstill": []})) };
    let told =
        |train: &Standing| row("", &plain(&format!("{} {}", train.id, train.told(all, subject.name).join("; "))));
    let matter = match (all.trains.len(), decision.is_minimal) {
        (1, _) => "it would not arrive even if it were alone",
        (_, true) => "these are stuck even with no other train about, and would not be if one of them were gone",
        (_, false) => "these are stuck even with no other train about; fewer may be",
    };
    let text = row("trains", matter)
        + &row("for example", "if each just goes ahead:")
        + &String::from_iter(all.trains.iter().map(told));
    let standing = |train: &Standing| {
        let waits = train
            .waits
            .iter()
            .map(|it| json!({"for": (subject.name)(it.onto), "barred_by": all.trains[it.barred_by].id}));
        let end = train.end.as_ref().map(|(front, _)| (subject.name)(*front));
        json!({"train": train.id, "start": (subject.name)(train.start), "end": end, "waits": Vec::from_iter(waits)})
    };
    let (ids, standstill): (Vec<_>, Vec<_>) = all.trains.iter().map(|train| (&train.id, standing(train))).unzip();
    (text, json!({"trains": ids, "is_minimal": decision.is_minimal, "standstill": standstill}))
}

fn report(
    arguments: &Arguments,
    subject: &Subject,
    found: Result<Decision, String>,
    notes: &mut Vec<Warning>,
) -> Outcome {
    let decision = found.as_ref().ok();
    let evidence = |_| decision.map(|decision| Evidence::Situation(decision.answer.clone()).to_json());
    let picture = |_| decision.and_then(|decision| decision.standstill.as_ref()).map(subject.draw);
    let certificate = arguments.certificate.iter().map(|path| (path, evidence(())));
    let files = write_all(certificate.chain(arguments.plot.iter().map(|path| (path, picture(())))).collect(), notes)?;
    let ((exit_code, verdict), message) = match &found {
        Ok(decision) => (decision.answer.verdict(), &decision.message),
        Err(reason) => ((3, "unknown"), reason),
    };
    let mut text = paragraph("", &plain(&format!("{verdict}: on {}, {message}", subject.title)));
    let mut keys = vec![json!({"verdict": verdict, "message": message, "written": files})];
    for (lines, json) in decision.iter().flat_map(|decision| [moves(decision, subject), stuck(decision, subject)]) {
        text += &lines;
        keys.push(json);
    }
    text.extend(decision.map(|_| row("checked", "the separate checker accepted the evidence")));
    Ok(Report::new(exit_code, text + &written(&files), merged(keys)))
}

pub fn of_instance(arguments: &Arguments, instance: &Instance) -> Outcome {
    let file = &arguments.source.file;
    let found = searching(arguments, |effort| decide(&instance.situation().map_err(|it| it.to_string())?, effort));
    let (title, name) = (named(file, ""), |route: usize| instance.route(route).to_owned());
    let heading = format!("Deadlock in {}", file.file_name().unwrap_or_default().display());
    let (subject, mut notes) = (Subject { title, name: &name, draw: &|it| it.diagram(&heading, &name) }, Vec::new());
    Ok(completed(report(arguments, &subject, found, &mut notes)?, file, "", &notes))
}

/// Flags where each train starts, and where it gets stuck.
fn on_the_plan(layout: &Layout, all: &Standstill, name: &dyn Fn(usize) -> String) -> String {
    let notes = all.trains.iter().flat_map(|train| {
        let told = train.told(all, name);
        let start =
            Note { segment: train.start, severity: Severity::Warning, text: format!("{} {}", train.id, told[0]) };
        let text = format!("{} {}", train.id, told[1..].join("; "));
        [start].into_iter().chain(train.end.as_ref().map(|end| Note {
            segment: end.0,
            severity: Severity::Finding,
            text,
        }))
    });
    let notes = Vec::from_iter(notes);
    let map = trackproof_draw::suits_map(layout).then(|| trackproof_draw::map(layout, &notes).ok());
    map.flatten().unwrap_or_else(|| trackproof_draw::plan(layout, &notes))
}

pub fn of_layout(arguments: &Arguments, layout: &Layout, notes: &mut Vec<Warning>) -> Outcome {
    let found = match searching(arguments, |effort| decide_on_layout(layout, effort)) {
        Ok(decision) => Ok(decision),
        Err(Unfit::Unknown(reason)) => Err(reason),
        Err(Unfit::Refused(refusal)) => return Err(blame(&arguments.source.file)(refusal)),
    };
    let (title, name) = (title(&arguments.source.file, layout), |segment: usize| layout.segments()[segment].id.clone());
    report(arguments, &Subject { title, name: &name, draw: &|it| on_the_plan(layout, it, &name) }, found, notes)
}

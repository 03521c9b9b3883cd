//! `trackproof regulate`

mod arguments;
mod recovery;

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use trackproof_check::Report;
use trackproof_exact::Rational;
use trackproof_layout::Layout;
use trackproof_regulate::{Answer, Circuit, Error, Fit, Model, Policy, Progress, Query, Ring, Table, fit, prism};

use crate::output::{Outcome, blame, merged, row, spare_all, with_progress, write, written};
use crate::source::{contents, title, with_unsignalled};
pub use arguments::Arguments;
use arguments::{Interval, Method, Start};

/// A part of the report: its text, and its keys.
type Part = (String, Value);

/// What is being asked, and the files that are to be written.
struct Job<'a> {
    arguments: &'a Arguments,
    name: String,
    ring: Ring,
    outputs: Vec<(&'a PathBuf, String)>,
}

fn ring(arguments: &Arguments, layout: &Layout, fit: Option<&Fit>) -> Result<Ring, Error> {
    let mut regulation = layout.regulation().clone();
    if let Some(fit) = fit {
        let fitted = Rational::new((fit.move_probability * 1e3).round() as i64, 1_000);
        // Reduced speed stays the same share of full speed.
        let before = regulation
            .move_probability
            .replace(fitted.clone())
            .filter(Rational::is_positive)
            .unwrap_or(Rational::new(4, 5));
        regulation.slow_probability =
            regulation.slow_probability.map(|slow| (slow * fitted / before).min(Rational::ONE));
    }
    regulation.has_no_signalling |= arguments.no_signalling;
    regulation.is_interval_open =
        arguments.interval.map_or(regulation.is_interval_open, |interval| interval == Interval::Open);
    let is_delayed = regulation.starts_delayed || arguments.start_delay.is_some();
    regulation.starts_delayed = arguments.start.map_or(is_delayed, |start| start == Start::Delayed);
    regulation.start_delay = arguments.start_delay.clone().or(regulation.start_delay);
    Ring::new(&Circuit::of(layout)?, &regulation, arguments.cells as usize, arguments.trains as usize)
}

impl Job<'_> {
    fn policy(&self, name: &str) -> Outcome<Policy> {
        Ok(match name.to_lowercase().as_str() {
            "balance" => Policy::Table(Table::balancing(&self.ring)),
            "fixed" => Policy::Table(Table::fixed(&self.ring)),
            "optimal" => Policy::Optimal,
            _ => {
                let path = Path::new(name);
                let bytes =
                    contents(path, "give `balance`, `fixed`, `optimal`, or the path of a table or an exported policy")?;
                Policy::read(&bytes, &self.ring).map_err(blame(path))?
            }
        })
    }

    fn model<'a>(&'a self, policy: &'a Policy, progress: Progress) -> Result<Model<'a>, Error> {
        Model::build(&self.ring, policy, (self.arguments.memory * 1e9) as u64, progress)
    }

    fn query(&self, text: &str, policy: &Policy, progress: Progress) -> Result<(u8, Part), Error> {
        let query = Query::parse(text)?;
        if self.arguments.method == Method::Sample {
            return Err(Error::new(None, "sampling answers no queries", "leave out --method sample"));
        }
        let model = self.model(policy, progress)?;
        let answer = query.answer(&model, progress)?;
        let (exit_code, verdict, told) = match &answer {
            Answer::Probability { probability } => (0, "computed", probability.to_string()),
            Answer::Truth { holds } => (u8::from(!holds), if *holds { "holds" } else { "fails" }, holds.to_string()),
            Answer::Unknown { reason } => (3, "unknown", reason.clone()),
            _ => (3, "unknown", String::new()),
        };
        let text = text.replace(char::is_control, " ");
        let heading =
            format!("{verdict}: on {}, {text} is {told}\n{}", self.name, row("states", &model.states().to_string()));
        Ok((
            exit_code,
            (heading, merged([json!({"verdict": verdict, "query": text, "states": model.states()}), json!(answer)])),
        ))
    }

    fn setting(&self, policy: &str) -> Part {
        let (ring, trains) = (&self.ring, self.arguments.trains);
        let (cells, step, dwells, [fast, slow]) =
            (ring.cells(), ring.step_s(), ring.dwell_steps(), ring.move_probabilities());
        let text = format!(
            "{trains} trains on {cells} cells, steps of {step:.2} s, dwells of {} to {} steps, moves with probability {fast} or {slow}",
            dwells.start(),
            dwells.end()
        );
        let json = json!({
            "policy": policy, "trains": trains, "cells": cells, "rotations": ring.rotations(), "step_s": step,
            "dwell_steps": [dwells.start(), dwells.end()], "move_probability": fast, "slow_probability": slow,
        });
        (row("policy", &policy.replace(char::is_control, " ")) + &row("model", &text), json)
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { file, plot, export_policy, export_table, export_prism, fit_trips, query, .. } = arguments;
    let exports = export_policy.is_some() || export_table.is_some();
    let policy_name =
        arguments.policy.as_deref().unwrap_or(if query.is_some() || exports { "optimal" } else { "balance" });
    let inputs: Vec<&Path> = [file.as_path(), Path::new(policy_name)].into_iter().chain(fit_trips.as_deref()).collect();
    spare_all(&inputs, [plot, export_policy, export_table, export_prism].into_iter().flatten())?;
    with_unsignalled(file, "regulate", |layout, _| report(arguments, layout, policy_name))
}

fn report(arguments: &Arguments, layout: &Layout, policy_name: &str) -> Outcome {
    let Arguments { file, export_prism, fit_trips, query, .. } = arguments;
    let fitted = |path: &PathBuf| {
        fit(&contents(path, "give the path of a CSV file of trip times")?, arguments.cells as usize)
            .map_err(blame(path))
    };
    let fit = fit_trips.as_ref().map(fitted).transpose()?;
    let ring = ring(arguments, layout, fit.as_ref()).map_err(blame(file))?;
    let mut job = Job { arguments, name: title(file, layout), ring, outputs: Vec::new() };
    let policy = job.policy(policy_name)?;
    // It is written first, as it is wanted most where the model is too large to solve here.
    export_prism.iter().try_for_each(|path| write(path, &prism(&job.ring, &policy).map_err(blame(file))?))?;
    let answered = with_progress("building the model", |bar| {
        let progress = |told: &str| bar.set_message(told.to_owned());
        match query {
            Some(text) => job.query(text, &policy, &progress),
            None => job.recovery(policy_name, &policy, &progress).map(|part| (0, part)),
        }
    });
    let ((exit_code, answer), setting) = (answered.map_err(blame(file))?, job.setting(policy_name));
    job.outputs.iter().try_for_each(|(path, text)| write(path, text))?;
    let paths = job.outputs.iter().map(|(path, _)| *path).chain(export_prism);
    let files: Vec<String> = paths.map(|path| path.display().to_string()).collect();
    let fitting = fit.as_ref().map(|fit| {
        row(
            "fitted",
            &format!("{} trips of {:.1} s on average vary by {:.1}%", fit.trips, fit.mean_s, fit.variation * 100.0),
        )
    });
    let text = [answer.0, setting.0, fitting.unwrap_or_default(), written(&files)].concat();
    Ok(Report::new(exit_code, text, merged([answer.1, setting.1, json!({"fit": fit, "written": files})])))
}

//! `trackproof battery --size`

use serde_json::{Value, json};
use trackproof_battery::{Network, Progress, Trial, allowances, smallest_battery};
use trackproof_exact::Rational;
use trackproof_layout::{Battery, Dimension};

use super::{Arguments, Size, exit_code_and_verdict};
use crate::flags::positive;
use crate::output::{Outcome, blame, paragraph, refuse};

const MOST_MINUTES: u32 = 1_000;

fn trials(
    arguments: &Arguments,
    size: Size,
    battery: &Battery,
    network: &Network,
    progress: Progress,
) -> Outcome<Vec<Trial>> {
    let Arguments { file, train, step, up_to, .. } = arguments;
    let bad_flag = |message: &str| refuse(file, message, "see `trackproof battery --help`");
    let last = |dimension| {
        up_to.as_deref().map(positive(dimension)).transpose().map_err(|cause| bad_flag(&format!("--up-to: {cause}")))
    };
    let found = match size {
        Size::Allowance if train.is_some() || step.is_some() => {
            return Err(bad_flag("--train and --step size a capacity"));
        }
        Size::Allowance => {
            let minutes = last(Dimension::Time)?.map_or(Some(20), |time| (time / 60).to_i64()?.try_into().ok());
            let cause = format!("--up-to must be whole minutes, as in 10min, and at most {MOST_MINUTES}");
            let minutes = minutes.filter(|minutes| *minutes <= MOST_MINUTES).ok_or_else(|| bad_flag(&cause))?;
            allowances(network, minutes, arguments.bytes(), progress)
        }
        Size::Capacity => {
            let index = |id: &String| {
                battery.trains.iter().position(|it| it.id == *id).ok_or_else(|| bad_flag("--train names no train"))
            };
            let (train, step) = (train.as_ref().map(index).transpose()?, step.clone().unwrap_or(100.into()));
            smallest_battery(network, train, &step, last(Dimension::Length)?.as_ref(), arguments.bytes(), progress)
        }
    };
    found.map_err(blame(file))
}

/// Whether some value holds, the text, and the keys.
pub fn run(
    arguments: &Arguments,
    size: Size,
    battery: &Battery,
    network: &Network,
    name: &str,
    progress: Progress,
) -> Outcome<(Option<bool>, String, Value)> {
    let trials = trials(arguments, size, battery, network, progress)?;
    let ranges: Vec<(&Trial, &Rational)> = trials
        .chunk_by(|a, b| (a.holds, a.fails) == (b.holds, b.fails))
        .map(|alike| (&alike[0], &alike[alike.len() - 1].value))
        .collect();
    let good: Vec<_> = ranges.iter().filter(|range| range.0.holds == Some(true)).collect();
    let is_decided = trials.iter().all(|trial| trial.holds.is_some());
    let (holds, unit) =
        (Some(!good.is_empty()).filter(|_| is_decided), if matches!(size, Size::Capacity) { "m" } else { "min" });
    let span = |(first, last): &(&Trial, &Rational)| match first.value == **last {
        true => format!("{last} {unit}"),
        false => format!("{} to {last} {unit}", first.value),
    };
    let spans = good.iter().map(|range| span(range)).collect::<Vec<_>>().join(", or ");
    let owner = arguments.train.as_deref().unwrap_or("all trains");
    let answer = match size {
        _ if good.is_empty() => "everything is known to hold for none of the values tried".to_owned(),
        Size::Capacity => {
            format!("the smallest capacity for {owner} with which everything is known to hold is {spans}")
        }
        Size::Allowance => format!("everything holds with an allowance of {spans}"),
    };
    let line = |range: &(&Trial, &Rational)| {
        let broken = range.0.fails.map_or(String::new(), |property| format!(": {}", property.name()));
        format!("  {:<24}{}{broken}\n", span(range), exit_code_and_verdict(range.0.holds).1)
    };
    let text = paragraph("", &format!("{}: on {name}, {answer}", exit_code_and_verdict(holds).1));
    let tried = |(first, last): &(&Trial, &Rational)| json!({"from": first.value.to_f64(), "to": last.to_f64(), "holds": first.holds, "fails": first.fails.map(|it| it.name())});
    let tried: Vec<Value> = ranges.iter().map(tried).collect();
    let good: Vec<[f64; 2]> = good.iter().map(|(first, last)| [first.value.to_f64(), last.to_f64()]).collect();
    let json = match size {
        Size::Capacity => json!({"smallest_capacity_m": good.first().map(|range| range[0]), "tried": tried}),
        Size::Allowance => json!({"allowances_min": good, "tried": tried}),
    };
    Ok((holds, text + &ranges.iter().map(line).collect::<String>(), json))
}

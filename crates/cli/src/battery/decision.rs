//! What was decided of a battery network, as text and JSON.

use serde_json::{Map, Value, json};
use trackproof_battery::{Decision, Failure, Property, TrainFigures};

use crate::output::{paragraph, table};

const EVENTS_SHOWN: usize = 25;
const PLOT_COLUMNS: usize = 72;
const PLOT_ROWS: usize = 6;

fn meaning(property: Property, watched: &str) -> String {
    match property {
        Property::Deadline => "no train is later than the slack allows",
        Property::Charge => "no train runs out of charge",
        Property::DeadlockFree => "no train waits for a station that can never have room",
        Property::EventuallyWaits => "in every run some train has to wait (information)",
        Property::EventuallyFull => return format!("in every run {watched} is full at some time (information)"),
        Property::Capacity => "no train has more charge than its capacity",
        Property::Range => "every train leaves with charge for the next distance",
        Property::Retry => "a waiting train asks again in time",
        _ => "no station holds more trains than it has tracks",
    }
    .to_owned()
}

/// The charge over the events that are shown, in block characters.
fn charge_plot(failure: &Failure, from: u64) -> String {
    let minute =
        |column: usize| from as f64 + (failure.minute - from) as f64 * column as f64 / (PLOT_COLUMNS - 1) as f64;
    let charges: Vec<f64> = (0..PLOT_COLUMNS).map(|column| failure.charge_at(minute(column))).collect();
    let top = charges.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let line = |row: usize| {
        let eighths =
            |charge: &f64| ((charge / top * PLOT_ROWS as f64 - row as f64) * 8.0).round().clamp(0.0, 8.0) as usize;
        let blocks: String = charges.iter().filter_map(|charge| " ▁▂▃▄▅▆▇█".chars().nth(eighths(charge))).collect();
        let label = if row + 1 == PLOT_ROWS {
            format!("{:.1} km", top / 1e3)
        } else {
            if row == 0 { "0" } else { "" }.to_owned()
        };
        format!("  {label:>9} │{}\n", blocks.trim_end())
    };
    let caption = format!("{:13}charge of {}, from minute {from} to {}\n", "", failure.train, failure.minute);
    (0..PLOT_ROWS).rev().map(line).collect::<String>() + &caption
}

fn failure_text(failure: &Failure) -> String {
    let run = if failure.is_shortest { "the shortest run" } else { "the shortest run found" };
    let mut text = "\n".to_owned()
        + &paragraph(
            "",
            &format!("{}: {}, at minute {} of {run}", failure.property.name(), failure.message, failure.minute),
        );
    let (earlier, shown) = failure.timeline.split_at(failure.timeline.len().saturating_sub(EVENTS_SHOWN));
    text.extend((!earlier.is_empty()).then(|| format!("  ({} earlier events are in --json)\n", earlier.len())));
    text += "  minute     charge\n";
    text.extend(
        shown.iter().map(|it| format!("  {:>6}  {:>7.0} m  {} {}\n", it.minute, it.charge_m, it.train, it.event)),
    );
    text.extend(
        shown.first().filter(|first| first.minute < failure.minute).map(|first| charge_plot(failure, first.minute)),
    );
    text
}

pub fn text(decision: &Decision, name: &str, watched: &str, gigabytes: f64) -> String {
    let broken: Vec<&str> = decision.failures.iter().map(|failure| failure.property.name()).collect();
    let heading = match decision.verdict() {
        Some(true) => {
            format!("holds: on {name}, every train keeps its charge and its deadlines, in every timing and order")
        }
        Some(false) => format!("fails: on {name}, some run breaks {}", broken.join(", ")),
        None => {
            format!("unknown: on {name}, the search reached its limit on memory, of {gigabytes} GB; raise --memory")
        }
    };
    let property = |property: Property| {
        let answer = decision.holds(property).map_or("unknown".to_owned(), |holds| holds.to_string());
        format!("  {:<18}{answer:<9}{}\n", property.name(), meaning(property, watched))
    };
    let figures = |it: &TrainFigures| {
        let [over, under] = if it.is_exact { ["", ""] } else { ["at least ", "at most "] };
        vec![
            it.id.clone(),
            format!("{over}{} m", it.least_charge_m.round_down(1)),
            format!("{under}{} min", it.worst_lateness_min),
        ]
    };
    let mut text = paragraph("", &heading) + &Property::ALL.map(property).concat();
    text += &format!("  {:<18}{}\n", "states", decision.states);
    if !decision.trains.is_empty() {
        text += &table(&["train", "least charge", "worst lateness"], decision.trains.iter().map(figures));
    }
    text + &decision.failures.iter().map(failure_text).collect::<String>()
}

pub fn json(decision: &Decision, watched: &str) -> Value {
    let properties: Map<_, _> =
        Property::ALL.iter().map(|it| (it.name().to_owned(), json!(decision.holds(*it)))).collect();
    let finding = |it: &Failure| {
        json!({
            "property": it.property.name(), "train": it.train, "minute": it.minute, "shortest": it.is_shortest,
            "message": it.message, "timeline": it.timeline,
        })
    };
    let train = |it: &TrainFigures| json!({"id": it.id, "least_charge_m": it.least_charge_m.to_f64(), "worst_lateness_min": it.worst_lateness_min, "exact": it.is_exact});
    json!({
        "properties": properties, "watched": watched, "findings": decision.failures.iter().map(finding).collect::<Vec<_>>(),
        "trains": decision.trains.iter().map(train).collect::<Vec<_>>(), "states": decision.states,
    })
}

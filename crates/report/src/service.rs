//! What is proved of a timetabled service's delays, and what the simulator saw.

use trackproof_delay::Analysis;
use trackproof_layout::Layout;
use trackproof_sim::Summary;

use crate::markup::{count, figure, file, list, number, table, text};

fn seconds(value: f64) -> String {
    format!("{} s", number(value, 3))
}

fn bounds(analysis: &Analysis) -> String {
    let knock_on = &analysis.knock_on;
    let rows = [
        [
            "Lateness, summed over all trains and stations".to_owned(),
            format!("at most {}", seconds(analysis.bound_total_s)),
            seconds(analysis.simulated_worst_total_s),
        ],
        [
            "Headway at which a train on time hinders no other".to_owned(),
            format!(
                "{} ({} trains an hour), set by {}{}",
                seconds(analysis.least_headway_s),
                number(analysis.throughput_per_hour, 1),
                text(&analysis.limiting_segment),
                analysis.most_trains.map(|most| format!(", for up to {}", count(most, "train"))).unwrap_or_default(),
            ),
            analysis.simulated_least_headway_s.map_or("not found".to_owned(), seconds),
        ],
        [
            "Delay passing from train to train".to_owned(),
            if knock_on.possible { "not ruled out" } else { "ruled out" }.to_owned(),
            if knock_on.simulated { "seen" } else { "not seen" }.to_owned(),
        ],
    ];
    table("", ["Figure", "Proved", &format!("Tested, in {} runs", analysis.simulated_runs)], rows)
}

pub(crate) fn delay(layout: &Layout, delay: Result<&Analysis, &str>) -> String {
    let analysis = match delay {
        Ok(analysis) => analysis,
        Err(reason) => return format!("<p><b>No bound was proved:</b> {}</p>", text(reason)),
    };
    let breaches =
        analysis.breaches.iter().map(|breach| format!("<b class=\"bad\">Breached:</b> {}", text(&breach.message)));
    let assumptions = analysis
        .assumptions
        .iter()
        .zip(1..)
        .map(|(each, at)| [format!("<b>D{at}</b>"), text(each.party), text(&each.text)]);
    let caption = format!("The bound of each train at each station is in {}.", file("delay/results.json"));
    format!(
        "<p>The service has {} of type {}, {} apart. Any may be held for up to {} at any station, and each leg has {} of \
         recovery. These bounds say nothing of safety.</p>{}{}{}<h3>What the bounds assume</h3>{}",
        count(analysis.trains, "train"),
        text(&analysis.stock),
        seconds(analysis.headway_s),
        seconds(analysis.max_delay_s),
        seconds(analysis.recovery_s),
        list(breaches),
        bounds(analysis),
        figure(&analysis.plot(layout.name()), &caption),
        table("prose", ["Number", "Party", "Assumption"], assumptions),
    )
}

pub(crate) fn simulation(summary: &Summary) -> String {
    let violations =
        summary.violations.iter().map(|each| format!("<b class=\"bad\">Violation:</b> {}", text(&each.message)));
    let deadlocks = summary.deadlocks.iter().map(|each| {
        format!("<b>Deadlock</b> of {} after {}.", count(each.trains.len(), "train"), seconds(each.time_s))
    });
    let starved = summary.starved.iter().map(|each| {
        format!("<b>Train {} starved</b> on {} for {}.", each.train, text(&each.segment), seconds(each.waited_s))
    });
    let held_back =
        summary.rule.iter().filter(|_| summary.held_back > 0).map(|rule| {
            format!("{} stayed off the layout: {}.", count(summary.held_back, "train"), text(&rule.message))
        });
    let row = [
        summary.trains.to_string(),
        number(summary.duration_s, 1),
        number(summary.distance_m / 1000.0, 1),
        summary.stops_served.to_string(),
        summary.interventions.to_string(),
        summary.violations.len().to_string(),
        summary.deadlocks.len().to_string(),
    ];
    let heads = ["Trains", "Time (s)", "Distance (km)", "Stops served", "Driver overruled", "Violations", "Deadlocks"];
    format!(
        "<p>One run, with every property watched by code that shares no formula with the proof. It is a test, and proves \
         nothing. The details are in {}.</p>{}{}",
        file("simulation.json"),
        table("", heads, [row]),
        list(violations.chain(deadlocks).chain(starved).chain(held_back))
    )
}

//! An analysis of delays, for people.

use trackproof_delay::{Analysis, Isolation};

use crate::output::{paragraph, row, table};

fn ring(most_trains: Option<usize>) -> String {
    most_trains.map(|trains| format!(", with at most {trains} on the ring")).unwrap_or_default()
}

fn headway(analysis: &Analysis) -> String {
    let Analysis { least_headway_s, throughput_per_hour, limiting_segment, headway_s, .. } = analysis;
    let simulated = analysis.simulated_least_headway_s.map(|least| format!("; the simulator finds {least:.1} s"));
    let (simulated, ring) = (simulated.unwrap_or_default(), ring(analysis.most_trains));
    let on_time = match analysis.unhindered_on_time {
        true => "a train passes the test for the one ahead all along its run",
        false => "a train may be hindered, and the bounds allow for that",
    };
    row("headway", &format!("at least {least_headway_s} s, set by {limiting_segment}{simulated}"))
        + &row("throughput", &format!("{throughput_per_hour} trains an hour{ring}"))
        + &row("on time", &format!("at the stated {headway_s} s and with no holds, {on_time}"))
}

fn isolation(way: &Isolation) -> String {
    let Isolation { headway_s, recovery_s, throughput_per_hour, throughput_cost_per_hour, travel_time_cost_s, .. } =
        way;
    let text = format!(
        "a headway of {headway_s} s with {recovery_s} s of recovery: {throughput_per_hour} trains an hour{}. That costs \
         {throughput_cost_per_hour} trains an hour and {travel_time_cost_s} s of travel",
        ring(way.most_trains)
    );
    row("ruled out", &format!("by {text}"))
}

fn knock_on(analysis: &Analysis) -> String {
    let knock_on = &analysis.knock_on;
    let answer = match (knock_on.first_train, &knock_on.first_segment) {
        (Some(train), Some(segment)) => {
            let seen = if knock_on.simulated { "the simulator saw it happen" } else { "the simulator did not see it" };
            format!("a delay may pass to the next train, first to train {train} at {segment}; {seen}")
        }
        _ => "no delay can pass from one train to the next".to_owned(),
    };
    row("knock-on", &answer) + &knock_on.ruled_out_by.iter().map(isolation).collect::<String>()
}

fn tables(analysis: &Analysis) -> String {
    let seconds = |value: f64| format!("{value:.1} s");
    let most = |values: &[f64]| seconds(values.iter().fold(0.0, |most, &value| value.max(most)));
    let legs = analysis.legs.iter().enumerate().map(|(number, leg)| {
        let lateness = analysis.stations.get(number).map(|stop| [most(&stop.bounds_s), most(&stop.simulated_s)]);
        let times =
            [leg.to.clone(), format!("{:.0} m", leg.distance_m), seconds(leg.running_s), seconds(leg.travel_time_s)];
        times.into_iter().chain(lateness.into_iter().flatten()).collect()
    });
    let trains = analysis.train_bounds.iter().map(|train| {
        let times = [train.bound_lateness_s, train.bound_total_s, train.simulated_total_s].map(seconds);
        [train.train.to_string()].into_iter().chain(times).collect()
    });
    table(&["leg to", "distance", "running", "timetabled", "late at most", "simulated"], legs)
        + &table(&["train", "late at most", "in all", "simulated"], trains)
}

pub fn analysis(title: &str, scope: &str, analysis: &Analysis) -> String {
    let Analysis { bound_total_s, trains, stock, headway_s, max_delay_s, recovery_s, .. } = analysis;
    let heading = match analysis.breaches.is_empty() {
        true => format!("proved: on {title}, the total lateness is at most {bound_total_s} s\n"),
        false => format!("breached: on {title}, the simulator broke an assumption of the bound of {bound_total_s} s\n"),
    };
    let breaches: String = analysis.breaches.iter().map(|breach| row("error", &breach.message)).collect();
    let service = format!(
        "{trains} of type {stock}, {headway_s} s apart, held up to {max_delay_s} s at a station, with {recovery_s} s of \
         recovery on each leg; {:.0} s from end to end",
        analysis.travel_time_s
    );
    let simulated = format!("{} s in the worst of {} runs", analysis.simulated_worst_total_s, analysis.simulated_runs);
    let assumptions: String = analysis.assumptions.iter().map(|each| paragraph("  - ", &each.text)).collect();
    [
        heading + scope,
        breaches,
        row("simulated", &simulated),
        row("trains", &service),
        headway(analysis),
        knock_on(analysis),
    ]
    .concat()
        + &tables(analysis)
        + "\nassuming\n"
        + &assumptions
}

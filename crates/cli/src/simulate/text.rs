//! A simulation's summary, for people.

use trackproof_sim::{Deadlock, Starved, Summary, Violation, Waiting, Workings};

use crate::output::paragraph;

/// The JSON has the rest.
const MOST_ROWS: usize = 12;

fn clock(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    format!("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60)
}

fn rows<T>(all: &[T], row: impl Fn(&T) -> String) -> String {
    let line = |item| paragraph("  ", &row(item).replace(char::is_control, " "));
    let rest = all.len().saturating_sub(MOST_ROWS);
    let more = (rest > 0).then(|| format!("  and {rest} more, which --json lists\n"));
    all.iter().take(MOST_ROWS).map(line).chain(more).collect()
}

fn section(heading: &str, rows: String) -> String {
    if rows.is_empty() { rows } else { format!("\n{heading}:\n{rows}") }
}

pub fn violations(all: &[Violation]) -> String {
    rows(all, |violation| {
        format!("{} fails at {:.2} s: {}", violation.property.name(), violation.time_s, violation.message)
    })
}

pub fn recovery(time: Option<f64>) -> String {
    section(
        "regulation",
        time.map_or("  the ring was never in balance\n".to_owned(), |time| {
            format!("  in balance after {}\n", clock(time))
        }),
    )
}

fn deadlock(deadlock: &Deadlock) -> String {
    let row = |Waiting { train, segment, cause, waits_for, .. }: &Waiting| {
        let others: Vec<String> = waits_for.iter().map(|other| format!("train {other}")).collect();
        let others = if others.is_empty() { String::new() } else { format!("; it waits for {}", others.join(", ")) };
        format!("train {train} on {segment} {cause}{others}")
    };
    section(&format!("deadlock since {}", clock(deadlock.time_s)), rows(&deadlock.trains, row))
}

fn starved(Starved { train, segment, since_s, waited_s, .. }: &Starved) -> String {
    format!("train {train} stood on {segment} for {} from {}", clock(*waited_s), clock(*since_s))
}

fn dispatching(summary: &Summary) -> String {
    let held_back = match summary.held_back {
        0 => None,
        1 => Some(format!("1 of the {} trains waits off the layout", summary.trains)),
        count => Some(format!("{count} of the {} trains wait off the layout", summary.trains)),
    };
    rows(&Vec::from_iter(summary.rule.iter().map(|rule| rule.message.clone()).chain(held_back)), String::clone)
}

fn workings(Workings { routes_set, points_moved, reversals, overruns, .. }: Workings) -> String {
    format!(
        "  routes set  {routes_set}, with {points_moved} moves of points\n  \
         reversals   {reversals}\n  \
         overruns    {overruns}\n"
    )
}

pub fn run(title: &str, summary: &Summary) -> String {
    let Summary { trains, train_steps, interventions, stops_served, stops_short, exits, .. } = summary;
    let verdict = match summary.verdict() {
        "violation" => "violation",
        "no_violation" => "no violation",
        "deadlock" => "deadlock, but no violation",
        _ => "starvation, but no violation",
    };
    let short = if *stops_short > 0 { format!(", {stops_short} of them short of the platform") } else { String::new() };
    let figures = format!(
        "{verdict}: {title}\n  \
         simulated   {} with {trains} train{}\n  \
         steps       {train_steps}, with the driver overruled in {interventions}\n  \
         distance    {:.1} km\n  \
         stops       {stops_served}{short}\n  \
         exits       {exits}\n",
        clock(summary.duration_s),
        if *trains == 1 { "" } else { "s" },
        summary.distance_m / 1e3,
    );
    let times = rows(&summary.travel_times, |time| {
        let (from, to, trips) = (&time.from, &time.to, time.trips);
        format!("{from} to {to}: {:.0} s ({:.0} to {:.0} s, n = {trips})", time.mean_s, time.min_s, time.max_s)
    });
    let throughput = rows(&summary.throughput, |place| format!("{}: {:.1}", place.segment, place.trains_per_hour));
    figures
        + &summary.signalling.map(workings).unwrap_or_default()
        + &section("dispatching", dispatching(summary))
        + &section("violations", violations(&summary.violations))
        + &summary.deadlocks.iter().take(MOST_ROWS).map(deadlock).collect::<String>()
        + &section("starved", rows(&summary.starved, starved))
        + &section("mean travel times", times)
        + &section("trains an hour", throughput)
}

//! The simulator as the cross-check of the proved rule: no fleet up to the proved size deadlocks or starves.

use std::fs;

use trackproof_layout::Layout;
use trackproof_sim::{Driver, Settings, Summary, simulate};

use crate::fouls::running::fouled;
use crate::random_braking::with_real_braking;
use crate::random_network::RandomNetwork;
use crate::random_signalling::Plan;
use crate::support::{PATIENCE, seeded, shared_file};

const DAY: f64 = 86_400.0;

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout
}

/// What a campaign came to.
#[derive(Debug, Default)]
struct Tally {
    runs: u64,
    with_no_rule: u64,
    unsafe_layouts: u64,
    train_steps: u64,
    distance_m: f64,
    longest_wait_s: f64,
    failures: Vec<String>,
}

impl Tally {
    fn run(&mut self, name: &str, layout: &Layout, trains: usize, seed: u64, duration: f64) {
        let mut settings = Settings::new(trains, duration);
        (settings.seed, settings.news_delay) = (seed, [1.0, 0.0, 20.0][seed as usize % 3]);
        // Under signals a reckless driver may pass one at danger, which the rule assumes away.
        if seed % 5 == 4 && layout.signalling().is_none() {
            settings.driver = Driver::Reckless;
        }
        let has_rule = |summary: &Summary| summary.rule.as_ref().is_some_and(|rule| rule.verdict == "free");
        let summary = simulate(layout, &settings, None).unwrap_or_else(|error| panic!("{name}: {error}"));
        let is_refuted = || {
            let outcome = trackproof_compose::compose(&std::sync::Arc::new(layout.clone()), PATIENCE);
            outcome.verdict.name() == "refuted"
        };
        if !has_rule(&summary) {
            self.with_no_rule += 1;
        } else if !summary.violations.is_empty() && is_refuted() {
            self.unsafe_layouts += 1;
        } else {
            let Summary { violations, deadlocks, starved, held_back, .. } = &summary;
            let fleet = summary.rule.as_ref().and_then(|rule| rule.most_trains).unwrap_or(trains).min(trains);
            // The rule assumes that traction starts a train on every slope.
            let stalls = deadlocks.iter().flat_map(|it| &it.trains).any(|train| train.cause.contains("climb"));
            if (summary.verdict() != "no_violation" && !stalls) || !violations.is_empty() || trains - held_back != fleet
            {
                let run = format!("{name}, {trains} trains, seed {seed}, {held_back} held back of a fleet of {fleet}");
                self.failures.push(format!("{run}: {violations:?} {deadlocks:?} {starved:?}"));
            }
            self.runs += 1;
            self.train_steps += summary.train_steps;
            self.distance_m += summary.distance_m;
            self.longest_wait_s = self.longest_wait_s.max(summary.longest_wait_s);
        }
    }

    fn close(mut self, least_runs: u64) {
        let failures = std::mem::take(&mut self.failures);
        println!("{self:?}");
        assert!(failures.is_empty(), "{}", failures.join("\n"));
        assert!(self.runs >= least_runs && self.distance_m > 1e4 * self.runs as f64, "{self:?}");
    }
}

/// In turn: plain, with fouling track, and signalled. Every other one has real braking and growing errors.
fn random_text(seed: u64) -> String {
    let size = 8 + seed as usize % 29;
    let text = match seed % 3 {
        0 => RandomNetwork::new(seed, size).to_string(),
        1 => fouled(seed, size),
        _ => Plan::new(seed, 1 + seed as usize % 8).to_string(),
    };
    // An allowance that is always taken off holds trains back for good, where a true error comes and goes.
    let text =
        if seed % 4 == 1 { text.replace("control: {", "control: {assumes: {position_error: 12 m}, ") } else { text };
    if seed.is_multiple_of(2) { with_real_braking(&text, seed) } else { text }
}

/// `PROPTEST_CASES` asks for more networks, and `TRACKPROOF_FIRST_SEED` for others. Those that fail are written out.
fn on_random_networks(count: u32, fleets: &[usize], duration: f64) {
    let first = std::env::var("TRACKPROOF_FIRST_SEED").map_or(0, |seed| seed.parse().unwrap());
    let (count, mut tally) = (u64::from(seeded(count).cases), Tally::default());
    for seed in first..first + count {
        let (text, known) = (random_text(seed), tally.failures.len());
        let (layout, file) = (read(&text), format!("{}/random-{seed}.yaml", env!("CARGO_TARGET_TMPDIR")));
        fleets.iter().for_each(|&trains| tally.run(&file, &layout, trains, seed, duration));
        if tally.failures.len() > known {
            fs::write(file, text).unwrap();
        }
    }
    tally.close(count / 2);
}

fn on_imported_networks(most_bytes: u64, fleets: &[usize], duration: f64) {
    let Some(data) = shared_file("data") else { return };
    let folders = ["osm", "railjson", "railml2", "railml3"].map(|format| fs::read_dir(data.join(format)).unwrap());
    let mut files = Vec::from_iter(folders.into_iter().flatten().map(|entry| entry.unwrap().path()));
    files.sort();
    let mut tally = Tally::default();
    for file in files {
        let name = file.file_name().unwrap().to_str().unwrap();
        if name.contains("rolling_stock") || name.contains("schema") || file.metadata().unwrap().len() > most_bytes {
            continue;
        }
        let imported = trackproof_import::import(name, &fs::read(&file).unwrap(), &Default::default()).unwrap();
        let layout = read(&imported.layout);
        fleets.iter().zip(0..).for_each(|(&trains, seed)| tally.run(name, &layout, trains, seed, duration));
    }
    tally.close(8);
}

#[test]
fn fleets_keep_moving_on_random_networks() {
    on_random_networks(18, &[12], 7200.0);
}

#[test]
fn fleets_keep_moving_on_the_smaller_imported_networks() {
    on_imported_networks(200_000, &[12], 7200.0);
}

#[test]
#[ignore = "it takes minutes in a release build"]
fn fleets_keep_moving_for_a_day_on_random_networks() {
    on_random_networks(300, &[1, 4, 60], DAY);
}

#[test]
#[ignore = "it takes minutes in a release build"]
fn fleets_keep_moving_for_a_day_on_every_imported_network() {
    on_imported_networks(u64::MAX, &[1, 4, 16, 200], DAY);
}

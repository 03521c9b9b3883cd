//! Each planted bug is the sound controller with one thing wrong.

use trackproof_fuzz::{Campaign, Observation, Place, Scenario, World};

use super::{is_safe, power_if, sound, track};

/// The sound test, on a misread observation.
fn misread(seen: &Observation, slip: fn(&mut Observation)) -> bool {
    let mut seen = seen.clone();
    slip(&mut seen);
    is_safe(&seen, 1.0)
}

fn top_speed(seen: &Observation) -> f64 {
    if seen.stock == "freight" { 60.0 / 3.6 } else { 25.0 }
}

fn lift_limits_at_the_front(seen: &mut Observation) {
    let under_the_front = seen.limits_in_force.iter().filter(|zone| zone.ends > 0.0);
    seen.limit = under_the_front.map(|zone| zone.limit).fold(top_speed(seen), f64::min);
}

fn brake_as_on_the_level(seen: &mut Observation) {
    seen.brake = if seen.stock == "freight" { 0.5 } else { 1.0 };
}

fn ignore(seen: &Observation, place: Place) -> bool {
    if seen.place == place { misread(seen, |seen| seen.gap = 1e6) } else { is_safe(seen, 1.0) }
}

const PLACES: &[&str] = &["separation", "stop"];

/// Its name, a track, when it leaves the brake off, and the properties that may show it.
type Bug = (&'static str, &'static str, fn(&Observation) -> bool, &'static [&'static str]);

const BUGS: [Bug; 15] = [
    ("70% of the reaction distance", "ring", |seen| is_safe(seen, 0.7), PLACES),
    ("95% of the reaction distance", "ring", |seen| is_safe(seen, 0.95), PLACES),
    ("no buffer", "ring", |seen| misread(seen, |seen| seen.buffer = 0.0), &["separation"]),
    ("no brake delay", "ring", |seen| misread(seen, |seen| seen.reaction = 0.5), &["separation", "stop", "speed"]),
    (
        "no gain before the brake acts",
        "ring",
        |seen| misread(seen, |seen| seen.accel = 0.0),
        &["separation", "stop", "speed"],
    ),
    (
        "the limit tested on the present speed",
        "ring",
        |seen| misread(seen, |seen| seen.limit += seen.accel * seen.reaction),
        &["speed"],
    ),
    ("a limit lifted at the front", "hill-line", |seen| misread(seen, lift_limits_at_the_front), &["speed"]),
    ("limits ahead ignored", "hill-line", |seen| misread(seen, |seen| seen.limits_ahead.clear()), &["speed"]),
    ("a level-track brake on a slope", "hill-line", |seen| misread(seen, brake_as_on_the_level), PLACES),
    ("no position allowance", "hill-line", |seen| misread(seen, |seen| seen.gap += seen.position_error), PLACES),
    (
        "no speed allowance",
        "hill-line",
        |seen| misread(seen, |seen| seen.speed -= seen.speed_error),
        &["separation", "stop", "speed"],
    ),
    ("stations ignored", "hill-line", |seen| ignore(seen, Place::Station), PLACES),
    ("signals ignored", "branching-metro", |seen| ignore(seen, Place::Signal), PLACES),
    ("buffer stops ignored", "passing-loops", |seen| ignore(seen, Place::BufferStop), &["stop"]),
    (
        "a leader trusted to run on for a second",
        "ring",
        |seen| misread(seen, |seen| seen.gap += if seen.place == Place::Train { seen.speed } else { 0.0 }),
        PLACES,
    ),
];

#[test]
fn each_planted_bug_is_caught_within_100_cases_and_shrunk_to_a_fair_replay() {
    for (name, file, is_allowed, properties) in BUGS {
        let layout = track(file);
        let world = World::new(&layout).unwrap();
        let mut buggy = |seen: &Observation| power_if(is_allowed(seen));
        for seed in 0..10 {
            let failure = Campaign::new(100, seed).run(&world, &mut buggy).unwrap().failure;
            let failure = failure.unwrap_or_else(|| panic!("{name} is missed with seed {seed}"));
            assert!(properties.contains(&failure.property.name()), "{name}: {failure:?}");
            assert!(failure.trace.len() <= 6, "{name} is not shrunk: {failure:?}");

            let saved = Scenario::from_json(failure.scenario.to_json().as_bytes()).unwrap();
            assert_eq!(world.play(&saved, &mut buggy).unwrap().failure.unwrap().trace, failure.trace, "{name}");
            assert_eq!(world.play(&saved, &mut sound).unwrap().failure, None, "{name}");
            assert_eq!(world.clone().shielded().play(&saved, &mut buggy).unwrap().failure, None, "{name}");
        }
    }
}

#[test]
fn a_limit_lifted_at_the_front_is_told_as_such() {
    let layout = track("hill-line");
    let mut buggy = |seen: &Observation| power_if(misread(seen, lift_limits_at_the_front));
    let failure = Campaign::new(100, 0).run(&World::new(&layout).unwrap(), &mut buggy).unwrap().failure.unwrap();
    assert_eq!(failure.segment, "plain");
    assert!(failure.message.ends_with("the limit of 11.11 m/s, which is still under its tail"), "{}", failure.message);
}

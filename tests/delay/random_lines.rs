//! On random lines and rings, with headways tight enough for knock-on delay, no run breaks a bound.

use fastrand::Rng;
use proptest::prelude::*;
use trackproof_delay::Failure;

use super::attempt;
use crate::random_braking::with_real_braking;
use crate::support::seeded;

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Stations, with slopes, limits and junctions between them.
fn random_line(random: &mut Rng) -> String {
    let (stations, is_ring) = (random.usize(1..6), random.bool());
    let (mut segments, mut chains) = (String::new(), String::from("["));
    let mut add = |id: &str, keys: &str| segments += &format!("  - {{id: {id}, type: {keys}}}\n");
    for station in 0..stations {
        add(
            &format!("s{station}"),
            &format!("station, length: {} m, dwell: {} s", random.u32(40..160), random.u32(0..40)),
        );
        chains += &format!("s{station}, ");
        for part in 0..random.usize(1..4) {
            let (id, slope) = (format!("t{station}_{part}"), pick(random, &[0, 0, 12, -3, -4, -25]));
            let limit = pick(random, &["", "", ", speed_limit: 30 km/h", ", speed_limit: 55 km/h"]);
            add(&id, &format!("one_way, length: {} m, gradient: {slope} permille{limit}", random.u32(150..900)));
            chains += &format!("{id}, ");
            if random.u8(..6) == 0 {
                add(&format!("{id}j"), &format!("split, length: {} m", random.u32(10..80)));
                add(&format!("{id}x"), "exit");
                add(&format!("{id}k"), "one_way, length: 30 m");
                chains += &format!("{id}j.in], [{id}j.right, {id}x], [{id}j.left, {id}k, ");
            }
        }
    }
    let ends = if is_ring {
        chains += "s0]";
        format!("from: s0, to: s{}, laps: {}", random.usize(..stations), random.usize(1..3))
    } else {
        add("in", &format!("entry, speed: {} km/h", pick(random, &[0, 10])));
        add("approach", "one_way, length: 200 m");
        add("out", "exit");
        chains += "out], [in, approach, s0]";
        format!("from: {}, to: out", pick(random, &["in", "s0"]))
    };
    let [length, speed, trains, headway] = [20..120, 40..110, 1..6, 20..130].map(|range| random.u32(range));
    let [accel, brake, cycle] =
        [&[0.5, 1.0, 1.3], &[0.7, 1.0, 1.2], &[0.25, 0.4, 1.0]].map(|choices| pick(random, choices));
    let [hold, recovery, news] = [&[0, 7, 20, 45], &[0, 0, 7, 20], &[0, 0, 0, 2]].map(|choices| pick(random, choices));
    let errors = pick(random, &["", ", position_error: 2 m, speed_error: 0.2 m/s"]);
    let guard = pick(random, &["", "", "", ", guard: 8 + 7*v + 1.2*v^2 + buffer <= gap"]);
    format!(
        "trackproof: 1\nstock:\n  - {{id: m, length: {length} m, max_speed: {speed} km/h, accel: {accel}, brake: {brake}, \
         brake_delay: 0.5 s}}\ncontrol: {{cycle: {cycle} s, buffer: 10 m{errors}{guard}}}\nsegments:\n{segments}\
         connect: [{chains}]\nservice: {{{ends}, trains: {trains}, headway: {headway} s, max_delay: {hold} s, \
         recovery: {recovery} s, news_delay: {news} s}}\n"
    )
}

#[test]
fn no_run_breaks_a_bound() {
    let knock_ons = std::cell::Cell::new(0);
    proptest!(seeded(40), |(seed in 0..1_000_000_u64)| {
        let text = random_line(&mut Rng::with_seed(seed));
        let text = if seed % 2 == 0 || text.contains("guard") { text } else { with_real_braking(&text, seed) };
        match attempt(&text) {
            Ok(found) => {
                prop_assert!(found.breaches.is_empty(), "{:?}\n{}", found.breaches, text);
                knock_ons.set(knock_ons.get() + u32::from(found.knock_on.simulated));
            }
            Err(Failure::Unknown(reason)) if reason.contains("fill the ring") => {}
            Err(failure) => prop_assert!(false, "{}\n{}", failure, text),
        }
    });
    assert!(knock_ons.get() >= 15, "only {} lines had knock-on delay", knock_ons.get());
}

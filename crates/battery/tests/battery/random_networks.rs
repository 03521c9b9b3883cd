//! Random small networks, many with trains that are alike.

use std::collections::BTreeMap;

use fastrand::Rng;
use trackproof_battery::Property;

use crate::decided;
use crate::naive::{Network, Train};

fn network(seed: u64) -> Network {
    let rng = &mut Rng::with_seed(seed);
    let stations = rng.usize(2..=4);
    let mut trains: Vec<Train> = Vec::new();
    for _ in 0..rng.usize(1..=4) {
        let mut line: Vec<usize> = (0..stations).collect();
        rng.shuffle(&mut line);
        line.truncate(rng.usize(2..=3));
        let fresh = Train {
            line: (line.clone(), line[1..].iter().map(|_| rng.i64(1..=9) * 500).collect()),
            start: 0,
            is_forward: true,
            speed: [60, 90][rng.usize(..2)],
            capacity: rng.i64(4..=16) * 1_000,
            charge: 0,
            discharge: [500, 1_000][rng.usize(..2)],
            recharge: [2_000, 3_000, 6_000][rng.usize(..3)],
            min_dwell: rng.i64(1..=2),
            retry: if rng.f64() < 0.1 { 2 } else { 1 },
            policy: ["next_leg", "longest_leg", "full"][rng.usize(..3)],
        };
        let kind = trains.last().filter(|_| rng.bool()).cloned().unwrap_or(fresh);
        let start = rng.usize(..kind.line.0.len());
        let is_forward = start == 0 || start + 1 < kind.line.0.len() && rng.bool();
        let charge = kind.capacity + [-2_000, 1_000].get(rng.usize(..30)).unwrap_or(&0);
        trains.push(Train { start, is_forward, charge, ..kind });
    }
    let starting = |station: usize| trains.iter().filter(|train| train.line.0[train.start] == station).count() as i64;
    let tracks =
        (0..stations).map(|it| if rng.f64() < 0.04 { rng.i64(0..=1) } else { rng.i64(1..=2).max(starting(it)) });
    let tracks = tracks.collect();
    Network {
        tracks,
        trains,
        allowance: rng.i64(0..=2),
        slack: rng.i64(1..=6),
        retry: rng.i64(1..=2),
        watch: rng.usize(..stations),
        is_leaving_fixed: rng.f64() < 0.2,
    }
}

fn written(Network { tracks, trains, allowance, slack, retry, watch, is_leaving_fixed }: &Network) -> String {
    let leaving = if *is_leaving_fixed { "after_a_minute" } else { "within_a_minute" };
    let line_of = |train: &Train| trains.iter().position(|other| other.line == train.line).unwrap();
    let mut text = format!(
        "trackproof: 1\nbattery:\n  allowance: {allowance} min\n  slack: {slack} min\n  retry: {retry} min\n  leaving: {leaving}\n  watch: {watch}\n  stations:\n"
    );
    text.extend(tracks.iter().enumerate().map(|(id, tracks)| format!("  - {{id: {id}, tracks: {tracks}}}\n")));
    text += "  lines:\n";
    text.extend(
        trains
            .iter()
            .enumerate()
            .map(|(id, it)| format!("  - {{id: {id}, stations: {:?}, distances: {:?}}}\n", it.line.0, it.line.1)),
    );
    text += "  trains:\n";
    for (id, it) in trains.iter().enumerate() {
        let Train { speed, capacity, charge, discharge, recharge, min_dwell, retry, policy, .. } = it;
        let [start, towards] = [it.start, if it.is_forward { it.start + 1 } else { 0 }].map(|at| it.line.0[at]);
        text += &format!(
            "  - {{id: t{id}, line: {}, start: {start}, towards: {towards}, speed: {speed} km/h, capacity: {capacity}, charge: {charge}, \
             discharge: {discharge} m/min, recharge: {recharge} m/min, min_dwell: {min_dwell} min, retry: {retry} min, policy: {policy}}}\n",
            line_of(it)
        );
    }
    text
}

#[test]
fn a_naive_explorer_agrees_on_properties_shortest_runs_and_figures() {
    let count = std::env::var("PROPTEST_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(300);
    let (mut seen, mut with_waiting) = (BTreeMap::<_, usize>::new(), 0);
    for network in (0..count).map(network) {
        let Some(naive) = network.explore(30_000) else { continue };
        let (text, ours) = (written(&network), decided(&written(&network)));
        for property in Property::ALL {
            let expected = match property {
                Property::EventuallyWaits => naive.eventually_waits,
                Property::EventuallyFull => naive.eventually_full,
                _ => !naive.broken.contains_key(property.name()),
            };
            assert_eq!(ours.holds(property), Some(expected), "{property:?}\n{text}");
            *seen.entry((property, expected)).or_default() += 1;
        }
        let minutes: BTreeMap<_, _> = ours.failures.iter().map(|it| (it.property.name(), it.minute as i64)).collect();
        assert_eq!(minutes, naive.broken, "{text}");
        for failure in ours.failures.iter().filter(|failure| failure.property == Property::Charge) {
            assert!(failure.is_shortest && failure.timeline.last().unwrap().charge_m < 1e-6, "{text}");
        }
        let figures: (Vec<i64>, Vec<i64>) = ours
            .trains
            .iter()
            .map(|it| (it.least_charge_m.to_i64().unwrap(), i64::from(it.worst_lateness_min)))
            .unzip();
        if naive.broken.is_empty() {
            with_waiting += usize::from(figures.1.iter().any(|late| *late > 0));
            assert_eq!(figures, (naive.least_charge, naive.worst_lateness), "{text}");
        }
    }
    assert!(
        seen.len() == 18 && with_waiting > 10,
        "each property must be seen true and false: {seen:?} {with_waiting}"
    );
}

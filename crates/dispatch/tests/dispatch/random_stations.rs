//! Random small stations, many with loops.

use fastrand::Rng;
use trackproof_dispatch::{Mean, Policy, Station as Problem, Verdict, evaluate};
use trackproof_exact::Rational;

use crate::naive::{Outcome, Station, Train};
use crate::{MEMORY, analysis, outcome, read, text};

fn station(seed: u64) -> Station {
    let mut rng = Rng::with_seed(seed);
    let sections = rng.usize(4..=7);
    let mut ends: Vec<usize> = (0..2 * sections).collect();
    let lights = rng.choose_multiple(ends.iter().copied(), 8).into_iter().filter(|_| rng.f64() < 0.85).collect();
    rng.shuffle(&mut ends);
    let (forked, rest) = ends.split_at(3 * rng.usize(1..=(2 * sections / 3).min(4)));
    let joints = rest.as_chunks().0.iter().copied().filter(|_| rng.f64() < 0.7).collect();
    let (mut starts, is_weighted): (Vec<usize>, _) = ((0..sections).collect(), rng.f64() < 0.3);
    rng.shuffle(&mut starts);
    let trains = starts[..rng.usize(2..=3)].iter().map(|start| Train {
        start: 2 * start + rng.usize(..2),
        target: rng.usize(..sections),
        weight: is_weighted.then(|| rng.u32(1..=9)),
        means: (0..sections).map(|_| rng.u32(1..=4)).collect(),
    });
    Station { points: forked.as_chunks().0.to_vec(), joints, lights, trains: trains.collect() }
}

fn written(station: &Station) -> String {
    let name = |end: &usize| format!("s{}.{}", end / 2, ["a", "b"][end % 2]);
    let sections = station.trains[0].means.len();
    let mut segments: Vec<String> = (0..sections).map(|section| format!("s{section} two_way")).collect();
    let mut chains: Vec<String> = station.joints.iter().map(|[a, b]| format!("[{}, {}]", name(a), name(b))).collect();
    for (index, ends) in station.points.iter().enumerate() {
        segments.push(format!("p{index} points"));
        chains.extend(
            ends.iter().zip(["trunk", "left", "right"]).map(|(end, port)| format!("[{}, p{index}.{port}]", name(end))),
        );
    }
    let joined = [station.points.concat(), station.joints.concat()].concat();
    for end in (0..2 * sections).filter(|end| !joined.contains(end)) {
        segments.push(format!("e{end} entry"));
        chains.push(format!("[e{end}, {}]", name(&end)));
    }
    let train = |(index, train): (usize, &Train)| {
        let times: Vec<String> =
            train.means.iter().enumerate().map(|(section, mean)| format!("s{section}: {mean}")).collect();
        let weight = train.weight.map_or(String::new(), |weight| format!(", weight: {weight}"));
        let (start, heading) = (train.start / 2, ["a", "b"][train.start % 2]);
        format!(
            "{{id: t{index}, start: s{start}, heading: {heading}, target: s{}, times: {{{}}}{weight}}}",
            train.target,
            times.join(", ")
        )
    };
    let trains: Vec<String> = station.trains.iter().enumerate().map(train).collect();
    let lights: Vec<String> = station.lights.iter().map(name).collect();
    text(
        &segments.join(";"),
        &chains.join(", "),
        &format!("trains: [{}], lights: [{}]", trains.join(", "), lights.join(", ")),
    )
}

fn cases(count: u64) -> impl Iterator<Item = (Station, String)> {
    let count = std::env::var("PROPTEST_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(count);
    (0..count).map(station).map(|station| {
        let text = written(&station);
        (station, text)
    })
}

#[test]
fn the_reduced_game_agrees_with_the_unreduced_one() {
    let (mut won, mut looping, mut crashes, mut deadlocks) = (0, 0, 0, 0);
    for (station, text) in cases(300) {
        let found = analysis(&read(&text), None, |_| {});
        match (station.solve(), outcome(&found).as_str()) {
            (Outcome::Crash, "crash") => crashes += 1,
            (Outcome::Deadlock, "deadlock") => deadlocks += 1,
            (Outcome::Won(cost), ours) if ours.parse().is_ok_and(|it: Rational| (it.to_f64() - cost).abs() < 1e-8) => {
                won += 1;
                looping += usize::from(found.performance.unwrap().evaluation.unwrap().has_loops);
            }
            (naive, ours) => panic!("{naive:?} but {ours}\n{text}"),
        }
    }
    assert!(won > 50 && looping > 0 && crashes > 20 && deadlocks > 20, "{won} {looping} {crashes} {deadlocks}");
}

#[test]
fn plans_exist_only_for_games_that_are_won_and_never_beat_the_optimum() {
    let mut planned = 0;
    for (_, text) in cases(300) {
        let layout = read(&text);
        let plan = analysis(&layout, None, |it| (it.tries_exact, it.rollouts, it.runs) = (false, Some(5), 400));
        let Some(performance) = plan.performance else { continue };
        assert!(matches!(plan.verdict, Verdict::Winning(_)), "{:?}\n{text}", plan.verdict);
        let least: Rational = outcome(&analysis(&layout, None, |_| {})).parse().expect(&text);
        let weighted = Mean::of(&performance.runs.weighted_times(&Problem::new(&layout).unwrap()));
        let cost = weighted.or(Mean::of(&performance.runs.times(None))).unwrap();
        assert!(cost.mean_s + 2.0 * cost.margin_s > least.to_f64(), "{text}");
        planned += 1;
    }
    assert!(planned > 40, "{planned}");
}

#[test]
fn the_permissive_strategy_passes_the_checker_and_sampling_agrees_with_its_equations() {
    let mut compared = 0;
    for (_, text) in cases(150) {
        let layout = read(&text);
        let found = analysis(&layout, None, |it| (it.wants_permissive, it.runs) = (true, 1_000));
        let (Some(file), Some(performance)) = (found.permissive, found.performance) else { continue };
        file.check(&layout).expect(&text);
        let station = Problem::new(&layout).unwrap();
        let exact = evaluate(&station, &Policy::from_file(&station, &file).unwrap(), MEMORY).unwrap().expected_time_s;
        let sampled = Mean::of(&performance.unoptimised.times(None)).unwrap();
        assert!((exact.unwrap().value - sampled.mean_s).abs() < 2.0 * sampled.margin_s, "{text}");
        compared += 1;
    }
    assert!(compared > 25, "{compared}");
}

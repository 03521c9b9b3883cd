//! Controllers that draw a braking curve from an observation's `profile`.

use serde_json::json;
use tempfile::tempdir;
use trackproof_fuzz::{Campaign, Observation, Scenario, Survey, World, reference};

use super::{parsed, sound};
use crate::random_braking::with_real_braking;
use crate::random_network::RandomNetwork;
use crate::simulated_braking::hilly_ring;
use crate::support::{root, run_json};

const ERRORS: &str = "position_error: 1 m + 2 %\nspeed_error: 0.1 m/s";

fn reset_before_the_balise(way: &mut Survey) {
    let stop = way.stops.iter().map(|stop| stop.distance).fold(f64::INFINITY, f64::min);
    if way.balises.first().is_some_and(|&balise| balise < stop) {
        way.error = way.least_error;
    }
}

/// Its name, and what it misreads.
type Bug = (&'static str, fn(&mut Survey));

const BUGS: [Bug; 6] = [
    ("a step ignored", |way| way.steps.truncate(2)),
    ("a slope behind the front ignored", |way| way.length = 0.001),
    ("an error that is reset too soon", reset_before_the_balise),
    ("the error of the train ahead ignored", |way| way.stops.iter_mut().for_each(|stop| stop.error = 0.0)),
    ("the traction taken to be off at once", |way| way.build_up += 1.0),
    ("a climb counted twice", |way| way.slopes.iter_mut().for_each(|it| it.pull += it.pull.min(0.0))),
];

/// The reference controller, on a misread observation.
fn buggy(slip: fn(&mut Survey)) -> impl FnMut(&Observation) -> f64 {
    move |seen| {
        let mut seen = seen.clone();
        slip(seen.profile.as_mut().unwrap());
        reference(&seen)
    }
}

#[test]
fn each_planted_bug_is_caught_within_100_cases_for_the_seeds_0_to_9() {
    // With no limit, only a slope can tell that the train has a length.
    let layout = parsed(&hilly_ring(ERRORS).replace(", speed_limit: 12 m/s", ""));
    let world = World::new(&layout).unwrap();
    for (name, slip) in BUGS {
        for seed in 0..10 {
            let failure = Campaign::new(100, seed).run(&world, &mut buggy(slip)).unwrap().failure;
            let failure = failure.unwrap_or_else(|| panic!("{name} is missed with seed {seed}"));
            let saved = Scenario::from_json(failure.scenario.to_json().as_bytes()).unwrap();
            assert_eq!(world.play(&saved, &mut buggy(slip)).unwrap().failure.unwrap().trace, failure.trace, "{name}");
            assert_eq!(world.play(&saved, &mut reference).unwrap().failure, None, "{name}");
            assert_eq!(world.clone().shielded().play(&saved, &mut buggy(slip)).unwrap().failure, None, "{name}");
        }
    }
}

#[test]
fn the_reference_passes_and_so_does_a_controller_that_reads_only_the_worst_cases() {
    let random = (0..10).map(|seed| (with_real_braking(&RandomNetwork::new(seed, 16).to_string(), seed), 30));
    for (text, cases) in random.chain([(hilly_ring(ERRORS), 400)]) {
        let layout = parsed(&text);
        let (world, campaign) = (World::new(&layout).unwrap(), Campaign::new(cases, 1));
        let shielded = campaign.run(&world.clone().shielded(), &mut |_: &Observation| 1e9);
        let summaries = [campaign.run(&world, &mut sound), campaign.run(&world, &mut reference), shielded];
        let [flat, sharp, shielded] = summaries.map(|summary| {
            assert_eq!(summary.as_ref().unwrap().failure, None, "{text}");
            summary.unwrap().distance_m
        });
        assert!(flat < sharp && flat < shielded, "{flat}, {sharp} and {shielded} m\n{text}");
    }
}

#[test]
fn an_observation_has_the_worst_cases_and_the_profile() {
    let scenario = json!({
        "stock": "unit", "route": [{"segment": "fall", "from": "a", "to": "b"}, {"segment": "foot", "from": "a", "to": "b"}],
        "front_m": 1000, "speed_mps": 2, "is_braking": true, "brake_delay_s": 3, "signals_clear_s": 0, "decisions": 1,
        "leader": {"tail_m": 1150, "speed_mps": 0, "stops_s": 0},
        "steps": [{"position_error_m": -30, "speed_error_mps": 0, "tail_error_m": 30, "wait_s": 1}],
    });
    let observed = |control: &str| {
        let (layout, mut last) = (parsed(&hilly_ring(control)), None);
        let mut watch = |seen: &Observation| -last.insert(seen.clone()).brake;
        World::new(&layout).unwrap().play(&serde_json::from_value(scenario.clone()).unwrap(), &mut watch).unwrap();
        last.unwrap()
    };
    // The train has run 1,330 m, the one ahead 150 m, and the longest run is 2,700 m.
    let seen = observed(ERRORS);
    let way = seen.profile.unwrap();
    let values = [seen.position_error, seen.gap, way.error, way.stops[0].distance, way.stops[0].error, way.balises[0]];
    assert_eq!(values.map(|value| (value * 10.0).round() / 10.0), [55.0, 71.6, 27.6, 181.6, 4.0, 127.6]);
    assert_eq!((way.build_up, way.steps.len(), way.slopes.len()), (2.0, 3, 2));
    assert_eq!(observed(&format!("{ERRORS}\nassumes: {{brake: 0.1}}")).profile, None);
}

#[test]
fn the_python_example_with_a_curve_of_its_own_passes_and_gets_further() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("layout.yaml"), hilly_ring(ERRORS)).unwrap();
    let [flat, sharp] = ["controller.py", "profile_controller.py"].map(|file| {
        let controller = format!("python3 '{}'", root().join("examples").join(file).display());
        let (code, report) =
            run_json(folder.path(), &["fuzz", "layout.yaml", "--controller", &controller, "--cases=50"]);
        assert_eq!(code, 0, "{report}");
        report["distance_m"].as_f64().unwrap()
    });
    assert!(flat < sharp, "{flat} and {sharp} m");
}

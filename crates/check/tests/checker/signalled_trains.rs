//! The replay under signals: what a train may do and know, and the stored counterexample.

use serde_json::json;

use crate::binary::Sample;
use crate::signalled_world::{SAFE, Signalled};

const GUARD: &str = "the guard fails";
const ARRIVAL: &str = "set in-H; arrive 10 0";

fn reckless() -> Signalled {
    Signalled::new().with("{cycle: 1 s}", "{cycle: 1 s, guard: 'gap >= 0'}")
}

#[test]
fn a_train_keeps_within_its_bounds() {
    Signalled::new().assert(&[
        ("put in-H; set H-E; go 0; wait 1 1; wait 1 -1", SAFE),
        ("put in-H; set H-E; wait 1 1", "accelerates more, or brakes less"),
        ("put in-H; set H-E; go 0; wait 1 1.01", "accelerates more, or brakes less"),
        ("put in-H; set H-E; go 0; wait 1.01 1", "accelerates more, or brakes less"),
        ("put in-H; set H-E; go 0; wait 1 1; wait 1 -0.99", "accelerates more, or brakes less"),
        ("put in-H; set H-E; go 0; wait 1 1; wait 2 -1", "rolls back"),
        ("put in-H; wait 0 0", "a wait needs a time"),
        ("put in-H; wait 1 0 0", "a wait needs a time"),
        ("put H-E; put in-H; set E-out; go 0; wait 1 1 0", SAFE),
        (&format!("put in-H; wait 0.{}1 0", "0".repeat(400)), "the numbers are too long"),
    ]);
    let laxer = Signalled::new().with("clear: [TW, TB]", "clear: [TW]");
    laxer.assert(&[(
        "put H-E; put in-H; set E-out; set H-E; go 0; go 1; wait 1 1 1",
        "two trains pass from piece to piece",
    )]);
    let falling = Signalled::new().with("two_way, length: 200 m", "two_way, length: 200 m, gradient: -1 %");
    falling.assert(&[(&format!("{ARRIVAL}; wait 1 -0.91"), SAFE), (&format!("{ARRIVAL}; wait 1 -0.9"), "brakes less")]);
}

#[test]
fn a_train_heeds_signals_at_danger_buffer_stops_stations_and_limits() {
    // From 10 m/s it needs 71 m.
    Signalled::new().assert(&[
        (&format!("{ARRIVAL}; roll 0 12; go 0"), SAFE),
        (&format!("{ARRIVAL}; roll 0 13; go 0"), GUARD),
        (&format!("{ARRIVAL}; roll 0 13; set H-E; go 0"), SAFE),
        ("points right; put H-bay; go 0", GUARD),
        ("put in-H; set H-E; set E-out; hurry 0 10; roll 0 15", SAFE),
        ("put in-H b; set H-E; set E-out; hurry 0 10; roll 0 15", GUARD),
        ("put in-H b; set H-E; set E-out; move 0 30; hurry 0 10; roll 0 15", SAFE),
        ("put in-H; set H-E; set E-out; hurry 0 20", SAFE),
        ("put in-H; set H-E; set E-out; hurry 0 21", "a speed test fails"),
        ("put in-H; set H-E; go 0 0.1 0", "more than its sensor's error"),
        ("put in-H; set H-E; go 0 0 -0.1", "more than its sensor's error"),
    ]);
    let slow = Signalled::new().with("station, length: 200 m", "station, length: 200 m, speed_limit: 5 m/s");
    slow.assert(&[
        (&format!("{ARRIVAL}; set H-E; roll 0 17"), SAFE),
        (&format!("{ARRIVAL}; set H-E; roll 0 18"), "speed test"),
    ]);
}

#[test]
fn what_a_wrong_guard_or_brake_lets_happen_is_a_violation() {
    reckless().assert(&[
        ("put in-H; go 0; wait 1 1", "stop at a"),
        ("points right; put H-bay; go 0; wait 1 1", "stop at bay"),
        ("put in-H b; set H-E; set E-out; hurry 0 10; roll 0 17", SAFE),
        ("put in-H b; set H-E; set E-out; hurry 0 10; roll 0 18", "stop at b"),
    ]);
    let hasty = Signalled::new().with("{cycle: 1 s}", "{cycle: 1 s, assumes: {reaction: 0 s}}");
    hasty.assert(&[("put in-H; set H-E; set E-out; hurry 0 21", "speed at")]);
    let steep = Signalled::new().with("station, length: 200 m", "station, length: 200 m, gradient: 11 %");
    steep.assert(&[("put in-H", SAFE), ("put H-E", "holding at b")]);
}

#[test]
fn a_train_overruns_only_slowly_and_only_once_and_not_after_standing() {
    let released = Signalled::new().with("release_speed: 0 m/s", "release_speed: 5 m/s");
    let near = "set in-H; arrive 4 0; roll 0 48";
    released.assert(&[
        (&format!("{near}; hurry 0 1; wait 5 -1"), SAFE),
        (&format!("{near}; hurry 0 1; go 0"), "must brake, and stay"),
        (&format!("{near}; go 0; wait 0.8 0; wait 0.1 -40; wait 0.1 1"), "accelerates more"),
        ("set in-H; arrive 5 0; roll 0 38; go 0", GUARD),
        ("put in-H; go 0; wait 1 1", SAFE),
        (&format!("{near}; wait 1 -4; go 0; wait 1 1; go 0"), GUARD),
        ("set in-H; arrive 4 0; roll 0 47; go 0; wait 0.5 -8; wait 0.5 1; wait 0.5 -1; hurry 0 3", GUARD),
    ]);
    let both = reckless().with("release_speed: 0 m/s", "release_speed: 5 m/s");
    both.assert(&[
        (&format!("{ARRIVAL}; roll 0 20"), "stop at a"),
        (&format!("{near}; wait 1 -4; hurry 0 2"), "a train that has stood at a signal does not overrun it"),
    ]);
}

#[test]
fn a_signal_may_have_no_release_speed() {
    let released = |layout: Signalled| layout.with("release_speed: 0 m/s", "release_speed: 5 m/s");
    let passing = "set in-H; arrive 4 0; roll 0 48; hurry 0 1";
    let overrun: &str = &format!("{passing}; wait 5 -1");
    released(Signalled::new()).with("id: E,", "id: E, overrun: false,").assert(&[(overrun, SAFE)]);
    released(Signalled::new()).with("id: H,", "id: H, overrun: false,").assert(&[(overrun, GUARD)]);
    released(reckless()).with("id: H,", "id: H, overrun: false,").assert(&[(passing, "stop at a")]);
}

#[test]
fn under_aspects_a_train_knows_only_what_signals_have_told_it() {
    let aspects = |count: u32| {
        let lineside = Signalled::new().with("continuous", &format!("{{aspects: {count}}}"));
        lineside.with("a, at: 195 m, towards: b", "a, at: 195 m, towards: b, sighting: 80 m")
    };
    let passing = format!("{ARRIVAL}; set H-E; roll 0");
    aspects(2).with("80 m", "60 m").assert(&[(&format!("{passing} 13; go 0"), GUARD)]);
    aspects(2).assert(&[(&format!("{passing} 41"), SAFE), (&format!("{passing} 42"), "stop at b")]);
    aspects(3).assert(&[(&format!("{passing} 35"), SAFE), (&format!("{passing} 36"), GUARD)]);
    // E clears once it is too late for H to say so, and the train gets that news only at rest.
    let late = format!("{passing} 35; set E-out");
    aspects(3).assert(&[(&format!("{late}; go 0"), GUARD), (&format!("{late}; wait 1 -10; move 0 100"), SAFE)]);
    let into_bay = format!("{ARRIVAL}; points right; set H-bay; roll 0 26");
    [2, 3].into_iter().for_each(|count| aspects(count).assert(&[(&into_bay, GUARD)]));
}

#[test]
fn a_buffer_stop_that_a_signal_shows_is_known_only_from_that_signal() {
    // A signal of two aspects says nothing of H, so the train runs on as if the line were clear.
    let first = "    - {id: F, track: a, at: 1 m, towards: b, aspects: 2, sighting: 1 m}\n    - {id: H,";
    let rows = "to: F}\n    - {id: F-H, from: F, to: H, clear: [TA]";
    let short = Signalled::new().with("terminus, length: 100 m", "terminus, length: 50 m").with("    - {id: H,", first);
    let short = short.with("to: H, clear: [TA]", rows);
    let run = "points right; set in-H; set F-H; set H-bay; arrive 10 0; hurry 0 4; roll 0 10; go 0";
    short.with("continuous", "{aspects: 2}").assert(&[(run, GUARD)]);
    let shown = short.with("continuous", "{aspects: 3}");
    shown.assert(&[
        (run, SAFE),
        (&format!("{run}; wait 1 0; go 0"), GUARD),
        (&format!("{run}; wait 14 -1"), "stop at bay"),
    ]);
}

#[test]
fn under_aspects_a_train_that_is_not_told_its_way_heeds_the_limits_of_each() {
    let slow_bay = Signalled::new().with("fouling: 10 m", "fouling: 10 m, speed_limit: {right: 2 m/s}");
    let run = "set in-H; set H-E; arrive 4 0; roll 0 48";
    let released = slow_bay.with("release_speed: 0 m/s", "release_speed: 5 m/s");
    released.assert(&[(run, SAFE)]);
    released.with("continuous", "{aspects: 2}").assert(&[(run, "a speed test fails")]);
}

fn sample() -> Sample {
    Sample::named("../v2/missing-section")
}

#[test]
fn the_stored_run_refutes_its_layout_and_no_mended_one() {
    sample().assert(1, "refuted", "replays to a violation of block at main");
    let mended = sample().edited("clear: [T1]", "clear: [T1, TM]");
    mended.assert_rejected("made for another layout");
    mended.refingerprinted().assert_rejected("a section of the route is occupied");
}

#[test]
fn a_tampered_run_is_rejected() {
    let actions = sample().evidence["actions"].as_array().unwrap().clone();
    let without = |kind: &str| Vec::from_iter(actions.iter().filter(|it| it.get(kind).is_none()).cloned());
    sample().with("/property", "junction").assert_rejected("does not end in a violation of junction");
    sample().with("/actions", &actions[..actions.len() / 2]).assert_rejected("does not end in a violation");
    sample().with("/actions", without("go")).assert_rejected("accelerates more");
    sample().with("/actions", without("set")).assert_rejected(GUARD);
    sample().with("/actions", vec![json!({"set": {"route": "west-main"}}); 200_001]).assert_rejected("over 200000");
}

#[test]
fn a_run_is_judged_only_under_the_control_that_it_is_for() {
    let moving = || Sample::named("../v2/slope-overlooked");
    sample().with("/model", "moving_block/2").assert_rejected("the layout has `signalling` of its own");
    moving().with("/model", "signalled/1").assert_rejected("the layout has no `signalling`");
    let (mut with_actions, mut with_scenario) = (moving(), sample());
    with_actions.evidence["actions"] = sample().evidence["actions"].clone();
    with_scenario.evidence["scenario"] = moving().evidence["scenario"].clone();
    with_actions.assert_rejected("it has `actions`");
    with_scenario.assert_rejected("it has a `scenario`");
    let layout = trackproof_layout::read(sample().layout.as_bytes()).unwrap().layout;
    let refusal = trackproof_check::Replay::start(&trackproof_model::Network::new(&layout), &[]).unwrap_err();
    assert!(refusal.to_string().contains("the layout has `signalling`"));
}

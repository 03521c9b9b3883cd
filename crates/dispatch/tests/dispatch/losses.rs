//! Each way in which the evidence of a lost game can be wrong is rejected.

use serde_json::{Value, json};
use trackproof_check::Evidence;
use trackproof_check::dispatch::Loss;
use trackproof_dispatch::Verdict;
use trackproof_layout::Layout;

use crate::{FIGURE_1, MEMORY, analysis, read, text};

/// Two trains face each other, with a way off the line for `x` if `has_siding`.
fn facing(lights: &str, has_siding: bool) -> Layout {
    let trains = "trains: [{id: x, start: a, heading: b, target: e}, {id: y, start: b, heading: a, target: w}]";
    let (more, connect) = match has_siding {
        true => ("; p points; s two_way; f entry", "[w, a, p.trunk], [p.left, b, e], [p.right, s, f]"),
        false => ("", "[w, a, b, e]"),
    };
    read(&text(
        &format!("w entry; a two_way; b two_way; e entry{more}"),
        connect,
        &format!("{trains}, lights: {lights}"),
    ))
}

fn verdict(loss: &Value, layout: &Layout) -> String {
    let loss: Loss = serde_json::from_value(loss.clone()).unwrap();
    loss.check(layout, MEMORY).map_or_else(|rejection| rejection.to_string(), |_| "accepted".to_owned())
}

fn loss(verdict: &str, states: Value) -> Value {
    let places = ["to a.b", "at a.b", "to b.a", "at b.a", "done"];
    json!({"verdict": verdict, "trains": ["x", "y"], "places": places, "states": states})
}

#[test]
fn broken_rankings_are_rejected() {
    let (unlit, lit) = (facing("none", false), facing("all", false));
    let (crash, stuck) = (json!([[1, 0, 2], [0, 1, 2]]), json!([[2, 0, 2], [1, 1, 2], [0, 1, 3]]));
    let cases = [
        (&unlit, "crash", crash.clone(), "accepted"),
        (&lit, "deadlock", stuck.clone(), "accepted"),
        (&lit, "crash", crash, "the dispatcher can wait"),
        (&lit, "crash", stuck, "the dispatcher can wait"),
        (&unlit, "crash", json!([[0, 0, 2], [0, 1, 2]]), "the dispatcher can wait"),
        (&lit, "deadlock", json!([[0, 0, 2], [1, 1, 2], [0, 1, 3]]), "the dispatcher can wait"),
        (&lit, "deadlock", json!([[0, 0, 2], [0, 1, 2], [0, 1, 3]]), "the dispatcher can wait"),
        (&lit, "deadlock", json!([[0, 0, 2], [0, 1, 2], [0, 0, 3], [0, 1, 3]]), "accepted"),
        (&lit, "deadlock", json!([[0, 1, 3]]), "the start is not among"),
        (&lit, "deadlock", json!([[0, 4, 4], [0, 0, 2]]), "all trains have arrived"),
        (&lit, "deadlock", json!([[0, 1, 4], [0, 0, 2]]), "x can go to b.b"),
        (&lit, "deadlock", json!([[0, 0, 2], [1, 0, 2]]), "state 1 must be new"),
        (&lit, "deadlock", json!([[0, 0]]), "state 0 must"),
        (&lit, "deadlock", json!([[0, 0, 5]]), "state 0 must"),
    ];
    for (layout, claim, states, expected) in cases {
        let found = verdict(&loss(claim, states.clone()), layout);
        assert!(found.contains(expected), "{claim} {states}: {found}");
    }
    let mut other = loss("crash", json!([]));
    other["trains"] = json!(["y", "x"]);
    assert!(verdict(&other, &unlit).contains("its trains are not those"));
}

#[test]
fn a_wrong_turn_is_a_way_out_of_a_crash_but_not_of_a_deadlock() {
    let (layout, states) = (facing("[b]", true), json!([[1, 0, 2], [0, 1, 2]]));
    let mut crash = loss("crash", states.clone());
    assert!(verdict(&crash, &layout).contains("x can go to s.b"));
    crash["keeps_to_targets"] = json!(true);
    assert_eq!([verdict(&crash, &layout), verdict(&loss("deadlock", states), &layout)], ["accepted"; 2]);
}

#[test]
fn a_given_strategy_must_lose_as_is_claimed() {
    let layout = read(FIGURE_1);
    let Verdict::Lost(defeat) = analysis(&layout, Some("example-2"), |_| {}).verdict else { panic!("it crashes") };
    let winning = analysis(&layout, None, |_| {}).performance.unwrap().file;
    assert_eq!(verdict(&json!(defeat.evidence), &layout), "accepted");
    let cases = [
        ("verdict", json!("deadlock"), "fails in another way"),
        ("strategy", json!(winning), "its strategy wins"),
        ("states", json!([[0]]), "and it no states"),
    ];
    for (key, value, cause) in cases {
        let mut broken = json!(defeat.evidence);
        broken[key] = value;
        assert!(verdict(&broken, &layout).contains(cause), "{key}");
    }
}

#[test]
fn losses_of_format_1_stay_accepted() {
    let Ok(Evidence::Loss(loss)) = Evidence::from_json(include_bytes!("../samples/v1/loss.json")) else { panic!() };
    loss.check(&read(include_str!("../samples/v1/lost.yaml")), MEMORY).unwrap();
}

//! Each way in which the evidence on a situation can be wrong is rejected.

use serde_json::{Value, json};
use trackproof_check::Evidence;
use trackproof_check::situation::{Answer, Bias, Situation};
use trackproof_deadlock::decide_on_layout;

use crate::lines::single_line;
use crate::{EFFORT, LONG_TRAINS, decided, read, situation};

fn verdict(answer: &Value, situation: &Situation) -> String {
    let answer: Answer = serde_json::from_value(answer.clone()).unwrap();
    answer.check(situation).map_or_else(|rejection| rejection.to_string(), |_| "accepted".to_owned())
}

#[test]
fn broken_moves_are_rejected() {
    let (up, down, line) = ("up train 0", "down train 0", situation(&single_line(1, 1, 4)));
    let cases: [(&[(&str, &[&str])], &str); 6] = [
        (&[(up, &["up 0a"]), (down, &["down 0b", "(arrived)"]), (up, &["(arrived)"])], "accepted"),
        (&[(up, &["up 0a"]), (down, &["down 0a"])], "is kept from down 0a by up train 0"),
        (&[(up, &["up 0a", "(arrived)"])], "is kept from (arrived) by down train 0"),
        (&[(up, &["(arrived)"])], "has no way to (arrived)"),
        (&[(up, &["up 0a"]), (down, &["down 0b", "(arrived)"])], "up train 0 never arrives"),
        (&[("ghost", &[])], "there is no train ghost"),
    ];
    for (moves, expected) in cases {
        let moves = Vec::from_iter(moves.iter().map(|(train, through)| json!({"train": train, "through": through})));
        let found = verdict(&json!({"verdict": "live", "moves": moves}), &line);
        assert!(found.contains(expected), "{found}");
    }
}

/// Either train may draw into the loop, and its tail then keeps the other from leaving it.
fn traps() -> Value {
    let train = |way: &str| {
        let places = [format!("{way} 0"), format!("{way} 0 > {way} 0a"), format!("{way} 0 > {way} 0b")];
        json!({"id": format!("{way} train 0"), "places": places})
    };
    json!({"verdict": "deadlock", "trains": [train("up"), train("down")], "traps": [
        {"within": [[0, [[0, 0]]], [1, [[0, 2]]]], "then": [1, 2]},
        {"within": [[0, [[1, 1]]], [1, [[0, 0], [2, 2]]]], "then": []},
        {"within": [[0, [[2, 2]]], [1, [[0, 1]]]], "then": []},
    ]})
}

#[test]
fn broken_traps_are_rejected() {
    let line = situation(&single_line(1, 1, 10));
    assert_eq!(verdict(&traps(), &line), "accepted");
    let cases = [
        ("/traps/0/then", json!([1]), "up train 0 can leave trap 0, for up 0 > up 0b"),
        ("/traps/1/within/1/1", json!([[0, 0]]), "up train 0 can leave trap 0, for up 0 > up 0a"),
        ("/traps/2/within", json!([[0, [[2, 2]]]]), "up train 0 can leave trap 2, for (arrived)"),
        ("/traps/0/within", json!([[0, [[0, 0]]]]), "up train 0 can leave trap 0"),
        ("/traps/0/within/0/1", json!([[1, 1]]), "do not start in the first trap"),
        ("/traps", json!([]), "do not start in the first trap"),
        ("/traps/1/within", json!([]), "trap 1 must name a train"),
        ("/traps/1/within/1/0", json!(0), "trap 1 must"),
        ("/traps/1/within/1/0", json!(2), "trap 1 must"),
        ("/traps/1/within/1/1", json!([[2, 2], [0, 0]]), "trap 1 must"),
        ("/traps/1/within/1/1", json!([[2, 0]]), "trap 1 must"),
        ("/traps/1/within/1/1", json!([[0, 3]]), "trap 1 must"),
        ("/traps/0/then", json!([3]), "trap 0 must"),
        ("/trains/0/places/2", json!("(arrived)"), "cannot be held at (arrived)"),
        ("/trains/0/places/2", json!("down 0"), "cannot be held at down 0"),
        ("/trains/1", traps()["trains"][0].clone(), "listed twice"),
        ("/trains/1/id", json!("ghost"), "there is no train"),
    ];
    for (path, value, cause) in cases {
        let mut broken = traps();
        *broken.pointer_mut(path).unwrap() = value;
        assert!(verdict(&broken, &line).contains(cause), "{path}: {}", verdict(&broken, &line));
    }
}

#[test]
fn evidence_does_not_carry_over_to_other_lengths_or_to_the_other_bias() {
    let short = json!(decided(&single_line(3, 1, 4)).answer);
    assert_ne!(verdict(&short, &situation(&single_line(3, 1, 10))), "accepted");
    let (stuck, roomy) = (read(LONG_TRAINS), read(&LONG_TRAINS.replace("300 m", "500 m")));
    for (layout, other, wrong) in [(&stuck, &roomy, Bias::Cautious), (&roomy, &stuck, Bias::Generous)] {
        let answer = decide_on_layout(layout, EFFORT).unwrap().answer;
        let on = |layout| verdict(&json!(answer), &Situation::for_answer(layout, &answer).unwrap());
        assert!(on(layout) == "accepted" && on(other) != "accepted");
        assert!(verdict(&json!(answer), &Situation::of_layout(layout, wrong).unwrap()).contains("errs the wrong way"));
    }
}

#[test]
fn evidence_of_format_1_stays_accepted() {
    let answer = |file: &str| match Evidence::from_json(file.as_bytes()) {
        Ok(Evidence::Situation(answer)) => answer,
        other => panic!("{other:?}"),
    };
    let instance = situation(&serde_json::from_str(include_str!("../samples/v1/instance.json")).unwrap());
    answer(include_str!("../samples/v1/instance-deadlock.json")).check(&instance).unwrap();
    let samples = [
        (answer(include_str!("../samples/v1/deadlock.json")), include_str!("../samples/v1/long-trains.yaml")),
        (answer(include_str!("../samples/v1/live.json")), include_str!("../samples/v1/signalled.yaml")),
    ];
    for (answer, layout) in samples {
        answer.check(&Situation::for_answer(&read(layout), &answer).unwrap()).unwrap();
    }
}

//! Each way in which a strategy can be wrong is rejected.

use serde_json::{Value, json};
use trackproof_check::Evidence;
use trackproof_check::dispatch::Strategy;
use trackproof_dispatch::{Policy, Settings, Station, analyse};
use trackproof_layout::Layout;

use crate::{read, text};

/// Two trains run into one track, which has a fork with no light after it.
fn merging() -> Layout {
    let segments =
        "v entry; w entry; a one_way; b one_way; m merge; c one_way; s split; d one_way; f one_way; e exit; g exit";
    let connect = "[v, a, m.left], [w, b, m.right], [m, c, s], [s.left, d, e], [s.right, f, g]";
    read(&text(
        segments,
        connect,
        "trains: [{id: x, start: a, target: d}, {id: y, start: b, target: f}], lights: [a, b]",
    ))
}

fn strategy(key: &str, content: Value) -> Strategy {
    serde_json::from_value(json!({"trains": ["x", "y"], key: content})).unwrap()
}

fn verdict(strategy: &Strategy) -> String {
    strategy.check(&merging()).map_or_else(|rejection| rejection.to_string(), |_| "winning".to_owned())
}

/// `x` goes first.
fn rules() -> Value {
    let go = |train: &str, to: &str| json!({"allow": [{"release": {"train": train, "to": to}}]});
    json!([
        go("x", "c.b"), go("x", "d.b"), go("y", "c.b"), go("y", "f.b"), {"allow": ["wait"]},
        {"ask": {"train": "y", "cases": {"at b.b": 2, "at c.b": 3}}},
        {"ask": {"train": "x", "cases": {"at a.b": 0, "at c.b": 1, "done": 5}}},
    ])
}

#[test]
fn broken_rules_are_rejected() {
    assert_eq!(verdict(&strategy("rules", rules())), "winning");
    let cases = [
        ("/6/ask/cases", json!({"at a.b": 0, "at c.b": 1, "to c.b": 5, "done": 5}), "y crashes on its way to c.b"),
        ("/6/ask/cases", json!({"at a.b": 0, "at c.b": 1}), "some train never arrives"),
        ("/6/ask/cases", json!({"at a.b": 0, "done": 5}), "no rule sets the points"),
        ("/6/ask/cases/at c.b", json!(4), "holds a train where there is no light"),
        ("/6/ask/cases/at c.b", json!(2), "holds a train where there is no light"),
        ("/6/ask/cases/at a.b", json!(1), "x has no way to d.b"),
        ("/6/ask/cases/done", json!(6), "must lead to earlier rules"),
        ("/5/ask/train", json!("x"), "about later trains"),
        ("/1/allow/0/release/to", json!("f.b"), "some train never arrives"),
        ("/0/allow/0/release/to", json!("c.a"), "x has no way to c.a"),
        ("/0/allow/0/release/to", json!("m.b"), "not the end of a section"),
        ("/0/allow/0/release/train", json!("z"), "there is no train z"),
        ("/0/allow", json!([]), "some train never arrives"),
        ("/5/ask/cases", json!({"near b.b": 2}), "is none of"),
    ];
    for (path, value, cause) in cases {
        let mut broken = rules();
        *broken.pointer_mut(path).unwrap() = value;
        let (broken, layout) = (strategy("rules", broken), merging());
        assert!(verdict(&broken).contains(cause), "{path}: {}", verdict(&broken));
        let station = Station::new(&layout).unwrap();
        let found = Policy::from_file(&station, &broken)
            .and_then(|it| analyse(&station, Some(it), &Settings::default(), &|_| {}));
        assert!(found.is_err() || ["crash", "deadlock"].contains(&crate::outcome(&found.unwrap()).as_str()), "{path}");
    }
    let mut other = strategy("rules", rules());
    other.trains.reverse();
    assert!(verdict(&other).contains("its trains are not those"));
}

fn plan(moves: &str) -> Strategy {
    let step = |text: &str| {
        let mut words = text.split_whitespace();
        json!({"train": words.next(), "through": words.map(|id| format!("{id}.b")).collect::<Vec<_>>()})
    };
    strategy("moves", moves.split(';').map(step).collect())
}

#[test]
fn broken_plans_are_rejected() {
    let cases = [
        ("x a; y b; x c d; y c f", "winning"),
        ("x a c d; y b; y c f", "winning"),
        ("x a c d; y b c f", "crashes on its way to c.b"),
        ("x a; y b; x c; x d; y c f", "ends where there is no light"),
        ("x a; y b; x c f; y c f", "crashes on its way to f.b"),
        ("x a; y b; x d; y c f", "has no way to d.b"),
        ("x a; y b; x c d", "y never arrives"),
        ("x a; x c d; y b c f", "must be its first"),
        ("x c d; y b; y c f", "begin where it starts"),
        ("x a; y b; x c d; x d; y c f", "after the train is done"),
        ("x a; y b; x; x c d; y c f", "is empty"),
    ];
    for (moves, expected) in cases {
        assert!(verdict(&plan(moves)).contains(expected), "{moves}: {}", verdict(&plan(moves)));
    }
    let mut both = plan(cases[0].0);
    both.rules = strategy("rules", rules()).rules;
    assert!(verdict(&both).contains("both rules and moves"));
}

#[test]
fn strategies_of_format_1_stay_winning() {
    let layout = read(include_str!("../samples/v1/layout.yaml"));
    for file in [include_str!("../samples/v1/rules.json"), include_str!("../samples/v1/plan.json")] {
        let Ok(Evidence::Strategy(strategy)) = Evidence::from_json(file.as_bytes()) else { panic!("{file}") };
        assert!(
            strategy.check(&layout).is_ok() && Policy::from_file(&Station::new(&layout).unwrap(), &strategy).is_ok()
        );
    }
}

//! The conditions on a train that arrives.

use trackproof_check::Event;

use crate::script::*;
use crate::worlds::*;

const TOO_FAST: &str = "the entry's speed limit does not allow this state";
const NOT_CLEAR: &str = "the track beyond the entry is not clear";

fn entry_at(speed: &str) -> World {
    World::plain().with("type: entry", &format!("type: entry, speed: {speed}"))
}

#[test]
fn only_an_absent_train_enters_and_only_a_present_one_acts() {
    let no_train = |index| refused_at(0, &format!("there is no train {index} that could do this"));
    let world = World::plain();
    assert_eq!(world.run(&[arriving("main")], &[enter(0, "0", "0"), go()]), SAFE);
    assert_eq!(world.run(&[standing("main", "100")], &[enter(0, "0", "0")]), no_train(0));
    assert_eq!(world.run(&[arriving("main")], &[enter(1, "0", "0")]), no_train(1));
    for event in [go(), grant(0), Event::Reverse { train: 0 }] {
        assert_eq!(world.run(&[arriving("main")], &[event]), no_train(0));
    }
}

#[test]
fn the_route_begins_at_an_entry() {
    let by = |route| World::station().run(&[arriving(route)], &[enter(0, "0", "0")]);
    assert_eq!(["near", "far"].map(by), [SAFE, refused_at(0, "the route does not begin at an entry")]);
}

#[test]
fn the_state_is_one_that_the_speed_limit_allows() {
    let arrive = |limit, speed, permit| entry_at(limit).run(&[arriving("main")], &[enter(0, speed, permit)]);
    assert_eq!([arrive("10 m/s", "10", "0"), arrive("10 m/s", "9", "1"), arrive("30 m/s", "20", "0")], [SAFE; 3]);
    for (speed, permit) in [("10.1", "0"), ("9.1", "1"), ("0", "1.1"), ("-1", "0"), ("5", "-1")] {
        assert_eq!(arrive("10 m/s", speed, permit), refused_at(0, TOO_FAST), "{speed} {permit}");
    }
    assert_eq!(arrive("30 m/s", "20.1", "0"), refused_at(0, TOO_FAST));
}

#[test]
fn a_descent_inside_the_entry_counts_against_the_permit() {
    let world = entry_at("10 m/s").with("1000 m", "1000 m, gradient: -50 permille");
    let arrive = |speed| world.run(&[arriving("main")], &[enter(0, speed, "1")]);
    assert_eq!(["8.5095", "8.51"].map(arrive), [SAFE, refused_at(0, TOO_FAST)]);
}

#[test]
fn the_train_can_stop_behind_the_one_ahead() {
    for (speed, permit, fronts) in [("10", "0", ["100", "99.9"]), ("9", "1", ["110", "109.9"])] {
        let behind =
            |front| entry_at("10 m/s").run(&[arriving("main"), standing("main", front)], &[enter(0, speed, permit)]);
        assert_eq!(fronts.map(behind), [SAFE, refused_at(0, NOT_CLEAR)]);
    }
}

#[test]
fn two_trains_do_not_reach_out_through_one_entry() {
    let behind = |front| World::plain().run(&[arriving("main"), standing("main", front)], &[enter(0, "0", "0")]);
    assert_eq!(["50", "49.9"].map(behind), [SAFE, refused_at(0, NOT_CLEAR)]);
    let together = World::plain().run(&[arriving("main"), arriving("main")], &[enter(0, "0", "0"), enter(1, "0", "0")]);
    assert_eq!(together, refused_at(1, NOT_CLEAR));
}

//! The tests that a train must pass to leave its brake off.

use trackproof_check::{Event, Plan, Readings};

use crate::script::*;
use crate::worlds::*;

const TRAIN_AHEAD: &str = "the guard fails for the train ahead";
const MARK: &str = "the guard fails for a mark";
const TOO_FAST: &str = "a speed test fails";
const STALE: &str = "the news is older than a grant, an entry or a reversal";

fn reading([speed, position, tail, lag]: [&str; 4]) -> Event {
    let [speed_error, position_error, tail_error, lag] = [speed, position, tail, lag].map(exact);
    Event::Go { train: 0, readings: Readings { speed_error, position_error, tail_error, lag } }
}

fn late_by(lag: &str) -> Event {
    reading(["0", "0", "0", lag])
}

/// At 10 m/s, which needs 71 m, with occupied track from 200 m on.
fn following(front: &str) -> [Plan; 2] {
    [running("main", front, "10"), standing("main", "250")]
}

#[test]
fn readings_are_within_their_errors() {
    let world = World::plain().control("position_error: 2 m").control("speed_error: 0.2 m/s");
    let with = |errors| world.run(&[standing("main", "100")], &[reading(errors)]);
    assert_eq!([with(["0.2", "2", "2", "0"]), with(["-0.2", "-2", "-2", "0"])], [SAFE; 2]);
    for (sensor, error) in [(0, "0.21"), (0, "-0.21"), (1, "2.1"), (1, "-2.1"), (2, "2.1"), (2, "-2.1")] {
        let mut errors = ["0"; 4];
        errors[sensor] = error;
        assert_eq!(with(errors), refused_at(0, "a reading is off by more than its sensor's error"));
    }
}

#[test]
fn news_is_not_from_the_future_nor_older_than_a_grant_an_entry_or_a_reversal() {
    let (world, waiting) = (World::terminus("100 m"), || standing(TO_PLATFORM, "50"));
    assert_eq!(world.run(&[waiting()], &[late_by("1")]), SAFE);
    assert_eq!(world.run(&[waiting()], &[late_by("-1")]), refused_at(0, STALE));
    assert_eq!(world.run(&[granted(waiting())], &[late_by("1")]), refused_at(0, STALE));
    let table = [
        (waiting(), grant(0)),
        (arriving("near"), enter(0, "0", "0")),
        (standing(TO_PLATFORM, "200"), Event::Reverse { train: 0 }),
    ];
    for (train, event) in table {
        let after = |lag| world.run(std::slice::from_ref(&train), &[event.clone(), late_by(lag)]);
        assert_eq!(["0", "1"].map(after), [SAFE, refused_at(1, STALE)]);
    }
}

#[test]
fn old_news_of_an_oncoming_train_is_refused() {
    let trains = [standing("main", "100"), standing("main:b>a", "100")];
    let late = |lag| World::two_way("protection: none").run(&trains, &[late_by(lag)]).map(drop);
    assert_eq!(["0", "1"].map(late), [Ok(()), refused_at(0, "an oncoming train was not nearer before").map(drop)]);
}

#[test]
fn the_guard_holds_for_the_train_ahead_where_it_was_last_heard_of() {
    let expected = [SAFE, refused_at(0, TRAIN_AHEAD)];
    assert_eq!(["129", "129.1"].map(|front| World::plain().run(&following(front), &[go()])), expected);
    assert_eq!(["29", "29.1"].map(|lag| World::plain().run(&following("100"), &[late_by(lag)])), expected);
}

#[test]
fn the_position_error_counts_twice_for_a_train_and_once_for_a_mark() {
    let world = World::plain().control("position_error: 2 m");
    let expected = [SAFE, refused_at(0, TRAIN_AHEAD)];
    assert_eq!(["125", "125.1"].map(|front| world.run(&following(front), &[go()])), expected);
    let hopeful = [reading(["0", "-2", "2", "0"])];
    assert_eq!(["129", "129.1"].map(|front| world.run(&following(front), &hopeful)), expected);
    let world = World::station().control("position_error: 2 m");
    assert_eq!(
        ["87", "87.1"].map(|front| world.run(&[running("near", front, "10")], &[go()])),
        [SAFE, refused_at(0, MARK)]
    );
}

#[test]
fn the_guard_holds_for_every_kind_of_mark() {
    let table = [
        (World::station(), "near", ["159", "159.1"]),
        (World::split("lock"), LEFT, ["99", "99.1"]),
        (World::terminus("100 m"), TO_PLATFORM, ["229", "229.1"]),
    ];
    for (world, route, fronts) in table {
        assert_eq!(fronts.map(|front| world.run(&[standing(route, front)], &[go()])), [SAFE, refused_at(0, MARK)]);
    }
}

#[test]
fn serving_or_a_grant_lifts_a_mark_but_no_buffer_stop() {
    assert_eq!(World::station().run(&[served(standing("near", "160"))], &[go()]), SAFE);
    assert_eq!(World::split("lock").run(&[standing(LEFT, "100")], &[grant(0), go()]), SAFE);
    assert_eq!(World::terminus("100 m").run(&[served(standing(TO_PLATFORM, "230"))], &[go()]), refused_at(0, MARK));
}

#[test]
fn the_guard_allows_for_a_descent_before_the_place() {
    // From rest, A = 1.4905 and B = 0.5095 need 2.93 m, where level track needs 1 m.
    let world = World::station().with("60 m", "60 m, gradient: -50 permille");
    assert_eq!(
        ["157", "157.1"].map(|front| world.run(&[standing("near", front)], &[go()])),
        [SAFE, refused_at(0, MARK)]
    );
}

#[test]
fn the_speed_test_covers_the_top_speed_and_the_limits_ahead_and_under_the_train() {
    let passing_and_failing = [
        [("300", "19"), ("300", "19.1")],
        [("150", "9"), ("150", "9.1")],
        [("53", "12"), ("53.1", "12")],
        [("240", "10"), ("239.9", "10")],
    ];
    for pair in passing_and_failing {
        let outcomes = pair.map(|(front, speed)| World::limited().run(&[running("near", front, speed)], &[go()]));
        assert_eq!(outcomes, [SAFE, refused_at(0, TOO_FAST)], "{pair:?}");
    }
}

#[test]
fn the_speed_test_allows_for_the_speed_error() {
    let world = World::plain().control("speed_error: 0.2 m/s");
    let at = |speed| world.run(&[running("main", "100", speed)], &[go()]);
    assert_eq!(["18.8", "18.9"].map(at), [SAFE, refused_at(0, TOO_FAST)]);
}

#[test]
fn old_news_is_of_a_place_on_the_route_of_the_train_ahead() {
    let world = World::plain().control("guard: gap < 0");
    assert_eq!(world.run(&following("100"), &[late_by("210")]), SAFE);
    let refusal = refused_at(0, "the news is of a place that is not on that train's route");
    assert_eq!(world.run(&following("100"), &[late_by("210.1")]), refusal);
}

#[test]
fn on_a_ring_the_route_shows_a_whole_lap_ahead_at_each_decision() {
    let (world, trains) = (World::ring("100 m"), [running("north", "99", "2")]);
    assert_eq!(world.run(&trains, &[wait("0.5", &["-1"]), go()]), SAFE);
    assert_eq!(
        world.run(&trains, &[wait("1", &["-1"]), go()]),
        refused_at(1, "the route does not show all that is ahead")
    );
}

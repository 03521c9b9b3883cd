//! The conditions on the passing of time, and on reversing.

use trackproof_check::Event;
use trackproof_exact::Rational;

use crate::script::*;
use crate::worlds::*;

const OUT_OF_BOUNDS: &str = "a train accelerates more, or brakes less, than it can";
const CANNOT_REVERSE: &str = "the train cannot reverse here";
const REVERSE: Event = Event::Reverse { train: 0 };

fn at_ten_metres_a_second(events: &[Event]) -> Outcome {
    World::plain().run(&[running("main", "100", "10")], events)
}

#[test]
fn a_wait_has_a_time_and_an_acceleration_for_each_train() {
    assert_eq!(at_ten_metres_a_second(&[wait("1", &["-1"])]), SAFE);
    for event in [wait("0", &["-1"]), wait("-1", &["-1"]), wait("1", &[]), wait("1", &["-1", "-1"])] {
        let cause = "a wait needs a time, and an acceleration for each train";
        assert_eq!(at_ten_metres_a_second(&[event]), refused_at(0, cause));
    }
}

#[test]
fn a_train_may_stop_dead_but_not_roll_back() {
    assert_eq!(at_ten_metres_a_second(&[wait("0.01", &["-1000"])]), SAFE);
    assert_eq!(at_ten_metres_a_second(&[wait("10.1", &["-1"])]), refused_at(0, "a train rolls back"));
}

#[test]
fn a_train_with_no_permit_brakes_until_it_stands() {
    assert_eq!(at_ten_metres_a_second(&[wait("10", &["-1"]), wait("60", &["0"])]), SAFE);
    assert_eq!(at_ten_metres_a_second(&[wait("1", &["-0.99"])]), refused_at(0, OUT_OF_BOUNDS));
    assert_eq!(at_ten_metres_a_second(&[wait("10", &["-1"]), wait("1", &["0.01"])]), refused_at(1, OUT_OF_BOUNDS));
}

#[test]
fn a_permit_allows_full_acceleration_until_it_expires() {
    assert_eq!(at_ten_metres_a_second(&[go(), wait("0.5", &["1"]), wait("0.5", &["1"])]), SAFE);
    assert_eq!(at_ten_metres_a_second(&[go(), wait("1", &["1.01"])]), refused_at(1, OUT_OF_BOUNDS));
    assert_eq!(
        at_ten_metres_a_second(&[go(), wait("0.5", &["1"]), wait("0.51", &["1"])]),
        refused_at(2, OUT_OF_BOUNDS)
    );
    assert_eq!(at_ten_metres_a_second(&[go(), go(), wait("1.01", &["1"])]), refused_at(2, OUT_OF_BOUNDS));
}

#[test]
fn a_slope_is_downhill_only_in_its_own_direction() {
    for (gradient, down, up) in [("-50", "main", "main:b>a"), ("50", "main:b>a", "main")] {
        let world = World::two_way(&format!("gradient: {gradient} permille"));
        let pull = |route, accel| world.run(&[standing(route, "100")], &[go(), wait("1", &[accel])]);
        assert_eq!([pull(down, "1.4905"), pull(down, "1.4906")], [SAFE, refused_at(1, OUT_OF_BOUNDS)]);
        assert_eq!([pull(up, "0.5095"), pull(up, "0.5096")], [SAFE, refused_at(1, OUT_OF_BOUNDS)]);
    }
}

#[test]
fn a_slope_pulls_from_when_the_front_enters_until_the_tail_leaves() {
    let world = World::limited().with("speed_limit: 10 m/s", "gradient: -50 permille");
    let from = |front| world.run(&[standing("near", front)], &[go(), wait("1", &["1.2"])]);
    assert_eq!([from("100"), from("239.4")], [SAFE; 2]);
    for front in ["99.9", "239.5"] {
        assert_eq!(from(front), refused_at(1, OUT_OF_BOUNDS));
    }
}

#[test]
fn a_train_stays_on_its_route_unless_that_leads_out() {
    // The route is carried on once round the ring, to 300 m.
    // No safe start is fast enough to get there, so the train first gains speed under a reckless guard.
    let ring = World::ring("100 m").reckless();
    let gain = [[go(), wait("1", &["1"])], [go(), wait("1", &["1"])], [go(), wait("1", &["1"])]].concat();
    let braking = |seconds| ring.run(&[running("north", "50", "17")], &[&gain[..], &[wait(seconds, &["-1"])]].concat());
    assert_eq!(["16", "20"].map(braking), [SAFE, refused_at(6, "a train runs beyond its route")]);
    assert_eq!(World::plain().run(&[running("main", "1000", "10")], &[wait("10", &["-1"])]), SAFE);
}

#[test]
fn numbers_are_limited_in_length() {
    let instant = |power| Event::Wait { seconds: Rational::new(1, 3).pow(power), accel: vec![exact("-1")] };
    assert_eq!(at_ten_metres_a_second(&[instant(1_000)]), SAFE);
    assert_eq!(at_ten_metres_a_second(&[instant(7_000)]), refused_at(0, "the numbers are too long"));
}

#[test]
fn a_train_reverses_only_at_rest_in_a_terminus_with_its_brake_acting() {
    let world = World::terminus("100 m");
    let at = |speed| [running(TO_PLATFORM, "200", speed)];
    assert_eq!(world.run(&at("0"), &[REVERSE]), SAFE);
    assert_eq!(world.run(&at("0.1"), &[REVERSE]), refused_at(0, CANNOT_REVERSE));
    assert_eq!(world.run(&at("0"), &[go(), REVERSE]), refused_at(1, CANNOT_REVERSE));
    assert_eq!(
        World::two_way("protection: lock").run(&[standing("main", "1000")], &[REVERSE]),
        refused_at(0, CANNOT_REVERSE)
    );
}

#[test]
fn a_train_reverses_only_wholly_inside_the_run() {
    let at = |front| World::terminus("100 m").run(&[granted(standing(TO_PLATFORM, front))], &[REVERSE]);
    assert_eq!(["170", "169.9"].map(at), [SAFE, refused_at(0, CANNOT_REVERSE)]);
    let segments = ["west entry", "near two_way, length: 10 m", "end terminus, length: 100 m"];
    let stub = World::new(&segments, &["west, near, end"]);
    assert_eq!(
        ["40", "39.9"].map(|front| stub.run(&[standing("near", front)], &[REVERSE])),
        [SAFE, refused_at(0, CANNOT_REVERSE)]
    );
    let long = stub.with("length: 10 m", "length: 100 m");
    assert_eq!(long.run(&[standing("near", "100")], &[REVERSE]), refused_at(0, CANNOT_REVERSE));
}

#[test]
fn after_reversing_the_front_is_where_the_tail_was() {
    let world = World::terminus("100 m");
    let leave = |front| world.run(&[granted(standing(TO_PLATFORM, front))], &[REVERSE, go()]);
    assert_eq!(["171", "170.9"].map(leave), [SAFE, refused_at(1, "the guard fails for a mark")]);
}

#[test]
fn a_train_that_overran_the_buffer_stop_cannot_reverse() {
    let (world, events) = (World::terminus("100 m").reckless(), [go(), wait("1", &["1"]), wait("1", &["-1"]), REVERSE]);
    let from = |front| world.run(&[standing(TO_PLATFORM, front)], &events);
    assert_eq!(["229", "229.1"].map(from), [SAFE, refused_at(3, CANNOT_REVERSE)]);
}

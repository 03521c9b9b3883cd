//! The conditions on the start of a run.

use trackproof_check::Plan;

use crate::script::*;
use crate::worlds::*;

const OFF_ROUTE: &str = "a train does not lie on its route";
const UNSAFE: &str = "the start is not safe";
const CANNOT_MEET: &str = "a train at the start cannot meet a place or limit ahead";

#[test]
fn trains_and_events_are_limited_in_number() {
    let trains = |count| World::plain().run(&vec![arriving("main"); count], &[]);
    assert_eq!(trains(16), SAFE);
    assert_eq!(trains(17), refused("there are over 16 trains"));
    let events = |count| World::plain().run(&[], &vec![wait("1", &[]); count]);
    assert_eq!(events(10_000), SAFE);
    assert_eq!(events(10_001), refused("there are over 10000 events"));
}

#[test]
fn the_stock_must_be_listed() {
    let of = |stock: &str| World::plain().run(&[Plan { stock: stock.into(), ..standing("main", "100") }], &[]);
    assert_eq!(of("metro"), SAFE);
    assert_eq!(of("tram"), refused("the layout has no stock \"tram\""));
}

#[test]
fn a_route_is_a_chain_of_lanes() {
    let along = |route| World::station().run(&[standing(route, "50")], &[]);
    assert_eq!(along("near halt far"), SAFE);
    for route in ["", "nowhere", "west", "near far", "halt near", "near:b>a"] {
        assert_eq!(along(route), refused("a route is no chain of the layout's lanes"), "{route}");
    }
}

#[test]
fn a_train_lies_on_its_route_and_faces_forward() {
    let at = |front, speed| World::plain().run(&[running("main", front, speed)], &[]);
    assert_eq!([at("0.1", "0"), at("1000", "0")], [SAFE; 2]);
    for (front, speed) in [("0", "0"), ("1000.1", "0"), ("100", "-0.1")] {
        assert_eq!(at(front, speed), refused(OFF_ROUTE));
    }
}

#[test]
fn a_route_shows_the_buffer_and_the_doubt_behind_the_tail() {
    let at = |front| World::station().control("position_error: 2 m").run(&[standing("far", front)], &[]);
    assert_eq!(at("54"), SAFE);
    assert_eq!(at("53.9"), refused(OFF_ROUTE));
}

#[test]
fn no_tail_reaches_through_a_buffer_stop() {
    let at = |front| World::terminus("100 m").run(&[standing("end:>a", front)], &[]);
    assert_eq!(at("40"), SAFE);
    assert_eq!(at("39.9"), refused(OFF_ROUTE));
}

#[test]
fn no_property_is_violated_already() {
    let behind = |front| World::plain().run(&[standing("main", front), standing("main", "150")], &[]);
    assert_eq!([behind("100"), behind("100.1"), behind("150")], [SAFE, refused(UNSAFE), refused(UNSAFE)]);
    let at_speed = |speed| World::plain().run(&[running("main", "100", speed)], &[]);
    assert_eq!([at_speed("20"), at_speed("20.1")], [SAFE, refused(UNSAFE)]);
    let past_signal = standing(LEFT, "100.1");
    assert_eq!(World::split("lock").run(&[granted(past_signal.clone())], &[]), SAFE);
    assert_eq!(World::split("lock").run(&[past_signal], &[]), refused(UNSAFE));
}

#[test]
fn buffers_do_not_overlap_even_back_to_back() {
    let world = World::two_way("protection: none");
    let at = |front| world.run(&[standing("main", "550"), standing("main:b>a", front)], &[]);
    assert_eq!([at("550"), at("549.9")], [SAFE, refused(UNSAFE)]);
}

#[test]
fn a_train_does_not_overlap_itself_on_a_ring() {
    let round = |half| World::ring(half).run(&[standing("north south north south", "90")], &[]);
    assert_eq!([round("25 m"), round("24.9 m")], [SAFE, refused(UNSAFE)]);
}

#[test]
fn a_train_can_meet_the_tail_the_mark_and_the_limit_ahead() {
    let expected = [SAFE, refused(CANNOT_MEET)];
    let tail = |front| World::plain().run(&[running("main", front, "10"), standing("main", "200")], &[]);
    assert_eq!(["100", "100.1"].map(tail), expected);
    assert_eq!(["110", "110.1"].map(|front| World::station().run(&[running("near", front, "10")], &[])), expected);
    assert_eq!(["78", "78.1"].map(|front| World::limited().run(&[running("near", front, "12")], &[])), expected);
}

#[test]
fn a_descent_lengthens_the_room_that_a_start_needs() {
    // The brake is left with 0.5095 m/s2, which takes 100 m from 10.09 m/s and not from 10.1.
    let world = World::plain().with("1000 m", "1000 m, gradient: -50 permille");
    let at = |speed| world.run(&[running("main", "100", speed), standing("main", "250")], &[]);
    assert_eq!(["10.09", "10.1"].map(at), [SAFE, refused(CANNOT_MEET)]);
}

#[test]
fn a_train_on_a_leg_that_nothing_feeds_lies_wholly_beyond_the_meeting_point() {
    let segments = ["j crossing, length: 100 m", "west exit", "east exit", "north entry", "south exit"];
    let world = World::new(&segments, &["j.a1, west", "j.b1, east", "north, j.a2", "j.b2, south"]);
    let at = |front| {
        let mut train = standing("j:a1>b1", front);
        train.start.as_mut().unwrap().granted.push(0);
        world.run(&[train], &[])
    };
    assert_eq!(["140", "139.9"].map(at), [SAFE, refused(OFF_ROUTE)]);
}

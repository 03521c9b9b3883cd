//! Each property, in a state just outside its violation and in one just inside.

use trackproof_check::Plan;

use crate::script::*;
use crate::worlds::*;

/// The first train accelerates for one second, which takes it 0.5 m from rest.
fn spurt(world: &World, trains: &[Plan]) -> Outcome {
    world.run(trains, &[go(), wait("1", &["1", "0"][..trains.len()])])
}

/// The train covers 10 m and ends at 10.5 m/s, as its unit underrates its acceleration.
fn overspeed(world: World, front: &str) -> Outcome {
    spurt(&world.control("assumes: {accel: 0.1 m/s2}"), &[running("near", front, "9.5")])
}

#[test]
fn separation_fails_inside_the_buffer() {
    let from = |front| spurt(&World::plain().reckless(), &[standing("main", front), standing("main", "150")]);
    assert_eq!(["99.5", "99.6"].map(from), [SAFE, violates(&["separation at main by 0.1"])]);
}

#[test]
fn separation_fails_for_both_trains_when_fronts_meet() {
    let world = World::two_way("protection: none").reckless();
    let from = |front| spurt(&world, &[standing("main", front), standing("main:b>a", "500")]).unwrap();
    let collisions = |front| from(front).into_iter().filter(|each| each.starts_with("separation")).collect::<Vec<_>>();
    assert_eq!(["499.5", "499.6"].map(collisions), [vec![], vec!["separation at main by 0.1"; 2]]);
}

#[test]
fn speed_fails_above_the_top_speed_even_under_a_higher_limit() {
    for world in [World::plain(), World::plain().with("1000 m", "1000 m, speed_limit: 30 m/s")] {
        let world = world.control("assumes: {accel: 0.1 m/s2}");
        let from = |speed| spurt(&world, &[running("main", "100", speed)]);
        assert_eq!(["19", "19.1"].map(from), [SAFE, violates(&["speed at main by 0.1"])]);
    }
}

#[test]
fn a_limit_holds_from_when_the_front_enters_until_the_tail_leaves() {
    let from = |front| overspeed(World::limited(), front);
    assert_eq!(["90", "90.1"].map(from), [SAFE, violates(&["speed at slow by 0.5"])]);
    assert_eq!(["230", "229.9"].map(from), [SAFE, violates(&["speed at slow by 0.5"])]);
}

#[test]
fn a_train_obeys_every_short_segment_under_it() {
    let segments = [
        "near one_way, length: 100 m",
        "first one_way, length: 1 m",
        "second one_way, length: 1 m, speed_limit: 10 m/s",
        "third one_way, length: 1 m, speed_limit: 10.2 m/s",
        "fourth one_way, length: 1 m",
        "far one_way, length: 500 m",
    ];
    let from = |front| overspeed(World::line(&segments), front);
    assert_eq!(from("110"), violates(&["speed at second by 0.5"]));
    assert_eq!(["133", "132.9"].map(from), [SAFE, violates(&["speed at third by 0.3"])]);
}

#[test]
fn stop_fails_beyond_every_kind_of_mark() {
    let table = [
        (World::station(), "near", ["159.5", "159.6"], "stop at halt by 0.1"),
        (World::split("lock"), LEFT, ["99.5", "99.6"], "stop at j by 0.1"),
        (World::terminus("100 m"), TO_PLATFORM, ["229.5", "229.6"], "stop at end by 0.1"),
    ];
    for (world, route, fronts, violation) in table {
        let world = world.reckless();
        assert_eq!(fronts.map(|front| spurt(&world, &[standing(route, front)])), [SAFE, violates(&[violation])]);
    }
}

#[test]
fn a_served_station_and_a_cleared_signal_may_be_passed() {
    assert_eq!(spurt(&World::station(), &[served(standing("near", "160"))]), SAFE);
    assert_eq!(spurt(&World::split("lock"), &[granted(standing(LEFT, "100"))]), SAFE);
}

#[test]
fn a_tail_fouls_a_split_until_it_has_left_the_leg() {
    let behind = |front| spurt(&World::split("none"), &[standing(RIGHT, "100"), standing(LEFT, front)]);
    assert_eq!(["170", "169.9"].map(behind), [SAFE, violates(&["junction at j by 30", "junction at j by 0.1"])]);
}

#[test]
fn only_the_fouling_distance_of_a_leg_conflicts() {
    let world = World::split("none").with("length: 30 m", "length: 30 m, fouling: 20 m");
    let behind = |front| spurt(&world, &[standing(RIGHT, "100"), standing(LEFT, front)]);
    assert_eq!(["160", "159.9"].map(behind), [SAFE, violates(&["junction at j by 20", "junction at j by 0.1"])]);
}

#[test]
fn a_crossing_conflicts_between_its_lines_and_not_along_one() {
    let approaches = ["near one_way, length: 100 m", "side one_way, length: 100 m"];
    let rest = ["j crossing, length: 100 m, protection: none", "west entry", "north entry", "east exit", "south exit"];
    let chains = ["west, near, j.a1", "north, side, j.a2", "j.b1, east", "j.b2, south"];
    let world = World::new(&[&approaches[..], &rest].concat(), &chains);
    let from = |route, front| spurt(&world, &[standing(route, front), standing("near j:a1>b1", "260")]);
    assert_eq!([from("near j:a1>b1", "150"), from("side j:a2>b2", "99.5")], [SAFE; 2]);
    assert_eq!(from("side j:a2>b2", "99.6"), violates(&["junction at j by 0.1", "junction at j by 80"]));
}

#[test]
fn points_fail_when_they_move_under_a_train() {
    let under = |front| World::split("none").run(&[standing(LEFT, front)], &[move_points("j")]);
    assert_eq!(["100", "100.1"].map(under), [SAFE, violates(&["points at j by 0.1"])]);
    assert_eq!(["140", "139.9"].map(under), [SAFE, violates(&["points at j by 39.9"])]);
}

#[test]
fn points_that_moved_before_the_train_came_are_no_violation() {
    assert_eq!(World::split("none").run(&[standing(LEFT, "100")], &[move_points("j"), go(), wait("1", &["1"])]), SAFE);
}

#[test]
fn head_on_fails_only_for_trains_that_face_each_other() {
    let with =
        |route, front| World::two_way("protection: none").run(&[standing("main", "400"), standing(route, front)], &[]);
    assert_eq!([with("main", "800"), with("main:b>a", "800")], [SAFE; 2]);
    assert_eq!(with("main:b>a", "100"), violates(&["head_on at main by 500"; 2]));
}

#[test]
fn holding_fails_where_the_slope_equals_the_brake_up_or_down() {
    for gradient in ["gradient: 100 permille", "gradient: -100 permille"] {
        let at = |brake: &str, front, speed| {
            let world = World::limited().with("speed_limit: 10 m/s", gradient);
            world.with("brake: 1 m/s2", &format!("brake: {brake} m/s2")).run(&[running("near", front, speed)], &[])
        };
        let safe = [at("0.982", "150", "0"), at("0.981", "150", "1"), at("0.981", "100", "0"), at("0.981", "240", "0")];
        assert_eq!(safe, [SAFE; 4]);
        for front in ["100.1", "239.9"] {
            assert_eq!(at("0.981", front, "0"), violates(&["holding at slow by 0"]));
        }
    }
}

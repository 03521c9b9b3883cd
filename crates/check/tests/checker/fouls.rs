//! Fouling track and its lock, and limits by leg.

use trackproof_check::{Event, Plan};

use crate::script::*;
use crate::worlds::*;

const BOTH: &str = "two trains hold stretches that foul each other";

/// `main` fouls `side` from 100 m to 200 m, and `side` fouls `main` from 300 m to 350 m.
fn interlaced() -> World {
    let tracks = ["main two_way, length: 1000 m", "side one_way, length: 1000 m"];
    let segments = [&tracks[..], &["west entry", "east entry", "north entry", "south exit"]].concat();
    let fouls = "fouls: [[{track: main, from: 100 m, to: 200 m}, {track: side, from: 300 m, to: 350 m}]]\nconnect:";
    World::new(&segments, &["west, main.a", "east, main.b", "north, side, south"]).with("connect:", fouls)
}

fn lock(train: usize) -> Event {
    Event::Grant { train, step: 0 }
}

#[test]
fn a_stretch_is_taken_from_when_a_front_is_in_it_until_the_tail_has_left_it() {
    let beside = |route, front| interlaced().run(&[standing(route, front), standing("side", "320")], &[]);
    for (route, fronts) in [("main", ["100", "100.1", "239.9", "240"]), ("main:b>a", ["800", "800.1", "939.9", "940"])]
    {
        assert_eq!(fronts.map(|front| beside(route, front)), [SAFE, refused(BOTH), refused(BOTH), SAFE], "{route}");
    }
}

#[test]
fn a_lock_is_shared_only_on_one_side() {
    let trains = [standing("main", "100"), standing("main", "45"), standing("side", "300")];
    assert_eq!(interlaced().run(&trains, &[lock(0), lock(1)]), SAFE);
    assert_eq!(interlaced().run(&trains, &[lock(2), lock(0)]), refused_at(1, BOTH));
}

#[test]
fn a_train_goes_on_only_with_the_lock() {
    let trains = [standing("main", "99.5")];
    assert_eq!(interlaced().run(&trains, &[go()]), refused_at(0, "the guard fails for a mark"));
    assert_eq!(interlaced().run(&trains, &[lock(0), go(), wait("1", &["1"]), go(), wait("1", &["1"])]), SAFE);
    let cannot_stop = "a train at the start cannot meet a place or limit ahead";
    assert_eq!(interlaced().run(&[running("main", "99", "2")], &[]), refused(cannot_stop));
}

#[test]
fn a_train_that_overruns_the_lock_obstructs_the_other() {
    let overrun = |other| {
        interlaced()
            .reckless()
            .run(&[standing("main", "100"), standing("side", other)], &[go(), wait("1", &["1", "0"])])
    };
    assert_eq!(overrun("300"), violates(&["stop at main by 0.5"]));
    let both = ["stop at main by 0.5", "junction at main by 0.5", "junction at side by 20"];
    assert_eq!(overrun("320"), violates(&both));
}

#[test]
fn a_train_arrives_with_the_lock_of_a_stretch_that_begins_at_its_entry() {
    let enters = |other| {
        let trains = [arriving("main"), standing("side", other)];
        interlaced().with("from: 100 m, ", "").run(&trains, &[enter(0, "0", "0")])
    };
    assert_eq!(["300", "320"].map(enters), [SAFE, refused_at(0, BOTH)]);
}

#[test]
fn fouling_runs_on_beyond_the_legs() {
    let beyond = |protection, front| {
        let world = World::split(protection).with("length: 30 m", "length: 30 m, fouling: 200 m");
        world.run(&[standing("left", front), standing("right", "100")], &[])
    };
    assert_eq!(["210", "209.9"].map(|front| beyond("lock", front)), [SAFE, refused(BOTH)]);
    assert_eq!(beyond("none", "209.9"), violates(&["junction at j by 209.9", "junction at j by 100"]));
}

#[test]
fn each_leg_has_its_own_limit() {
    let world = || World::split("lock").with("length: 30 m", "length: 30 m, speed_limit: {right: 10 m/s}");
    let through = |route| -> [Plan; 1] { [granted(running(route, "110", "12"))] };
    assert_eq!(world().run(&through(LEFT), &[go()]), SAFE);
    assert_eq!(world().run(&through(RIGHT), &[]), refused("the start is not safe"));
    assert_eq!(world().run(&[granted(running(RIGHT, "110", "10"))], &[go()]), refused_at(0, "a speed test fails"));
}

#[test]
fn a_train_starts_within_the_lower_limit_of_a_way_but_breaks_only_that_of_its_leg() {
    let junction = "j junction, length: 100 m, ways: [1-2], speed_limit: {2: 10 m/s}";
    let world = || World::new(&["west entry", junction, "east exit"], &["west, j.1", "j.2, east"]);
    let at = |front, speed| {
        let mut plan = running("j:1>2", front, speed);
        plan.start.as_mut().unwrap().granted.push(0);
        [plan]
    };
    let too_fast = refused("a train at the start cannot meet a place or limit ahead");
    assert_eq!(["10", "10.1"].map(|speed| world().run(&at("50", speed), &[])), [SAFE, too_fast]);
    let surge = |front| world().control("assumes: {accel: 0.1}").run(&at(front, "9.5"), &[go(), wait("1", &["1"])]);
    assert_eq!(["90", "91"].map(surge), [SAFE, violates(&["speed at j by 0.5"])]);
}

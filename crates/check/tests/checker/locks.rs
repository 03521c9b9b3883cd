//! Grants of junctions and runs, and the locking of points.

use trackproof_check::Event;

use crate::script::*;
use crate::worlds::*;

const NO_SIGNAL: &str = "there is no such signal to clear";
const TWICE: &str = "a junction is granted twice";
const AGAINST_LOCK: &str = "a run is granted against its lock";

#[test]
fn only_a_signal_with_a_chosen_route_beyond_it_clears() {
    let clear = |protection, route, step| {
        World::split(protection).run(&[standing(route, "50")], &[Event::Grant { train: 0, step }])
    };
    assert_eq!(clear("lock", RIGHT, 1), SAFE);
    for (protection, route, step) in [("lock", RIGHT, 0), ("lock", RIGHT, 9), ("lock", "near", 1), ("none", RIGHT, 1)] {
        assert_eq!(clear(protection, route, step), refused_at(0, NO_SIGNAL), "{protection} {route} {step}");
    }
    assert_eq!(World::station().run(&[granted(standing("near", "50"))], &[]), refused(NO_SIGNAL));
}

#[test]
fn a_signal_into_track_that_runs_the_other_way_never_clears() {
    let clear = |east, chain| {
        let (near, far) = ("near one_way, length: 100 m", "far one_way, length: 100 m");
        let segments = ["west entry", near, "j crossing, length: 30 m", far, east, "north entry", "south exit"];
        let world = World::new(&segments, &["west, near, j.a1", chain, "north, j.a2", "j.b2, south"]);
        world.run(&[standing("near j:a1>b1", "50")], &[grant(0)])
    };
    assert_eq!(clear("east exit", "j.b1, far, east"), SAFE);
    assert_eq!(clear("east entry", "east, far, j.b1"), refused_at(0, NO_SIGNAL));
}

#[test]
fn a_junction_is_granted_to_one_train_at_a_time() {
    let (world, trains) = (World::split("lock"), [standing(LEFT, "100"), standing(RIGHT, "50")]);
    assert_eq!(world.run(&trains, &[grant(0)]), SAFE);
    assert_eq!(world.run(&trains, &[grant(0), grant(1)]), refused_at(1, TWICE));
    assert_eq!(world.run(&trains.map(granted), &[]), refused(TWICE));
}

#[test]
fn a_junction_is_released_when_the_buffer_has_cleared_it() {
    let after =
        |front| World::split("lock").run(&[granted(standing(LEFT, front)), standing(RIGHT, "100")], &[grant(1)]);
    assert_eq!(["180", "179.9"].map(after), [SAFE, refused_at(0, TWICE)]);
}

#[test]
fn a_run_is_shared_only_by_followers() {
    let world = World::two_way("protection: lock");
    let with = |route| world.run(&[standing(route, "100"), standing("main", "500")], &[]);
    assert_eq!(["main", "main:b>a"].map(with), [SAFE, refused(AGAINST_LOCK)]);
    let entering = |route| world.run(&[arriving(route), standing("main", "500")], &[enter(0, "0", "0")]);
    assert_eq!(["main", "main:b>a"].map(entering), [SAFE, refused_at(0, AGAINST_LOCK)]);
}

#[test]
fn a_run_to_a_terminus_takes_one_train() {
    let (world, trains) = (World::terminus("200 m"), [standing(TO_PLATFORM, "100"), standing(TO_PLATFORM, "330")]);
    assert_eq!(world.run(&trains[..1], &[grant(0)]), SAFE);
    assert_eq!(world.run(&trains, &[]), SAFE);
    assert_eq!(world.run(&trains, &[grant(0)]), refused_at(0, AGAINST_LOCK));
}

#[test]
fn only_points_that_nobody_holds_move() {
    let locked = refused_at(0, "there are no such points, or they are locked");
    let (world, waiting) = (World::split("lock"), || standing(LEFT, "50"));
    assert_eq!(world.run(&[waiting()], &[move_points("j")]), SAFE);
    assert_eq!(world.run(&[granted(waiting())], &[move_points("j")]), locked);
    for segment in ["near", "nowhere"] {
        assert_eq!(world.run(&[waiting()], &[move_points(segment)]), locked);
    }
}

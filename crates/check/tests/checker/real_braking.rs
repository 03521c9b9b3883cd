//! Speed steps, climbs, the traction cut-off and position errors that grow, in both replays.

use trackproof_check::{Event, Model, Readings};

use crate::script::*;
use crate::signalled_world::{self, Signalled};
use crate::worlds::*;

const OUT_OF_BOUNDS: &str = "a train accelerates more, or brakes less, than it can";
const MARK: &str = "the guard fails for a mark";
const MISREAD: &str = "a reading is off by more than its sensor's error";
const TOO_FAST: &str = "the entry's speed limit does not allow this state";
const WEAK_WHEN_FAST: &str = "brake: [{from: 0 m/s, rate: 1}, {from: 10 m/s, rate: 0.5}]";
const WEAK_WHEN_SLOW: &str = "brake: [{from: 0 m/s, rate: 0.5}, {from: 10 m/s, rate: 1}]";
const GROWING: &str = "position_error: 1 m + 10 %";

fn stepped(world: World, steps: &str) -> World {
    world.with("brake: 1 m/s2", steps)
}

/// Gravity takes off 0.4905 m/s².
fn climb() -> World {
    World::plain().with("1000 m", "1000 m, gradient: 50 permille")
}

fn with_balise(world: World, track: &str, at: &str) -> World {
    world.with("connect:", &format!("balises: [{{id: B, track: {track}, at: {at}}}]\nconnect:"))
}

fn misreading(position: &str, tail: &str) -> Event {
    let readings = Readings { position_error: exact(position), tail_error: exact(tail), ..Readings::default() };
    Event::Go { train: 0, readings }
}

#[test]
fn a_wait_keeps_to_each_step_that_it_passes_through() {
    let slowing = |steps, speed, seconds| {
        stepped(World::plain(), steps).run(&[running("main", "100", speed)], &[wait(seconds, &["-0.5"])])
    };
    assert_eq!([slowing(WEAK_WHEN_FAST, "12", "4"), slowing(WEAK_WHEN_SLOW, "10", "20")], [SAFE; 2]);
    for outcome in [slowing(WEAK_WHEN_FAST, "12", "4.1"), slowing(WEAK_WHEN_SLOW, "10.1", "20")] {
        assert_eq!(outcome, refused_at(0, OUT_OF_BOUNDS));
    }
    let world = World::plain().with("accel: 1 m/s2", "accel: [{from: 0 m/s, rate: 1}, {from: 10 m/s, rate: 0.5}]");
    let gaining = |speed, accel| world.run(&[running("main", "100", speed)], &[go(), wait("1", &[accel])]);
    assert_eq!([gaining("9", "1"), gaining("9.9", "0.5")], [SAFE; 2]);
    assert_eq!(gaining("9.1", "1"), refused_at(1, OUT_OF_BOUNDS));
}

#[test]
fn a_climb_helps_once_all_of_the_train_is_on_it() {
    let braking = |front, accel| climb().run(&[running("main", front, "10")], &[wait("1", &[accel])]);
    assert_eq!([braking("40", "-1.4905"), braking("30", "-1")], [SAFE; 2]);
    for outcome in [braking("40", "-1.49"), braking("31", "-1")] {
        assert_eq!(outcome, refused_at(0, OUT_OF_BOUNDS));
    }
    let heavy = climb().with("brake_delay", "rotating_mass: 9 %, brake_delay");
    let slowing = |accel| heavy.run(&[running("main", "100", "10")], &[wait("1", &[accel])]);
    assert_eq!(["-1.45", "-1.449"].map(slowing), [SAFE, refused_at(0, OUT_OF_BOUNDS)]);
}

#[test]
fn the_frozen_models_give_no_help_for_a_climb() {
    for model in [Model::MovingBlock1, Model::MovingBlock2] {
        assert_eq!(climb().run_under(model, &[running("main", "100", "10")], &[wait("1", &["-1"])]), SAFE);
        let behind = [running("main", "100", "12"), standing("main", "200")];
        assert_eq!(climb().run(&behind, &[]), SAFE);
        assert!(climb().run_under(model, &behind, &[]).unwrap_err().contains("cannot meet"));
    }
}

#[test]
fn a_train_may_stand_on_a_climb_that_beats_its_traction() {
    let world = climb().with("accel: 1 m/s2", "accel: 0.3 m/s2");
    let starting = |accel| world.run(&[standing("main", "100")], &[go(), wait("1", &[accel])]);
    assert_eq!(["0", "0.01"].map(starting), [SAFE, refused_at(1, OUT_OF_BOUNDS)]);
}

#[test]
fn traction_ends_at_the_cut_off() {
    let world = World::plain().with("brake_delay: 0.5 s", "brake_delay: 2.5 s, traction_cutoff: 0.5 s");
    let after = |events: &[Event]| world.run(&[running("main", "100", "10")], &[&[go()], events].concat());
    assert_eq!(after(&[wait("1", &["1"]), wait("2", &["0"])]), SAFE);
    assert_eq!(after(&[wait("1.01", &["1"])]), refused_at(1, OUT_OF_BOUNDS));
    assert_eq!(after(&[wait("1", &["1"]), wait("2.01", &["0"])]), refused_at(2, OUT_OF_BOUNDS));

    let world = world.with("type: entry", "type: entry, speed: 10 m/s");
    let arriving = |speed, permit| world.run(&[arriving("main")], &[enter(0, speed, permit)]);
    assert_eq!([arriving("8.999", "3"), arriving("9.999", "1.5"), arriving("10", "0")], [SAFE; 3]);
    assert_eq!(arriving("9.001", "3"), refused_at(0, TOO_FAST));
}

#[test]
fn the_default_test_follows_the_steps_and_the_flat_one_takes_the_worst_in_reach() {
    // From 11 m/s: 11.5 m to 12 m/s, 44 m down to 10 m/s, and 50 m to rest. At the weak rate alone it is 155.5 m.
    let world = || stepped(World::station(), WEAK_WHEN_FAST);
    let deciding = |world: &World, front, speed| world.run(&[running("near", front, speed)], &[go()]);
    assert_eq!(["54.5", "54.6"].map(|front| deciding(&world(), front, "11")), [SAFE, refused_at(0, MARK)]);
    let flat = world().control("assumes: {accel: 1 m/s2}");
    assert_eq!(["4.5", "4.6"].map(|front| deciding(&flat, front, "11")), [SAFE, refused_at(0, MARK)]);
    assert_eq!(["9", "9.001"].map(|speed| deciding(&flat, "100", speed)), [SAFE, refused_at(0, MARK)]);
}

#[test]
fn only_the_default_test_counts_on_a_climb() {
    // From 10 m/s: 10.25475 m to 10.5095 m/s, and 37.05 m to rest.
    let trains = |front| [running("main", front, "10"), standing("main", "250")];
    let failure = refused_at(0, "the guard fails for the train ahead");
    assert_eq!(["152.6", "152.7"].map(|front| climb().run(&trains(front), &[go()])), [SAFE, failure.clone()]);
    let flat = climb().control("assumes: {brake: 1 m/s2}");
    assert_eq!(["129", "129.1"].map(|front| flat.run(&trains(front), &[go()])), [SAFE, failure]);
}

#[test]
fn an_error_grows_from_the_entry_and_from_each_balise() {
    let world = with_balise(World::plain().control(GROWING), "main", "300 m");
    let off_by = |front, error| world.run(&[standing("main", front)], &[misreading(error, "0")]);
    assert_eq!([off_by("290", "-30"), off_by("310", "2")], [SAFE; 2]);
    assert_eq!([off_by("290", "-30.1"), off_by("310", "2.1")], [refused_at(0, MISREAD), refused_at(0, MISREAD)]);
    let passing = |error| world.run(&[running("main", "260", "10")], &[wait("10", &["-1"]), misreading(error, "0")]);
    assert_eq!(["2", "2.1"].map(passing), [SAFE, refused_at(1, MISREAD)]);
}

#[test]
fn a_tail_is_off_by_the_run_of_its_own_train() {
    let world = with_balise(World::plain().control(GROWING), "main", "300 m");
    let trains = |front| [standing("main", front), standing("main", "350")];
    assert_eq!(world.run(&trains("100"), &[misreading("0", "6")]), SAFE);
    assert_eq!(world.run(&trains("100"), &[misreading("0", "6.1")]), refused_at(0, MISREAD));
    // It needs 1 m, its own 1 m + 10 % and the leader's 6 m, before 300 m.
    let failure = refused_at(0, "the guard fails for the train ahead");
    assert_eq!(["265.45", "265.46"].map(|front| world.run(&trains(front), &[go()])), [SAFE, failure]);
}

#[test]
fn a_route_that_shows_no_balise_has_the_longest_run_that_leads_to_it() {
    let world = with_balise(World::station().control(GROWING), "near", "60 m");
    let off_by = |error| world.run(&[standing("far", "300")], &[misreading(error, "0")]);
    assert_eq!(["41", "41.1"].map(off_by), [SAFE, refused_at(0, MISREAD)]);
}

#[test]
fn reversing_does_not_reset_the_run() {
    // The buffer stop is 230 m from the entry. A balise 10 m before it lies under a train that has reversed there.
    let unaided = World::terminus("100 m").control("position_error: 1 m + 1 %");
    let aided = with_balise(World::terminus("100 m").control("position_error: 1 m + 1 %"), "end", "90 m");
    for (world, errors) in [(unaided, ["3.3", "3.31"]), (aided, ["1.1", "1.11"])] {
        let turned =
            |error| world.run(&[standing(TO_PLATFORM, "230")], &[Event::Reverse { train: 0 }, misreading(error, "0")]);
        assert_eq!(errors.map(turned), [SAFE, refused_at(1, MISREAD)]);
        let placed = |error| world.run(&[standing("end:>a", "40")], &[misreading(error, "0")]);
        assert_eq!(errors.map(placed), [SAFE, refused_at(0, MISREAD)]);
    }
}

#[test]
fn under_signals_a_train_keeps_to_its_steps_its_cut_off_and_a_climb() {
    let (safe, start) = (signalled_world::SAFE, "set in-H; arrive 10 0");
    let steps = "brake: [{from: 0 m/s, rate: 1}, {from: 8 m/s, rate: 0.5}]";
    Signalled::new()
        .with("brake: 1 m/s2", steps)
        .assert(&[(&format!("{start}; wait 4 -0.5"), safe), (&format!("{start}; wait 4.1 -0.5"), OUT_OF_BOUNDS)]);
    Signalled::new().with("brake_delay: 0 s", "brake_delay: 2 s, traction_cutoff: 0 s").assert(&[
        (&format!("{start}; go 0; wait 1 1; wait 2 0"), safe),
        (&format!("{start}; go 0; wait 1.1 1"), OUT_OF_BOUNDS),
        ("set in-H; arrive 8.99 3", safe),
        ("set in-H; arrive 9.01 3", TOO_FAST),
    ]);
    Signalled::new().with("two_way, length: 200 m", "two_way, length: 200 m, gradient: 50 permille").assert(&[
        (&format!("{start}; roll 0 4; wait 1 -1.4905"), safe),
        (&format!("{start}; roll 0 3; wait 1 -1"), safe),
        (&format!("{start}; roll 0 4; wait 1 -1.49"), OUT_OF_BOUNDS),
        // The flat test would ask for 71 m.
        (&format!("{start}; roll 0 14; go 0"), safe),
        (&format!("{start}; roll 0 15; go 0"), "the guard fails"),
    ]);
}

#[test]
fn under_signals_an_error_grows_and_a_train_that_is_put_on_has_a_past() {
    let (safe, growing) = (signalled_world::SAFE, "cycle: 1 s, position_error: 1 m + 1 %");
    let world = Signalled::new().with("cycle: 1 s", growing);
    world.assert(&[("put H-E; set E-out; go 0 0 5.15", safe), ("put H-E; set E-out; go 0 0 5.16", MISREAD)]);
    world.with("signalling:", "balises: [{id: B, track: a, at: 15 m}]\nsignalling:").assert(&[
        ("put H-E; set E-out; go 0 0 5", safe),
        ("put H-E; set E-out; go 0 0 5.01", MISREAD),
        ("set in-H; arrive 10 0; roll 0 1; go 0 0 1.1", safe),
        ("set in-H; arrive 10 0; roll 0 2; go 0 0 1.05", safe),
        ("set in-H; arrive 10 0; roll 0 2; go 0 0 1.06", MISREAD),
    ]);
}

//! The replay under signals: each rule of the interlocking, with a run that keeps it and one that does not.

use crate::signalled_world::{SAFE, Signalled};

#[test]
fn a_route_is_set_only_as_its_row_says() {
    Signalled::new().assert(&[
        ("set in-H; set H-E; set E-out", SAFE),
        ("set H-E; set H-E", "still holds a lock"),
        ("put H-E; set H-E", "a section of the route is occupied"),
        ("set H-bay", "points do not lie as the route lists them"),
        ("points right; set H-bay", SAFE),
        ("points right; set H-bay; set W-in", "a conflicting route holds its lock"),
        ("set nowhere", "no route \"nowhere\""),
    ]);
    let one_sided = Signalled::new().with("[in-H, H-bay]", "[in-H]");
    one_sided.assert(&[
        ("points right; set H-bay; set W-in", SAFE),
        ("points right; set W-in; set H-bay", "a conflicting route holds its lock"),
    ]);
}

#[test]
fn points_move_only_when_they_are_free_and_vacant() {
    Signalled::new().assert(&[
        ("points right; points left", SAFE),
        ("points left", "lie so already"),
        ("points trunk", "no such position"),
        ("set H-E; points right", "the points are locked"),
    ]);
    Signalled::new().with("points: {w: left}, ", "").assert(&[
        ("put in-H; set H-E; move 0 5; points right", SAFE),
        ("put in-H; set H-E; move 0 6; points right", "their section is occupied"),
    ]);
}

#[test]
fn a_lock_falls_when_its_section_is_vacated_and_not_at_a_touch() {
    Signalled::new().assert(&[
        ("put in-H; set H-E; move 0 65; points right", "the points are locked"),
        ("put in-H; set H-E; move 0 66; points right", SAFE),
        ("put H-E; points right", SAFE),
    ]);
    // Its route is set, and no train has used it.
    let unused = Signalled::new().with("clear: [TC]}", "clear: [TC], release: TW}");
    unused.assert(&[("put in-H; set E-out; set H-E; move 0 66; set E-out", "still holds a lock")]);
}

#[test]
fn a_train_has_stood_only_once_it_has_come_to_rest_at_the_exit() {
    Signalled::new().with("clear: [TW, TB]}", "clear: [TW, TB], points_release: {w: stood}}").assert(&[
        ("put H-E; points right", "the points are locked"),
        ("put in-H; set H-E; move 0 20; hurry 0 1; roll 0 60; points right", "the points are locked"),
        ("put in-H; set H-E; move 0 80; points right", SAFE),
    ]);
}

#[test]
fn trains_are_put_on_only_at_the_start_and_where_they_could_have_run() {
    Signalled::new().assert(&[
        ("put H-E; put in-H", SAFE),
        ("put in-H; put H-E", SAFE),
        ("set E-out; put in-H", "only at the start"),
        ("put H-E; put H-E", "a section of the route is occupied"),
        ("put in-H nowhere", "no station"),
    ]);
    let released = Signalled::new().with("release_speed: 0 m/s", "release_speed: 5 m/s");
    released.assert(&[("put H-E; put in-H", SAFE), ("put in-H; put H-E", "still holds an overlap")]);
    Signalled::new().with("length: 40 m", "length: 196 m").assert(&[("put in-H", "does not fit")]);
    Signalled::new().with("length: 40 m", "length: 216 m").assert(&[("put H-E", "does not fit")]);
    Signalled::new()
        .with("{w: left}", "{w: right}")
        .assert(&[("points right; put H-E", "do not lead to the route's exit")]);
}

#[test]
fn a_train_arrives_only_by_a_set_route_and_within_the_entry_s_speed() {
    Signalled::new().assert(&[
        ("set in-H; arrive 9 1", SAFE),
        ("arrive 0 0", "no route is set from the entry"),
        ("set in-H; arrive 0 0; arrive 0 0", "no route is set from the entry"),
        ("set in-H; arrive 9.1 1", "the entry's speed limit"),
        ("set in-H; arrive 0 1.1", "the entry's speed limit"),
        ("set in-H; arrive -1 0", "the entry's speed limit"),
    ]);
}

#[test]
fn a_train_reverses_only_at_rest_in_a_terminus_with_a_signal_ahead() {
    let inside = |metres: u32| format!("put in-H; points right; set H-bay; move 0 {metres}; reverse 0");
    Signalled::new().assert(&[
        ("points right; put H-bay; reverse 0; set W-in; move 0 100", SAFE),
        ("put H-E; reverse 0", "cannot reverse here"),
        (&inside(60), "not wholly in one section"),
        (&inside(69), "no signal ahead"),
        (&inside(70), SAFE),
        ("put in-H; points right; set H-bay; hurry 0 1; roll 0 80; reverse 0", "not at rest"),
        ("put in-H; points right; set H-bay; move 0 80; go 0; reverse 0", "not at rest"),
        ("reverse 0", "there is no train 0"),
    ]);
}

#[test]
fn two_trains_in_one_section_or_foul_of_each_other_are_violations() {
    Signalled::new().with("clear: [TW, TB]", "clear: [TW]").assert(&[
        ("put H-E; put in-H; set H-E; move 1 25", SAFE),
        ("put H-E; put in-H; set H-E; move 1 26", "block at b"),
    ]);
    let waiting = "points right; put H-bay; points left; put in-H; reverse 0; move 0 50; set H-E; move 1";
    Signalled::new().with("fouling: 10 m", "fouling: 30 m").assert(&[(&format!("{waiting} 6"), SAFE)]);
    Signalled::new()
        .with("fouling: 10 m", "fouling: 31 m")
        .assert(&[(&format!("{waiting} 5"), SAFE), (&format!("{waiting} 6"), "junction at w")]);
}

#[test]
fn points_that_move_within_a_stop_or_are_trailed_are_violations() {
    let unlocked = Signalled::new().with("points: {w: left}, ", "");
    unlocked.assert(&[
        ("set in-H; set H-E; arrive 10 0; roll 0 15; points right", SAFE),
        ("set in-H; set H-E; arrive 10 0; roll 0 16; points right", "points at w"),
        ("set in-H; set H-E; arrive 10 0; roll 0 16; points right; points left", "goes on after a violation"),
    ]);
    let leaving = "points right; put H-bay; reverse 0; set W-in";
    Signalled::new().with("to: in, points: {w: right}", "to: in").assert(&[
        (&format!("{leaving}; hurry 0 1; roll 0 80"), SAFE),
        (&format!("{leaving}; points left; hurry 0 1; roll 0 80"), "points at w"),
    ]);
}

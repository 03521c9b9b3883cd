//! The monitors on scripted motion, with no controller and no dispatcher.

use super::*;
use crate::Command;

const LINE: &str = "
trackproof: 1
stock: [{id: metro, length: 40 m, max_speed: 30 m/s, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0 s}]
control: {cycle: 1 s, buffer: 10 m}
segments:
  - {id: line, type: one_way, length: 1000 m}
  - {id: slow, type: one_way, length: 1 m, speed_limit: 10 m/s}
  - {id: halt, type: station, length: 199 m}
  - {id: fork, type: split, length: 500 m}
  - {id: in, type: entry}
  - {id: left, type: exit}
  - {id: right, type: exit}
connect: [[in, line, slow, halt, fork], [fork.left, left], [fork.right, right]]
";

/// Trains, each as front, speed and acceleration, run in one window. `prepare` comes before that.
fn watch(trains: &[(f64, f64, f64)], seconds: f64, prepare: impl Fn(&mut Monitors, &Route, &[Motion])) -> Vec<String> {
    let layout = trackproof_layout::read(LINE.as_bytes()).unwrap().layout;
    let (track, mut route) = (Track::new(&layout), Route::default());
    for lane in 0..4 {
        route.push(&track, lane);
    }
    let mut monitors = Monitors::new(&track, trains.len());
    let mut motions = Vec::new();
    for (train, &(front, speed, accel)) in trains.iter().enumerate() {
        motions.push(Motion::new((&layout.stock()[0]).into(), front, speed));
        motions[train].command(Command::Drive(accel));
        monitors.appear(train, 0.0, &route, &motions[train]);
    }
    prepare(&mut monitors, &route, &motions);
    motions.iter_mut().enumerate().for_each(|(train, motion)| monitors.advance(train, seconds, &route, motion));
    monitors.violations().iter().map(|seen| format!("{} at {}", seen.property.name(), seen.segment)).collect()
}

fn unprepared(trains: &[(f64, f64, f64)], seconds: f64) -> Vec<String> {
    watch(trains, seconds, |_, _, _| ())
}

#[test]
fn a_buffer_that_is_entered_and_left_between_two_decisions_is_seen() {
    // The follower gains 25 m in 5 s, and has lost them again after 10 s.
    let with_gap = |gap: f64| unprepared(&[(100.0, 15.0, -1.0), (150.0 + gap, 5.0, 1.0)], 10.0);
    assert_eq!(with_gap(24.999), ["separation at line"]);
    assert_eq!(with_gap(25.001), [""; 0]);
}

#[test]
fn a_train_that_runs_right_through_another_is_seen() {
    assert_eq!(unprepared(&[(100.0, 30.0, 0.0), (300.0, 0.0, 0.0)], 20.0), ["separation at line"]);
}

#[test]
fn a_limit_that_is_crossed_between_two_decisions_is_seen() {
    assert_eq!(unprepared(&[(990.0, 10.001, 0.0)], 10.0), ["speed at slow"]);
    assert_eq!(unprepared(&[(990.0, 10.0, 0.0)], 10.0), [""; 0]);
}

#[test]
fn a_limit_holds_until_the_tail_has_left_it() {
    assert_eq!(unprepared(&[(1040.9, 10.0, 1.0)], 1.0), ["speed at slow"]);
    assert_eq!(unprepared(&[(1041.0, 10.0, 1.0)], 1.0), [""; 0]);
}

#[test]
fn a_stop_is_served_only_at_rest_and_a_signal_clears_only_for_one_way() {
    let leave = |speed, lane| {
        watch(&[(1190.0, speed, 1.0)], 10.0, |monitors, route, _| {
            monitors.doors_open(0, &route.steps()[2]);
            monitors.signal_clears(0, &Step { lane, ..route.steps()[3] });
        })
    };
    assert_eq!(leave(0.0, 3), [""; 0]);
    assert_eq!(leave(0.1, 3), ["stop at halt"]);
    assert_eq!(leave(0.0, 4), ["stop at fork"]);
}

#[test]
fn points_may_not_move_under_a_train_or_within_its_stopping_distance() {
    let throw = |front, speed| {
        watch(&[(front, speed, 0.0)], 0.0, |monitors, route, motions| {
            monitors.points_move(3, 0.0, motions.iter().enumerate().map(|(it, motion)| (it, route, motion)));
        })
    };
    assert_eq!(throw(1149.9, 10.0), [""; 0]);
    assert_eq!(throw(1150.1, 10.0), ["points at fork"]);
    assert_eq!(throw(1239.9, 0.0), ["points at fork"]);
    assert_eq!(throw(1240.1, 0.0), [""; 0]);
}

#[test]
fn motion_follows_the_brake_delay_and_the_slope_and_never_rolls_back() {
    let layout = trackproof_layout::read(LINE.replace("delay: 0 s", "delay: 2 s").as_bytes()).unwrap().layout;
    let vehicle = crate::Vehicle::from(&layout.stock()[0]);
    let (mut motion, mut profile) = (Motion::new(vehicle, 0.0, 8.0), crate::Profile::default());
    profile.push(28.0, 0.0, None);
    profile.push(10.0, 0.5, None);
    motion.command(Command::Drive(5.0));
    for _ in 0..100 {
        motion.command(Command::Brake);
        motion.advance(&profile, 0.7, |_| ());
    }
    // 18 m to reach 10 m/s; then 10 m at 1 m/s², 50 m with the dip under it at 0.5, and 15 m at 1.
    assert!((motion.front() - 93.0).abs() < 1e-9 && motion.speed() == 0.0, "{motion:?}");
}

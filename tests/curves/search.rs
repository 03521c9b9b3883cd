//! Which distance is the least, and on which way.

use fastrand::Rng;
use trackproof_curves::{Profile, Test};
use trackproof_exact::Rational;
use trackproof_model::Network;

use super::{curves, least, line, read};
use crate::support::layout;

const TRAIN: &str = "length: 40, max_speed: 72 km/h, accel: 1, brake: 1, brake_delay: 0";

/// At 36 km/h, with A, B and T all 1, it runs 10.5 m and then needs 60.5 m.
const LEVEL: f64 = 71.0;

#[test]
fn both_errors_count_as_the_unit_takes_them() {
    let at_35 =
        |control: &str| least(&curves(&line(TRAIN, &format!("cycle: 1, {control}"), &[(900.0, 0.0)]), "stop"), 35);
    assert_eq!(at_35("speed_error: 1 km/h"), LEVEL);
    assert_eq!(at_35("speed_error: 1 km/h, position_error: 2 m, assumes: {position_error: 7 m}"), LEVEL + 7.0);
    // 71 m + 5 m + 25 % of the other 659.2 m.
    assert_eq!(at_35("speed_error: 1 km/h, position_error: 5 m + 25 %"), 240.8);
}

#[test]
fn the_test_may_fail_again_before_a_balise() {
    let text = line(TRAIN, "cycle: 1, speed_error: 1 km/h, position_error: 5 m + 25 %", &[(900.0, 0.0)]);
    let row = &curves(&(text + "balises: [{id: B, track: stop, at: 804 m}]"), "stop").rows[7];
    assert_eq!(format!("{:?}", [&row.least, &row.clear, &row.doubt]), "[Some(80), Some(240.8), Some(9)]");
}

#[test]
fn a_guard_has_one_worst_case_and_may_pass_only_in_places() {
    let with = |control: &str| {
        let text = line(TRAIN, &format!("cycle: 1, speed_error: 1 km/h, {control}"), &[(900.0, 50.0)]);
        let row = curves(&text, "stop").rows.swap_remove(7);
        [row.least, row.clear].map(|distance| distance.map(|distance| distance.to_f64()))
    };
    assert_eq!(with("assumes: {accel: 1}"), [Some(LEVEL); 2]);
    assert_eq!(with("guard: gap >= 500*v"), [Some(5000.0); 2]);
    assert_eq!(with("guard: 90 <= gap <= 100 or gap > 300"), [Some(90.0), Some(300.01)]);
    assert_eq!(with("guard: gap >= 90 and v < 5"), [None; 2]);
}

#[test]
fn no_nearer_place_passes_and_no_place_beyond_clear_fails() {
    let mut gaps = 0;
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let slopes = Vec::from_iter((0..70).map(|_| (f64::from(random.u8(2..9)), f64::from(random.i8(-40..=40)))));
        let train = "length: 5, max_speed: 30 km/h, accel: [{from: 0, rate: 1}, {from: 6 m/s, rate: 0.5}], \
                     brake: [{from: 0, rate: 0.7}, {from: 4 m/s, rate: 1}], brake_delay: 4, traction_cutoff: 1";
        let control = ["", ", position_error: 1 m + 2 %", ", assumes: {accel: 2}"][seed as usize % 3];
        let text = line(train, &format!("cycle: 1{control}"), &slopes) + "balises: [{id: B, track: s55, at: 1 m}]";
        let (layout, curves) = (read(&text), curves(&text, "stop"));
        let (network, test) = (Network::new(&layout), Test::new(layout.control(), &layout.stock()[0]));
        let begin = -(slopes.iter().map(|slope| slope.0).sum::<f64>() as i64);
        let profile = Profile::along(&network, &Vec::from_iter(0..slopes.len()), &begin.into());
        for row in curves.rows.iter().step_by(3) {
            let passes = |at: &Rational| test.at(&profile, &-at, at).stops(&Rational::new(row.speed_kmh * 5, 18), at);
            let [least, clear] = [&row.least, &row.clear].map(|distance| distance.clone().unwrap());
            assert!(passes(&least) && !passes(&(&least - Rational::new(1, 100))), "seed {seed}: {row:?}");
            for at in (0..600).map(|halves| Rational::new(halves, 2)).filter(|at| *at < least || *at >= clear) {
                assert_eq!(passes(&at), at >= clear, "seed {seed}, at {at}: {row:?}");
            }
            gaps += usize::from(least < clear);
        }
    }
    assert!(gaps > 3, "{gaps}");
}

#[test]
fn the_worst_way_counts_and_is_named() {
    let segments = "a, entry\nb, entry\nclimb, one_way, length: 900 m, gradient: 2 %\n\
                    fall, one_way, length: 900 m, gradient: -2 %\njoin, merge, length: 10 m\nstop, station, length: 40 m\nout, exit";
    let text = layout("", segments, "[a, climb, join.left], [b, fall, join.right], [join, stop, out]");
    let (both, alone) =
        (curves(&text, "stop"), curves(&line(TRAIN, "cycle: 1", &[(900.0, -20.0), (50.0, 0.0)]), "stop"));
    assert_eq!((both.ways.len(), least(&both, 70)), (2, least(&alone, 70)));
    assert_eq!(read(&text).segments()[both.ways[both.rows[14].way].segments[0].0].id, "fall");
}

#[test]
fn a_short_ring_is_run_round_and_outside_is_level() {
    let of_line = |slopes: &[_]| least(&curves(&line(TRAIN, "cycle: 1", slopes), "stop"), 70);
    let ring = layout("", "stop, station, length: 60 m, gradient: -2 %", "[stop, stop]");
    assert_eq!(least(&curves(&ring, "stop"), 70), of_line(&[(900.0, -20.0)]));
    assert_eq!(of_line(&[(100.0, 20.0)]), of_line(&[(900.0, 0.0), (100.0, 20.0)]));
    assert!(of_line(&[(100.0, 20.0)]) > of_line(&[(900.0, 20.0)]));
}

#[test]
fn one_worst_case_stands_for_very_many_ways() {
    let (mut segments, mut connect) =
        ("in, entry\nout, exit\nstop, station, length: 40 m\n".to_owned(), "[in".to_owned());
    for number in 0..30 {
        segments += &format!(
            "s{number}, split, length: 2 m\nm{number}, merge, length: 2 m\nl{number}, one_way, length: 1 m, gradient: -2 %\n"
        );
        connect += &format!(
            ", s{number}], [s{number}.left, l{number}, m{number}.left], [s{number}.right, m{number}.right], [m{number}"
        );
    }
    let many = curves(&layout("", &segments, &(connect + ", stop, out]")), "stop");
    assert!(many.ways.len() == 1 && many.ways[0].segments.is_empty());
    assert_eq!(least(&many, 70), least(&curves(&line(TRAIN, "cycle: 1", &[(900.0, -20.0), (42.0, 0.0)]), "stop"), 70));
}

#[test]
fn a_signal_or_a_buffer_stop_is_a_target_from_its_own_side() {
    let segments = "in, entry\nline, two_way, length: 2 km, gradient: 2 %\nend, terminus, length: 50 m, gradient: 2 %";
    let signals = "signalling:\n  supervision: continuous\n  detectors: [{id: D, track: line, at: 1 km}]\n  signals: \
                   [{id: up, track: line, at: 1 km, towards: b}, {id: down, track: line, at: 1 km, towards: a}]";
    let text = layout("", segments, "[in, line, end]") + signals;
    for (target, permille) in [("up", 20.0), ("end", 20.0), ("down", -20.0)] {
        let alone = curves(&line(TRAIN, "cycle: 1", &[(900.0, permille)]), "stop");
        assert_eq!(least(&curves(&text, target), 70), least(&alone, 70), "{target}");
    }
}

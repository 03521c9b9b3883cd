//! The key `etcs`.

use trackproof_exact::Rational;
use trackproof_layout::Stock;

use super::{accepted, assert_one_error, changed, exact};

const LAMBDA: &str = "percentage: 100, position: freight_g";
const GAMMA: &str = "emergency: 1 m/s2, kdry: 0.8, kwet: 0.5, t_be: 2 s";

/// `own` has the train's other keys, besides its acceleration.
fn file(own: &str, etcs: &str) -> String {
    let old = "length: 32 m, max_speed: 54 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.4 s";
    changed(old, &format!("{own}, accel: 1 m/s2, etcs: {{{etcs}}}"))
}

fn usual(own: &str, etcs: &str) -> String {
    file(&format!("length: 700 m, max_speed: 200 km/h{own}"), etcs)
}

fn train(file: String) -> Stock {
    accepted(file).stock()[0].clone()
}

/// In km/h and m/s².
fn steps(train: &Stock) -> Vec<String> {
    train.steps.iter().map(|step| format!("{} {}", &step.from * 18 / 5, step.brake)).collect()
}

#[test]
fn a_percentage_gives_the_brake_and_its_delay() {
    let plain = train(usual("", &format!("{LAMBDA}, kv: 1, kr: 1, kt: 1")));
    assert_eq!(steps(&plain), ["0 0.826", "120.94 0.6171", "150 0.5915", "180 0.58173"]);
    assert_eq!([&plain.brake_delay, &plain.traction_cutoff], [&exact("14.45"); 2]);
    let national = train(usual("", LAMBDA));
    assert_eq!([&national.steps[0].brake, &national.brake_delay], [&exact("0.52038"), &exact("15.895")]);
    let by_speed = ", kr: 1, kv: [{from: 0 km/h, factor: 1}, {from: 160 km/h, factor: 0.5}]";
    assert_eq!(steps(&train(usual("", &[LAMBDA, by_speed].concat())))[3..], ["160 0.29575", "180 0.290865"]);
}

#[test]
fn the_threshold_is_rounded_towards_the_weaker_step() {
    for percentage in 30..=250 {
        let train = train(usual("", &format!("percentage: {percentage} %, position: passenger_p")));
        let past = 16.85 * f64::from(percentage).powf(0.428) - train.steps[1].from.to_f64() * 3.6;
        let early = if train.steps[1].brake < train.steps[0].brake { past } else { -past };
        assert!((0.0..0.01).contains(&early), "{percentage}: {early}");
    }
}

#[test]
fn each_position_has_its_times_by_length() {
    let times = [
        ("passenger_p", 100, "5.02 4.6 1.2"),
        ("passenger_p", 900, "16.07 24.6 1.2"),
        ("freight_p", 100, "5.02 5.77 1.2"),
        ("freight_p", 1000, "18.6 31.7 1.2"),
        ("freight_g", 100, "12.05 14.08 1.16"),
        ("freight_g", 900, "16.05 27.93 1.16"),
        ("freight_g", 1500, "30.35 55.8 1.16"),
    ];
    for (position, length, expected) in times {
        let own = format!("length: {length} m, max_speed: 90 km/h");
        let etcs = train(file(&own, &format!("percentage: 200, position: {position}, kt: 1"))).etcs.unwrap();
        assert_eq!(format!("{} {} {}", etcs.t_be, etcs.t_bs1, etcs.kto), expected);
        assert_eq!(etcs.service[0].1, exact("1.0885"), "the service brake has at most 135 %");
    }
}

#[test]
fn steps_are_corrected_for_dry_and_wet_rail() {
    let etcs = "emergency: [{from: 0 km/h, rate: 1 m/s2}, {from: 90 km/h, rate: 2 m/s2}], kwet: 0.5, t_be: 2 s, \
                kdry: [{from: 0 km/h, factor: 0.8}, {from: 36 km/h, factor: 0.6}]";
    let with = |more: &str| steps(&train(usual("", &[etcs, more].concat())));
    assert_eq!(with(""), ["0 0.4", "36 0.3", "90 0.6"]);
    assert_eq!(with(", m_nvavadh: 0.5"), ["0 0.6", "36 0.45", "90 0.9"]);
    assert_eq!(with(", reduced_adhesion: 0.35 m/s2"), ["0 0.35", "36 0.3", "90 0.35"]);
}

#[test]
fn the_trains_own_keys_come_first() {
    let own = train(usual(", brake: 0.3 m/s2, brake_delay: 5 s", GAMMA));
    assert_eq!([own.brake, own.brake_delay], [exact("0.3"), 5.into()]);
    assert_eq!(own.etcs.map(|etcs| [etcs.safe[0].1.clone(), etcs.t_be]), Some([exact("0.4"), 2.into()]));
    assert_eq!(train(usual(", traction_cutoff: 3 s", GAMMA)).brake_delay, 3.into());
    assert_eq!(train(usual(", brake_delay: 4 s", &GAMMA.replace(", t_be: 2 s", ""))).etcs.unwrap().t_be, 4.into());
}

#[test]
fn a_target_above_0_lengthens_the_delay_that_is_left_to_etcs() {
    let delays = |own: &str, limit: &str| {
        let train = train(usual(own, LAMBDA).replace("900 m,", &format!("900 m, speed_limit: {limit} km/h,")));
        assert_eq!(train.etcs.unwrap().t_be, exact("15.895"));
        [train.brake_delay, train.traction_cutoff]
    };
    assert_eq!(delays("", "200"), ["15.895"; 2].map(exact));
    assert_eq!(delays("", "199"), ["18.4382"; 2].map(exact));
    assert_eq!(delays(", traction_cutoff: 1 s", "199"), [exact("18.4382"), Rational::ONE]);
    assert_eq!(delays(", brake_delay: 9 s", "199"), ["9"; 2].map(exact));
}

#[test]
fn only_what_the_frozen_models_lack_is_real_braking() {
    let is_real = |own, more: &str| accepted(usual(own, &[GAMMA, more].concat())).has_real_braking();
    assert!(!is_real("", ", service_interface: true"));
    assert!(is_real("", ", rotating_mass: 8 %") && is_real(", traction_cutoff: 1 s", ""));
    assert!(accepted(usual("", LAMBDA)).has_real_braking());
    assert!(!accepted(file("length: 700 m, max_speed: 100 km/h", LAMBDA)).has_real_braking());
}

#[test]
fn what_etcs_cannot_take_is_refused() {
    let changes = [
        (LAMBDA, "100", "29", "whole brake percentage from 30 to 250"),
        (LAMBDA, "100", "251", "whole brake percentage from 30 to 250"),
        (LAMBDA, "100", "99.5", "rounded down"),
        (LAMBDA, "freight_g", "freight", "`freight_g`"),
        (LAMBDA, ", position: freight_g", "", "needs `position`"),
        (LAMBDA, "100", "100, kv: 70", "factor from 0.01 to 2.54"),
        (LAMBDA, "100", "100, kt: 0", "factor from 0.01 to 1.55"),
        (LAMBDA, "100", "100, kdry: 1", "kdry"),
        (LAMBDA, "100", "100, emergency: 1", "both `percentage` and `emergency`"),
        (LAMBDA, "percentage: 100, ", "", "neither `percentage` nor `emergency`"),
        (GAMMA, "0.8", "1.1", "factor from 0.01 to 1"),
        (GAMMA, "0.8", "[{from: 5 km/h, factor: 1}]", "does not begin at rest"),
        (GAMMA, "kwet: 0.5, ", "", "needs `kwet`"),
        (GAMMA, ", t_be: 2 s", "", "needs `brake_delay`"),
    ];
    for (etcs, old, new, words) in changes {
        assert_one_error(usual("", &etcs.replace(old, new)), words);
    }
    assert_one_error(file("length: 700 m, max_speed: 201 km/h", LAMBDA), "`max_speed` of 200 km/h");
    assert_one_error(file("length: 1501 m, max_speed: 90 km/h", LAMBDA), "`length` of 1500 m");
    assert_one_error(file("length: 901 m, max_speed: 90 km/h", &LAMBDA.replace("freight_g", "passenger_p")), "900 m");
    assert_one_error(usual(", rotating_mass: 5 %", &[GAMMA, ", rotating_mass: 6 %"].concat()), "another");
}

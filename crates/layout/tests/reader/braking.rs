//! Speed steps, the traction cut-off, a rotating mass and an error that grows.

use trackproof_exact::Rational;
use trackproof_layout::MAX_STEPS;

use super::{RING, accepted, assert_one_error, changed, exact};

const BRAKE: &str = "brake: 1.1 m/s2";

#[test]
fn the_steps_of_both_rates_are_merged_up_to_the_top_speed() {
    let brake = "brake: [{from: 0 m/s, rate: 0.9}, {from: 4 m/s, rate: 1}, {from: 6 m/s, rate: 1}, \
                 {from: 10 m/s, rate: 0.7}, {from: 15 m/s, rate: 0.1}]";
    let accel = "[{from: 0 m/s, rate: 1}, {from: 8 m/s, rate: 1.3}, {from: 10 m/s, rate: 0.5}]";
    let layout = accepted(changed(BRAKE, brake).replace("1.2 m/s2", accel));
    let train = &layout.stock()[0];
    let steps = train.steps.iter().map(|step| format!("{} {:?} {} {}", step.from, step.to, step.accel, step.brake));
    assert_eq!(Vec::from_iter(steps), ["0 Some(4) 1 0.9", "4 Some(8) 1 1", "8 Some(10) 1.3 1", "10 None 0.5 0.7"]);
    assert_eq!([&train.accel, &train.brake], [&exact("1.3"), &exact("0.7")]);
    assert_eq!(["0", "4", "4.01", "10", "99"].map(|speed| train.step_at(&exact(speed))), [0, 0, 1, 2, 3]);
    assert_eq!(train.worst_up_to(1), (&Rational::ONE, &exact("0.9")));
    assert!(layout.has_real_braking());
    assert!(!accepted(changed(BRAKE, "brake: [{from: 0 km/h, rate: 1.1}]")).has_real_braking());
}

#[test]
fn bad_steps_are_refused() {
    let many = Vec::from_iter((0..=MAX_STEPS).map(|from| format!("{{from: {from} km/h, rate: 1}}"))).join(", ");
    let lists = [
        ("", "empty list"),
        ("{from: 1 km/h, rate: 1}", "does not begin at rest"),
        ("{from: 0 km/h, rate: 1}, {from: 0 km/h, rate: 2}", "does not begin above"),
        ("{from: 0 km/h, rate: 1}, {from: 9, rate: 2}", "ambiguous"),
        ("{from: 0 km/h, rate: 0}", "not above 0"),
        ("{from: 0 km/h}", "needs `rate`"),
        ("1 m/s2", "must be a mapping"),
        (&many, "limit of 32"),
    ];
    for (list, words) in lists {
        assert_one_error(changed(BRAKE, &format!("brake: [{list}]")), words);
    }
}

#[test]
fn traction_is_cut_no_later_than_the_brake_acts() {
    let with = |cutoff: &str| changed("0.4 s", &format!("0.4 s, traction_cutoff: {cutoff}"));
    assert_eq!(accepted(RING).stock()[0].build_up(), Rational::ZERO);
    assert_eq!(accepted(with("0.1 s")).stock()[0].build_up(), exact("0.3"));
    assert_eq!(["0 s", "0.4 s"].map(|cutoff| accepted(with(cutoff)).has_real_braking()), [true, false]);
    assert_one_error(with("0.5 s"), "longer than `brake_delay`");
}

#[test]
fn a_rotating_mass_lessens_only_the_help_of_a_climb() {
    let with = |mass: &str| changed("0.4 s", &format!("0.4 s, rotating_mass: {mass}"));
    let layout = accepted(with("25 %"));
    assert_eq!(["-0.1", "0.1"].map(|pull| layout.stock()[0].pull(&exact(pull))), ["-0.08", "0.1"].map(exact));
    for mass in ["1.05", "-1 %", "101 %"] {
        assert_one_error(with(mass), "not a percentage");
    }
}

fn with_error(error: &str) -> String {
    changed("8 m\n", &format!("8 m\n  position_error: {error}\n")) + "balises: [{id: B, track: quay}]\n"
}

#[test]
fn an_error_may_grow_with_the_distance_run() {
    for error in ["5 m + 2 %", "5m+2%", "2 % + 5 m", "±(5 m + 2 %)", "0.5e+1 m + 2 percent"] {
        let layout = accepted(with_error(error));
        let control = layout.control();
        assert_eq!([&control.longest_run, &control.position_error], [&945.into(), &exact("23.9")], "{error}");
    }
    assert_eq!(accepted(with_error("2 %")).control().position_error, exact("18.9"));
    assert!(!accepted(with_error("5 m + 0 %")).has_real_braking());
    for error in ["5 m + 2", "5 m + 2 m", "5 m + 100 %", "5 m +", "5 m + -2 %"] {
        assert_one_error(with_error(error), "adds no share below 100 %");
    }
    assert_one_error(with_error("-5 m + 2 %"), "negative");
}

#[test]
fn an_assumed_error_covers_the_true_one_if_it_does_after_every_run() {
    for (assumed, covers) in [("23.9 m", true), ("23.8 m", false), ("4 m + 9 %", false), ("15 m + 1 %", true)] {
        let layout = accepted(with_error(&format!("5 m + 2 %\n  assumes: {{position_error: {assumed}}}")));
        assert_eq!(layout.control().follows_profile(&layout.stock()[0]), covers, "{assumed}");
    }
}

#[test]
fn an_endless_way_without_a_balise_is_bad_input() {
    for error in ["position_error: 1 %", "assumes: {position_error: 1 %}"] {
        assert_one_error(changed("8 m\n", &format!("8 m\n  {error}\n")), "grows without end");
    }
}

#[test]
fn the_least_gradient_lies_between_level_and_the_gradient() {
    let with = |least: &str| changed("-5 permille", &format!("-5 permille, least_gradient: {least} permille"));
    assert_eq!(accepted(RING).segments()[0].least_gradient, exact("-0.005"));
    assert_eq!(accepted(with("-2")).segments()[0].least_gradient, exact("-0.002"));
    for least in ["2", "-6"] {
        assert_one_error(with(least), "not between 0 and `gradient`");
    }
}

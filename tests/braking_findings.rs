//! Findings for trains with speed steps, a traction cut-off or a growing position error, and on hills. Each length that
//! decides a verdict was worked out by hand, for a train that accelerates and brakes at 1 m/s² with a cycle of 1 s.

use trackproof_compose::{Finding, implausible_values};

use crate::support::{METRO, judge, layout, ring, summary};

const WEAK_WHEN_FAST: (&str, &str) = ("brake: 1 m/s2,", "brake: [{from: 0 m/s, rate: 1}, {from: 15 m/s, rate: 0.5}],");
const WEAK_WHEN_SLOW: (&str, &str) = ("brake: 1 m/s2,", "brake: [{from: 0 m/s, rate: 0.5}, {from: 5 m/s, rate: 1}],");
const WEAK_BETWEEN: (&str, &str) =
    ("brake: 1 m/s2,", "brake: [{from: 0 m/s, rate: 1}, {from: 8 m/s, rate: 0.5}, {from: 9 m/s, rate: 1.5}],");
const CUT_OFF: (&str, &str) = ("brake_delay: 0 s", "brake_delay: 2 s, traction_cutoff: 0 s");
const PLAIN: (&str, &str) = ("metro", "metro");
const CLIMB: &str = ", gradient: 40 permille";
const WHOLE_TRAIN: &str = "This takes the whole train";

fn with(text: &str, (old, new): (&str, &str)) -> String {
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1)
}

#[track_caller]
fn finding(text: &str) -> Finding {
    let verdict = judge(text).verdict;
    verdict.findings().first().unwrap_or_else(|| panic!("{}: {text}", verdict.name())).clone()
}

/// The first is refuted, and the second proved.
#[track_caller]
fn assert_turns([short, enough]: [String; 2]) {
    assert_eq!([judge(&short).verdict.name(), judge(&enough).verdict.name()], ["refuted", "proved"], "{short}");
}

fn with_balises(text: &str, places: &[(&str, u32)]) -> String {
    let balise = |(track, at): &(&str, u32)| format!("{{id: {track}{at}, track: {track}, at: {at} m}}");
    format!("{text}balises: [{}]\n", Vec::from_iter(places.iter().map(balise)).join(", "))
}

/// Track of one gradient, with signals at 1,000 m and `spacing` further, each with its detector.
fn signalled(control: &str, gradient: &str, spacing: f64, signalling: &str) -> String {
    let place = |at: f64| format!("track: line, at: {at} m");
    let [first, second] = [1000.0, 1000.0 + spacing].map(place);
    format!(
        "trackproof: 1\nstock: [{METRO}]\ncontrol: {{cycle: 1 s, {control}}}
segments: [{{id: in, type: entry}}, {{id: line, type: one_way, length: 3 km{gradient}}}, {{id: out, type: exit}}]
connect: [[in, line, out]]
signalling:
  {signalling}
  detectors: [{{id: D1, {first}}}, {{id: D2, {second}}}]
  signals: [{{id: S1, {first}, towards: b, sighting: 0 m}}, {{id: S2, {second}, towards: b, sighting: 0 m}}]
"
    )
}

#[test]
fn a_fixed_brake_that_is_wrong_in_one_step_is_refuted_and_its_remedy_is_proved() {
    let table = [
        (WEAK_WHEN_FAST, "0.7", "above 15 m/s"),
        (WEAK_WHEN_SLOW, "0.501", "at low speed"),
        (WEAK_BETWEEN, "0.85", "above 8 m/s"),
    ];
    for (steps, assumed, place) in table {
        let assuming = |brake| with(&ring(&format!("assumes: {{brake: {brake}}}")), steps);
        let remedy = finding(&assuming(assumed)).remedy;
        assert!(remedy.contains(&format!("at most 0.5 m/s2, all that metro has {place}")), "{remedy}");
        assert_eq!(summary(&assuming("0.5")), "proved");
        let under_signals = signalled(&format!("assumes: {{brake: {assumed}}}"), "", 1000.0, "supervision: continuous");
        assert!(finding(&with(&under_signals, steps)).remedy.contains("at most 0.5 m/s2"));
    }
}

#[test]
fn a_guard_that_is_wrong_only_in_one_step_is_refuted() {
    // `B` is the weak step's from 7 m/s on. Up to 8 m/s, this guard goes by the strong one instead.
    let guard = |rate| {
        format!(
            "guard: (v < 7 or v > 8 or v + 1/2 + (v + 1)^2/(2*{rate}) <= gap - buffer) and \
                 ((v >= 7 and v <= 8) or v*T + A*T^2/2 + (v + A*T)^2/(2*B) <= gap - buffer)"
        )
    };
    assert_turns(["1", "0.5"].map(|rate| with(&ring(&guard(rate)), WEAK_BETWEEN)));
}

#[test]
fn an_assumed_error_that_is_too_small_after_some_run_is_refuted() {
    let balises = [("north", 0), ("north", 500), ("south", 1000)];
    let assuming = |error| format!("position_error: 5 m + 2 %, assumes: {{position_error: {error}}}");
    let moving = |error| with_balises(&ring(&assuming(error).replace(", ", "\n")), &balises);
    let under_signals = |error| {
        let text = signalled(&assuming(error), "", 1000.0, "supervision: continuous");
        with_balises(&text, &[("line", 1000), ("line", 1990), ("line", 2500)])
    };
    for error in ["5 m + 1.99 %", "4 m + 3 %"] {
        assert!(finding(&moving(error)).remedy.contains("to 5 m + 2 %, the true error"), "{error}");
    }
    assert!(finding(&under_signals("5 m + 1.99 %")).remedy.contains("to 5 m + 2 %"));
    assert_turns(["24.9 m", "25 m"].map(under_signals));
    // The longest run is 2,500 m, and the follower is 50 m behind the leader's front.
    let remedy = finding(&moving("54.4 m")).remedy;
    assert!(remedy.contains("at least 55 m") && remedy.contains("no run is over 2470 m"), "{remedy}");
    assert_eq!(summary(&moving("55 m")), "proved");
}

#[test]
fn a_margin_that_covers_only_a_train_s_own_error_is_refuted_by_the_leader_s() {
    let with_margin = |margin| {
        let guard = format!("guard: v*T + A*T^2/2 + (v + A*T)^2/(2*B) + {margin} <= gap - buffer");
        let text = ring(&format!("position_error: 5 m + 1 %\nassumes: {{position_error: 15 m}}\n{guard}"));
        with_balises(&text, &[("north", 0), ("south", 0)])
    };
    assert_turns([15, 20].map(with_margin));
    assert!(finding(&with_margin(15)).trace.iter().any(|it| it.event.contains("the tail ahead is reported 25 m")));
}

#[test]
fn a_wrong_value_or_a_missing_lock_is_refuted_on_a_climb_too() {
    let segments = format!("in, entry\nup, one_way, length: 2 km{CLIMB}\nout, exit");
    assert!(summary(&layout("assumes: {reaction: 0.5 s}", &segments, "[in, up, out]")).contains(" at up"));
    let merge = format!(
        "a, entry\nb, entry\nl, one_way, length: 500 m{CLIMB}\nr, one_way, length: 500 m{CLIMB}
         j, merge, length: 50 m, protection: none{CLIMB}\non, one_way, length: 500 m{CLIMB}\nout, exit"
    );
    let merge = layout("", &merge, "[a, l, j.left], [b, r, j.right], [j, on, out]");
    for stock in [WEAK_WHEN_SLOW, CUT_OFF, ("accel: 1 m/s2", "accel: 0.2 m/s2")] {
        assert_eq!(summary(&with(&merge, stock)), "junction at j, points at j");
    }
}

/// From 20 m/s with 1 s of traction left, in which it runs 19.5 m.
const STOPS: [((&str, &str), &str, f64); 4] = [
    (WEAK_WHEN_FAST, "", 19.5 + 175.0 + 112.5),
    (WEAK_WHEN_SLOW, "", 19.5 + 187.5 + 25.0),
    (CUT_OFF, "", 19.5 + 40.0 + 200.0),
    (WEAK_WHEN_FAST, ", gradient: -10 permille", 19.5 + 217.72 + 124.74),
];

#[test]
fn an_entry_is_refuted_if_it_is_just_too_near_a_mark_and_its_remedy_is_proved() {
    // The climb helps once the tail is in, 40 m on.
    for (stock, gradient, room) in STOPS.into_iter().chain([(PLAIN, CLIMB, 40.0 + 128.92)]) {
        let line = |room: f64, speed: &str| {
            let segments =
                format!("in, entry, speed: {speed}\nhalt, station, length: {room:.2} m{gradient}\nout, exit");
            with(&layout("", &segments, "[in, halt, out]"), stock)
        };
        assert_turns([room - 0.1, room + 0.1].map(|room| line(room, "20 m/s")));
        let remedy = finding(&line(room - 20.0, "20 m/s")).remedy;
        let highest: f64 = remedy.split("at most ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
        assert_turns([highest + 0.02, highest].map(|speed| line(room - 20.0, &format!("{speed:.2} m/s"))));
    }
}

#[test]
fn an_entry_before_a_limit_is_judged_on_the_slopes_up_to_that_limit() {
    let line = |length: &str| {
        let slow = "slow, one_way, length: 500 m, speed_limit: 10 m/s, gradient: -30 permille";
        layout(
            "",
            &format!("in, entry, speed: 20 m/s\na, one_way, length: {length}\n{slow}\nout, exit"),
            "[in, a, slow, out]",
        )
    };
    assert_turns(["169.4 m", "169.6 m"].map(line));
}

#[test]
fn signals_are_refuted_if_they_are_just_too_close() {
    // A train takes its first signal to be at danger, so it needs one more to pass S1 at speed.
    let detector = ("detectors: [", "detectors: [{id: D0, track: line, at: 400 m}, ");
    let signal = ("signals: [", "signals: [{id: S0, track: line, at: 400 m, towards: b}, ");
    for (stock, gradient, room) in STOPS.into_iter().chain([(PLAIN, CLIMB, 19.7 + 143.64)]) {
        let line = |spacing: f64| {
            let text = signalled("", gradient, (spacing * 100.0).round() / 100.0, "supervision: {aspects: 3}");
            [detector, signal, stock].into_iter().fold(text, |text, change| with(&text, change))
        };
        assert_turns([room - 0.1, room + 0.1].map(line));
    }
}

#[test]
fn an_overlap_is_refuted_if_it_is_just_too_short() {
    // From 10 m/s, with 9.5 m under traction.
    let table = [(WEAK_WHEN_SLOW, "", 9.5 + 37.5 + 25.0), (CUT_OFF, "", 9.5 + 20.0 + 50.0), (PLAIN, CLIMB, 9.7 + 35.9)];
    for (stock, gradient, overrun) in table {
        let line = |overlap: f64| {
            let table = "release_speed: 10 m/s
  sections: [{id: A, track: line, at: 9 m}, {id: O, track: line, at: 1001 m}, {id: B, track: line, at: 1500 m}, {id: C, track: line, at: 2500 m}]
  routes: [{id: a, from: in, to: S1, clear: [A, O]}, {id: b, from: S1, to: S2, clear: [O, B, C]}, {id: c, from: S2, to: out, clear: C}]";
            let detector = format!("detectors: [{{id: DO, track: line, at: {:.1} m}}, ", 1000.0 + overlap);
            with(&with(&signalled("", gradient, 1000.0, table), ("detectors: [", &detector)), stock)
        };
        assert_turns([overrun - 0.3, overrun + 0.3].map(line));
    }
}

#[test]
fn a_finding_says_if_it_takes_a_long_train_to_be_all_on_a_short_slope() {
    let long = ("length: 40 m", "length: 400 m");
    let ramp = |length| {
        let segments =
            format!("in, entry\na, one_way, length: 1 km\nup, one_way, length: {length}, gradient: 11 %\nout, exit");
        finding(&with(&layout("", &segments, "[in, a, up, out]"), long)).message
    };
    assert!(ramp("20 m").ends_with("whole train, of 400 m, to be on that gradient, though up is only 20 m"));
    assert!(!ramp("400 m").contains(WHOLE_TRAIN));

    // A level stop takes 219.5 m.
    let dip = |kind: &str, rest: u32| {
        let segments = format!(
            "in, entry, speed: 20 m/s\na, one_way, length: 30 m\ndip, {kind}, length: 10 m, gradient: -2 %
             halt, station, length: {rest} m\nout, exit"
        );
        finding(&with(&layout("", &segments, "[in, a, dip, halt, out]"), long)).message
    };
    assert!(dip("one_way", 190).contains(WHOLE_TRAIN));
    assert!(!dip("one_way", 170).contains(WHOLE_TRAIN));
}

#[test]
fn under_signals_a_finding_says_so_too_and_if_a_junction_falls_every_way() {
    let line = |rest: u32| {
        format!(
            "trackproof: 1\nstock: [{METRO}]\ncontrol: {{cycle: 1 s}}
segments:
  - {{id: in, type: entry, speed: 20 m/s}}
  - {{id: a, type: one_way, length: 50 m}}
  - {{id: j, type: junction, length: 5 m, gradient: 3 %, ways: [1-2]}}
  - {{id: b, type: one_way, length: 1 km}}
  - {{id: out, type: exit}}
connect: [[in, a, j.1], [j.2, b, out]]
signalling:
  detectors: [{{id: D, track: b, at: {rest} m}}]
  signals: [{{id: S, track: b, at: {rest} m, towards: b}}]
"
        )
    };
    let [decided, undecided] = [165, 150].map(|rest| finding(&line(rest)).message);
    assert!(decided.contains(WHOLE_TRAIN) && decided.contains("takes j to fall on every way"), "{decided}");
    assert!(!undecided.contains("This takes"), "{undecided}");
}

#[test]
fn a_brake_that_fails_only_in_a_fast_step_says_so() {
    let segments = "in, entry\nup, one_way, length: 1 km, gradient: 6 %\nout, exit";
    let found = finding(&with(&layout("", segments, "[in, up, out]"), WEAK_WHEN_FAST));
    assert!(found.message.ends_with("its weakest step, from 15 m/s (54 km/h); at rest it has 1 m/s²"));
    assert!(found.remedy.contains("a brake above 0.5886 m/s2 in every step"));
}

#[test]
fn odd_values_of_the_new_keys_are_warned_of() {
    let warnings = |control: &str, stock| {
        let text = with_balises(&with(&ring(control), stock), &[("north", 0)]);
        let layout = trackproof_layout::read(text.as_bytes()).unwrap().layout;
        Vec::from_iter(implausible_values(&layout).into_iter().map(|it| it.message)).join("\n")
    };
    let table = [
        ("", ("brake: 1 m/s2", "brake: [{from: 0 m/s, rate: 1}, {from: 9 m/s, rate: 9}]"), "`9 %g` was meant"),
        ("", ("accel: 1 m/s2", "accel: [{from: 0 m/s, rate: 1}, {from: 9 m/s, rate: 0.002}]"), "`accel` of metro"),
        ("", ("brake: 1 m/s2", "brake: [{from: 0 m/s, rate: 1}, {from: 1 km/h, rate: 2}]"), "`from` of metro"),
        ("", ("delay: 0 s", "delay: 2 s, traction_cutoff: 0.5 ms"), "`0.5 s` was meant"),
        ("", ("delay: 0 s", "delay: 0 s, rotating_mass: 0.08 %"), "`8 %` was meant"),
        ("position_error: 5 m + 0.05 %", PLAIN, "`5 %` was meant"),
        ("assumes: {position_error: 5 m + 50 %}", PLAIN, "`control.assumes.position_error` is 50 %"),
        ("position_error: 5 m + 14 %", PLAIN, "grows to 565 m, as a train can run 4000 m"),
    ];
    for (control, stock, words) in table {
        assert!(warnings(control, stock).contains(words), "{}", warnings(control, stock));
    }
    for stock in [WEAK_WHEN_FAST, CUT_OFF, ("delay: 0 s", "delay: 0 s, rotating_mass: 8 %")] {
        assert_eq!(warnings("position_error: 5 m + 5 %", stock), "");
    }
}

#[test]
fn a_cut_off_lets_a_train_move_under_a_low_limit_with_no_warning() {
    let line = layout("", "in, entry\nyard, one_way, length: 1 km, speed_limit: 2 m/s\nout, exit", "[in, yard, out]");
    let warned = |stock| judge(&with(&line, stock)).warnings.iter().any(|it| it.message.contains("never let"));
    assert_eq!([CUT_OFF, ("brake_delay: 0 s", "brake_delay: 2 s")].map(warned), [false, true]);
}

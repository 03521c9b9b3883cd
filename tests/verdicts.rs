//! Verdicts at the edge of safety, and remedies that work.

use trackproof_compose::Verdict;

use crate::support::{judge, layout, ring, summary};

const NEED: &str = "v*T + A*T^2/2 + (v + A*T)^2/(2*B)";

#[test]
fn guards_are_judged_however_thin_their_margin() {
    let unsafe_guard = "separation at north";
    let cases = [
        (format!("{NEED} <= gap - buffer + 1e-30"), unsafe_guard),
        (format!("{NEED} < gap - buffer"), "proved"),
        // These touch the true bound at the irrational speed √2, or dip below it around there.
        (format!("{NEED} + (v^2 - 2)^2 <= gap - buffer"), "proved"),
        (format!("{NEED} + (v^2 - 2)^2 - 1e-24 <= gap - buffer"), unsafe_guard),
        (format!("{NEED} + (v - 3)^2*(v - 7)^4*(v^2 - 50)^2 <= gap - buffer"), "proved"),
        (format!("{NEED} <= gap - buffer or 3*v == 10"), unsafe_guard),
        (format!("{NEED} <= gap - buffer or v^2 == 2"), "unknown: behind_train/0/0"),
        // Neither half is safe alone, and they cross on the true bound.
        (format!("{NEED} + v^2 - 30 <= gap - buffer and {NEED} + 30 - v^2 <= gap - buffer"), "proved"),
        (format!("not ({NEED} > gap - buffer or v > 12)"), "proved"),
        (format!("(v + 1)*({NEED}) <= (v + 1)*(gap - buffer)"), "proved"),
        (format!("(v - 5)*({NEED}) <= (v - 5)*(gap - buffer)"), unsafe_guard),
        (format!("({NEED})/(0 - B) >= (gap - buffer)/(0 - B)"), "proved"),
        // Old news can put the tail ahead behind the front.
        (format!("{NEED} <= gap - buffer or gap < 0"), unsafe_guard),
        (format!("{NEED} <= gap - buffer + 1/(A - B)"), "unknown: behind_train/0/0"),
    ];
    for (guard, expected) in cases {
        assert_eq!(summary(&ring(&format!("guard: {guard}"))), expected, "{guard}");
    }
}

#[test]
fn a_guard_that_leans_on_the_buffer_fails_only_where_there_are_marks() {
    let control = format!("guard: {NEED} - 10 <= gap - 2*buffer");
    assert_eq!(summary(&ring(&control)), "proved");
    assert_eq!(
        summary(&ring(&control).replace("id: south, type: one_way", "id: south, type: station")),
        "stop at south"
    );
}

#[test]
fn a_guard_can_make_up_for_a_wrong_assumption_only_where_it_always_applies() {
    let control = "assumes: {reaction: 0.5 s}\nguard: v <= 10 and gap >= 200";
    assert_eq!(summary(&ring(control)), "proved");
    let line = layout(control, "in, entry\nline, one_way, length: 3 km\nout, exit", "[in, line, out]");
    assert_eq!(summary(&line), "speed at line");
}

#[test]
fn each_speed_test_rejects() {
    let segments = "fast, one_way, length: 2 km\nslow, one_way, length: 2 km, speed_limit: 10 m/s";
    let with =
        |control: &str| summary(&layout(&format!("{control}\nguard: gap >= 400"), segments, "[fast, slow, fast]"));
    assert_eq!(with("position_error: 5 m"), "proved");
    assert_eq!(with("assumes: {brake: 1.01 m/s2}"), "speed at slow");
    assert_eq!(with("position_error: 5 m\nassumes: {position_error: 4.9 m}"), "speed at slow");
    assert!(with("assumes: {accel: 0.99 m/s2}").starts_with("speed at fast"));
}

#[test]
fn a_guard_is_proved_slope_by_slope_where_one_proof_does_not_serve() {
    let segments =
        "a, one_way, length: 2 km\nb, one_way, length: 2 km, gradient: -1 %\nc, one_way, length: 2 km, gradient: -2 %";
    let with = |shift: &str| {
        summary(&layout(&format!("guard: {NEED} + (v^2 - 2/B)^2 {shift} <= gap - buffer"), segments, "[a, b, c, a]"))
    };
    assert_eq!(with(""), "proved");
    assert!(with("- 1e-9").starts_with("separation"));
}

#[test]
fn an_entry_is_judged_to_the_millimetre() {
    // From 14 m/s with 1 s of permit: 14.5 m to reach 15 m/s, then 112.5 m to stop, or 100 m to 5 m/s.
    let with = |run: &str, next: &str| {
        let segments = format!("in, entry, speed: 15 m/s\nrun, one_way, length: {run} m\nnext, {next}\nout, exit");
        summary(&layout("", &segments, "[in, run, next, out]"))
    };
    assert_eq!(with("77", "station, length: 50 m"), "proved");
    assert_eq!(with("76.999", "station, length: 50 m"), "stop at next");
    assert_eq!(with("114.5", "one_way, length: 50 m, speed_limit: 5 m/s"), "proved");
    assert_eq!(with("114.499", "one_way, length: 50 m, speed_limit: 5 m/s"), "speed at next");
}

#[test]
fn a_dip_too_short_to_matter_is_not_called_unsafe_or_safe_without_grounds() {
    let segments = "flat, one_way, length: 3 km\ndip, one_way, length: 1 m, gradient: -3 %";
    let text = layout("assumes: {brake: 0.9 m/s2, accel: 3 m/s2}", segments, "[flat, dip, flat]");
    assert!(summary(&text).starts_with("unknown: behind_train"));
}

#[test]
fn a_ring_that_holds_no_train_is_not_proved() {
    let with = |length: &str| summary(&layout("", &format!("loop, one_way, length: {length} m"), "[loop, loop]"));
    assert_eq!(with("50"), "proved");
    assert_eq!(with("49.9"), "unknown: witness");
}

/// The first number after `marker` in the remedy is safe to put in place of `setting`, and a
/// little more than that is not.
fn assert_remedy_is_sharp(text: &str, setting: &str, marker: &str, step: f64) {
    let outcome = judge(text);
    let remedy = &outcome.verdict.findings()[0].remedy;
    let value = remedy.split_once(marker).unwrap().1.split_whitespace().next().unwrap();
    assert_eq!(summary(&text.replace(setting, value)), "proved", "{remedy}");
    let beyond = format!("{:.6}", value.parse::<f64>().unwrap() + step);
    assert_eq!(judge(&text.replace(setting, &beyond)).verdict.name(), "refuted", "{remedy}");
}

#[test]
fn remedies_cure_and_are_sharp() {
    let hill = "flat, one_way, length: 2 km\ndip, one_way, length: 2 km, gradient: -35 permille";
    assert_remedy_is_sharp(
        &layout("assumes: {brake: 0.987 m/s2}", hill, "[flat, dip, flat]"),
        "0.987",
        "at most",
        0.001,
    );
    assert_remedy_is_sharp(&ring("assumes: {reaction: 0.987 s}"), "0.987", "at least", -0.001);
    let short = "in, entry, speed: 17.5 m/s\nhalt, station, length: 90 m, gradient: -1 %\nout, exit";
    assert_remedy_is_sharp(&layout("", short, "[in, halt, out]"), "17.5", "at most", 0.01);
}

#[test]
fn a_thin_overspeed_at_a_limit_ahead_is_found() {
    let segments = "in, entry, speed: 10 m/s\nrun, one_way, length: 46.9999999 m\nslow, one_way, length: 50 m, speed_limit: 5 m/s\nout, exit";
    assert_eq!(summary(&layout("", segments, "[in, run, slow, out]")), "speed at slow");
}

#[test]
fn old_news_must_be_of_a_place_where_the_train_ahead_can_have_been() {
    let control = format!("guard: {NEED} <= gap - buffer or gap < -100000");
    let line = layout(&control, "in, entry\nline, one_way, length: 5 km\nout, exit", "[in, line, out]");
    assert_eq!(summary(&line), "unknown: behind_train/0/0");
}

#[test]
fn a_band_that_is_too_much_work_is_split_the_same_way_every_time() {
    let slope = |index| format!("s{index}, one_way, length: 2 km, gradient: -{} permille\n", 2 * index);
    let ids: Vec<String> = (0..12).chain([0]).map(|index| format!("s{index}")).collect();
    let guard = format!("guard: {NEED} + v^3/(100*B^2) + A^2*v/B <= gap - buffer");
    let text = layout(&guard, &(0..12).map(slope).collect::<String>(), &format!("[{}]", ids.join(", ")));
    let [first, second] = [(); 2].map(|()| match judge(&text).verdict {
        Verdict::Proved(_, certificate) => certificate,
        other => panic!("{}", other.name()),
    });
    assert_eq!(first.contracts.bands.len(), 12);
    assert!(first == second);
}

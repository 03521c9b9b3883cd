//! Values that no real railway has get a warning, and real ones get none.

use std::fs;

use trackproof_compose::{Warning, implausible_values, point_at_keys};

use crate::support::{METRO, layout, ring, run_words};

const TRACK: &str = "in, entry, speed: 30 km/h\nline, one_way, length: 2 km, speed_limit: 60 km/h, gradient: 1 %\n\
    halt, station, length: 80 m, dwell: 30 s\nfork, split, length: 50 m, fouling: 30 m, signal: 40 m\na, exit\nb, exit";
const ASSUMES: &str = "assumes: {accel: 1.1, brake: 0.8, reaction: 2 s, position_error: 3 m, speed_error: 3 km/h}";

fn ordinary() -> String {
    let control = format!("{ASSUMES}\nposition_error: 2 m\nspeed_error: 2 km/h");
    layout(&control, TRACK, "[in, line, halt, fork], [fork.left, a], [fork.right, b]")
}

fn warnings(text: &str) -> Vec<Warning> {
    let reading = trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}"));
    let mut warnings = implausible_values(&reading.layout);
    point_at_keys(&mut warnings, text.as_bytes());
    warnings
}

fn line_with(text: &str, words: &str) -> Option<usize> {
    text.lines().position(|line| line.contains(words)).map(|index| index + 1)
}

#[test]
fn each_slip_is_named_on_its_line_with_what_was_meant() {
    assert!(warnings(&ordinary()).is_empty());
    for (right, wrong, meant) in [
        ("length: 40 m", "length: 1.200 m", "`1200 m`"),
        ("length: 40 m", "length: 40 km", "`40 m`"),
        ("max_speed: 20 m/s", "max_speed: 160 m/s", "`160 km/h`"),
        ("accel: 1 m/s2", "accel: 110", "`1.1 m/s2`"),
        ("brake: 1 m/s2", "brake: 9", "`9 %g`"),
        ("brake: 1 m/s2", "brake: 0.7 %g", "`0.7 m/s2`"),
        ("brake_delay: 0 s", "brake_delay: 500", "`500 ms`"),
        ("brake_delay: 0 s", "brake_delay: 2 ms", "`2 s`"),
        ("cycle: 1 s", "cycle: 250", "`250 ms`"),
        ("cycle: 1 s", "cycle: 0.5 ms", "`0.5 s`"),
        ("buffer: 10 m", "buffer: 10 km", "`10 m`"),
        ("position_error: 2 m", "position_error: 2 km", "`2 m`"),
        ("speed_error: 2 km/h", "speed_error: 5 m/s", "`5 km/h`"),
        ("accel: 1.1", "accel: 11", "`11 %g`"),
        ("brake: 0.8", "brake: 8", "`8 %g`"),
        ("reaction: 2 s", "reaction: 1500", "`1500 ms`"),
        ("position_error: 3 m", "position_error: 3 km", "`3 m`"),
        ("speed_error: 3 km/h", "speed_error: 6 m/s", "`6 km/h`"),
        ("speed: 30 km/h", "speed: 130 m/s", "`130 km/h`"),
        ("length: 2 km", "length: 2.500 m", "`2500 m`"),
        ("length: 2 km", "length: 800 km", "`800 m`"),
        ("speed_limit: 60 km/h", "speed_limit: 140 m/s", "`140 km/h`"),
        ("gradient: 1 %", "gradient: -25 %", "`-25 permille`"),
        ("length: 80 m", "length: 80 km", "`80 m`"),
        ("dwell: 30 s", "dwell: 30 h", "`30 s`"),
        ("dwell: 30 s", "dwell: 0.5", "`0.5 min`"),
        ("fouling: 30 m", "fouling: 0.03", "`30 m`"),
        ("signal: 40 m", "signal: 0.04", "`40 m`"),
        ("length: 50 m", "length: 1e9 m", "check the number"),
    ] {
        let text = ordinary().replacen(right, wrong, 1);
        let [warning] = &warnings(&text)[..] else { panic!("{wrong}: {:?}", warnings(&text)) };
        assert!(warning.message.contains(meant) && warning.line == line_with(&text, wrong), "{wrong}: {warning:?}");
    }
}

#[test]
fn real_railways_of_every_kind_get_none() {
    for (train, track) in [
        ("8 m, max_speed: 50 km/h, accel: 2.1, brake: 3.2, brake_delay: 0.1", "gradient: 13.8 %"),
        ("11 m, max_speed: 12 km/h, accel: 5.2, brake: 6.5, brake_delay: 0.3", "gradient: 48 %"),
        ("130 m, max_speed: 120 km/h, accel: 1.9, brake: 2.4, brake_delay: 1", "gradient: 18 %, speed_limit: 30 km/h"),
        ("4.1 km, max_speed: 60 km/h, accel: 0.02, brake: 0.12, brake_delay: 45", "speed_limit: 3 km/h"),
        ("400 m, max_speed: 400 km/h, accel: 0.7, brake: 9 %g, brake_delay: 3", "gradient: 4 %, speed_limit: 400 km/h"),
    ] {
        let text = ring("").replace(METRO, &format!("{{id: t, length: {train}}}"));
        let told = warnings(&text.replace("id: south,", &format!("id: south, {track},")));
        assert!(told.is_empty(), "{told:?}");
    }
}

#[test]
fn a_slope_that_a_tram_climbs_is_a_slip_under_a_long_train() {
    let steep = ring("").replace("id: south,", "id: south, gradient: 10 %,");
    assert_eq!([&steep, &steep.replace("40 m", "400 m")].map(|text| warnings(text).len()), [0, 1]);
}

#[test]
fn a_sliver_that_was_cut_from_a_real_line_is_no_slip() {
    let count = |keys| warnings(&ring("").replacen("length: 2 km", keys, 1)).len();
    assert_eq!(["length: 0.37 m, source: way 7", "length: 1 m, gradient: 2 permille"].map(count), [0, 0]);
    assert_eq!(["length: 0.37 m", "length: 1.000 m"].map(count), [1, 1]);
}

#[test]
fn many_alike_are_counted() {
    let segments: String = (0..500).map(|at| format!("s{at}, one_way, length: 1.5\n")).collect();
    let chain: String = (0..500).map(|at| format!("s{at}, ")).collect();
    let told = warnings(&layout("", &segments, &format!("[{chain}s0]")));
    assert!(told.len() == 6 && told[5].message.contains("495 more"), "{told:?}");
}

#[test]
fn the_line_is_the_key_s_own_in_any_spelling_and_the_verdict_stands() {
    let train = "id: metro\n    length: 40 m  # brake: weak\n    max_speed: 20 m/s\n    accel: 1\n\n    \"Brake\": 9\n    \
                 brake_delay: 0";
    let text = ring("").replace(METRO, train).replace('\n', "\r\n");
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("layout.yaml"), &text).unwrap();
    for command in ["compose", "configure"] {
        let (code, report) = run_words(folder.path(), &format!("{command} layout.yaml"));
        assert_eq!((code, &report["warnings"][0]["line"]), (0, &line_with(&text, "Brake").into()), "{report}");
    }
}

#[test]
fn a_slip_in_the_signalling_is_named_too() {
    let text = ring("")
        + "signalling:\n  release_speed: 40 km/h\n  signals:\n    - {id: S, track: north, towards: b, sighting: 200 m}\n";
    assert!(warnings(&text).is_empty());
    for (right, wrong, meant) in [("40 km/h", "40 m/s", "`40 km/h`"), ("200 m", "200 km", "`200 m`")] {
        let text = text.replace(right, wrong);
        let found = warnings(&text);
        assert!(found.len() == 1 && found[0].message.contains(meant), "{found:?}");
        assert_eq!(found[0].line, line_with(&text, wrong));
    }
}

#[test]
fn an_import_from_before_climbs_counted_is_warned_of() {
    let told = |text: String| trackproof_layout::read(text.as_bytes()).unwrap().warnings.len();
    assert_eq!(told(ordinary() + "imported: {file: a}\n"), 1);
    assert_eq!(told(ordinary() + "imported: {file: a, least_gradients: true}\n"), 0);
    assert_eq!(told(ordinary().replace(", gradient: 1 %", "") + "imported: {file: a}\n"), 0);
}

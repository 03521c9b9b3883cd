//! The archive is read by a parser of our own, and z3 confirms that its annotations prove it.

#[path = "keymaera/conditions.rs"]
mod conditions;
#[path = "keymaera/parser.rs"]
mod parser;
mod smt_support;

use conditions::Conditions;
use parser::{Entry, parse};
use smt_support::{awkward_ring, layout, safe_tracks, verdict, z3};
use trackproof_layout::Layout;
use trackproof_translate::keymaera;

fn entries(layout: &Layout) -> Vec<Entry> {
    let text = keymaera(layout).text;
    let entries = parse(&text).unwrap_or_else(|| panic!("{text}"));
    assert_eq!(entries.len(), 1 + layout.stock().len());
    entries
}

fn is_proved(entry: &Entry) -> bool {
    let conditions = Conditions::of(entry);
    let answers = z3(&(conditions.of_start() + &conditions.of_safety()));
    assert!(answers.starts_with("sat\n") && answers.lines().all(|line| line.ends_with("sat")), "{answers}");
    answers.lines().skip(1).all(|line| line == "unsat")
}

fn altered(from: &str, to: &str) -> Option<Vec<Entry>> {
    let text = keymaera(&awkward_ring("")).text;
    assert!(text.contains(from), "{from}");
    parse(&text.replace(from, to))
}

#[test]
fn the_symbolic_entry_is_true() {
    assert!(is_proved(&entries(&awkward_ring(""))[0]));
}

#[test]
fn the_entries_of_every_safe_example_are_true() {
    for layout in safe_tracks() {
        assert!(entries(&layout)[1..].iter().all(is_proved), "{}", layout.name());
    }
}

#[test]
fn an_entry_follows_the_verdict_on_guards_and_assumed_values() {
    let cases = [
        ("", true),
        ("assumes: {brake: 1 m/s2, accel: 1.5 m/s2}", true),
        ("assumes: {brake: 1.2 m/s2}", false),
        ("assumes: {reaction: 0.5 s}", false),
        ("assumes: {speed_error: 0 m/s}", false),
        ("guard: 'not (gap - (buffer + 3) < -v*-13 or v^0 != 1)'", true),
        ("guard: '5*v + 3 <= gap - buffer'", false),
        ("guard: 'v/(buffer - 10) <= gap'", false),
    ];
    for (control, is_safe) in cases {
        let layout = awkward_ring(control);
        assert_eq!(verdict(&layout).name() == "proved", is_safe, "{control}");
        assert_eq!(is_proved(&entries(&layout)[1]), is_safe, "{control}");
    }
    assert!(!entries(&layout(include_str!("../../../tracks/unsafe-brake.yaml")))[1..].iter().all(is_proved));
}

#[test]
fn broken_models_fail() {
    let breaks = [("?a <= -B", "?a <= 0"), ("?vl >= 0", "?true"), ("r := T", "r := 2*T"), ("xm - 2*", "xm - 1*")];
    for (from, to) in breaks {
        assert!(!is_proved(&altered(from, to).unwrap()[1]), "{to}");
    }
}

#[test]
fn time_never_stops() {
    let answer = |entries: Vec<Entry>| z3(&Conditions::of(&entries[1]).of_progress(&[("a", "(- 2)"), ("vl", "1")]));
    assert_eq!(answer(entries(&awkward_ring(""))), "unsat\n");
    assert_eq!(answer(altered("?v = 0;", "?v < 0;").unwrap()), "sat\n");
}

#[test]
fn the_parser_rejects_what_keymaera_does() {
    let traps = [
        ("xm", "x_f"),
        ("0.001", "1e-3"),
        ("Real gap;", ""),
        ("Definitions", "SharedDefinitions"),
        ("tail", "max"),
        ("r := T;", "T := r;"),
        ("r := T;", "r := T"),
    ];
    for (from, to) in traps {
        assert!(altered(from, to).is_none(), "{to}");
    }
}

#[test]
fn names_stay_text() {
    let file = keymaera(&awkward_ring(""));
    assert_eq!(file, keymaera(&awkward_ring("")));
    assert!(file.text.contains(r"\u{2a}/ End. </script> a|b \u{2a}) =1+1 \u{22}\u{e9} \u{5c}"));
    assert!(parse(&file.text).is_some());
}

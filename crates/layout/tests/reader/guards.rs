use trackproof_exact::Rational;
use trackproof_layout::{Condition, DEFAULT_GUARD, Symbol, read};

use crate::{RING, accepted, assert_one_error, changed, refused};

fn with_guard(guard: &str) -> String {
    changed("8 m\n", &format!("8 m\n  guard: {guard}\n"))
}

fn condition(guard: &str) -> Condition {
    accepted(with_guard(guard)).control().guard.condition.clone()
}

fn value(symbol: Symbol) -> Rational {
    Rational::from(match symbol {
        Symbol::Speed => 3,
        Symbol::Gap => 100,
        Symbol::Buffer => 7,
        Symbol::Accel => 2,
        Symbol::Brake => 5,
        Symbol::Reaction => 4,
    })
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (guard, holds) in [
        ("v = 3 and gap == 100 and buffer = 7 and A = 2 and B = 5 and T = 4", true),
        ("1 + 2*v^2 = 19", true),
        ("-v^2 = -9", true),
        ("(-v)^2 = +9", true),
        ("gap - buffer - v = 90", true),
        ("gap/B/A = 10", true),
        ("gap/B*A = 40", true),
        ("v*-A = −6", true),
        ("gap*A^-2 = 25 and A^(-1) = .5 and v^0 = 1", true),
        ("(v^2)^3 = 729", true),
        ("A·v² × T = 72 and v**3 = v³", true),
        ("0.1 + 0.2 = 3e-1", true),
        ("v <= 3 and v ≤ 3 and v >= 3 and v ≥ 3 and v != 4 and v ≠ 2", true),
        ("v < 3 or v > 3 or v != 3 or v <= 2 or v >= 4 or v = 2", false),
        ("A < v <= T", true),
        ("A < gap < T", false),
        ("gap < A < T", false),
        ("v = 3 OR v = 1 And v = 2", true),
        ("(v = 3 or v = 1) and v = 2", false),
        ("NOT v = 3 or v = 3", true),
        ("not v = 1 and v = 1", false),
        ("not (v = 3 or v = 3)", false),
        ("((v + 1)*2 > (7))", true),
        (">\n    v < 1\n    or v = 3", true),
    ] {
        assert_eq!(condition(guard).holds(&value), Some(holds), "{guard}");
    }
}

#[test]
fn a_file_without_a_guard_has_the_default() {
    assert_eq!(accepted(RING).control().guard.condition, condition(DEFAULT_GUARD));
}

#[test]
fn units_that_do_not_add_up_get_a_warning() {
    for (guard, warned) in [
        (DEFAULT_GUARD, false),
        ("13*v + 1 <= gap - buffer", false),
        ("v < 0 or v^2/B <= gap", false),
        ("v + A*T^2/2 + (v + A*T)^2/(2*B) <= gap", true),
        ("v > 0 and not (2*(v + T) < gap)", true),
    ] {
        let reading = read(with_guard(guard).as_bytes()).unwrap();
        assert_eq!(reading.warnings.iter().any(|warning| warning.message.contains("units")), warned, "{guard}");
        assert_eq!(
            (reading.layout.control().guard.text.as_str(), reading.layout.control().guard.line),
            (guard, Some(8))
        );
    }
}

#[test]
fn bad_guards_are_refused() {
    for (guard, words) in [
        ("speed < 1", "`v`, `gap`, `buffer`, `A`, `B`, `T`"),
        ("a < 1", "unknown symbol `a`"),
        ("gap > 200 m", "without a unit"),
        ("v*T", "where a condition must"),
        ("v and gap > 1", "where a condition must"),
        ("(v < 1) + 1 < 2", "where a quantity must"),
        ("(v < 1) < 2", "where a quantity must"),
        ("2B < gap", "operator is missing"),
        ("v < 1 500", "operator is missing"),
        ("v < 1,5", "comma"),
        ("(v < 1", "never closed"),
        ("v < 1)", "closes nothing"),
        ("v <", "ends too early"),
        ("v =< 1", "expected a number"),
        ("v < 1 && v > 0", "`&` has no meaning"),
        ("1/v < 1", "neither `v` nor `gap`"),
        ("1/(B + gap) < 1", "neither `v` nor `gap`"),
        ("v^-1 < 1", "neither `v` nor `gap`"),
        ("v/0 < 1", "divides by zero"),
        ("v/(A*B - B*A) < 1", "divides by zero"),
        ("0^-1 < v", "divides by zero"),
        ("v^0.5 < 1", "whole number"),
        ("v^T < 1", "whole number"),
        ("v^(2 + 1) < 1", "whole number"),
        ("v^2^3 < 1", "two ways"),
        ("v²³ < 1", "two ways"),
        ("v^999999 < 1", "limit of 24"),
        ("((v^9)^9)^9 < 1", "limit of 24"),
        ("v^20 < 1/B^5", "limit of 24"),
        ("((9^9)^9)^9 < v", "limit of 600 digits"),
        (&format!("{}v{} < 1", "(".repeat(33), ")".repeat(33)), "limit of 32"),
        (&format!("{}v < 1", "not ".repeat(33)), "limit of 32"),
        (&format!("{}v < 1", "-".repeat(33)), "limit of 32"),
        (&format!("{}v < 1", "v + ".repeat(200)), "limit of 200"),
        (&format!("{}v < 1", "v < 1 or ".repeat(500)), "limit of 2000"),
        ("! (v > 5)", "write `not`"),
        ("&v*T + 1 < gap", "remove the `&`"),
        ("[v < 1]", "double quotes"),
        ("- v < 1", "double quotes"),
        ("*v < 1", "double quotes"),
        ("|v| < 1", "double quotes"),
    ] {
        assert_one_error(with_guard(guard), words);
    }
    assert_one_error(changed("\n  cycle: 0.5 s\n  buffer: 8 m", " {cycle: 1, buffer: 8, guard: v < 1,5*gap}"), "comma");
}

#[test]
fn an_error_points_into_the_guard() {
    assert_eq!(refused(with_guard("v² ≤ gapp"))[0].column, Some(15));
    assert_eq!(refused(with_guard("'v² ≤ gapp'"))[0].column, Some(16));
}

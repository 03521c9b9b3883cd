//! PCTL.

use trackproof_regulate::{Answer, Policy, Query, Table};

use super::{layout, model, ring};

fn ask(signalling: bool, query: &str) -> Answer {
    let ring = ring(&layout(&[4, 4, 4], &format!("lap_time: 168, dwell: [8, 24], signalling: {signalling}")), 4, 3);
    Query::parse(query).unwrap().answer(&model(&ring, &Policy::Optimal), &|_| {}).unwrap()
}

fn value(signalling: bool, query: &str) -> f64 {
    let Answer::Probability { probability } = ask(signalling, query) else { panic!("{query}") };
    probability
}

#[test]
fn trains_collide_only_without_signalling() {
    assert_eq!([true, false].map(|signalling| value(signalling, "Pmax=? [F \"collision\"]")), [0.0, 1.0]);
    assert_eq!(
        [true, false].map(|signalling| ask(signalling, "P<=0 [F collision]")),
        [true, false].map(|holds| Answer::Truth { holds })
    );
    assert_eq!(value(true, "pmin =? [ G !collision ]"), 1.0);
    // The first train dwells; the second runs into the third if it alone moves.
    assert!((value(false, "Pmax=? [X collision]") - 0.16).abs() < 1e-12);
}

#[test]
fn an_unbounded_probability_is_the_limit_of_the_bounded_ones() {
    for bound in ["min", "max"] {
        for goal in ["F{} balanced", "!balanced U{} collision", "G{} !balanced"] {
            let [ever, soon] =
                ["", "<=5000"].map(|steps| value(false, &format!("P{bound}=? [{}]", goal.replace("{}", steps))));
            assert!(0.0 < ever && ever < 1.0 && (ever - soon).abs() < 1e-9, "{bound} {goal}: {ever} {soon}");
        }
    }
    assert_eq!(value(true, "Pmin=? [F balanced]"), 1.0);
}

#[test]
fn a_plain_bound_is_about_every_policy_and_formulas_nest() {
    let [least, most] = ["min", "max"].map(|bound| value(true, &format!("P{bound}=? [F<=15 balanced]")));
    let middle = f64::midpoint(least, most);
    let cases = [
        (format!("P>={middle} [F<=15 balanced]"), false),
        (format!("P<{middle} [F<=15 balanced]"), false),
        (format!("Pmax>{middle} [F<16 balanced] & Pmin<={middle} [F<=15 balanced]"), true),
        ("P>=1 [F<=2000 balanced]".to_owned(), false),
        ("P>=1 [G P>=1 [F balanced]]".to_owned(), true),
        ("balanced | (collision => false) => P>0 [X balanced]".to_owned(), false),
    ];
    for (query, holds) in cases {
        assert_eq!(ask(true, &query), Answer::Truth { holds }, "{query}");
    }
    assert!(matches!(ask(false, "Pmax>=0.16 [X collision]"), Answer::Unknown { .. }));
}

#[test]
fn a_bad_query_is_refused_with_the_cause() {
    let (deep, long) = ("(".repeat(40), "true & ".repeat(400));
    let cases = [
        ("", "its end"),
        ("Pmax=? [F late]", "`late]`"),
        ("Pmax=? [F<=99999999999 balanced]", "limit of 1000000"),
        ("P>2 [F balanced]", "a probability"),
        ("P>=1e-20 [F collision]", "from both"),
        ("Pmax=? [balanced]", "`U`"),
        ("true true", "to end"),
        (&deep, "limit of 32"),
        (&long, "limit of 2000"),
    ];
    for (query, cause) in cases {
        assert!(Query::parse(query).unwrap_err().message.contains(cause), "{query}");
    }
    let (ring, query) = (ring(&layout(&[4, 4], "dwell: [8, 24]"), 4, 2), Query::parse("P=? [F balanced]").unwrap());
    assert!(query.answer(&model(&ring, &Policy::Optimal), &|_| {}).is_err());
    assert!(query.answer(&model(&ring, &Policy::Table(Table::fixed(&ring))), &|_| {}).is_ok());
}

#[test]
fn what_is_nearly_impossible_is_neither_told_as_0_nor_put_above_a_threshold() {
    assert!(value(true, "Pmin=? [G<=3000 !balanced]") > 0.0 && value(true, "Pmax=? [F<=3000 balanced]") < 1.0);
    assert_eq!(ask(true, "Pmin>0 [G<=3000 !balanced]"), Answer::Truth { holds: true });
    assert!(matches!(ask(true, "Pmin>1e-15 [G<=3000 !balanced]"), Answer::Unknown { .. }));
    let refusal = super::try_ring(&layout(&[4, 4], "move_probability: 0.99999999999999999"), 4, 2).unwrap_err();
    assert!(refusal.message.contains("within 1e-12"));
}

//! What has been found does not wait for a search that is beside the point.

use std::sync::Arc;
use std::time::Duration;

use trackproof_compose::{Verdict, compose, compose_within};
use trackproof_delay::{Settings, analyse};
use trackproof_layout::{DEFAULT_GUARD, Layout};

use crate::support::{PATIENCE, judge, layout, ring};

/// Beyond what z3 decides in hours.
const HARD: &str = "(v*B + gap*A + 2)^7 - (v - gap*T + 5)^7 + (v*gap - A)^4 <= (gap + v*T - 9)^9 - v^11 \
                    and (v + gap - B)^8 != (v - gap*A)^6 + 3";

fn read(text: &str) -> Arc<Layout> {
    Arc::new(trackproof_layout::read(text.as_bytes()).unwrap().layout)
}

#[test]
fn the_warning_about_a_guard_needs_no_search() {
    let stuck = read(&ring(&format!("guard: v > 1 and {HARD}")));
    assert!(compose(&stuck, Duration::ZERO).warnings[0].message.contains("never let metro move"));
    let outcome = judge(&ring(&format!("guard: ({DEFAULT_GUARD}) and (({HARD}) or v <= 25)")));
    assert!(outcome.verdict.name() == "proved" && outcome.warnings.is_empty(), "{outcome:?}");
}

#[test]
fn a_fault_in_the_track_is_found_though_the_guard_is_too_hard() {
    let guard = format!("guard: ({DEFAULT_GUARD}) or ({HARD} and (v*gap - 3)^9 > (v + gap)^11*gap^5 and gap > 11*v)");
    let segments = "a, entry\nb, entry\nleft, one_way, length: 1 km\nright, one_way, length: 1 km\n\
                    join, merge, length: 50 m, protection: none\nout, exit";
    let outcome = judge(&layout(&guard, segments, "[a, left, join.left], [b, right, join.right], [join, out]"));
    assert_eq!(outcome.verdict.findings()[0].segment, "join");
}

#[test]
fn a_side_search_ends_when_its_work_is_spent() {
    let text = layout("", "line, one_way, length: 2 km\nhalt, station, length: 60 m", "[line, halt, line]");
    let line = read(&(text + "service: {from: halt, to: halt, trains: 1, headway: 300 s, max_delay: 10 s}"));
    let Verdict::Unknown(doubts) = compose_within(&line, PATIENCE, 1).verdict else { panic!("it is settled") };
    assert!(doubts.iter().all(|doubt| doubt.reason.contains("limit on work")), "{doubts:?}");
    assert_eq!(compose_within(&line, PATIENCE, 10_000_000).verdict.name(), "proved");
    let mut settings = Settings::new(PATIENCE);
    settings.work = Some(1);
    assert!(analyse(&line, &settings, |_| {}).unwrap_err().to_string().contains("limit on work"));
}

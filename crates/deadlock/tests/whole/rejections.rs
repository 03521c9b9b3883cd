//! Each rule of the checker, with a certificate that breaks it.

use serde_json::{Value, json};
use trackproof_check::Evidence;
use trackproof_check::liveness::{NamedBerth, NamedHop, RuleCertificate, Standstill};
use trackproof_model::Network;

use crate::support::{PASSING_LOOPS, judge, layout, read};

const SIGNALLED: &str = include_str!("../../../../tracks/signalled/passing-loop.yaml");

fn said(text: &str, certificate: &RuleCertificate) -> String {
    let layout = read(text);
    certificate.check(&Network::new(&layout)).map_or_else(|rejection| rejection.to_string(), |free| free.claim())
}

#[track_caller]
fn rejects(text: &str, words: &str, edit: impl FnOnce(&mut RuleCertificate)) {
    let mut certificate = judge(text).0.unwrap();
    edit(&mut certificate);
    let said = said(text, &certificate);
    assert!(said.contains(words), "{said}");
}

/// The rule for one layout, put forward for another.
#[track_caller]
fn rejects_for(text: &str, [old, new]: [&str; 2], words: &str) {
    let (mut certificate, other) = (judge(text).0.unwrap(), text.replace(old, new));
    certificate.layout = trackproof_check::fingerprint(&read(&other));
    let said = said(&other, &certificate);
    assert!(said.contains(words), "{said}");
}

fn berth(gate: &str, slots: usize, part: usize) -> NamedBerth {
    NamedBerth { gate: gate.to_owned(), slots, part, rank: 0, depth: Some(0) }
}

fn hop(from: &str, steps: &[&str]) -> NamedHop {
    NamedHop {
        from: from.to_owned(),
        steps: steps.iter().map(|&it| it.to_owned()).collect(),
        stock: vec!["t0".to_owned()],
    }
}

fn balloon(length: i32) -> String {
    let segments = format!("end, terminus, length: 100 m\np, points, length: 20 m\nround, two_way, length: {length} m");
    layout(&[40], &segments, "[end, p.trunk], [p.left, round, p.right]")
}

fn ring() -> String {
    layout(&[40], "round, two_way, length: 520 m", "[round, round]")
}

#[test]
fn a_wrong_rank() {
    rejects(PASSING_LOOPS, "no hop to a lower rank", |it| it.berths.iter_mut().for_each(|it| it.rank = it.rank.min(1)));
    rejects(PASSING_LOOPS, "no hop to a lower rank", |it| it.berths.iter_mut().for_each(|it| it.rank += 1));
    rejects(PASSING_LOOPS, "at most 0 trains", |it| it.berths.iter_mut().for_each(|it| it.rank = 0));
}

#[test]
fn a_wrong_depth() {
    let flat = |it: &mut NamedBerth| it.depth = it.depth.min(Some(1));
    rejects(PASSING_LOOPS, "does not follow from its root", |it| it.berths.iter_mut().for_each(flat));
    rejects(PASSING_LOOPS, "does not follow from its root", |it| it.berths.iter_mut().for_each(|it| it.depth = None));
}

#[test]
fn one_train_too_many() {
    for text in [PASSING_LOOPS, &ring(), &balloon(300)] {
        rejects(text, "and it claims more", |it| it.fleets[0] = it.fleets[0].map(|fleet| fleet + 1));
    }
}

#[test]
fn a_berth_that_is_too_short() {
    let one_more = |it: &mut RuleCertificate| {
        it.berths.iter_mut().for_each(|berth| berth.slots += 1);
        it.fleets[0] = it.fleets[0].map(|fleet| fleet + 1);
    };
    rejects(&ring(), "too short", one_more);
    rejects(&balloon(300), "too short", one_more);
    let segments = "bay, terminus, length: 90 m\np, points, length: 20 m\nround, one_way, length: 220 m";
    rejects(&layout(&[40], segments, "[p.trunk, round, p.right], [p.left, bay]"), "too short", one_more);
    rejects_for(PASSING_LOOPS, ["length: 120 m", "length: 60 m"], "in the way");
}

#[test]
fn a_berth_in_the_way_of_a_hop() {
    let on_the_single_line = NamedBerth { rank: 9, depth: None, ..berth("signal kirk_west.trunk", 1, 0) };
    rejects(PASSING_LOOPS, "trains that wait at signal kirk_west.trunk are in the way", |it| {
        it.berths.push(on_the_single_line)
    });
}

#[test]
fn both_directions_of_a_ring() {
    rejects(&ring(), "in the way", |it| {
        it.fleets = vec![Some(1); 2];
        it.berths = vec![berth("ring round.a", 1, 0), berth("ring round.b", 1, 1)];
        it.hops = vec![hop("ring round.a", &["on"]), hop("ring round.b", &["on"])];
    });
}

#[test]
fn a_berth_that_a_train_is_beyond_once_it_has_reversed() {
    let segments = "west, terminus, length: 200 m\neast, terminus, length: 200 m\nother, one_way, length: 500 m";
    let text = |from: i32| {
        let fouls =
            format!("fouls: [[{{track: east, from: {from} m, to: {} m}}, {{track: other, to: 5 m}}]]\n", from + 5);
        layout(&[40], segments, "[west, east], [other, other]") + &fouls
    };
    for (from, words) in [(175, "too short"), (100, "none ever gets stuck")] {
        rejects(&text(from), words, |it| {
            let gate = format!("lock east.end at {} m", 195 - from);
            (it.fleets, it.berths) = (vec![Some(1)], vec![berth(&gate, 1, 0)]);
            it.hops = vec![hop(&gate, &["on", "reverse", "on", "reverse"])];
        });
    }
}

#[test]
fn a_train_that_locks_itself_out() {
    rejects_for(&balloon(60), ["length: 60 m", "length: 45 m"], "for what it holds itself");
}

#[test]
fn a_step_that_a_train_cannot_take() {
    rejects_for(&balloon(60), ["length: 100 m", "length: 41 m"], "to reverse");
    rejects_for(&ring(), ["two_way", "two_way, speed_limit: 0.5 m/s"], "fails the speed test");
}

#[test]
fn a_hop_into_another_part() {
    rejects(PASSING_LOOPS, "leads out of its part", |it| {
        it.fleets.push(Some(1));
        it.berths[0].part = 1;
    });
}

#[test]
fn another_layout() {
    let said = said(&balloon(301), &judge(&balloon(300)).0.unwrap());
    assert!(said.contains("layout") && !said.contains("none ever"), "{said}");
}

#[test]
fn what_does_not_fit_together() {
    type Edit = fn(&mut RuleCertificate);
    let edits: [(&str, Edit); 14] = [
        ("no gate", |it| it.berths[0].gate.push('x')),
        ("no step", |it| it.hops[0].steps[0].push('x')),
        ("no stock", |it| it.hops[0].stock[0].push('x')),
        ("has no slot", |it| it.berths[0].slots = 0),
        ("is in no part", |it| it.berths[0].part = usize::MAX),
        ("two berths", |it| it.berths.push(it.berths[0].clone())),
        ("does not lead", |it| it.hops[0].steps.clear()),
        ("does not lead", |it| drop(it.berths.pop())),
        ("has no train", |it| it.hops[0].stock.clear()),
        ("twice", |it| it.hops[0].stock.push("railcar".to_owned())),
        ("open part", |it| it.fleets[0] = None),
        ("for no train", |it| it.fleets[0] = Some(0)),
        ("more trains than any track", |it| it.fleets = vec![Some(usize::MAX); 2]),
        ("no hop leads to", |it| it.hops.clear()),
    ];
    edits.into_iter().for_each(|(words, edit)| rejects(PASSING_LOOPS, words, edit));
    rejects(SIGNALLED, "takes one train", |it| it.berths[0].slots = 2);
}

#[test]
fn no_number_makes_it_panic_or_prove_more() {
    let file: Value = serde_json::from_str(&Evidence::Rule(judge(PASSING_LOOPS).0.unwrap()).to_json()).unwrap();
    let (layout, most) = (read(PASSING_LOOPS), file["fleets"][0].as_u64().map(|most| most as usize));
    let network = Network::new(&layout);
    let keys = ["slots", "part", "rank", "depth"].map(|key| format!("/berths/0/{key}"));
    for key in keys.into_iter().chain(["/fleets/0".to_owned()]) {
        for value in [json!(0), json!(-1), json!(u32::MAX), json!(u64::MAX), json!(1e300), json!(null), json!("1")] {
            let mut file = file.clone();
            *file.pointer_mut(&key).unwrap() = value;
            if let Ok(Evidence::Rule(certificate)) = Evidence::from_json(file.to_string().as_bytes()) {
                assert!(certificate.check(&network).map_or(true, |free| free.rule().most_trains() == most), "{file}");
            }
        }
    }
}

#[test]
fn a_false_standstill() {
    let said = |text: &str| {
        let layout = read(text);
        let network = Network::new(&layout);
        Standstill::of(&network).check(&network).map_or_else(|rejection| rejection.to_string(), |_| "stuck".to_owned())
    };
    assert_eq!(said(&balloon(49)), "stuck");
    let line = layout(&[40], "in, entry\nline, one_way, length: 1 km\nout, exit", "[in, line, out]");
    let picky = line.replace("buffer: 10 m", "buffer: 10 m, guard: gap > 300 and gap < 5000");
    for text in [&balloon(50), &ring(), &line, &picky, PASSING_LOOPS, SIGNALLED] {
        assert!(said(text).contains("may be able to keep running"), "{text}");
    }
    assert!(said(&balloon(49).replace("points", "points, protection: none")).contains("no lock"));
    let (short, long) = (read(&balloon(49)), read(&balloon(48)));
    assert!(Standstill::of(&Network::new(&short)).check(&Network::new(&long)).is_err());
}

#[test]
fn trains_that_only_reverse_between_two_signals() {
    let segments = "w, terminus, length: 10 m\nhalt, station, two_way: true, reversing: true, length: 300 m\ne, terminus, length: 10 m";
    let text = layout(&[40], segments, "[w, halt, e]")
        + "signalling:\n  detectors: [{id: D, track: halt, at: 5 m}, {id: E, track: halt, at: 295 m}]\n  signals: \
           [{id: A, track: halt, at: 10 m, towards: a}, {id: B, track: halt, at: 290 m, towards: b}]\n";
    assert_eq!(judge(&text).1.verdict, "unknown");
    let mut certificate = judge(PASSING_LOOPS).0.unwrap();
    (certificate.layout, certificate.fleets) = (trackproof_check::fingerprint(&read(&text)), vec![Some(1)]);
    (certificate.berths, certificate.hops) =
        (vec![berth("signal A", 1, 0)], vec![hop("signal A", &["reverse to B", "reverse to A"])]);
    assert!(said(&text, &certificate).contains("only reverse"), "{}", said(&text, &certificate));
}

//! The report's five networks, and changes to them.

use trackproof_battery::{Property, allowances, decide, smallest_battery};
use trackproof_layout::RechargePolicy;

use crate::{MEMORY, broken, decided, network, track};

#[test]
fn the_five_networks_get_the_verdicts_in_the_manual() {
    let cases: [(_, &[_]); 5] = [
        ("line", &["eventually_waits"]),
        ("line-bad1", &["deadline", "charge"]),
        ("line-bad2", &["charge", "range"]),
        ("cross", &["eventually_waits"]),
        ("cross-bad", &["deadline", "charge"]),
    ];
    for (name, expected) in cases {
        let decision = decided(&track(name));
        assert_eq!((broken(&decision), decision.verdict()), (expected.to_vec(), Some(!name.contains("bad"))), "{name}");
    }
}

#[test]
fn the_differences_from_the_report_have_the_causes_in_the_manual() {
    let fixed = |name: &str| broken(&decided(&track(name).replace("  watch:", "  leaving: after_a_minute\n  watch:")));
    assert_eq!([fixed("line"), fixed("cross"), fixed("cross-bad")], [vec![], vec![], vec!["deadline"]]);
    assert_eq!(fixed("line-bad2"), ["charge", "range"]);
    assert_eq!(broken(&decided(&track("line-bad1").replace("[15 km, 20 km]", "[17 km, 18 km]"))), ["charge"]);
}

#[test]
fn trains_that_are_alike_keep_their_own_figures() {
    let decision = decided(&track("cross"));
    let figures: Vec<_> =
        decision.trains.iter().map(|it| (it.least_charge_m.to_f64(), it.worst_lateness_min)).collect();
    // 14 minutes at 1,530 m/min, and then the wait.
    assert_eq!(figures[2..], [(2_460.0, 4), (2_460.0, 4), (8_580.0, 0)]);
}

#[test]
fn symmetry_saves_states() {
    let alike = track("cross")
        .replace("allowance: 2 min", "allowance: 3 min\n  slack: 30 min")
        .replace("capacity: 3", "capacity: 6");
    let distinct = alike
        .replace("id: Train2,", "id: Train2, recharge: 6251 m/min,")
        .replace("id: Train4,", "id: Train4, recharge: 6251 m/min,");
    let [alike, distinct] = [alike, distinct].map(|text| decided(&text));
    assert_eq!(alike.trains, distinct.trains);
    assert!(alike.states < distinct.states, "{} {}", alike.states, distinct.states);
}

#[test]
fn each_required_property_can_fail_and_names_its_train() {
    let cases = [
        ("watch: S2", "watch: S2\n  slack: 3 min", Property::Deadline, "more than 3 min late"),
        ("capacity: 25 km", "capacity: 17976 m", Property::Charge, "Train1 runs out of charge"),
        ("S2, tracks: 2", "S2, tracks: 0", Property::DeadlockFree, "Train1 waits for ever outside S2"),
        ("capacity: 23 km", "capacity: 23 km, charge: 24 km", Property::Capacity, "Train2 starts with more"),
        ("capacity: 23 km", "capacity: 19 km", Property::Range, "Train2 leaves S3 with 19000 m"),
        ("capacity: 27 km", "capacity: 27 km, retry: 2 min", Property::Retry, "Train3 has not asked S2"),
        ("S3, tracks: 2", "S3, tracks: 1", Property::Tracks, "starts in S3"),
    ];
    for (old, new, property, message) in cases {
        let decision = decided(&track("line").replace(old, new));
        let failure = decision.failures.iter().find(|failure| failure.property == property).expect(new);
        assert!(decision.verdict() == Some(false) && failure.message.contains(message), "{}", failure.message);
    }
}

#[test]
fn a_formula_can_stand_for_a_named_policy() {
    let with = |policy: &str| {
        decide(&network(&track("line")).with_policy(&RechargePolicy::parse(policy).unwrap()), MEMORY, &|_| {})
    };
    let summary = |policy: &str| {
        with(policy).map(|it| (broken(&it), it.trains, it.failures.first().map(|it| it.minute))).unwrap()
    };
    assert_eq!(summary("next_leg"), summary("allowance - min(-min_dwell, CEIL((charge − next_distance) / recharge))"));
    assert_eq!(summary("Full"), summary("ceil((capacity - charge) / recharge)"));
    assert_ne!(summary("full"), summary("next_leg"));
    assert!(with("1 / (charge - charge)").unwrap_err().message.contains("divides by zero"));
    assert!(with("capacity").unwrap_err().message.contains("limit of 4095 minutes"));
}

#[test]
fn too_little_memory_gives_unknown_and_never_true() {
    let decision = decide(&network(&track("cross")), 50_000, &|_| {}).unwrap();
    assert_eq!((decision.verdict(), decision.holds(Property::Deadline)), (None, None));
    assert!(decision.trains.is_empty() && decision.holds(Property::Tracks) == Some(true));
}

#[test]
fn a_run_is_not_called_shortest_while_another_group_is_searched_less_far() {
    let train = |(index, (line, capacity)): (usize, (&str, i64))| {
        let rates = "discharge: 1 km/min, recharge: 3 km/min, min_dwell: 2 min";
        format!(
            "{{id: {index}, line: {line}, start: {line}, speed: {} km/h, capacity: {capacity} km, {rates}}}",
            60 + 3 * index
        )
    };
    let trains = [("A", 150)].into_iter().chain([("C", 50); 6]).enumerate().map(train).collect::<Vec<_>>().join(", ");
    let network = network(&format!(
        "{{trackproof: 1, battery: {{policy: 2, slack: 100 min, trains: [{trains}], \
         stations: [{{id: A, tracks: 1}}, {{id: B, tracks: 1}}, {{id: C, tracks: 6}}, {{id: D, tracks: 2}}], \
         lines: [{{id: A, stations: [A, B], distances: 9 km}}, {{id: C, stations: [C, D], distances: 9 km}}]}}}}"
    ));
    let is_shortest = |memory| decide(&network, memory, &|_| {}).unwrap().failures.iter().all(|it| it.is_shortest);
    assert_eq!([is_shortest(MEMORY), is_shortest(200_000)], [true, false]);
}

#[test]
fn distances_are_not_limited_to_32_km() {
    let far = track("line")
        .replace("[15 km, 20 km]", "[150 km, 200 km]")
        .replace("capacity: 2", "capacity: 52")
        .replace("6250", "62500");
    assert_eq!(decided(&far).holds(Property::Range), Some(true));
}

#[test]
fn sizes_are_those_at_which_the_verdict_turns() {
    let text = track("cross");
    let trials = smallest_battery(&network(&text), None, &10.into(), None, MEMORY, &|_| {}).unwrap();
    let smallest = trials.last().unwrap().value.to_i64().unwrap();
    let with = |metres: i64| {
        decided(&text.replace("32 km", "30 km").replace("capacity: 30 km", &format!("capacity: {metres}"))).verdict()
    };
    assert_eq!((smallest, with(smallest), with(smallest - 10)), (18 * 1_530 + 10, Some(true), Some(false)));
    for (trial, minutes) in allowances(&network(&text), 6, MEMORY, &|_| {}).unwrap().iter().zip(0..) {
        assert_eq!(trial.holds, decided(&text.replace("allowance: 2", &format!("allowance: {minutes}"))).verdict());
    }
}

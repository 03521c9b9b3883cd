//! Networks whose ports are joined at random.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use trackproof_draw::{Note, Severity};

use crate::picture::{checked_plan, layout, paper_crossings};

/// Any of their ports may be joined to any other.
const TYPES: [(&str, &[&str]); 8] = [
    ("junction, ways: [1-2]", &["1", "2"]),
    ("junction, ways: [1-3, 1-4, 2-4]", &["1", "2", "3", "4"]),
    ("junction, ways: [1-2, 2-3, 1-3, 4-5, 4-6, 4-7]", &["1", "2", "3", "4", "5", "6", "7"]),
    ("two_way", &["a", "b"]),
    ("station, two_way: true", &["a", "b"]),
    ("points", &["trunk", "left", "right"]),
    ("crossing", &["a1", "b1", "a2", "b2"]),
    ("terminus", &["a"]),
];
const NAMES: [&str; 4] =
    ["s", "a rather long name ", "東京駅", "an_unbroken_name_too_long_for_any_label_to_hold_in_full_"];
const EXTRAS: [&str; 3] = ["", ", speed_limit: 25 mph", ", speed_limit: 80 km/h, gradient: -1 in 37"];

fn network() -> impl Strategy<Value = String> {
    let segments = prop::collection::vec((0..TYPES.len(), 0..NAMES.len(), 0..EXTRAS.len()), 1..25);
    segments.prop_flat_map(|segments| {
        let (mut file, mut ports) = ("segments:\n".to_owned(), vec![]);
        for (index, (kind, name, extras)) in segments.into_iter().enumerate() {
            let (id, (kind, names)) = (format!("{}{index}", NAMES[name]), TYPES[kind]);
            file += &format!("- {{id: {id}, length: 120, type: {kind}{}}}\n", EXTRAS[extras]);
            ports.extend(names.iter().map(|port| format!("{id}.{port}")));
        }
        if ports.len() % 2 == 1 {
            file += "- {id: way in, type: entry}\n";
            ports.push("way in.b".into());
        }
        Just(ports).prop_shuffle().prop_map(move |ports| {
            let joints: String = ports.chunks(2).map(|pair| format!("- [{}]\n", pair.join(", "))).collect();
            format!("{file}connect:\n{joints}")
        })
    })
}

/// For each of some places on the track: which segment, which leg, how far in quarters, and what stands there.
fn signalling(track: &str, places: &[(Index, Index, usize, usize)]) -> String {
    let bare = layout(track);
    let segments: Vec<_> = bare.segments().iter().filter(|segment| segment.kind.has_track()).collect();
    let mut lists = [const { Vec::new() }; 3];
    for (number, (segment, leg, quarters, what)) in places.iter().enumerate() {
        let segment = segment.get(&segments);
        let legs: Vec<_> = segment.shapes().iter().filter(|port| port.leg).map(|port| port.name).collect();
        let (track, ends) = match legs.is_empty() {
            true => (segment.id.clone(), ["a", if segment.ports.len() == 1 { "buffer_stop" } else { "b" }]),
            false => (format!("{}.{}", segment.id, leg.get(&legs)), ["junction", *leg.get(&legs)]),
        };
        let towards = ends.get(*what).map(|end| format!(", towards: {end}")).unwrap_or_default();
        let id = format!("{}{number}", ["S", "Up home ", "D", "T"][*what]);
        lists[what.saturating_sub(1)].push(format!("{{id: {id}, track: {track}, at: {}{towards}}}", quarters * 30));
    }
    let [signals, detectors, sections] = lists.map(|list| list.join(", "));
    format!("signalling: {{signals: [{signals}], detectors: [{detectors}], sections: [{sections}], routes: []}}\n")
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Default::default()
    })]

    #[test]
    fn any_signalling_is_drawn_whole_and_legibly(
        track in network(),
        places in prop::collection::vec((any::<Index>(), any::<Index>(), 0..5_usize, 0..4_usize), 0..30),
    ) {
        let svg = checked_plan(&layout(&(signalling(&track, &places) + &track)), &[]);
        for (number, (.., what)) in places.iter().enumerate() {
            let id = format!("data-id=\"{}{number}\"", ["S", "Up home ", "D", "T"][*what]);
            prop_assert_eq!(svg.matches(&id).count(), 1, "{}", id);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Default::default()
    })]

    #[test]
    fn any_network_is_drawn_whole_and_legibly(track in network(), noted in prop::collection::vec(0..25_usize, 0..6)) {
        let note = |segment| Note { segment, severity: Severity::Warning, text: "No train can get here.".into() };
        let svg = checked_plan(&layout(&track), &noted.into_iter().map(note).collect::<Vec<_>>());
        let crossings = paper_crossings(&svg);
        prop_assert!(crossings == 0 || svg.contains("tracks do not meet"), "the legend explains the gaps");
    }
}

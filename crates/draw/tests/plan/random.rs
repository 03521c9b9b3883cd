//! Networks whose ports are joined at random.

use proptest::prelude::*;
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

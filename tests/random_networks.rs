//! Random networks are proved; with one fault planted, that fault is found, and nothing else.

use proptest::prelude::*;
use proptest::sample::Index;
use trackproof_layout::Kind;

use crate::random_network::{RandomNetwork, Segment};
use crate::support::{judge, seeded, summary};

/// Plants a fault that fits the segment, and gives the properties that may show it.
fn plant(segment: &mut Segment, choice: u8) -> Option<&'static [&'static str]> {
    let always_has_a_waiting_leg = matches!(segment.kind, Kind::Merge);
    match (segment.kind, choice) {
        (Kind::Entry | Kind::Exit, _) => None,
        (Kind::OneWay | Kind::Station, _) | (_, 0) => {
            segment.permille = if choice.is_multiple_of(2) { 120.0 } else { -120.0 };
            Some(&["holding"])
        }
        (_, 1) if always_has_a_waiting_leg => {
            segment.keys += ", fouling: 9 m, signal: 8.9 m";
            Some(&["junction"])
        }
        (kind, _) => {
            segment.keys += ", protection: none";
            Some(if kind.is_junction() { &["junction", "points"] } else { &["head_on"] })
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_network_is_proved_until_a_fault_is_planted(seed in 0..1_000_000_u64, size in 4..40_usize, place: Index, choice in 0..4_u8) {
        let mut network = RandomNetwork::new(seed, size);
        prop_assert_eq!(summary(&network.to_string()), "proved", "{}", network);

        let index = place.index(network.segments.len());
        let properties = plant(&mut network.segments[index], choice);
        prop_assume!(properties.is_some());
        // Where a way in leads nowhere, trains stop at its signal even with no lock.
        let reading = trackproof_layout::read(network.to_string().as_bytes()).unwrap();
        prop_assume!(reading.warnings.iter().all(|warning| warning.line != Some(reading.layout.segments()[index].line)));
        let verdict = judge(&network.to_string()).verdict;
        prop_assert_eq!(verdict.name(), "refuted", "s{} in\n{}", index, network);
        for finding in verdict.findings() {
            prop_assert_eq!(&finding.segment, &format!("s{index}"), "{}", network);
            prop_assert!(properties.unwrap().contains(&finding.property.name()), "{:?} in\n{}", finding.property, network);
        }
    }
}

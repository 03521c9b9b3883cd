//! The `junction` type: any number of legs, locked as one.

use proptest::prelude::*;

use crate::random_network::RandomNetwork;
use crate::simulation_campaign;
use crate::support::{judge, layout, seeded, summary};

fn slip(keys: &str) -> String {
    let ends: String = (1..=4).map(|leg| format!("\ne{leg}, entry\nt{leg}, two_way, length: 500 m")).collect();
    let chains: Vec<String> = (1..=4).map(|leg| format!("[e{leg}, t{leg}, x.{leg}]")).collect();
    layout("", &format!("x, junction, length: 30 m, {keys}{ends}"), &chains.join(", "))
}

#[test]
fn a_slip_is_proved_and_its_slope_counts_on_every_way() {
    assert_eq!(summary(&slip("ways: [1-3, 1-4, 2-3, 2-4]")), "proved");
    for gradient in ["11 %", "-11 %"] {
        assert_eq!(summary(&slip(&format!("ways: [1-3, 2-4], gradient: {gradient}"))), "holding at x");
    }
    let text = slip("ways: [1-3, 2-4], gradient: 4 %");
    let layout = trackproof_layout::read(text.as_bytes()).unwrap().layout;
    let network = trackproof_model::Network::new(&layout);
    assert!(network.lanes_of(0).len() == 4 && network.lanes_of(0).all(|lane| network.lanes()[lane].down.is_positive()));
}

#[test]
fn an_entry_too_fast_for_its_signal_is_refuted() {
    let text = slip("ways: [1-3, 2-4]").replace("e1, type: entry", "e1, type: entry, speed: 20 m/s");
    assert_eq!(summary(&text), "proved");
    assert_eq!(
        summary(&text.replace("t1, type: two_way, length: 500 m", "t1, type: two_way, length: 50 m")),
        "stop at x"
    );
}

#[test]
fn a_certificate_is_for_one_set_of_ways() {
    let certificate = judge(&slip("ways: [1-3, 2-4]")).verdict.evidence().unwrap().to_json();
    assert_ne!(certificate, judge(&slip("ways: [1-4, 2-3]")).verdict.evidence().unwrap().to_json());
    assert_eq!(certificate, judge(&slip("ways: [4-2, 1 – 3, 3-1]")).verdict.evidence().unwrap().to_json());
}

#[test]
fn bad_ways_and_marks_are_refused_with_the_cause() {
    let cases = [
        ("ways: [1-3, 1-4]", "none for leg 2"),
        ("ways: []", "none for leg 1"),
        ("ways: [1-2, 3-3]", "not a way"),
        ("ways: [1-2, 3-501]", "limit of 500"),
        ("ways: [1-2, 1-3]", "has no port `4`"),
        ("ways: [1-2, 3-4, 4-5]", "`x.5` is not joined"),
        ("gradient: 0", "needs `ways`"),
        ("ways: [1-2, 3-4], protection: none", "no key `protection`"),
        ("ways: [1-2, 3-4], signal: 1 m", "no key `signal`"),
        ("ways: [1-2, 3-4], assumed: [dwell]", "`dwell` is not known"),
        ("ways: [1-2, 3-4], coordinates: [1 2 3]", "not a point"),
    ];
    for (keys, cause) in cases {
        let errors = trackproof_layout::read(slip(keys).as_bytes()).unwrap_err().to_string();
        assert!(errors.contains(cause), "{keys}: {errors}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn random_networks_of_them_are_proved_and_run_without_a_violation(seed in 0..1_000_000_u64, size in 6..40_usize) {
        let text = RandomNetwork::with_general_junctions(seed, size).to_string();
        prop_assert_eq!(summary(&text), "proved", "{}", text);
        let run = simulation_campaign::run(&trackproof_layout::read(text.as_bytes()).unwrap().layout, seed, 1800.0);
        prop_assert!(run.violations.is_empty() && run.distance_m > 0.0, "{:?}\n{}", run.violations, text);
    }
}

//! Random networks, under moving block and under signals.

use std::sync::Arc;

use trackproof_sim::Summary;

use super::read;
use crate::random_braking::with_real_braking;
use crate::random_network::RandomNetwork;
use crate::random_signalling::Plan;
use crate::support::{PATIENCE, seeded};
use crate::{signalled_campaign, simulation_campaign};

fn moving_block(seed: u64) -> String {
    with_real_braking(&RandomNetwork::new(seed, 8 + seed as usize % 30).to_string(), seed)
}

fn signalled(seed: u64) -> String {
    with_real_braking(&Plan::new(seed, 1 + seed as usize % 6).to_string(), seed)
}

/// With both drivers.
fn runs(text: &str, seed: u64) -> [Summary; 2] {
    let layout = read(text);
    let run = if layout.signalling().is_some() { signalled_campaign::run } else { simulation_campaign::run };
    [2 * seed, 2 * seed + 1].map(|seed| run(&layout, seed, 3600.0))
}

#[test]
fn proved_ones_show_no_violation() {
    for network in [moving_block, signalled] {
        let (seeds, mut distance, mut growing) = (u64::from(seeded(8).cases), 0.0, 0);
        for (seed, text) in (0..seeds).map(|seed| (seed, network(seed))) {
            let layout = Arc::new(read(&text));
            assert_eq!(trackproof_compose::compose(&layout, PATIENCE).verdict.name(), "proved", "{text}");
            growing += u64::from(layout.control().has_growing_error());
            for summary in runs(&text, seed) {
                assert_eq!(summary.violations, [], "seed {seed}:\n{text}");
                distance += summary.distance_m;
            }
        }
        assert!(
            distance > 2e4 * seeds as f64 && 2 * growing > seeds,
            "{distance} m, and {growing} with a growing error"
        );
    }
}

#[test]
fn understated_values_show_a_violation() {
    for network in [moving_block, signalled] {
        for assumes in ["position_error: 0 m", "brake: 3 m/s2"] {
            let understated =
                |seed| network(seed).replace("control: {", &format!("control: {{assumes: {{{assumes}}}, "));
            let shows = |&seed: &u64| runs(&understated(seed), seed).iter().any(|run| !run.violations.is_empty());
            // A fixed value is refused where trains can reverse again and again with no balise.
            let is_read = |&seed: &u64| trackproof_layout::read(understated(seed).as_bytes()).is_ok();
            let count = (0..).filter(is_read).take(8).filter(shows).count();
            assert!(count >= 6, "{assumes} shows on only {count}");
        }
    }
}

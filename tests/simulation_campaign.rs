//! One run on a random network, for the tests and the benchmark.

use trackproof_layout::Layout;
use trackproof_sim::{Driver, Settings, Summary, simulate};

use crate::random_network::RandomNetwork;

pub fn network(seed: u64) -> Layout {
    let text = RandomNetwork::new(seed, 8 + seed as usize % 50).to_string();
    trackproof_layout::read(text.as_bytes()).unwrap().layout
}

/// With light or heavy traffic, either driver, and fresh or old news. Those beyond the proved fleet do not run.
pub fn run(layout: &Layout, seed: u64, duration: f64) -> Summary {
    let mut settings = Settings::new(1, duration);
    settings.seed = seed;
    settings.driver = if seed.is_multiple_of(2) { Driver::Smooth } else { Driver::Reckless };
    settings.news_delay = [0.0, 1.0, 20.0][seed as usize % 3];
    settings.trains = 1 + layout.segments().len() / [2, 3, 4, 6, 8][seed as usize % 5];
    simulate(layout, &settings, None).unwrap()
}

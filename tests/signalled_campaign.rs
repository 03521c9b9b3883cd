//! Runs on a random signalled network, for the tests and the benchmark.

use trackproof_layout::Layout;
use trackproof_sim::{Driver, Settings, Signaller, Summary, simulate};

/// With one to eight trains, either driver, either signaller, and fresh or old news. Fewer run if not all fit,
/// and the summary is empty if none does.
pub fn run(layout: &Layout, seed: u64, duration: f64) -> Summary {
    let (mut random, mut settings) = (fastrand::Rng::with_seed(seed), Settings::new(1, duration));
    settings.seed = seed;
    settings.driver = if random.u8(..3) == 0 { Driver::Smooth } else { Driver::Reckless };
    settings.signaller = if random.u8(..4) == 0 { Signaller::Orderly } else { Signaller::Erratic };
    settings.news_delay = [0.0, 1.0, 20.0][random.usize(..3)];
    settings.trains = random.usize(1..=(2 + layout.segments().len() / 6).min(8));
    simulate(layout, &settings, None).unwrap_or_default()
}

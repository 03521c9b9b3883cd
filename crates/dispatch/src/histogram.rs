//! Arrival times under a strategy, beside those under the unoptimised safe one.

use serde::Serialize;
use trackproof_plot::{Axis, Chart};

const MOST_BINS: f64 = 16.0;

/// Counts of runs, in bins of one width from 0. The last bin also has the few that took longer.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Histogram {
    /// The width of a bin.
    pub bin_s: f64,
    /// Under the strategy.
    pub strategy: Vec<usize>,
    /// Under the unoptimised one.
    pub unoptimised: Vec<usize>,
}

impl Histogram {
    /// Sorts two lists of times into bins of a round width.
    pub fn of(strategy: &[f64], unoptimised: &[f64]) -> Self {
        let mut all = [strategy, unoptimised].concat();
        all.sort_by(f64::total_cmp);
        let top = all.get(all.len() * 995 / 1000).copied().filter(|top| *top > 0.0).unwrap_or(1.0);
        let power = 10_f64.powf((top / MOST_BINS).log10().floor());
        let bin_s = [1.0, 2.0, 5.0].into_iter().find(|step| top / (step * power) <= MOST_BINS).unwrap_or(10.0) * power;
        let bins = if all.is_empty() { 0 } else { (top / bin_s) as usize + 1 };
        let count = |times: &[f64]| {
            let mut counts = vec![0; bins];
            times.iter().for_each(|time| counts[((time / bin_s) as usize).min(bins - 1)] += 1);
            counts
        };
        Self { bin_s, strategy: count(strategy), unoptimised: count(unoptimised) }
    }

    /// As SVG, with a name for the strategy.
    pub fn plot(&self, title: &str, name: &str) -> String {
        let across = Axis::new("arrival time (s)", 0.0, self.bin_s * self.strategy.len() as f64);
        let heights = self.strategy.iter().chain(&self.unoptimised).map(|count| *count as f64);
        let mut chart = Chart::new(title, across, Axis::up_to("runs", heights));
        for (colour, (name, counts)) in [(name, &self.strategy), ("unoptimised", &self.unoptimised)].iter().enumerate()
        {
            let bar =
                |(bin, count): (usize, &usize)| (bin as f64 * self.bin_s, (bin + 1) as f64 * self.bin_s, *count as f64);
            chart.bars(name, colour, counts.iter().enumerate().map(bar));
        }
        chart.svg()
    }
}

//! Recovery curves, side by side.

use trackproof_plot::{Axis, Chart, Pen};

use crate::Ring;

/// Each named curve over time, as SVG.
pub fn plot(name: &str, ring: &Ring, curves: &[(String, Vec<f64>)]) -> String {
    let minutes = |step: usize| step as f64 * ring.step_s() / 60.0;
    let longest = curves.iter().map(|(_, curve)| curve.len().saturating_sub(1)).max().unwrap_or(0);
    let title = format!("{name}: recovery of {} trains on {} cells", ring.trains, ring.cells());
    let mut chart = Chart::new(
        &title,
        Axis::new("time (min)", 0.0, minutes(longest)),
        Axis::new("probability of having been in balance", 0.0, 1.0),
    );
    for (number, (name, curve)) in curves.iter().enumerate() {
        chart.line(name, Pen::Solid(number), curve.iter().enumerate().map(|(step, &value)| (minutes(step), value)));
    }
    chart.svg()
}

//! A range of values, and its ticks.

/// One axis of a chart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Axis {
    /// What it shows, with the unit.
    pub name: String,
    /// Its least value.
    pub from: f64,
    /// Its greatest.
    pub to: f64,
}

impl Axis {
    /// An axis of these parts.
    pub fn new(name: &str, from: f64, to: f64) -> Self {
        Self { name: name.to_owned(), from, to }
    }

    /// From 0 to a little above the greatest value, or to 1 if none is positive.
    pub fn up_to(name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let top = values.into_iter().fold(0.0, f64::max);
        Self::new(name, 0.0, if top > 0.0 { top * 1.05 } else { 1.0 })
    }

    pub(crate) fn span(&self) -> f64 {
        (self.to - self.from).max(1e-3)
    }

    /// Round values, each with its label.
    pub(crate) fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let power = 10_f64.powf((self.span() / 10.0).log10().floor());
        let step =
            [1.0, 2.0, 5.0].into_iter().find(|step| self.span() / (step * power) <= 10.0).unwrap_or(10.0) * power;
        let (first, places) = ((self.from / step).ceil(), (-step.log10().floor()).max(0.0) as usize);
        let values = (0..=10).map(move |count| (first + f64::from(count)) * step).filter(|&value| value <= self.to);
        values.map(move |value| (value, format!("{value:.places$}")))
    }
}

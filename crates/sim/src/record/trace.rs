//! The CSV trace.

use std::fmt::Write;

use trackproof_layout::Layout;
use trackproof_plot::csv_cell;

use crate::Sample;

/// A CSV table with a row for each train, at most once in each interval.
#[derive(Clone, Debug)]
pub struct Trace {
    interval: f64,
    /// For each train, the interval of its last row.
    written: Vec<Option<f64>>,
    stock: Vec<String>,
    segments: Vec<String>,
    text: String,
}

impl Trace {
    /// An empty trace. An interval of 0 keeps every sample.
    pub fn new(layout: &Layout, interval: f64) -> Self {
        Self {
            interval,
            written: Vec::new(),
            stock: layout.stock().iter().map(|stock| csv_cell(&stock.id)).collect(),
            segments: layout.segments().iter().map(|segment| csv_cell(&segment.id)).collect(),
            text: "time_s,train,stock,segment,position_m,speed_mps,braking\n".to_owned(),
        }
    }

    /// Takes in a sample of a run on the same layout.
    pub fn add(&mut self, sample: &Sample) {
        let Sample { time, train, position, speed, .. } = *sample;
        self.written.resize(self.written.len().max(train + 1), None);
        let slot = if self.interval > 0.0 { (time / self.interval).floor() } else { time };
        if self.written[train].replace(slot) != Some(slot) {
            let (stock, segment) = (&self.stock[sample.stock], &self.segments[sample.segment]);
            let braking = u8::from(sample.is_braking);
            // Writing to a string cannot fail.
            let _ = writeln!(self.text, "{time:.3},{train},{stock},{segment},{position:.3},{speed:.3},{braking}");
        }
    }

    /// The file's text.
    pub fn csv(&self) -> &str {
        &self.text
    }
}

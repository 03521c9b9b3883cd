//! Line and bar charts as SVG, and cells of CSV, so that the outputs of all commands look alike.
//!
//! ```
//! use trackproof_plot::{Axis, Chart, Pen};
//!
//! let mut chart = Chart::new("<speed>", Axis::new("time (s)", 0.0, 10.0), Axis::up_to("speed (m/s)", [9.0]));
//! chart.line("train 1", Pen::Solid(0), [(0.0, 0.0), (9.0, 9.0)]);
//! assert!(chart.svg().contains("&lt;speed&gt;"));
//! ```
#![warn(unreachable_pub)]

mod axis;
mod chart;
mod csv;

pub use axis::Axis;
pub use chart::{Chart, Pen, escape as svg_text};
pub use csv::csv_cell;

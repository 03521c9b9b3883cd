//! The files that a simulation writes.

use std::path::{Path, PathBuf};
use std::time::Duration;

use trackproof_layout::Layout;
use trackproof_sim::{Diagrams, Observer, Sample, Summary, Trace};

use crate::output::{Outcome, refuse, spare, write};
use crate::source::duration;

/// A trace is held in memory, so that it can be written whole or not at all.
const USUAL_ROWS: f64 = 1e6;
const MOST_ROWS: f64 = 2e7;

#[derive(clap::Args)]
pub struct Outputs {
    /// Write each train's place and speed as CSV
    #[arg(long, value_name = "OUT")]
    trace: Option<PathBuf>,
    /// The time between a train's rows [default: every cycle, or what gives a million rows]
    #[arg(long, value_name = "TIME", value_parser = duration, requires = "trace")]
    trace_every: Option<Duration>,
    /// Write a time–distance diagram as SVG
    #[arg(long, value_name = "OUT")]
    time_distance: Option<PathBuf>,
    /// Write a speed–distance diagram as SVG
    #[arg(long, value_name = "OUT")]
    speed_distance: Option<PathBuf>,
    /// How much of the end of the run the diagrams show
    #[arg(long, value_name = "TIME", default_value = "1h", value_parser = duration)]
    window: Duration,
}

impl Outputs {
    fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.trace, &self.time_distance, &self.speed_distance].into_iter().flatten()
    }

    /// Refuses outputs that would overwrite an input or each other.
    pub fn spare(&self, input: &Path) -> Outcome<()> {
        self.paths().enumerate().try_for_each(|(place, path)| {
            if self.paths().take(place).any(|earlier| earlier == path) {
                return Err(refuse(path, "two outputs have this name", "give each its own"));
            }
            spare(input, path)
        })
    }

    fn new_trace(&self, layout: &Layout, train_seconds: f64, path: &Path) -> Outcome<Trace> {
        let interval = self.trace_every.map_or(train_seconds / USUAL_ROWS, |every| every.as_secs_f64());
        let rows = train_seconds / interval.max(layout.control().cycle.to_f64());
        if rows > MOST_ROWS {
            let message = format!("the trace would have {rows:.0} rows, and the most is {MOST_ROWS}");
            return Err(refuse(path, &message, "give a longer --trace-every"));
        }
        Ok(Trace::new(layout, interval))
    }

    /// Does a run and writes its records. Gives its summary, and the names of the files.
    pub fn record(
        &self,
        layout: &Layout,
        train_seconds: f64,
        run: impl FnOnce(Option<Observer>) -> Outcome<Summary>,
    ) -> Outcome<(Summary, Vec<String>)> {
        let mut trace = self.trace.as_ref().map(|path| self.new_trace(layout, train_seconds, path)).transpose()?;
        let is_drawn = self.time_distance.is_some() || self.speed_distance.is_some();
        let mut diagrams = is_drawn.then(|| Diagrams::new(layout, self.window.as_secs_f64()));
        let mut observer = |sample: &Sample| {
            trace.iter_mut().for_each(|trace| trace.add(sample));
            diagrams.iter_mut().for_each(|diagrams| diagrams.add(sample));
        };
        let summary = run(if self.paths().next().is_some() { Some(&mut observer) } else { None })?;
        if let (Some(path), Some(trace)) = (&self.trace, &trace) {
            write(path, trace.csv())?;
        }
        if let Some(diagrams) = &diagrams {
            self.time_distance.iter().try_for_each(|path| write(path, &diagrams.time_distance()))?;
            self.speed_distance.iter().try_for_each(|path| write(path, &diagrams.speed_distance()))?;
        }
        Ok((summary, self.paths().map(|path| path.display().to_string()).collect()))
    }
}

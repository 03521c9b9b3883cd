//! The bound and the simulator's worst run, station by station.

use trackproof_plot::{Axis, Chart, Pen};

use crate::{Analysis, StationBound};

impl Analysis {
    /// The plot, as SVG.
    pub fn plot(&self, name: &str) -> String {
        let bound = |station: &StationBound| station.bounds_s.iter().sum::<f64>();
        let simulated = |station: &StationBound| station.simulated_total_s;
        let heights = self.stations.iter().flat_map(|station| [bound(station), simulated(station)]);
        let arrivals = Axis::new("arrival", 0.0, self.stations.len() as f64 + 1.0);
        let name = if name.is_empty() { "The service" } else { name };
        let title = format!("{name}: lateness at each station, summed over {} trains", self.trains);
        let mut chart = Chart::new(&title, arrivals, Axis::up_to("lateness (s)", heights));
        let numbered = || (1..).map(f64::from).zip(&self.stations);
        numbered().for_each(|(number, station)| chart.name_column(number, &station.segment));
        chart.line("proved bound", Pen::Dashed(1), numbered().map(|(number, station)| (number, bound(station))));
        chart.line(
            "worst simulated run",
            Pen::Solid(0),
            numbered().map(|(number, station)| (number, simulated(station))),
        );
        chart.svg()
    }
}

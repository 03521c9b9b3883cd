//! The cases of `recover`, as a table, as CSV and as plots.

use serde_json::{Value, json};
use trackproof_plot::{Axis, Chart, Pen};
use trackproof_recover::Outcome;

use crate::output::{merged, table};

pub struct Case {
    pub policy: String,
    pub alpha: Option<f64>,
    pub trains: usize,
    pub outcome: Outcome,
}

pub struct Sweep<'a> {
    pub name: &'a str,
    pub cases: &'a [Case],
}

impl Case {
    pub fn to_json(&self) -> Value {
        merged([json!({"policy": self.policy, "alpha": self.alpha, "trains": self.trains}), json!(self.outcome)])
    }

    fn label(&self) -> String {
        self.alpha.map_or(self.policy.clone(), |alpha| format!("{}, α = {alpha}", self.policy))
    }

    fn speeds(&self) -> [Option<f64>; 4] {
        let it = &self.outcome;
        [it.mean_speed_before_kmh, it.mean_speed_kmh, it.speed_dispersion_before_kmh, it.speed_dispersion_after_kmh]
    }
}

impl Sweep<'_> {
    pub fn table(&self) -> String {
        let line = |case: &Case| {
            let Outcome { unrecovered, mean_recovery_s, interval_s, .. } = case.outcome;
            let time = match (mean_recovery_s.map(|mean| mean / 60.0), interval_s) {
                (None, _) => "never".to_owned(),
                (Some(mean), _) if unrecovered > 0 => format!("over {mean:.1}"),
                (Some(mean), interval) => interval
                    .map_or(format!("{mean:.1}"), |[low, high]| format!("{mean:.1} ± {:.1}", (high - low) / 120.0)),
            };
            let speeds = case.speeds().map(|speed| speed.map_or("-".to_owned(), |speed| format!("{speed:.1}")));
            [case.label(), case.trains.to_string(), time, unrecovered.to_string()].into_iter().chain(speeds).collect()
        };
        let heads =
            ["policy", "trains", "minutes", "unrecovered", "km/h before", "after", "dispersion before", "after"];
        table(&heads, self.cases.iter().map(line))
    }

    pub fn csv(&self) -> String {
        let line = |case: &Case| {
            let Outcome { unrecovered, mean_recovery_s, interval_s, .. } = case.outcome;
            let first = [case.alpha, Some(case.trains as f64), Some(unrecovered as f64), mean_recovery_s];
            let numbers =
                first.into_iter().chain([0, 1].map(|end| interval_s.map(|ends| ends[end]))).chain(case.speeds());
            let cells: Vec<String> =
                numbers.map(|number| number.map_or(String::new(), |number| number.to_string())).collect();
            format!("{},{}\n", trackproof_plot::csv_cell(&case.policy), cells.join(","))
        };
        let heads = "policy,alpha,trains,unrecovered,mean_recovery_s,interval_low_s,interval_high_s,mean_speed_before_kmh,\
                     mean_speed_kmh,speed_dispersion_before_kmh,speed_dispersion_after_kmh\n";
        heads.to_owned() + &self.cases.iter().map(line).collect::<String>()
    }

    /// Over the fleet size, or over α if only that varies. A case with an unrecovered run leaves a gap.
    fn plot(&self, subject: &str, value: fn(&Outcome) -> Option<f64>) -> String {
        let is_over_alpha = self.cases.iter().all(|case| case.alpha.is_some() && case.trains == self.cases[0].trains);
        let across = |case: &Case| case.alpha.filter(|_| is_over_alpha).unwrap_or(case.trains as f64);
        let point = |case: &Case| Some((across(case), value(&case.outcome).filter(|_| case.outcome.unrecovered == 0)?));
        let level = Axis::up_to(if is_over_alpha { "α" } else { "trains" }, self.cases.iter().map(across));
        let upright = Axis::up_to(subject, self.cases.iter().filter_map(point).map(|(_, height)| height));
        let mut chart = Chart::new(&format!("{}: {subject}, where every run recovered", self.name), level, upright);
        for (number, series) in self.cases.chunk_by(|a, b| is_over_alpha || a.label() == b.label()).enumerate() {
            let earlier = [None].into_iter().chain(series.iter().map(point));
            let points = series
                .iter()
                .zip(earlier)
                .filter_map(|(case, before)| point(case).map(|(x, y)| (x, y, before.is_some())));
            chart.broken_line(
                &if is_over_alpha { series[0].policy.clone() } else { series[0].label() },
                Pen::Solid(number),
                points,
            );
        }
        chart.svg()
    }

    pub fn time_plot(&self) -> String {
        self.plot("mean time to recover (min)", |outcome| outcome.mean_recovery_s.map(|mean| mean / 60.0))
    }

    pub fn speed_plot(&self) -> String {
        self.plot("mean speed after recovery (km/h)", |outcome| outcome.mean_speed_kmh)
    }
}

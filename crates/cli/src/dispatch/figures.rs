//! How a dispatching strategy does, as text, JSON and a plot.

use serde_json::{Value, json};
use trackproof_dispatch::{Figure, Histogram, Mean, Method, Performance, Station};

use crate::output::{merged, row, table};

const LONGEST_FRACTION: usize = 40;

pub struct Figures<'a> {
    station: &'a Station<'a>,
    performance: &'a Performance,
    watched: Option<String>,
    histogram: Histogram,
}

/// A figure over all states, or else an estimate.
#[derive(Default)]
struct Number {
    value: Option<f64>,
    exact: Option<String>,
    margin: Option<f64>,
}

impl Number {
    fn computed(figure: &Figure) -> Self {
        Self { value: Some(figure.value), exact: figure.exact.as_ref().map(ToString::to_string), margin: None }
    }

    fn sampled(times: &[f64]) -> Self {
        let of = |mean: Mean| Self { value: Some(mean.mean_s), exact: None, margin: Some(mean.margin_s) };
        Mean::of(times).map(of).unwrap_or_default()
    }

    fn row(&self, label: &str, unit: &str, meaning: &str) -> String {
        let Some(value) = self.value else { return String::new() };
        let rounded = if value == 0.0 || value >= 1e-3 { format!("{value:.3}") } else { format!("{value:.2e}") };
        let remark = match (&self.exact, self.margin) {
            (Some(exact), _) if exact.contains('/') && exact.len() <= LONGEST_FRACTION => format!(" (exactly {exact})"),
            (_, Some(margin)) => format!(" ± {margin:.3}"),
            _ => String::new(),
        };
        row(label, &format!("{rounded}{unit}{remark} {meaning}"))
    }

    fn json(&self, name: &str, unit: &str) -> Value {
        json!({format!("{name}{unit}"): self.value, format!("{name}_exact{unit}"): self.exact, format!("{name}_margin{unit}"): self.margin})
    }
}

impl<'a> Figures<'a> {
    pub fn new(station: &'a Station, performance: &'a Performance, watched: Option<usize>) -> Self {
        let histogram = Histogram::of(&performance.runs.times(watched), &performance.unoptimised.times(watched));
        Self { station, performance, watched: watched.map(|train| station.train_ids().swap_remove(train)), histogram }
    }

    /// Until the last train is done, and weighted.
    fn times(&self) -> [Number; 2] {
        let Performance { evaluation, runs, .. } = self.performance;
        match evaluation {
            Some(it) => [&it.expected_time_s, &it.weighted_time_s]
                .map(|time| time.as_ref().map(Number::computed).unwrap_or_default()),
            None if runs.crashed + runs.stuck > 0 => Default::default(),
            None => [runs.times(None), runs.weighted_times(self.station)].map(|times| Number::sampled(&times)),
        }
    }

    /// Of a crash, and that all arrive.
    fn probabilities(&self) -> [Number; 2] {
        let Performance { evaluation, runs, .. } = self.performance;
        let (arrived, failed) = (runs.times(None).len(), runs.crashed + runs.stuck);
        let share = |count: usize| Number::sampled(&[vec![1.0; count], vec![0.0; arrived + failed - count]].concat());
        match evaluation {
            Some(it) => [&it.crash_probability, &it.arrival_probability].map(Number::computed),
            None if runs.is_cut_off => Default::default(),
            None => [share(runs.crashed), share(arrived)],
        }
    }

    fn arrivals(&self) -> Vec<(String, Option<f64>)> {
        let time = |train: usize| match &self.performance.evaluation {
            Some(evaluation) => evaluation.arrival_times_s.get(train).copied(),
            None => self.times()[0].value.and(Number::sampled(&self.performance.runs.times(Some(train))).value),
        };
        self.station.train_ids().into_iter().enumerate().map(|(train, id)| (id, time(train))).collect()
    }

    fn subject(&self) -> &str {
        self.watched.as_deref().unwrap_or("the last train")
    }

    pub fn text(&self) -> String {
        let Performance { method, evaluation, runs, unoptimised, .. } = self.performance;
        let method = match method {
            Method::Exact if self.performance.is_in_fractions => "the best there is, solved exactly in fractions",
            Method::Exact => "the best there is, solved exactly over every state, but in floats",
            Method::Rollouts => "a fixed plan found by rollouts; it may not be the best",
            _ => "as given",
        };
        let ([time, weighted], [crash, arrival]) = (self.times(), self.probabilities());
        let mut text = row(
            "strategy",
            &format!("{method}{}", if evaluation.is_some() { "" } else { "; its figures are sampled" }),
        );
        if time.value.is_none() {
            text +=
                &(crash.row("crash", "", "is its probability") + &arrival.row("all arrive", "", "is its probability"));
        }
        text += &time.row("expected", " s", "until all trains are done");
        text += &weighted.row("weighted", " s", "is the weighted mean of the arrival times");
        text += &Number::sampled(&unoptimised.times(None)).row("unoptimised", " s", "until all trains are done");
        for (label, _) in [("sampled", runs), ("unoptimised", unoptimised)].iter().filter(|(_, runs)| runs.is_cut_off) {
            text += &row(label, "runs go round for too long to be sampled");
        }
        let arrivals: Vec<String> =
            self.arrivals().into_iter().filter_map(|(id, time)| Some(format!("{id} {:.1} s", time?))).collect();
        text.extend((!arrivals.is_empty()).then(|| row("arrivals", &arrivals.join(", "))));
        text + &self.histogram_text()
    }

    fn histogram_text(&self) -> String {
        let Histogram { bin_s, strategy, unoptimised, .. } = &self.histogram;
        let places = (-bin_s.log10().floor()).max(0.0) as usize;
        let line = |bin: usize| {
            let (from, to) = (bin as f64 * bin_s, (bin + 1) as f64 * bin_s);
            let range = if bin + 1 < strategy.len() {
                format!("{from:.places$} to {to:.places$} s")
            } else {
                format!("from {from:.places$} s")
            };
            vec![range, strategy[bin].to_string(), unoptimised[bin].to_string()]
        };
        let heads = [&format!("runs by arrival of {}", self.subject()), "strategy", "unoptimised"];
        if strategy.is_empty() { String::new() } else { table(&heads, (0..strategy.len()).map(line)) }
    }

    pub fn json(&self) -> Value {
        let ([time, weighted], [crash, arrival]) = (self.times(), self.probabilities());
        let trains: Vec<Value> =
            self.arrivals().into_iter().map(|(id, time)| json!({"id": id, "arrival_s": time})).collect();
        let unoptimised = &self.performance.unoptimised;
        merged([
            json!({"method": self.performance.method, "in_fractions": self.performance.is_in_fractions}),
            time.json("expected_time", "_s"),
            weighted.json("weighted_time", "_s"),
            crash.json("crash_probability", ""),
            arrival.json("arrival_probability", ""),
            json!({
                "trains": trains,
                "has_loops": self.performance.evaluation.as_ref().map(|evaluation| evaluation.has_loops),
                "unoptimised": merged([json!(Mean::of(&unoptimised.times(None))), json!({"cut_off": unoptimised.is_cut_off})]),
                "histogram": merged([json!({"train": self.watched}), json!(self.histogram)]),
            }),
        ])
    }

    pub fn plot(&self, name: &str) -> String {
        let label = if self.performance.method == Method::Given { "given" } else { "optimised" };
        self.histogram.plot(&format!("{name}: arrival of {}", self.subject()), label)
    }
}

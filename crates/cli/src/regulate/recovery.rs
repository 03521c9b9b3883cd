//! The recovery curve, with the optimal policy's exports and the plot.

use serde_json::json;
use trackproof_regulate::{Error, Policy, Progress, Sampling, Strategy, Table, plot, sample};

use super::arguments::Method;
use super::{Job, Part};
use crate::output::{merged, row, table};

const USUAL_HORIZON_S: f64 = 250.0 * 60.0;
const MOST_STEPS: f64 = 1e6;

struct Found {
    curve: Vec<f64>,
    /// How it was found.
    method: Part,
    strategy: Option<Strategy>,
}

impl Job<'_> {
    fn steps(&self) -> usize {
        self.arguments
            .steps
            .map_or((USUAL_HORIZON_S / self.ring.step_s()).ceil().min(MOST_STEPS) as usize, |steps| steps as usize)
    }

    fn sampled(&self, policy: &Policy, progress: Progress) -> Result<Found, Error> {
        let mut sampling = Sampling::default();
        (sampling.runs, sampling.confidence, sampling.seed) =
            (self.arguments.runs, self.arguments.confidence, self.arguments.seed);
        let estimate = sample(&self.ring, policy, self.steps(), &sampling, progress)?;
        let (Sampling { runs, confidence, seed, .. }, [low, high], margin) =
            (sampling, estimate.interval, estimate.margin);
        let text = format!(
            "{runs} runs; with confidence {confidence} it is from {low:.4} to {high:.4}, and the curve is within {margin:.4}"
        );
        let json = json!({"method": "sample", "runs": runs, "confidence": confidence, "seed": seed, "interval": [low, high], "curve_margin": margin});
        Ok(Found { curve: estimate.curve, method: (row("sampled", &text), json), strategy: None })
    }

    fn find(&self, policy: &Policy, wants_strategy: bool, progress: Progress) -> Result<Found, Error> {
        let (is_optimal, is_sampled) = (matches!(policy, Policy::Optimal), self.arguments.method == Method::Sample);
        if is_sampled && !is_optimal {
            return self.sampled(policy, progress);
        }
        let model = self.model(policy, progress)?;
        let method = (
            row("exact", &format!("over {} states", model.states())),
            json!({"method": "exact", "states": model.states()}),
        );
        if !is_sampled && !wants_strategy {
            return Ok(Found { curve: model.curve(self.steps(), progress), method, strategy: None });
        }
        let (curve, strategy) = model.optimise(self.steps(), progress);
        let found = if is_sampled {
            self.sampled(&Policy::Strategy(strategy.clone()), progress)?
        } else {
            Found { curve, method, strategy: None }
        };
        Ok(Found { strategy: Some(strategy), ..found })
    }

    fn summarise(&mut self, strategy: &Strategy, optimum: f64, progress: Progress) -> Result<Part, Error> {
        let summary = strategy.summary(&self.ring, self.steps(), self.arguments.seed)?;
        let probability = self.find(&Policy::Table(summary.clone()), false, progress)?.curve[self.steps()];
        self.outputs.extend(self.arguments.export_policy.as_ref().map(|path| (path, strategy.to_json())));
        self.outputs.extend(self.arguments.export_table.as_ref().map(|path| (path, summary.to_csv(&self.ring))));
        let (rows, loss) = (summary.rows(&self.ring), optimum - probability);
        let lines = rows.iter().map(|row| vec![format!("{:.2}", row.balance_from), format!("{:.1} s", row.dwell_s)]);
        let text =
            row("summary", &format!("this table recovers with probability {probability:.6}, and so loses {loss:.6}"));
        let json = json!({"summary": {"table": rows, "probability": probability, "loss": loss}});
        Ok((text + &table(&["balance from", "dwell"], lines) + "\n", json))
    }

    /// The optimal policy is left out where it is too large to find.
    fn compare(&self, name: &str, curve: &[f64], progress: Progress) -> Result<(String, Part), Error> {
        let usual = [
            ("fixed", Policy::Table(Table::fixed(&self.ring))),
            ("balance", Policy::Table(Table::balancing(&self.ring))),
        ];
        let mut curves = vec![(name.to_owned(), curve.to_vec())];
        for (other, policy) in usual.iter().filter(|(other, _)| !other.eq_ignore_ascii_case(name)) {
            curves.push(((*other).to_owned(), self.find(policy, false, progress)?.curve));
        }
        if !name.eq_ignore_ascii_case("optimal") {
            let best = self.model(&Policy::Optimal, progress).map(|model| model.curve(self.steps(), progress));
            curves.extend(best.ok().map(|curve| ("optimal".to_owned(), curve)));
        }
        let names: Vec<&str> = curves.iter().map(|(name, _)| name.as_str()).collect();
        Ok((plot(&self.name, &self.ring, &curves), (row("plotted", &names.join(", ")), json!({"plotted": names}))))
    }

    pub(super) fn recovery(&mut self, name: &str, policy: &Policy, progress: Progress) -> Result<Part, Error> {
        let (steps, exports) =
            (self.steps(), self.arguments.export_policy.is_some() || self.arguments.export_table.is_some());
        if exports && !matches!(policy, Policy::Optimal) {
            return Err(Error::new(
                None,
                "only the optimal policy can be exported or summarised",
                "give --policy optimal",
            ));
        }
        let Found { curve, method, strategy } = self.find(policy, exports, progress)?;
        let (probability, minutes) = (curve[steps], steps as f64 * self.ring.step_s() / 60.0);
        let [half, most] = [0.5, 0.8].map(|level| self.ring.minutes_to(&curve, level));
        let told = |minutes: Option<f64>| {
            minutes.map_or("not reached in that time".to_owned(), |minutes| format!("{minutes:.1} min"))
        };
        let text = format!(
            "computed: {} is in balance within {steps} steps ({minutes:.1} min) with probability {probability:.9}\n",
            self.name
        ) + &row("to 0.5", &told(half))
            + &row("to 0.8", &told(most));
        let json = json!({"verdict": "computed", "probability": probability, "steps": steps, "minutes_to_50": half, "minutes_to_80": most});
        let mut parts = vec![(text, json), method];
        parts.extend(
            strategy
                .filter(|_| exports)
                .map(|strategy| self.summarise(&strategy, probability, progress))
                .transpose()?,
        );
        if let Some(path) = &self.arguments.plot {
            let (svg, part) = self.compare(name, &curve, progress)?;
            self.outputs.push((path, svg));
            parts.push(part);
        }
        let (texts, keys): (Vec<String>, Vec<_>) = parts.into_iter().unzip();
        Ok((texts.concat(), merged(keys.into_iter().chain([json!({"curve": curve})]))))
    }
}

//! Given situations against plain searches, and the checker against broken evidence.

mod checker;
mod instances;
mod layouts;
mod lines;
mod random_layouts;

use serde_json::Value;
use trackproof_check::situation::{Instance, Situation, Unfit};
use trackproof_deadlock::{Decision, Effort, decide, decide_on_layout};
use trackproof_layout::Layout;

const EFFORT: Effort = Effort { deadline: None, progress: &|_| {} };
const LONG_TRAINS: &str = include_str!("../../../../tracks/deadlock/long-trains.yaml");

fn cases(count: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROPTEST_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(count)
}

fn situation(instance: &Value) -> Situation {
    Instance::read(instance.to_string().as_bytes()).unwrap().unwrap().situation().unwrap()
}

fn decided(instance: &Value) -> Decision {
    decide(&situation(instance), EFFORT).unwrap_or_else(|reason| panic!("{reason}\n{instance}"))
}

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout
}

/// `live`, `deadlock of` the trains that matter, `unknown: ` and why, or `refused: ` and why.
fn outcome(text: &str) -> String {
    match decide_on_layout(&read(text), EFFORT) {
        Ok(Decision { standstill: Some(all), .. }) => {
            format!("deadlock of {}", Vec::from_iter(all.trains.iter().map(|train| train.id.as_str())).join(", "))
        }
        Ok(_) => "live".to_owned(),
        Err(Unfit::Unknown(reason)) => format!("unknown: {reason}"),
        Err(Unfit::Refused(refusal)) => format!("refused: {}", refusal.message),
    }
}

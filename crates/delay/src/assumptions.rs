//! What the delay bounds take for granted, in words.

use serde::Serialize;
use trackproof_model::service::Line;

/// Something that the proof does not show.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Assumption {
    /// Who must make it true.
    pub party: &'static str,
    /// What it says.
    pub text: String,
}

pub(crate) fn of(line: &Line) -> Vec<Assumption> {
    let (stock, service) = (line.stock, line.service);
    let (hold, age) = (service.max_delay.to_f64(), line.news_age().to_f64());
    let accel = match &stock.steps[..] {
        [only] => format!("{} m/s²", only.accel.to_f64()),
        _ => "the `accel` of each speed step".to_owned(),
    };
    let test = match line.network.layout().has_real_braking() {
        true => "the test would fail in the worst speed step, with the greatest position error and no cut-off",
        false => "the test would fail",
    };
    let all = [
        ("operator", format!("Every train is of type {}, is ready at its time, and keeps its place in the order.", stock.id)),
        ("operator", "No other traffic uses the route, and a train that has ended its service hinders nobody.".to_owned()),
        (
            "operator",
            format!("A train leaves a stop after its dwell, never before its time, and at most {hold} s later than that."),
        ),
        (
            "driver",
            "Unhindered, a train keeps to the simulated run: it is never ahead of it or faster, and arrives at most one \
             cycle behind it."
                .to_owned(),
        ),
        ("driver", format!("A train holds back only if {test}, now or at its next decision.")),
        (
            "driver",
            format!(
                "Once the test passes again, a train loses at most two cycles, and a start from rest at {accel}, less \
                 the pull of the leg's steepest climb."
            ),
        ),
        (
            "signalling",
            format!("News of the train ahead is at most {age} s old, and a signal clears with the news that its track is free."),
        ),
    ];
    all.into_iter().map(|(party, text)| Assumption { party, text }).collect()
}

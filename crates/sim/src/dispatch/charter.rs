//! The rule that a run keeps to, or what stands in for it where there is none.

use trackproof_check::liveness::{Berth, Hop, Rule};
use trackproof_deadlock::{find_rule, liveness};
use trackproof_model::Network;
use trackproof_model::traffic::{GateKind, Traffic};

use crate::{Dispatching, Error};

pub(crate) struct Charter<'a> {
    pub traffic: Traffic<'a>,
    pub rule: Rule,
    pub is_proved: bool,
    pub account: Dispatching,
}

/// Lets one train take any step: one that it fits, if its gate has such.
fn roaming(traffic: &Traffic) -> Rule {
    let (steps, types) = (&traffic.steps, 0..traffic.layout.stock().len());
    let hop = |index: usize| {
        let fits = |step: usize, stock: usize| steps[step].fits[stock].is_ok();
        let choices = || traffic.gates[steps[index].from].steps.clone();
        let stock = types.clone().filter(|&stock| fits(index, stock) || !choices().any(|step| fits(step, stock)));
        Hop { steps: vec![index], stock: stock.collect() }
    };
    let has_entry = steps.iter().any(|step| traffic.gates[step.from].kind == GateKind::Entry);
    let inside = steps.iter().filter(|step| !has_entry && traffic.gates[step.to].kind != GateKind::Exit);
    let start = inside.max_by_key(|step| &step.length);
    let berths = Vec::from_iter(start.map(|step| Berth { gate: step.to, slots: 1, part: 0, rank: 0, depth: None }));
    Rule { fleets: vec![Some(1)], berths, hops: (0..steps.len()).map(hop).collect() }
}

impl<'a> Charter<'a> {
    /// `traffic` is that of `network`, with doubt against the trains.
    pub(crate) fn new(network: &Network, traffic: Traffic<'a>) -> Result<Self, Error> {
        if let Some(rule) = find_rule(&traffic) {
            let most_trains = rule.most_trains();
            let message = match most_trains {
                None => "the rule is proved for any number of trains".to_owned(),
                Some(1) => "the rule is proved for one train".to_owned(),
                Some(most) => format!("the rule is proved for up to {most} trains"),
            };
            let account = Dispatching { verdict: "free", most_trains, message };
            return Ok(Self { traffic, rule, is_proved: true, account });
        }
        let (_, outlook) = liveness(network)?;
        let example = outlook.stuck.first().map(|place| format!("; {place}")).unwrap_or_default();
        let message = format!("one train runs, with no rule: {}{example}", outlook.message);
        let account = Dispatching { verdict: outlook.verdict, most_trains: Some(0), message };
        Ok(Self { rule: roaming(&traffic), traffic, is_proved: false, account })
    }

    /// About how long the slowest type of train takes over a hop, with its calls.
    pub(super) fn running_time(&self, hop: &Hop) -> f64 {
        let layout = self.traffic.layout;
        let speed = hop.stock.iter().map(|&it| layout.stock()[it].max_speed.to_f64()).fold(f64::INFINITY, f64::min);
        let time = |&step: &usize| {
            let step = &self.traffic.steps[step];
            let segments = step.segments.iter().map(|&segment| &layout.segments()[segment]);
            step.length.to_f64() / speed + segments.map(|segment| segment.dwell.to_f64()).sum::<f64>()
        };
        hop.steps.iter().map(time).sum()
    }

    /// How long so many trains would take to make a hop each, one at a time.
    pub(crate) fn round_time(&self, trains: usize) -> f64 {
        let all: f64 = self.rule.hops.iter().map(|hop| self.running_time(hop)).sum();
        all * trains as f64 / self.rule.hops.len().max(1) as f64
    }
}

//! A rule as it is stored: by the names of gates, steps and types of train.

use std::collections::{BTreeSet, HashMap};

use serde::{Deserialize, Serialize};
use trackproof_model::Network;
use trackproof_model::traffic::{Doubt, Traffic};

use super::{Berth, Fault, Hop, Rule};
use crate::trusted::fingerprint::same_layout;
use crate::{Rejection, fingerprint};

/// A [`Berth`], by the name of its gate.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "they are those of a `Berth`")]
pub struct NamedBerth {
    pub gate: String,
    pub slots: usize,
    pub part: usize,
    pub rank: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depth: Option<usize>,
}

/// A [`Hop`], by names.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NamedHop {
    /// The gate where it begins.
    pub from: String,
    /// The step to take at that gate, and at each that follows.
    pub steps: Vec<String>,
    /// The types of train that may take it.
    pub stock: Vec<String>,
}

/// The evidence for `free`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RuleCertificate {
    /// The layout's [`fingerprint`].
    pub layout: String,
    /// The most trains in each part; `None` for any number.
    pub fleets: Vec<Option<usize>>,
    /// The berths.
    pub berths: Vec<NamedBerth>,
    /// The hops.
    pub hops: Vec<NamedHop>,
}

/// A rule that the checker has accepted.
#[derive(Debug)]
pub struct Free<'a> {
    traffic: Traffic<'a>,
    rule: Rule,
}

fn in_words(fault: &Fault, rule: &Rule, traffic: &Traffic) -> String {
    let berth = |index: usize| &traffic.gates[rule.berths[index].gate].name;
    let train = |index: usize| &traffic.layout.stock()[index].id;
    let hop = |index: usize| rule.hops[index].ends(traffic).map(|gate| &*traffic.gates[gate].name).join(" to ");
    let gate = |hop: usize, place: usize| &traffic.gates[traffic.steps[rule.hops[hop].steps[place]].from].name;
    match *fault {
        Fault::Malformed(reason) => reason.to_owned(),
        Fault::Barred { hop, stock, place, ref bar } => {
            format!("{} cannot go on from {}: {}", train(stock), gate(hop, place), bar.in_words(traffic.layout))
        }
        Fault::LocksItselfOut { hop, stock, place } => {
            format!("{} waits at {} for what it holds itself", train(stock), gate(hop, place))
        }
        Fault::TooShort { hop: way, berth: it } => {
            format!("the berth at {} is too short for its trains, on the hop from {}", berth(it), hop(way))
        }
        Fault::Obstructed { hop: way, berth: it } => {
            format!("trains that wait at {} are in the way of the hop from {}", berth(it), hop(way))
        }
        Fault::LeavesPart { hop: way } => format!("the hop from {} leads out of its part", hop(way)),
        Fault::NoWayDown { berth: it, stock } => {
            format!("{} has no hop to a lower rank from {}", train(stock), berth(it))
        }
        Fault::NotInCore { berth: it } => {
            format!("the depth of the berth at {} does not follow from its root", berth(it))
        }
        Fault::TooMany { part, most } => format!("part {part} keeps at most {most} trains moving, and it claims more"),
    }
}

impl RuleCertificate {
    /// That of a rule whose numbers are those of this traffic.
    pub fn of(rule: &Rule, traffic: &Traffic) -> Self {
        let name = |gate: usize| traffic.gates[gate].name.clone();
        let berth = |&Berth { gate, slots, part, rank, depth }: &Berth| NamedBerth {
            gate: name(gate),
            slots,
            part,
            rank,
            depth,
        };
        let hop = |hop: &Hop| NamedHop {
            from: name(hop.ends(traffic)[0]),
            steps: hop.steps.iter().map(|&step| traffic.steps[step].name.clone()).collect(),
            stock: hop.stock.iter().map(|&stock| traffic.layout.stock()[stock].id.clone()).collect(),
        };
        let (berths, hops) = (rule.berths.iter().map(berth).collect(), rule.hops.iter().map(hop).collect());
        Self { layout: fingerprint(traffic.layout), fleets: rule.fleets.clone(), berths, hops }
    }

    fn numbered(&self, traffic: &Traffic) -> Result<Rule, Rejection> {
        fn find<K: std::hash::Hash + Eq>(
            among: &HashMap<K, usize>,
            key: K,
            what: &str,
            name: &str,
        ) -> Result<usize, Rejection> {
            among.get(&key).copied().ok_or_else(|| Rejection(format!("the layout has no {what} {name:?}")))
        }
        let gates = HashMap::from_iter(traffic.gates.iter().map(|gate| &*gate.name).zip(0..));
        let steps = HashMap::from_iter(traffic.steps.iter().map(|step| (step.from, &*step.name)).zip(0..));
        let types = HashMap::from_iter(traffic.layout.stock().iter().map(|stock| &*stock.id).zip(0..));
        let berth = |&NamedBerth { ref gate, slots, part, rank, depth }: &NamedBerth| {
            Ok(Berth { gate: find(&gates, &**gate, "gate", gate)?, slots, part, rank, depth })
        };
        let hop = |hop: &NamedHop| {
            let (mut gate, mut way) = (find(&gates, &*hop.from, "gate", &hop.from)?, Vec::new());
            for name in &hop.steps {
                way.push(find(
                    &steps,
                    (gate, &**name),
                    &format!("step from {} called", traffic.gates[gate].name),
                    name,
                )?);
                gate = traffic.steps[way[way.len() - 1]].to;
            }
            let stock: Result<_, _> = hop.stock.iter().map(|id| find(&types, &**id, "stock", id)).collect();
            Ok(Hop { steps: way, stock: stock? })
        };
        let berths = self.berths.iter().map(berth).collect::<Result<_, Rejection>>()?;
        Ok(Rule {
            fleets: self.fleets.clone(),
            berths,
            hops: self.hops.iter().map(hop).collect::<Result<_, Rejection>>()?,
        })
    }

    /// Checks that under this rule no train of the network's layout waits for ever.
    pub fn check<'a>(&self, network: &'a Network<'a>) -> Result<Free<'a>, Rejection> {
        same_layout(&self.layout, network)?;
        let traffic = Traffic::new(network, Doubt::Against).map_err(|refusal| Rejection(refusal.to_string()))?;
        let rule = self.numbered(&traffic)?;
        match rule.faults(&traffic).first() {
            Some(fault) => Err(Rejection(in_words(fault, &rule, &traffic))),
            None => Ok(Free { traffic, rule }),
        }
    }
}

impl<'a> Free<'a> {
    /// The layout's gates and steps.
    pub fn traffic(&self) -> &Traffic<'a> {
        &self.traffic
    }

    /// The rule.
    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    /// The types of train that it has no hop for.
    pub fn unserved_stock(&self) -> Vec<usize> {
        let served = BTreeSet::from_iter(self.rule.hops.iter().flat_map(|hop| &hop.stock));
        (0..self.traffic.layout.stock().len()).filter(|stock| !served.contains(stock)).collect()
    }

    /// The segments with track, and the entries, that it sends no train to.
    pub fn unserved_segments(&self) -> Vec<usize> {
        let (segments, gates) = (self.traffic.layout.segments(), &self.traffic.gates);
        let mut is_served = vec![false; segments.len()];
        for step in self.rule.hops.iter().flat_map(|hop| &hop.steps).map(|&step| &self.traffic.steps[step]) {
            let ends = [step.from, step.to].map(|gate| gates[gate].segment);
            step.segments.iter().chain(&ends).for_each(|&segment| is_served[segment] = true);
        }
        (0..segments.len()).filter(|&segment| !is_served[segment]).collect()
    }

    /// Whether every circuit of hops in a closed part passes a platform, so that a train which keeps moving keeps calling.
    pub fn always_calls(&self) -> bool {
        let (at, count) = (self.rule.berth_at(&self.traffic), self.rule.berths.len());
        let (mut waiting, mut onward) = (vec![0_usize; count], vec![Vec::new(); count]);
        for hop in self.rule.hops.iter().filter(|hop| !hop.steps.iter().any(|&step| self.traffic.has_stop(step))) {
            if let [Some(from), Some(to)] = hop.ends(&self.traffic).map(|gate| at[gate])
                && self.rule.fleets[self.rule.berths[from].part].is_some()
            {
                waiting[to] += 1;
                onward[from].push(to);
            }
        }
        let mut ready = Vec::from_iter((0..count).filter(|&berth| waiting[berth] == 0));
        while let Some(berth) = ready.pop() {
            for &next in &onward[berth] {
                waiting[next] -= 1;
                ready.extend((waiting[next] == 0).then_some(next));
            }
        }
        waiting.iter().all(|&count| count == 0)
    }

    /// What was proved, as the end of a sentence.
    pub fn claim(&self) -> String {
        let trains = |most: usize| if most == 1 { "one train".to_owned() } else { format!("up to {most} trains") };
        let closed = Vec::from_iter(self.rule.fleets.iter().flatten().copied());
        let within = if closed.len() > 1 {
            format!(", within the fleets of its {} closed parts", closed.len())
        } else {
            String::new()
        };
        let fleet = match self.rule.most_trains() {
            None if closed.is_empty() => "any number of trains".to_owned(),
            None => {
                format!("any number of trains that enter, and {} on closed track{within}", trains(closed.iter().sum()))
            }
            Some(most) => trains(most) + &within,
        };
        let unserved = self.unserved_stock().len();
        let types =
            (unserved > 0).then(|| format!(", of {} of its types", self.traffic.layout.stock().len() - unserved));
        format!("with {fleet}{}, none ever gets stuck or starves", types.unwrap_or_default())
    }
}

//! The search for a dispatching rule: which track trains may use, where they may wait, and how they get from there.

mod berths;
mod graph;
mod hops;
mod ranks;

use std::collections::BTreeSet;

use trackproof_check::liveness::{Fault, Rule};
use trackproof_model::traffic::Traffic;

use berths::Berths;
use graph::Graph;

/// How often berths that the checker finds fault with are given up, before only their hops are.
const ROUNDS: usize = 6;

/// The hops that the checker finds fault with, and the gates of the berths that are to blame.
fn blamed(rule: &Rule, traffic: &Traffic) -> (BTreeSet<(usize, Option<usize>)>, BTreeSet<usize>) {
    let (mut hops, mut gates) = (BTreeSet::new(), BTreeSet::new());
    for fault in rule.faults(traffic) {
        match fault {
            Fault::Barred { hop, stock, .. } | Fault::LocksItselfOut { hop, stock, .. } => {
                _ = hops.insert((hop, Some(stock)))
            }
            Fault::TooShort { hop, berth } | Fault::Obstructed { hop, berth } => {
                hops.insert((hop, None));
                gates.insert(rule.berths[berth].gate);
            }
            _ => {}
        }
    }
    (hops, gates)
}

/// A rule that the checker accepts, for as much of the track and as many trains as could be found.
/// `traffic` must have doubt against the trains. The work is bounded, and does not depend on the machine.
pub fn find_rule(traffic: &Traffic) -> Option<Rule> {
    let (usable, mut banned) = (Graph::new(traffic), BTreeSet::new());
    for round in 0.. {
        let mut graph = usable.clone();
        let berths = Berths::choose(&mut graph, &banned);
        let mut rule = ranks::rule(traffic, &berths.slots, hops::all(&graph, &berths.slots))?;
        loop {
            let (hops, gates) = blamed(&rule, traffic);
            if hops.is_empty() {
                return rule.faults(traffic).is_empty().then_some(rule);
            }
            if round < ROUNDS && !gates.is_subset(&banned) {
                banned.extend(gates);
                break;
            }
            for (hop, stock) in hops {
                rule.hops[hop].stock.retain(|&own| stock.is_some_and(|stock| stock != own));
            }
            rule = ranks::rule(traffic, &berths.slots, rule.hops)?;
        }
    }
    None
}

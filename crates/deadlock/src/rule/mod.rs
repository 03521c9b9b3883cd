//! The search for a dispatching rule: which track trains may use, where they may wait, and how they get from there.

mod berths;
mod candidates;
mod graph;
mod hops;
mod ranks;

use std::collections::BTreeSet;
use std::time::Instant;

use trackproof_check::liveness::{Fault, Hop, Rule, Runs};
use trackproof_model::traffic::Traffic;

use berths::Berths;
use graph::Graph;

/// The most rounds of one attempt, and the most attempts. Both are fewer where they would take up more steps than this.
const ROUNDS: usize = 6;
const STEPS_IN_ROUNDS: usize = 60_000;
const ATTEMPTS: usize = 8;
const STEPS_IN_ATTEMPTS: usize = 2_000;
/// How often the hops that the checker finds fault with are given up, before the round is.
const REPAIRS: usize = 12;

/// A rule that the checker accepts.
pub(crate) struct Found {
    pub rule: Rule,
    /// For each segment, whether the rule leaves it out though a lone train might run over it and keep going.
    pub is_missed: Vec<bool>,
}

impl Found {
    fn new(rule: Rule, usable: &Graph) -> Self {
        let (steps, mut is_missed) = (&usable.traffic.steps, vec![false; usable.traffic.layout.segments().len()]);
        let mut is_served = vec![false; steps.len()];
        rule.hops.iter().flat_map(|hop| &hop.steps).for_each(|&step| is_served[step] = true);
        let all = || 0..steps.len();
        let marks = all().filter(|&it| usable.is_used(it)).map(|it| (it, true));
        for (step, mark) in marks.chain(all().filter(|&it| is_served[it]).map(|it| (it, false))) {
            let ends = [steps[step].from, steps[step].to].map(|gate| usable.traffic.gates[gate].segment);
            steps[step].segments.iter().chain(&ends).for_each(|&segment| is_missed[segment] = mark);
        }
        Self { rule, is_missed }
    }

    fn missed(&self) -> usize {
        self.is_missed.iter().filter(|&&is_missed| is_missed).count()
    }

    /// Serving every type comes first, then serving all track, then the fleet.
    fn merit(&self) -> impl Ord + use<> {
        let types = BTreeSet::from_iter(self.rule.hops.iter().flat_map(|hop| &hop.stock)).len();
        (types, std::cmp::Reverse(self.missed()), self.rule.fleets.iter().flatten().sum::<usize>())
    }
}

/// Gives up hops until the checker finds no fault. The gates of the berths that were to blame are added to `blamed`.
fn repaired(graph: &Graph, slots: &[usize], mut hops: Vec<Hop>, blamed: &mut BTreeSet<usize>) -> Option<Rule> {
    for _ in (0..REPAIRS).take_while(|_| !graph.is_late()) {
        let mut rule = ranks::rule(graph.traffic, slots, hops)?;
        let faults = rule.faults(graph.traffic);
        if faults.is_empty() {
            return Some(rule);
        }
        for fault in faults {
            match fault {
                Fault::Barred { hop, stock, .. } | Fault::LocksItselfOut { hop, stock, .. } => {
                    rule.hops[hop].stock.retain(|&own| own != stock)
                }
                Fault::TooShort { hop, berth } | Fault::Obstructed { hop, berth } => {
                    rule.hops[hop].stock.clear();
                    blamed.insert(rule.berths[berth].gate);
                }
                _ => {}
            }
        }
        hops = rule.hops;
    }
    None
}

/// Each round learns from the last: it does without the berths that were at fault, and keeps the ways to missed track.
fn attempt(usable: &Graph, seed: u64, best: &mut Option<Found>) {
    let (mut banned, mut pinned) = (BTreeSet::new(), BTreeSet::new());
    let rounds = (STEPS_IN_ROUNDS / usable.size()).clamp(2, ROUNDS);
    for round in 0..ROUNDS {
        if usable.is_late() || (round >= rounds && best.is_some()) {
            return;
        }
        let (mut graph, known) = (usable.clone(), banned.len() + pinned.len());
        graph.pinned.clone_from(&pinned);
        let slots = Berths::choose(&mut graph, &banned, seed).slots;
        if let Some(rule) = repaired(&graph, &slots, hops::all(&graph, &slots), &mut banned) {
            let found = Found::new(rule, usable);
            let is_done = found.missed() == 0 && found.rule.most_trains().is_none();
            if found.missed() > 0 && round + 1 < rounds {
                pinned.extend(hops::wanted(&graph, usable, &slots, found.is_missed.clone()));
            }
            if best.as_ref().is_none_or(|best| found.merit() > best.merit()) {
                *best = Some(found);
            }
            if is_done {
                return;
            }
        }
        if banned.len() + pinned.len() == known {
            return;
        }
    }
}

/// The best rule that is found by `end`. `runs` are those of each type of train.
pub(crate) fn search(traffic: &Traffic, runs: &[Runs], end: Option<Instant>) -> Option<Found> {
    let (usable, mut best) = (Graph::new(traffic, runs, end), None);
    for seed in 0..(STEPS_IN_ATTEMPTS / usable.size()).clamp(1, ATTEMPTS) {
        attempt(&usable, seed as u64, &mut best);
        if best.as_ref().is_some_and(|best| best.missed() == 0 && best.rule.fleets == [None]) {
            break;
        }
    }
    best
}

/// The runs of each type of train.
pub(crate) fn runs(traffic: &Traffic) -> Vec<Runs> {
    (0..traffic.layout.stock().len()).map(|stock| Runs::of(traffic, stock)).collect()
}

/// A rule that the checker accepts, for as much of the track and as many trains as could be found.
/// `traffic` must have doubt against the trains. The work is bounded, and does not depend on the machine.
pub fn find_rule(traffic: &Traffic) -> Option<Rule> {
    search(traffic, &runs(traffic), None).map(|found| found.rule)
}

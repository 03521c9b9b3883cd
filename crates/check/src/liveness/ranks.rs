//! That every train gets its next booking.
//!
//! Suppose the first train of some berth never does. Grants are fair, so each berth that it could hop to is full for
//! good, and the first train of that never moves either. Following the ranks down, that leads to an exit, which is never
//! full, or to a root. From a root it leads by the depths to the whole core, which has more slots than the part has trains.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_model::traffic::{GateKind, Traffic};

use super::{Berth, Fault, Rule};

/// The most trains that a closed part keeps moving, given its core.
fn most_trains(traffic: &Traffic, core: &[&Berth]) -> usize {
    let slots: usize = core.iter().map(|berth| berth.slots).sum();
    match core {
        _ if core.iter().filter(|berth| berth.rank == 0).count() != 1 => 0,
        // No train is held on a ring with no gate, and its berth has room for each to move up.
        [only] if traffic.gates[only.gate].kind == GateKind::Ring => slots,
        // A lone train may always go.
        _ => (slots - 1).max(1),
    }
}

pub(super) fn faults(rule: &Rule, traffic: &Traffic) -> Vec<Fault> {
    let (at, open) = (rule.berth_at(traffic), rule.fleets.iter().position(Option::is_none));
    let (mut faults, mut admitted) = (Vec::new(), vec![BTreeSet::new(); rule.berths.len()]);
    let (mut goes_down, mut between) = (admitted.clone(), BTreeMap::<[usize; 2], BTreeSet<usize>>::new());
    let is_root = |berth: &Berth| berth.rank == 0 && rule.fleets[berth.part].is_some();
    for (index, hop) in rule.hops.iter().enumerate() {
        let ends = hop.ends(traffic).map(|gate| at[gate]);
        let [from, to] = ends.map(|berth| berth.map(|berth| &rule.berths[berth]));
        if from.map(|berth| berth.part).or(open) != to.map(|berth| berth.part).or(open) {
            faults.push(Fault::LeavesPart { hop: index });
        }
        let stock = || hop.stock.iter().copied();
        ends[1].into_iter().for_each(|berth| admitted[berth].extend(stock()));
        let is_down = |from: &Berth| is_root(from) || to.is_none_or(|to| to.rank < from.rank);
        ends[0].filter(|_| from.is_some_and(is_down)).into_iter().for_each(|berth| goes_down[berth].extend(stock()));
        if let [Some(from), Some(to)] = ends {
            between.entry([from, to]).or_default().extend(stock());
        }
    }

    let mut is_forced = Vec::from_iter(rule.berths.iter().map(is_root));
    for (&[from, to], stock) in &between {
        let depths = rule.berths[from].depth.zip(rule.berths[to].depth);
        is_forced[to] |= depths.is_some_and(|(from, to)| from < to) && admitted[from].is_subset(stock);
    }
    let mut cores = vec![Vec::new(); rule.fleets.len()];
    for (index, berth) in rule.berths.iter().enumerate() {
        let stranded = admitted[index].difference(&goes_down[index]);
        faults.extend(stranded.map(|&stock| Fault::NoWayDown { berth: index, stock }));
        if admitted[index].is_empty() {
            faults.push(Fault::Malformed("no hop leads to one of its berths"));
        }
        if (berth.depth.is_some() && !is_forced[index]) || (is_root(berth) && berth.depth.is_none()) {
            faults.push(Fault::NotInCore { berth: index });
        }
        cores[berth.part].extend(berth.depth.map(|_| berth));
    }
    for (part, (fleet, core)) in rule.fleets.iter().zip(&cores).enumerate() {
        let most = most_trains(traffic, core);
        faults.extend(fleet.filter(|&fleet| fleet > most).map(|_| Fault::TooMany { part, most }));
    }
    faults
}

//! The whole check of a rule: that its numbers fit together, and then its track and its ranks.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_model::traffic::{GateKind, Traffic};

use super::{Berth, Fault, Hop, Rule};

impl Hop {
    /// Under signals, each gate with each type that comes to it and from there can never come to take a route.
    pub fn only_reversing(hops: &[Self], traffic: &Traffic) -> BTreeSet<(usize, usize)> {
        let (mut before, mut running) = (BTreeMap::<(usize, usize), Vec<usize>>::new(), Vec::new());
        for hop in hops.iter().filter(|_| traffic.layout.signalling().is_some()) {
            let ([from, to], runs) = (hop.ends(traffic), hop.steps.iter().any(|&it| traffic.steps[it].row.is_some()));
            for &stock in &hop.stock {
                before.entry((to, stock)).or_default().push(from);
                running.extend(runs.then_some((from, stock)));
            }
        }
        while let Some((gate, stock)) = running.pop() {
            running.extend(before.remove(&(gate, stock)).into_iter().flatten().map(|from| (from, stock)));
        }
        before.into_keys().collect()
    }
}

impl Rule {
    fn malformed(&self, traffic: &Traffic) -> Option<&'static str> {
        let can_hold = |kind| !matches!(kind, GateKind::Entry | GateKind::Exit);
        let is_berth = |it: &Berth| {
            traffic.gates.get(it.gate).is_some_and(|gate| can_hold(gate.kind))
                && it.slots > 0
                && it.part < self.fleets.len()
        };
        if !self.berths.iter().all(is_berth) {
            return Some("a berth is at an entry or exit, has no slot, or is in no part");
        }
        if traffic.layout.signalling().is_some() && self.berths.iter().any(|berth| berth.slots > 1) {
            return Some("under signals a berth takes one train");
        }
        let at = self.berth_at(traffic);
        if at.iter().flatten().count() < self.berths.len() {
            return Some("two berths are at one gate");
        }
        let is_way = |hop: &Hop| {
            !hop.steps.is_empty()
                && !hop.stock.is_empty()
                && hop.stock.iter().all(|&stock| stock < traffic.layout.stock().len())
                && hop.steps.iter().all(|&step| step < traffic.steps.len())
                && hop.steps.windows(2).all(|pair| traffic.steps[pair[0]].to == traffic.steps[pair[1]].from)
                && hop.ends(traffic).iter().all(|&gate| at[gate].is_some() || !can_hold(traffic.gates[gate].kind))
        };
        if self.hops.iter().any(|hop| BTreeSet::from_iter(&hop.stock).len() < hop.stock.len()) {
            return Some("a hop names a type of train twice");
        }
        if !self.hops.iter().all(is_way) {
            return Some("a hop has no train, or does not lead from a berth or entry to a berth or exit");
        }
        let roots = self.berths.iter().filter(|berth| berth.rank == 0 && self.fleets[berth.part].is_some());
        let roots = BTreeSet::from_iter(roots.map(|berth| berth.gate));
        if Hop::only_reversing(&self.hops, traffic).iter().any(|(gate, _)| roots.contains(gate)) {
            return Some("some trains only reverse, and never pass a signal");
        }
        let enters = |hop: &Hop| traffic.gates[hop.ends(traffic)[0]].kind == GateKind::Entry;
        let open_parts = self.fleets.iter().filter(|fleet| fleet.is_none()).count();
        if open_parts != usize::from(self.hops.iter().any(enters)) {
            return Some("it must have one open part if trains come in, and else none");
        }
        (self.most_trains() == Some(0)).then_some("it is for no train")
    }

    /// Every reason why it may let trains get stuck. The work is linear in the hops and in what their steps hold and want.
    pub fn faults(&self, traffic: &Traffic) -> Vec<Fault> {
        let is_huge = |count: &usize| *count > u32::MAX as usize;
        if self.fleets.iter().flatten().chain(self.berths.iter().map(|berth| &berth.slots)).any(is_huge) {
            return vec![Fault::Malformed("it counts more trains than any track holds")];
        }
        match self.malformed(traffic) {
            Some(reason) => vec![Fault::Malformed(reason)],
            None => [super::track::faults(self, traffic), super::ranks::faults(self, traffic)].concat(),
        }
    }
}

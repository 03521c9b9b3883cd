//! The whole check of a rule: that its numbers fit together, and then its track and its ranks.

use std::collections::BTreeSet;

use trackproof_model::traffic::{GateKind, Traffic};

use super::{Berth, Fault, Hop, Rule};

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
        let takes_route = |hop: &&Hop| hop.steps.iter().any(|&step| traffic.steps[step].row.is_some());
        let routed = self.hops.iter().filter(takes_route).filter_map(|hop| at[hop.ends(traffic)[0]]);
        let routed = BTreeSet::from_iter(routed.map(|berth| self.berths[berth].part));
        if traffic.layout.signalling().is_some() && self.berths.iter().any(|berth| !routed.contains(&berth.part)) {
            return Some("the trains of one part only reverse, and never pass a signal");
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

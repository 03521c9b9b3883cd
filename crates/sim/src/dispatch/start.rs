//! Which trains start in which berths.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use trackproof_check::liveness::{Berth, Hop};
use trackproof_model::traffic::GateKind;

use super::Charter;
use crate::Error;

/// The trains that start in one berth, as if they had come by one hop.
pub(crate) struct Share<'a> {
    pub berth: &'a Berth,
    pub hop: &'a Hop,
    /// From the gate back.
    pub trains: Vec<usize>,
}

pub(crate) struct Start<'a> {
    pub shares: Vec<Share<'a>>,
    /// The type of each train that runs. Those in no share start outside.
    pub stock: Vec<usize>,
}

impl Charter<'_> {
    /// Gives each train in turn to the berth where it has most track, with the types in turn as far as they are served.
    /// `seat` is offered a train's hop and type, and how many are in that berth already.
    pub(crate) fn start(&self, wanted: usize, mut seat: impl FnMut(&Hop, usize, usize) -> bool) -> Start<'_> {
        let (traffic, rule, types) = (&self.traffic, &self.rule, self.traffic.layout.stock().len());
        let wanted = if self.is_proved { wanted } else { 1 };
        let length = |hop: &Hop| hop.steps.iter().map(|&step| traffic.steps[step].length.to_f64()).sum::<f64>() as u64;
        let (at, mut inward) = (rule.berth_at(traffic), vec![Vec::new(); rule.berths.len()]);
        for hop in &rule.hops {
            at[hop.ends(traffic)[1]].into_iter().for_each(|berth| inward[berth].push(hop));
        }
        inward.iter_mut().for_each(|hops| hops.sort_by_key(|hop| Reverse(hop.stock.len())));
        let lengths = Vec::from_iter(inward.iter().map(|hops| hops.iter().map(|hop| length(hop)).min().unwrap_or(0)));
        let mut roomiest = BinaryHeap::from_iter(lengths.iter().enumerate().map(|(it, &room)| (room, Reverse(it))));
        let (mut left, mut shares, mut stock) = (rule.fleets.clone(), BTreeMap::<usize, Share>::new(), Vec::new());
        while stock.len() < wanted
            && let Some((_, Reverse(index))) = roomiest.pop()
        {
            let (berth, train) = (&rule.berths[index], stock.len());
            let seated = shares.get(&index).map_or(0, |share| share.trains.len());
            if left[berth.part] == Some(0) || seated == berth.slots {
                continue;
            }
            let hops = shares.get(&index).map_or(&inward[index][..], |share| std::slice::from_ref(&share.hop));
            let mut tries = (train..train + types).flat_map(|turn| hops.iter().map(move |&hop| (hop, turn % types)));
            let found = tries.find(|&(hop, kind)| hop.stock.contains(&kind) && seat(hop, kind, seated));
            let Some((hop, kind)) = found else { continue };
            shares.entry(index).or_insert(Share { berth, hop, trains: Vec::new() }).trains.push(train);
            stock.push(kind);
            left[berth.part] = left[berth.part].map(|left| left - 1);
            roomiest.push((lengths[index] / (seated as u64 + 2), Reverse(index)));
        }
        let arrivals = rule.hops.iter().filter(|hop| traffic.gates[hop.ends(traffic)[0]].kind == GateKind::Entry);
        let mut arriving = Vec::from_iter(arrivals.flat_map(|hop| hop.stock.iter().copied()));
        arriving.sort_unstable();
        arriving.dedup();
        stock.extend(arriving.iter().cycle().skip(stock.len()).take(wanted - stock.len()));
        Start { shares: shares.into_values().collect(), stock }
    }
}

pub(crate) fn no_room() -> Error {
    let remedy = "add an entry, or lengthen some track between two signals or junctions to take a train and its buffer";
    Error::new(None, "there is no room to start a train", remedy)
}

//! A dispatching rule: the berths in which trains wait, and the hops from each to the next.

use std::collections::BTreeSet;

use trackproof_model::traffic::{Bar, GateKind, Traffic};

/// A gate at which trains may wait for as long as it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Berth {
    /// An index into the gates.
    pub gate: usize,
    /// How many trains may be booked into it, to stand one behind the other. See [`Rule::trains_in`].
    pub slots: usize,
    /// An index into [`Rule::fleets`].
    pub part: usize,
    /// Each type of train that comes here has a hop to a lower rank, or out. In a closed part, rank 0 is its *root*.
    pub rank: usize,
    /// In a closed part, if its slots count towards the fleet: every type in some berth of less depth can hop here.
    pub depth: Option<usize>,
}

/// A way from a berth or an entry to a berth or an exit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hop {
    /// Indices into the steps, end to end.
    pub steps: Vec<usize>,
    /// The types of train that may take it.
    pub stock: Vec<usize>,
}

/// A rule, by the numbers of a [`Traffic`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    /// The most trains in each part of the layout; `None` for the open part, which trains enter and leave.
    pub fleets: Vec<Option<usize>>,
    /// The berths.
    pub berths: Vec<Berth>,
    /// The hops.
    pub hops: Vec<Hop>,
}

/// Why a rule does not keep trains moving. Each number is an index, and `place` one into a hop's steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are named by what they index")]
pub enum Fault {
    /// Its numbers do not fit together.
    Malformed(&'static str),
    /// A train cannot take a step.
    Barred { hop: usize, stock: usize, place: usize, bar: Bar },
    /// What a train still holds keeps it from a step.
    LocksItselfOut { hop: usize, stock: usize, place: usize },
    /// A berth has no room for its trains.
    TooShort { hop: usize, berth: usize },
    /// Trains that wait in a berth are in the way of a hop.
    Obstructed { hop: usize, berth: usize },
    /// A hop leads from one part into another.
    LeavesPart { hop: usize },
    /// A type of train has no hop to a lower rank.
    NoWayDown { berth: usize, stock: usize },
    /// A berth counts towards the fleet, though the trains may be stuck while it is empty.
    NotInCore { berth: usize },
    /// A part has no single root, or more trains than leave a slot free.
    TooMany { part: usize, most: usize },
}

impl Hop {
    /// The gates where it begins and ends. It must have a step.
    pub fn ends(&self, traffic: &Traffic) -> [usize; 2] {
        [traffic.steps[self.steps[0]].from, traffic.steps[self.steps[self.steps.len() - 1]].to]
    }
}

impl Rule {
    /// The berth at each gate.
    pub fn berth_at(&self, traffic: &Traffic) -> Vec<Option<usize>> {
        let mut at = vec![None; traffic.gates.len()];
        self.berths.iter().enumerate().for_each(|(index, berth)| at[berth.gate] = Some(index));
        at
    }

    /// The most trains that it keeps moving; `None` for any number.
    pub fn most_trains(&self) -> Option<usize> {
        self.fleets.iter().try_fold(0_usize, |sum, fleet| Some(sum.saturating_add((*fleet)?)))
    }

    /// How many trains a berth must have room for: its slots, but no more than its part has. So a berth that takes the
    /// whole fleet may have a slot more, for a train that leaves its head to join its tail.
    pub fn trains_in(&self, berth: &Berth) -> usize {
        berth.slots.min(self.fleets[berth.part].unwrap_or(usize::MAX)).max(1)
    }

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

//! A dispatching rule: the berths in which trains wait, and the hops from each to the next.

use trackproof_model::traffic::{Bar, Traffic};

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
}

//! A layout as a dispatcher sees it, under moving block or signals: the *gates* at which a train can be held, and the
//! *steps* from each gate to the next, with what each wants and holds.
//!
//! Distances are those of a train's tail, with its buffer: a hold falls once that has run so far from the step's gate.
//! `free`, `live` and `deadlock` trust this module; `proved` does not.

mod fit;
mod locks;
mod signals;
mod slopes;

use std::collections::BTreeSet;
use std::ops::Range;

use trackproof_exact::Rational;
use trackproof_layout::{Layout, Post, Refusal};

use crate::{Network, Scheme};
pub use fit::{Bar, Fit};

/// Which way doubt about a train's room and speed is settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Against it: what it can do here, it can do with any errors of its sensors, even from rest.
    Against,
    /// For it: what it cannot do here, it cannot do while its sensors' errors are at their bounds.
    For,
}

/// What a gate is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GateKind {
    /// Where trains wait outside.
    Entry,
    /// Where they leave. No step begins there.
    Exit,
    /// A signal of the layout, or that of a junction or of fouling track under moving block.
    Signal,
    /// Where a train can only reverse.
    BufferStop,
    /// Any place on a ring that has no other gate. No train is held there.
    Ring,
}

/// Where a gate is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// So far along a lane. Before a junction's signal it is the same on every lane that begins with this one.
    Lane(usize, Rational),
    /// Under signals; an entry or exit is one under moving block too.
    Post(Post),
}

/// A place at which a train can be held.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gate {
    /// Its own, as certificates have it.
    pub name: String,
    /// What it is.
    pub kind: GateKind,
    /// The segment that it is in.
    pub segment: usize,
    /// Where.
    pub place: Place,
    /// The steps that begin at it.
    pub steps: Range<usize>,
}

/// Something that a train has from a step's gate on: a junction, a run, fouling track, a section or a lock.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hold {
    /// Which.
    pub resource: usize,
    /// In which way: a direction, a side or a lie.
    pub mode: usize,
    /// How far from the gate it falls.
    pub until: Rational,
    /// Whether it also falls when the train stands at the step's end.
    pub falls_at_rest: bool,
}

/// What must not be held if a step is to begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Want {
    /// Which.
    pub resource: usize,
    /// The one way in which it may be held, if any.
    pub mode: Option<usize>,
    /// Whether the train's own hold is in its way too.
    pub bars_itself: bool,
}

impl Want {
    /// Whether a hold is in its way.
    pub fn is_barred_by(&self, hold: &Hold) -> bool {
        self.resource == hold.resource && self.mode != Some(hold.mode)
    }
}

/// The way from a gate to the next.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Step {
    /// Its own among those of its gate, as certificates have it.
    pub name: String,
    /// The gate where it begins.
    pub from: usize,
    /// The gate where it ends.
    pub to: usize,
    /// Its length.
    pub length: Rational,
    /// Under moving block its lanes, the first being that of its gate. Under signals its pieces.
    pub track: Vec<usize>,
    /// The segments of those, in order.
    pub segments: Vec<usize>,
    /// Its route, under signals.
    pub row: Option<usize>,
    /// If it begins with a reversal: how far from there all falls that the train held at its front.
    pub reversal: Option<Rational>,
    /// What it waits for.
    pub wants: Vec<Want>,
    /// What it takes.
    pub holds: Vec<Hold>,
    /// For each type of train, its room at the step's end, or why it cannot take the step.
    pub fits: Vec<Result<Fit, Bar>>,
}

/// Every gate and step of a layout.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Traffic<'a> {
    /// The layout.
    pub layout: &'a Layout,
    /// The gates.
    pub gates: Vec<Gate>,
    /// In the order of their gates.
    pub steps: Vec<Step>,
    /// Every resource is a number below this.
    pub resources: usize,
    /// Each segment of a step, with each type of train that fails the speed test for its limit from rest.
    pub low_limits: BTreeSet<(usize, usize)>,
    /// Whether a train can do nothing that is no step. It can if a junction or a run has no lock, or under signals if
    /// a route goes astray or a station is `reversing`.
    pub is_complete: bool,
}

impl<'a> Traffic<'a> {
    /// Refuses a layout whose signalling is refused anyway, or whose steps are over the limit on their size.
    pub fn new(network: &'a Network<'a>, doubt: Doubt) -> Result<Self, Refusal> {
        match network.layout().signalling() {
            Some(_) => Ok(Self::under_signals(&Scheme::new(network)?, doubt)),
            None => locks::traffic(network, doubt),
        }
    }

    /// The same for a caller that has the scheme.
    pub fn under_signals(scheme: &Scheme<'a>, doubt: Doubt) -> Self {
        signals::traffic(scheme, doubt)
    }

    /// Puts the steps in the order of their gates.
    fn of(layout: &'a Layout, mut gates: Vec<Gate>, mut steps: Vec<Step>, resources: usize, is_complete: bool) -> Self {
        steps.sort_by_key(|step| step.from);
        for (index, gate) in gates.iter_mut().enumerate() {
            gate.steps =
                steps.partition_point(|step| step.from < index)..steps.partition_point(|step| step.from <= index);
        }
        Self { layout, gates, steps, resources, low_limits: BTreeSet::new(), is_complete }
    }

    /// Whether a train calls at a platform on a step, or at its end.
    pub fn has_stop(&self, step: usize) -> bool {
        self.steps[step].segments.iter().any(|&segment| self.layout.segments()[segment].has_platform())
    }
}

impl Gate {
    fn new(name: String, kind: GateKind, segment: usize, place: Place) -> Self {
        Self { name, kind, segment, place, steps: 0..0 }
    }

    /// An entry or an exit.
    fn edge(layout: &Layout, kind: GateKind, segment: usize) -> Self {
        let word = if kind == GateKind::Entry { "entry" } else { "exit" };
        let name = format!("{word} {}", layout.segments()[segment].id);
        Self::new(name, kind, segment, Place::Post(Post::Segment(segment)))
    }
}

/// What a train holds as it runs, measured from the gate that it has come to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Trail {
    /// Each with `until` from that gate.
    pub holds: Vec<Hold>,
}

impl Trail {
    /// One of its own holds that keeps a train from a step.
    pub fn obstacle(&self, step: &Step) -> Option<&Hold> {
        let is_in_the_way = |hold: &&Hold| step.wants.iter().any(|want| want.bars_itself && want.is_barred_by(hold));
        self.holds.iter().find(is_in_the_way)
    }

    /// What is still held after a step, by trains that stand at its end and reach `room` back from there.
    pub fn after(&self, step: &Step, room: &Rational) -> Self {
        let carried = self.holds.iter().filter_map(|hold| match &step.reversal {
            Some(until) => (!hold.until.is_negative()).then(|| Hold { until: until.clone(), ..hold.clone() }),
            None => Some(hold.clone()),
        });
        let taken = step.holds.iter().filter(|hold| !hold.falls_at_rest).cloned();
        let moved = carried.chain(taken).map(|hold| Hold { until: hold.until - &step.length, ..hold });
        let mut holds = Vec::from_iter(moved.filter(|hold| (&hold.until + room).is_positive()));
        holds.sort_unstable();
        holds.dedup();
        Self { holds }
    }

    /// The same of a train that goes on and need not have stood: what would fall at rest falls only as it is left.
    pub fn passing(mut self, step: &Step) -> Self {
        let unreleased = step.holds.iter().filter(|hold| hold.falls_at_rest);
        self.holds.extend(unreleased.map(|hold| Hold {
            until: &hold.until - &step.length,
            falls_at_rest: false,
            ..*hold
        }));
        self
    }
}

//! A segment, and the ports by which it is joined to others.

use trackproof_exact::Rational;

use super::kind::{Flow, Kind, Movement, PortShape};
use crate::diagnostics::quoted;
use crate::provenance::Provenance;

/// A piece of railway. Keys that its kind does not take hold their defaults.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Segment {
    /// Its name.
    pub id: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// Its type.
    pub kind: Kind,
    /// Of the track, or of each leg of a junction. Above 0, but 0 for an entry or exit.
    pub length: Rational,
    /// Above 0; `None` leaves each train to its `max_speed`. If it is given by leg, the lowest.
    pub speed_limit: Option<Rational>,
    /// Rise over distance, along the kind's first movement. A `Junction` falls by this in every direction.
    pub gradient: Rational,
    /// The gentlest that it is, from 0 to `gradient`. A climb helps a train only by this much.
    pub least_gradient: Rational,
    /// How long a train stands at a station or terminus.
    pub dwell: Rational,
    /// Whether this terminus is a siding, which has no platform and no dwell.
    pub siding: bool,
    /// Whether trains may reverse in this station.
    pub reversing: bool,
    /// How a junction or two-way track is protected.
    pub protection: Protection,
    /// How far from the meeting point a train obstructs another leg. Beyond `length`, it runs on along every way.
    pub fouling: Rational,
    /// How far from the meeting point a train on a leg waits; from 0 to `length`.
    pub signal: Rational,
    /// The speed limit under which trains arrive at an entry.
    pub entry_speed: Rational,
    /// One for each of [`Segment::shapes`], in that order.
    pub ports: Vec<Port>,
    /// Where it comes from, if the file says.
    pub provenance: Option<Box<Provenance>>,
    pub(super) ways: Box<[Movement]>,
    /// By port; empty unless the limit is given by leg.
    pub(super) leg_limits: Box<[Option<Rational>]>,
}

impl Segment {
    /// The shapes of its ports.
    pub fn shapes(&self) -> &'static [PortShape] {
        self.kind.ports_with(&self.ways)
    }

    /// The ways through it.
    pub fn movements(&self) -> &[Movement] {
        if self.kind == Kind::Junction { &self.ways } else { self.kind.movements() }
    }

    /// The speed limit on a leg, or on the segment if it has no legs. A meeting point has only a limit that holds
    /// for its whole junction.
    pub fn limit_on(&self, leg: Option<usize>) -> Option<&Rational> {
        if self.has_limits_by_leg() { self.leg_limits.get(leg?)?.as_ref() } else { self.speed_limit.as_ref() }
    }

    /// Whether its `speed_limit` is given by leg.
    pub fn has_limits_by_leg(&self) -> bool {
        !self.leg_limits.is_empty()
    }

    /// Whether it is a station, or a terminus that is no siding.
    pub fn has_platform(&self) -> bool {
        self.kind.is_station() || (self.kind == Kind::Terminus && !self.siding)
    }

    /// What people call its type: the kind's name, or `siding`.
    pub fn type_name(&self) -> &'static str {
        if self.siding { "siding" } else { self.kind.name() }
    }

    /// Whether its `fouling` runs on beyond its legs.
    pub fn has_long_fouling(&self) -> bool {
        self.fouling > self.length
    }

    /// As `id.port`, quoted for a message.
    pub(crate) fn port_name(&self, port: usize) -> String {
        format!("{}.{}`", quoted(&self.id).trim_end_matches('`'), self.kind.ports()[port].name)
    }
}

/// How conflicting trains are kept apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protection {
    /// By grants.
    Lock,
    /// Not at all.
    None,
}

/// A joined port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    /// The port that it is joined to.
    pub peer: PortId,
    /// The way trains pass it, given its neighbour. The peer's flow is the reverse of this.
    pub flow: Flow,
}

/// A port of a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PortId {
    /// An index into [`Layout::segments`](crate::Layout::segments).
    pub segment: usize,
    /// An index into [`Segment::ports`].
    pub port: usize,
}

//! A layout that has been read and found well formed. All quantities are SI.

use trackproof_exact::Rational;

use crate::{Battery, Dispatch, Flow, Guard, Imported, Kind, Movement, PortShape, Provenance, Regulation, Service};

/// A railway. Only the reader makes one, so its ids are unique and its ports are all joined.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(crate) name: String,
    pub(crate) stock: Vec<Stock>,
    pub(crate) control: Control,
    pub(crate) segments: Vec<Segment>,
    pub(crate) service: Option<Service>,
    pub(crate) regulation: Regulation,
    pub(crate) battery: Option<Battery>,
    pub(crate) dispatch: Option<Dispatch>,
    pub(crate) imported: Option<Imported>,
}

impl Layout {
    /// The name in the file, or an empty string.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The types of train; at least one.
    pub fn stock(&self) -> &[Stock] {
        &self.stock
    }

    /// How trains are controlled.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// The same layout with the default guard in place of its own.
    pub fn with_default_guard(mut self) -> Self {
        self.control.guard = Guard::default();
        self
    }

    /// The segments, in the file's order; at least one of them has a length.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// What it was imported from, if the file says.
    pub fn imported(&self) -> Option<&Imported> {
        self.imported.as_ref()
    }

    /// What the file says of regulation, which may be nothing.
    pub fn regulation(&self) -> &Regulation {
        &self.regulation
    }

    /// The trains to be dispatched, if the file has any.
    pub fn dispatch(&self) -> Option<&Dispatch> {
        self.dispatch.as_ref()
    }

    /// The timetabled service, if the file has one.
    pub fn service(&self) -> Option<&Service> {
        self.service.as_ref()
    }
}

/// A type of train.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stock {
    /// Its name.
    pub id: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// Above 0.
    pub length: Rational,
    /// Above 0.
    pub max_speed: Rational,
    /// The greatest acceleration on level track; above 0.
    pub accel: Rational,
    /// The least deceleration on level track once the brake acts; above 0.
    pub brake: Rational,
    /// The longest time from a brake command until the brake acts.
    pub brake_delay: Rational,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
}

/// The control system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Control {
    /// The longest time between two decisions; above 0.
    pub cycle: Rational,
    /// The least distance to the tail ahead.
    pub buffer: Rational,
    /// The greatest error of a reported position.
    pub position_error: Rational,
    /// The greatest error of a measured speed.
    pub speed_error: Rational,
    /// What the on-board unit is configured with.
    pub assumes: Assumes,
    /// When a train may leave its brake off: the file's guard, or the default one.
    pub guard: Guard,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
}

impl Control {
    /// The longest time from a passed guard until the brake acts.
    pub fn reaction(&self, stock: &Stock) -> Rational {
        &self.cycle + &stock.brake_delay
    }

    /// The on-board unit's `T`: the value in `assumes`, or else the true one.
    pub fn assumed_reaction(&self, stock: &Stock) -> Rational {
        self.assumes.reaction.clone().unwrap_or_else(|| self.reaction(stock))
    }

    /// The on-board unit's `A`: the value in `assumes`, or else the true one where a slope pulls by `pull`.
    pub fn assumed_accel(&self, stock: &Stock, pull: &Rational) -> Rational {
        self.assumes.accel.clone().unwrap_or_else(|| &stock.accel + pull)
    }

    /// The on-board unit's `B`: the value in `assumes`, or else the true one where a slope pulls by `pull`.
    pub fn assumed_brake(&self, stock: &Stock, pull: &Rational) -> Rational {
        self.assumes.brake.clone().unwrap_or_else(|| &stock.brake - pull)
    }
}

/// Values that the on-board unit uses in place of the true ones.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Assumes {
    /// `A`.
    pub accel: Option<Rational>,
    /// `B`; above 0.
    pub brake: Option<Rational>,
    /// `T`.
    pub reaction: Option<Rational>,
    /// Taken off each measured distance.
    pub position_error: Option<Rational>,
    /// Added to each measured speed.
    pub speed_error: Option<Rational>,
}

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
    /// Above 0; `None` leaves each train to its `max_speed`.
    pub speed_limit: Option<Rational>,
    /// Rise over distance, along the kind's first movement. A `Junction` falls by this in every direction.
    pub gradient: Rational,
    /// How long a train stands at a station or terminus.
    pub dwell: Rational,
    /// How a junction or two-way track is protected.
    pub protection: Protection,
    /// How far from the meeting point a train obstructs another leg; from 0 to `length`.
    pub fouling: Rational,
    /// How far from the meeting point a train on a leg waits; from 0 to `length`.
    pub signal: Rational,
    /// The speed limit under which trains arrive at an entry.
    pub entry_speed: Rational,
    /// One for each of [`Segment::shapes`], in that order.
    pub ports: Vec<Port>,
    /// Where it comes from, if the file says.
    pub provenance: Option<Box<Provenance>>,
    pub(crate) ways: Box<[Movement]>,
}

impl Segment {
    /// The shapes of its ports.
    pub fn shapes(&self) -> &'static [PortShape] {
        let shapes = self.kind.ports();
        self.ways.last().and_then(|way| way.from).map_or(shapes, |last| &shapes[..=last])
    }

    /// The ways through it.
    pub fn movements(&self) -> &[Movement] {
        if self.kind == Kind::Junction { &self.ways } else { self.kind.movements() }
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
    /// An index into [`Layout::segments`].
    pub segment: usize,
    /// An index into [`Segment::ports`].
    pub port: usize,
}

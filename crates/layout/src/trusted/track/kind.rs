//! The shape of each segment type, as data: its ports and the movements between them.

use std::sync::LazyLock;

use crate::diagnostics::{Fault, did_you_mean, listed, nearest, quoted};

/// The most legs that a `junction` may have.
pub const MAX_LEGS: usize = 500;

/// A segment type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// Plain track, run one way.
    OneWay,
    /// A platform at which every train stops.
    Station,
    /// A station with `two_way: true`.
    TwoWayStation,
    /// Plain track, run both ways.
    TwoWay,
    /// Double track narrows to single.
    OneToTwoWay,
    /// Single track widens to double.
    TwoToOneWay,
    /// One track becomes two.
    Split,
    /// Two tracks become one.
    Merge,
    /// A turnout that may be run either way.
    Points,
    /// Two tracks cross on the level.
    Crossing,
    /// A platform or siding with a buffer stop, where trains reverse.
    Terminus,
    /// Where trains arrive from outside.
    Entry,
    /// Where trains leave.
    Exit,
    /// Any number of legs, locked as one: a slip, three-way points, or points that foul one another.
    Junction,
}

/// The way trains pass a port, seen from its segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flow {
    /// Into the segment only.
    In,
    /// Out of the segment only.
    Out,
    /// Either way.
    Both,
}

/// A port of a segment type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PortShape {
    /// Its name in the file.
    pub name: &'static str,
    /// The way trains pass it before neighbours are considered.
    pub flow: Flow,
    /// Whether it ends a junction's leg, and so does not lie at the meeting point.
    pub leg: bool,
}

/// A way through a segment. `None` is a buffer stop.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Movement {
    /// The index of the port where it begins.
    pub from: Option<usize>,
    /// The index of the port where it ends.
    pub to: Option<usize>,
    /// Whether a positive gradient is uphill this way.
    pub forward: bool,
}

/// The port that ends the leg of this name.
pub(in crate::trusted) fn leg_named(shapes: &[PortShape], name: &str) -> Result<usize, Fault> {
    let legs = || shapes.iter().filter(|port| port.leg).map(|port| port.name);
    let message = match shapes.iter().position(|port| port.name.eq_ignore_ascii_case(name)) {
        Some(port) if shapes[port].leg => return Ok(port),
        Some(_) => format!("{} is a port at the meeting point, and no leg", quoted(name)),
        None => format!("the junction has no leg {}{}", quoted(name), did_you_mean(nearest(name, legs()))),
    };
    Err(Fault::new(message, format!("its legs are {}", listed(legs()))))
}

const fn port(name: &'static str, flow: Flow) -> PortShape {
    PortShape { name, flow, leg: false }
}

const fn leg(name: &'static str, flow: Flow) -> PortShape {
    PortShape { name, flow, leg: true }
}

const fn forward(from: usize, to: usize) -> Movement {
    Movement { from: Some(from), to: Some(to), forward: true }
}

const fn back(from: usize, to: usize) -> Movement {
    Movement { from: Some(from), to: Some(to), forward: false }
}

impl Kind {
    /// The value of `type` in the file.
    pub fn name(self) -> &'static str {
        match self {
            Self::OneWay => "one_way",
            Self::Station | Self::TwoWayStation => "station",
            Self::TwoWay => "two_way",
            Self::OneToTwoWay => "one_to_two_way",
            Self::TwoToOneWay => "two_to_one_way",
            Self::Split => "split",
            Self::Merge => "merge",
            Self::Points => "points",
            Self::Crossing => "crossing",
            Self::Terminus => "terminus",
            Self::Entry => "entry",
            Self::Exit => "exit",
            Self::Junction => "junction",
        }
    }

    /// Its ports. A `Junction` has only the first few of these: see [`Segment::shapes`](crate::Segment::shapes).
    pub fn ports(self) -> &'static [PortShape] {
        use Flow::{Both, In, Out};
        match self {
            Self::OneWay | Self::Station => const { &[port("a", In), port("b", Out)] },
            Self::TwoWay | Self::TwoWayStation => const { &[port("a", Both), port("b", Both)] },
            Self::OneToTwoWay | Self::TwoToOneWay => const { &[leg("in", In), port("single", Both), leg("out", Out)] },
            Self::Split => const { &[port("in", In), leg("left", Out), leg("right", Out)] },
            Self::Merge => const { &[leg("left", In), leg("right", In), port("out", Out)] },
            Self::Points => const { &[port("trunk", Both), leg("left", Both), leg("right", Both)] },
            Self::Crossing => const { &[leg("a1", Both), leg("b1", Both), leg("a2", Both), leg("b2", Both)] },
            Self::Terminus => const { &[port("a", Both)] },
            Self::Entry => const { &[port("b", Out)] },
            Self::Exit => const { &[port("a", In)] },
            Self::Junction => {
                static NAMES: LazyLock<Vec<String>> =
                    LazyLock::new(|| (1..=MAX_LEGS).map(|leg| leg.to_string()).collect());
                static LEGS: LazyLock<Vec<PortShape>> =
                    LazyLock::new(|| NAMES.iter().map(|name| leg(name, Both)).collect());
                &LEGS
            }
        }
    }

    /// The ports of a segment whose own `ways` are these, if it has any.
    pub(super) fn ports_with(self, ways: &[Movement]) -> &'static [PortShape] {
        ways.last().and_then(|way| way.from).map_or(self.ports(), |last| &self.ports()[..=last])
    }

    /// The ways through it. An entry or exit has no track, and so has none. Those of a `Junction`
    /// are its own: see [`Segment::movements`](crate::Segment::movements).
    pub fn movements(self) -> &'static [Movement] {
        match self {
            Self::OneWay | Self::Station => const { &[forward(0, 1)] },
            Self::TwoWay | Self::TwoWayStation => const { &[forward(0, 1), back(1, 0)] },
            Self::OneToTwoWay => const { &[forward(0, 1), back(1, 2)] },
            Self::TwoToOneWay => const { &[forward(1, 2), back(0, 1)] },
            Self::Split => const { &[forward(0, 1), forward(0, 2)] },
            Self::Merge => const { &[forward(0, 2), forward(1, 2)] },
            Self::Points => const { &[forward(0, 1), forward(0, 2), back(1, 0), back(2, 0)] },
            Self::Crossing => const { &[forward(0, 1), forward(2, 3), back(1, 0), back(3, 2)] },
            Self::Terminus => &[
                Movement { from: Some(0), to: None, forward: true },
                Movement { from: None, to: Some(0), forward: false },
            ],
            Self::Entry | Self::Exit | Self::Junction => &[],
        }
    }

    /// Whether it has a length.
    pub fn has_track(self) -> bool {
        !matches!(self, Self::Entry | Self::Exit)
    }

    /// Whether it has a meeting point.
    pub fn is_junction(self) -> bool {
        self.ports().iter().any(|port| port.leg)
    }

    /// Whether it is plain track, a station or a terminus.
    pub fn is_section(self) -> bool {
        self.has_track() && !self.is_junction()
    }

    /// Whether it has points that move.
    pub fn has_points(self) -> bool {
        self.is_junction() && self != Self::Crossing
    }

    /// Whether every train stops in it before going on.
    pub fn is_station(self) -> bool {
        matches!(self, Self::Station | Self::TwoWayStation)
    }
}

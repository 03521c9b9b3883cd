//! A source's signalling, as it states it. Where each thing stands is in [`Track::fixtures`](crate::railway::Track).
//!
//! A reader puts each signal, detector and route of its source either here or in a note whose message has the words of
//! [`left_out`](crate::left_out), and says how many the source has in [`Signalling::counted`].

use crate::Place;

/// What a thing is called.
#[derive(Clone, Debug, Default)]
pub(crate) struct Label {
    /// Its id in the source, as in `signal sig12`.
    pub source: String,
    /// What its layout's id is made from: the name that people use, or else the bare id.
    pub name: String,
    pub line: Option<usize>,
}

impl Label {
    pub(crate) fn place(&self) -> Place {
        Place::new(self.line, &self.source)
    }
}

/// Each is an index into the list of that name in [`Signalling`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Signal(usize),
    Detector(usize),
    Balise(usize),
    Waypoint(usize),
}

/// Something that stands at one place of a track. No item has two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fixture {
    pub at: f64,
    /// For a signal, whether its trains run from position 0 to the track's length.
    pub is_forward: bool,
    pub item: Item,
}

/// A place that a route, an overlap or a section names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Point {
    Item(Item),
    /// An index into [`Railway::nodes`](crate::railway::Railway): the end of a track, or a junction.
    Node(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    /// It can stop a train. So does a marker board of cab signalling.
    #[default]
    Main,
    /// It only repeats the next main signal.
    Distant,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Signal {
    pub label: Label,
    pub role: Role,
    /// How far before it a driver can read it.
    pub sighting: Option<f64>,
    /// How many aspects it has, as a layout counts them: 2 tells only of itself, and 3 of the next signal too.
    pub aspects: Option<usize>,
    /// Up to this speed a train may pass it at danger, by whichever route it comes.
    pub release_speed: Option<f64>,
}

/// A detection section that the source names. Its extent is what lies between its borders.
#[derive(Clone, Debug, Default)]
pub(crate) struct Section {
    pub label: Label,
    /// Detectors, and ends of the track.
    pub borders: Vec<Point>,
}

/// How a junction must lie.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Position {
    /// An index into [`Railway::nodes`](crate::railway::Railway).
    pub node: usize,
    /// Those of its ways that this position gives: one, or two for some slips. Several positions of one node all hold.
    pub ways: Vec<[usize; 2]>,
}

/// What a route holds beyond its exit. If it has no end, length or section, its extent is derived.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overlap {
    pub end: Option<Point>,
    pub length: Option<f64>,
    /// Indices into [`Signalling::sections`].
    pub sections: Vec<usize>,
    pub positions: Vec<Position>,
}

/// It may run through several signals, and may begin or end at a detector or a buffer stop.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub label: Label,
    pub from: Point,
    /// From a detector or a waypoint, whether it sets out as that one's `is_forward` points; `None` if not stated.
    pub is_as_fixture: Option<bool>,
    pub to: Point,
    /// All that it states, on its way or off it.
    pub positions: Vec<Position>,
    /// The sections that must be vacant, as indices into [`Signalling::sections`]; `None` if it states none.
    pub clear: Option<Vec<usize>>,
    /// The routes that bar it, as indices into [`Signalling::routes`].
    pub conflicts: Vec<usize>,
    /// Detectors on its way. Once a train has passed one, all that lies before it is released.
    pub release_points: Vec<usize>,
    /// Whether the first of those releases all that lies beyond it too.
    pub is_released_at_once: bool,
    /// Sections that are released together, once a train has left the last of them.
    pub release_groups: Vec<Vec<usize>>,
    /// Up to this speed a train may pass its exit signal at danger.
    pub release_speed: Option<f64>,
    /// Each gives a row of its own.
    pub overlaps: Vec<Overlap>,
}

impl Route {
    /// One that states nothing but its ends.
    pub(crate) fn new(label: Label, from: Point, to: Point) -> Self {
        let (is_as_fixture, positions, clear, conflicts, release_points, release_groups, release_speed, overlaps) =
            Default::default();
        Self {
            label,
            from,
            is_as_fixture,
            to,
            positions,
            clear,
            conflicts,
            release_points,
            is_released_at_once: false,
            release_groups,
            release_speed,
            overlaps,
        }
    }
}

/// How the source's trains learn of its signals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Supervision {
    /// In the cab, at any time.
    Continuous,
    /// From lineside signals.
    Aspects,
}

/// How many of each the source has, whether or not they could be read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counted {
    /// With distant and shunting signals, and speed boards that the format counts as signals.
    pub signals: usize,
    pub detectors: usize,
    pub routes: usize,
    pub balises: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Signalling {
    /// `None` if the source does not say.
    pub supervision: Option<Supervision>,
    pub signals: Vec<Signal>,
    pub detectors: Vec<Label>,
    /// A group counts as one.
    pub balises: Vec<Label>,
    /// Other places that a route or an overlap names, such as a virtual signal. They have no effect of their own.
    pub waypoints: Vec<Label>,
    pub sections: Vec<Section>,
    pub routes: Vec<Route>,
    /// Whether the format lists trailing points in a route too. If not, they follow from its way.
    pub lists_trailing_points: bool,
    /// Whether the source has a table of conflicts. If not, they are derived.
    pub lists_conflicts: bool,
    pub counted: Counted,
}

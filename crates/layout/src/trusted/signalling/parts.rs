//! What the `signalling` section says, with every id resolved to an index.

use trackproof_exact::Rational;

use crate::trusted::track::{Kind, Movement, Segment};

/// A layout's own signals, train detection and control table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signalling {
    /// Its line in the file, from 1.
    pub line: usize,
    /// How trains learn of the signals.
    pub supervision: Supervision,
    /// The speed up to which a train may pass a signal at danger that has [`Signal::overrun`]; 0 if none may.
    pub release_speed: Rational,
    /// They cut the track into sections.
    pub detectors: Vec<Marker>,
    /// Names, each for the section that holds its place.
    pub sections: Vec<Marker>,
    /// The main signals.
    pub signals: Vec<Signal>,
    /// The control table; `None` if it is to be derived.
    pub routes: Option<Vec<Route>>,
    /// The CSV file that holds the control table, as the layout names it. The lines of the routes are then in that file.
    pub routes_file: Option<String>,
    /// Those of `supervision`, `release_speed` and `routes` that are assumed or derived, and not known.
    pub assumed: Vec<&'static str>,
}

impl Signalling {
    /// The signals that a train may pass at danger.
    pub fn signals_with_overrun(&self) -> impl Iterator<Item = &Signal> {
        self.signals.iter().filter(|signal| signal.overrun && self.release_speed.is_positive())
    }

    /// How much of the control table is derived, here or by an importer.
    pub fn derivation(&self) -> Derivation {
        let Some(routes) = self.routes.as_ref().filter(|_| !self.assumed.contains(&"routes")) else {
            return Derivation::Whole;
        };
        match routes.iter().filter(|route| !route.assumed.is_empty()).count() {
            0 => Derivation::None,
            _ if routes.iter().all(Route::is_derived) => Derivation::Whole,
            rows => Derivation::Part(rows),
        }
    }
}

/// How much of a control table is derived, and so is not the railway's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derivation {
    /// Nothing.
    None,
    /// Some or all of so many rows.
    Part(usize),
    /// Every row.
    Whole,
}

/// How trains learn of the signals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Supervision {
    /// In the cab, at any time.
    Continuous,
    /// From the lineside, by signals with this many aspects; at least 2.
    Aspects(usize),
}

/// A place on the track.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spot {
    /// An index into the layout's segments. It has track.
    pub segment: usize,
    /// In a junction, the port that ends the leg; `None` is its meeting point.
    pub leg: Option<usize>,
    /// From port `a`, or from the meeting point; from 0 to the segment's `length`.
    pub at: Rational,
}

/// A stretch of one segment, or of one leg.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// Its lower end. In a junction it has a leg.
    pub from: Spot,
    /// Its upper end, measured likewise.
    pub to: Rational,
}

/// A detector, a balise, or the name of a section.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Marker {
    /// Its name.
    pub id: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// Where it is. A detector or a balise in a junction is on a leg.
    pub spot: Spot,
    /// Its ids in the file that the layout was imported from.
    pub source: Vec<String>,
}

/// A main signal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signal {
    /// Its name.
    pub id: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// Where it is. In a junction it is on a leg.
    pub spot: Spot,
    /// Whether its trains run the way that `at` rises.
    pub rising: bool,
    /// How far before it a driver can read it.
    pub sighting: Rational,
    /// Its own number of aspects, if the file gives one; at least 2.
    pub aspects: Option<usize>,
    /// Whether the release speed holds at it. If not, no train passes it at danger.
    pub overrun: bool,
    /// Its ids in the file that the layout was imported from.
    pub source: Vec<String>,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
}

/// Where a route begins or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Post {
    /// An index into [`Signalling::signals`].
    Signal(usize),
    /// An entry, an exit or a terminus, as an index into the layout's segments.
    Segment(usize),
}

/// How a junction's points lie: the two ports that they join, the lower first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lie(pub usize, pub usize);

impl Lie {
    /// That which a movement through a junction needs.
    pub fn of(movement: &Movement) -> Self {
        let [from, to] = [movement.from, movement.to].map(Option::unwrap_or_default);
        Self(from.min(to), from.max(to))
    }

    /// As a control table gives it for this junction: a leg's name, or a way such as `1-3`.
    pub fn name(self, junction: &Segment) -> String {
        let ends = [self.0, self.1].into_iter().filter_map(|port| junction.shapes().get(port));
        let mut legs = ends.filter(|port| port.leg).map(|port| port.name);
        if junction.kind == Kind::Junction {
            Vec::from_iter(legs).join("-")
        } else {
            legs.next().unwrap_or_default().to_owned()
        }
    }
}

/// When a lock of a used route falls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Release {
    /// When a train has stood at the route's exit, or has vacated the section there.
    Stood,
    /// When this section is next vacated. In a [`Route`] it is an index into [`Signalling::sections`].
    Section(usize),
}

/// Points that a route needs and locks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PointsLock {
    /// An index into the layout's segments. It has points, and no route lists it twice.
    pub segment: usize,
    /// How they must lie.
    pub lie: Lie,
    /// `None` leaves it to the default.
    pub release: Option<Release>,
}

/// A row of the control table, as it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Route {
    /// Its name.
    pub id: String,
    /// Its line in its file, from 1.
    pub line: usize,
    /// A signal or an entry.
    pub from: Post,
    /// A signal, a terminus, an exit or an entry.
    pub to: Post,
    /// Its points.
    pub points: Vec<PointsLock>,
    /// Indices into [`Signalling::sections`].
    pub clear: Vec<usize>,
    /// Indices into the table.
    pub conflicts: Vec<usize>,
    /// Of its route lock; `None` leaves it to the default.
    pub release: Option<Release>,
    /// Its ids in the file that the layout was imported from.
    pub source: Vec<String>,
    /// The keys whose values are assumed or derived, and `route` if the whole row is.
    pub assumed: Vec<&'static str>,
}

impl Route {
    /// Whether its source lacks the whole row.
    pub fn is_derived(&self) -> bool {
        self.assumed.contains(&"route")
    }
}

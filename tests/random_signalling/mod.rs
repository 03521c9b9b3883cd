//! Seeded signalled networks, for the tests and the benchmark. A plan is described in terms of its own, and nothing
//! here uses the product: the table is derived, and the file written, from the manual alone.

mod growth;
mod table;
mod text;

pub const GRAVITY: f64 = 9.81;

/// An element, and one of its ends. As the start or end of a route, it is the signal, edge or buffer stop there.
pub type Port = (usize, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Line,
    Station,
    ReversingStation,
    /// Its end 1 is the buffer stop.
    Terminus,
    Entry,
    Exit,
    /// End 0 is at the meeting point, as for the next two.
    Points,
    Split,
    Merge,
    Crossing,
    Slip,
}

impl Kind {
    /// The pairs of ends that trains run between. How points lie is an index into these.
    pub fn ways(self) -> &'static [[usize; 2]] {
        match self {
            Self::Entry | Self::Exit => &[],
            Self::Points | Self::Split | Self::Merge => &[[0, 1], [0, 2]],
            Self::Crossing => &[[0, 2], [1, 3]],
            Self::Slip => &[[0, 2], [0, 3], [1, 2], [1, 3]],
            _ => &[[0, 1]],
        }
    }

    pub fn is_edge(self) -> bool {
        self.ways().is_empty()
    }

    pub fn is_junction(self) -> bool {
        self.ways().len() > 1
    }

    pub fn has_points(self) -> bool {
        self.is_junction() && self != Self::Crossing
    }

    /// The other end of one of its ways, if that has this end.
    pub fn through(self, way: usize, end: usize) -> Option<usize> {
        let [one, other] = self.ways()[way];
        (end == one || end == other).then(|| one + other - end)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Signal {
    /// How far it stands before the end that its trains leave by.
    pub setback: u32,
    pub sighting: u32,
    /// If it has a number of its own.
    pub aspects: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct End {
    pub peer: Option<Port>,
    pub has_detector: bool,
    pub signal: Option<Signal>,
}

/// One segment. Lengths are in metres.
#[derive(Clone, Debug)]
pub struct Element {
    pub kind: Kind,
    /// Of each leg, for a junction.
    pub length: u32,
    pub fouling: u32,
    pub permille: i32,
    /// More YAML, each key after a comma.
    pub keys: String,
    pub ends: [End; 4],
}

impl Element {
    /// From end to end.
    pub fn span(&self) -> u32 {
        if matches!(self.kind, Kind::Crossing | Kind::Slip) { 2 * self.length } else { self.length }
    }
}

/// A type of train, in SI units.
#[derive(Clone, Copy, Debug)]
pub struct Stock {
    pub length: u32,
    pub speed: f64,
    pub accel: f64,
    pub brake: f64,
    pub delay: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Release {
    Stood,
    /// When the section of this element is vacated.
    By(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub element: usize,
    pub way: usize,
    pub release: Release,
}

/// A route. A section is named by any element in it.
#[derive(Clone, Debug)]
pub struct Row {
    pub from: Port,
    pub to: Port,
    pub points: Vec<Setting>,
    pub clear: Vec<usize>,
    pub conflicts: Vec<usize>,
    pub release: Release,
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub stock: Vec<Stock>,
    pub cycle: f64,
    pub position_error: u32,
    /// `None` for continuous supervision.
    pub aspects: Option<u32>,
    pub release_speed: f64,
    pub is_one_way: bool,
    pub elements: Vec<Element>,
    /// Pairs of elements that trains cannot use at once.
    pub fouls: Vec<[usize; 2]>,
    /// `None` leaves the table for trackproof to derive.
    pub rows: Option<Vec<Row>>,
}

impl Plan {
    pub fn end(&self, (element, end): Port) -> &End {
        &self.elements[element].ends[end]
    }

    /// For each element, the first one of its section. An edge is alone.
    pub fn sections(&self) -> Vec<usize> {
        let mut sections = vec![usize::MAX; self.elements.len()];
        for first in 0..sections.len() {
            let mut pending = vec![first];
            while let Some(element) = pending.pop() {
                if sections[element] == usize::MAX {
                    sections[element] = first;
                    let joined = self.elements[element].ends.iter().filter(|end| !end.has_detector);
                    let is_track =
                        |other: &usize| ![element, *other].iter().any(|&it| self.elements[it].kind.is_edge());
                    pending.extend(joined.filter_map(|end| Some(end.peer?.0)).filter(is_track));
                }
            }
        }
        sections
    }

    /// No train that keeps below a speed needs more than this to stop, on a slope of so many permille.
    pub fn longest_stop(&self, speed: f64, permille: i32) -> f64 {
        let stop = |stock: &Stock| {
            let (speed, brake) = (speed.min(stock.speed), stock.brake - GRAVITY * f64::from(permille) / 1e3);
            speed * (self.cycle + stock.delay) + speed * speed / (2.0 * brake)
        };
        self.stock.iter().map(stop).fold(0.0, f64::max)
    }
}

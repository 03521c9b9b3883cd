//! What a reader makes of a file: tracks and the nodes at their ends. Lengths are in metres and
//! speeds in m/s. Whatever the file does not say is left out, and is assumed later.

use crate::Notes;
use crate::equipment::{Fixture, Signalling};

/// A network as its source gives it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Railway {
    pub name: String,
    /// Whether points are longitude and latitude in degrees. If not, they lie in a plane, with y upwards.
    pub is_geographic: bool,
    pub tracks: Vec<Track>,
    /// No end of a track is in two of them. One that is in none is taken for an `End(Ending::Unknown)`.
    pub nodes: Vec<Node>,
    pub signalling: Signalling,
    pub notes: Notes,
}

/// A way along a track.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Direction {
    #[default]
    Both,
    /// From position 0 to its length.
    Forward,
    Backward,
}

/// Track with no junction but at its ends. Positions run from 0 to `length`, which may be 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Track {
    /// Its id in the source, as in `way 17`. The parts of a track that was cut share it.
    pub source: String,
    /// What people call it; may be empty.
    pub name: String,
    pub length: f64,
    /// The way that trains may run.
    pub allowed: Direction,
    /// The way that they usually do.
    pub preferred: Direction,
    /// They may overlap, and the least counts. Where there is none for a direction, the limit is unknown.
    pub limits: Vec<Limit>,
    /// Where there is none, the gradient is unknown. Where they overlap, all must have one sign: the steepest counts
    /// downhill, and the gentlest uphill.
    pub slopes: Vec<Slope>,
    pub stops: Vec<Stop>,
    pub fixtures: Vec<Fixture>,
    pub fouled: Vec<Fouled>,
    /// Positions in rising order, each with its point. Between them the track is taken to be straight.
    pub shape: Vec<(f64, [f64; 2])>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limit {
    pub from: f64,
    pub to: f64,
    /// Above 0.
    pub speed: f64,
    pub direction: Direction,
    /// Whether it is only for some trains or routes. It then holds for all, but leaves the limit unknown.
    pub is_partial: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slope {
    pub from: f64,
    pub to: f64,
    /// Positive is uphill going forward.
    pub permille: f64,
    /// Whether only the sign of that is known.
    pub is_sign_only: bool,
}

impl Slope {
    /// For a gradient that is only the steepest that the track may have: it, and level track in the same place.
    pub(crate) fn at_most(self) -> [Self; 2] {
        [self, Self { permille: if self.is_sign_only { self.permille } else { 0.0 }, ..self }]
    }
}

/// A stretch that trains cannot use while one is on a stretch of the other side of the same conflict.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fouled {
    pub from: f64,
    pub to: f64,
    /// A number that only the stretches of one conflict share.
    pub conflict: usize,
    /// Which of its two sides this is on.
    pub is_first: bool,
}

/// A place where trains call. Those that overlap become one station.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stop {
    /// For people; may be empty.
    pub name: String,
    /// Its id in the source.
    pub source: String,
    pub extent: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extent {
    /// A platform from one position to a greater one.
    Between(f64, f64),
    /// Only a point of it is known. On one-way track, the stop mark is put there.
    At(f64),
}

/// One end of a track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Arm {
    /// An index into [`Railway::tracks`].
    pub track: usize,
    /// At position 0, or else at its length.
    pub is_start: bool,
}

/// Where tracks end or meet.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// Its id in the source, as in `node 5`.
    pub source: String,
    /// What people call it; may be empty.
    pub name: String,
    pub arms: Vec<Arm>,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    /// It has one arm.
    End(Ending),
    /// It has two arms, and one track goes on as the other.
    Joint,
    /// It has three or more arms, and trains run either way between these pairs of indices into
    /// them. Every arm is in a pair. Of points, the first pair is the way to the left, if that is known.
    Junction {
        ways: Vec<[usize; 2]>,
        /// The distance within which a train on one leg obstructs another, if the source gives it.
        fouling: Option<f64>,
        /// A limit of its own, for all its ways.
        limit: Option<f64>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    BufferStop,
    /// The track goes on, outside the file.
    Open,
    /// The file does not say which.
    Unknown,
}

impl Arm {
    /// The other end of its track.
    pub(crate) fn far(self) -> Self {
        Self { is_start: !self.is_start, ..self }
    }

    /// Its place in a list that has the start and then the end of each track.
    pub(crate) fn slot(self) -> usize {
        2 * self.track + usize::from(!self.is_start)
    }
}

impl Direction {
    pub(crate) fn reversed(self) -> Self {
        match self {
            Self::Both => Self::Both,
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

impl Track {
    /// The point at a position, if the track has a shape.
    pub(crate) fn point(&self, at: f64) -> Option<[f64; 2]> {
        let after = self.shape.partition_point(|(position, _)| *position < at).min(self.shape.len().checked_sub(1)?);
        let ((near, a), (far, b)) = (self.shape[after.saturating_sub(1)], self.shape[after]);
        let share = if far > near { ((at - near) / (far - near)).clamp(0.0, 1.0) } else { 1.0 };
        Some([0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * share))
    }

    /// The parts between positions, which rise from 0 to its length and may repeat. A platform is
    /// shared among them, and a fixture or a stop at a point goes to the first part with a length that has it.
    pub(crate) fn cut(&self, at: &[f64]) -> Vec<Self> {
        let bounds: Vec<f64> = [0.0].into_iter().chain(at.iter().copied()).chain([self.length]).collect();
        let part = |pair: &[f64]| {
            let inner = &self.shape[self.shape.partition_point(|(at, _)| *at <= pair[0])..];
            let inner = inner.iter().take_while(|(at, _)| *at < pair[1]).copied();
            let [first, last] = [pair[0], pair[1]].map(|at| self.point(at).map(|point| (at, point)));
            let shape = first.into_iter().chain(inner).chain(last).map(|(at, point)| (at - pair[0], point)).collect();
            let (source, allowed, preferred) = (self.source.clone(), self.allowed, self.preferred);
            Self {
                source,
                name: self.name.clone(),
                length: pair[1] - pair[0],
                allowed,
                preferred,
                shape,
                ..Self::default()
            }
        };
        let mut parts: Vec<Self> = bounds.windows(2).map(part).collect();
        // The parts that a range touches, each with the range as it lies there.
        let (bounds, count) = (&bounds, parts.len());
        let touched = |from: f64, to: f64| {
            let indices =
                (bounds[1..].partition_point(|&end| end <= from)..count).take_while(move |&index| bounds[index] < to);
            let clip = move |index: usize| {
                (index, from.max(bounds[index]) - bounds[index], to.min(bounds[index + 1]) - bounds[index])
            };
            indices.map(clip).filter(|(_, from, to)| from < to)
        };
        for limit in &self.limits {
            touched(limit.from, limit.to)
                .for_each(|(index, from, to)| parts[index].limits.push(Limit { from, to, ..*limit }));
        }
        for slope in &self.slopes {
            touched(slope.from, slope.to)
                .for_each(|(index, from, to)| parts[index].slopes.push(Slope { from, to, ..*slope }));
        }
        for fouled in &self.fouled {
            touched(fouled.from, fouled.to)
                .for_each(|(index, from, to)| parts[index].fouled.push(Fouled { from, to, ..*fouled }));
        }
        let holder = |at: f64| bounds[1..].partition_point(|&end| end < at || end <= 0.0).min(count - 1);
        for fixture in &self.fixtures {
            let index = holder(fixture.at);
            parts[index].fixtures.push(Fixture { at: fixture.at - bounds[index], ..*fixture });
        }
        for stop in &self.stops {
            let mut add = |index: usize, extent| parts[index].stops.push(Stop { extent, ..stop.clone() });
            match stop.extent {
                Extent::Between(from, to) => {
                    touched(from, to).for_each(|(index, from, to)| add(index, Extent::Between(from, to)))
                }
                Extent::At(at) => add(holder(at), Extent::At(at - bounds[holder(at)])),
            }
        }
        parts
    }
}

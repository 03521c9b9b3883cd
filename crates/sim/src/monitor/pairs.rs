//! The properties that take two trains: `separation`, `junction` and `head_on`.

use super::window::{Spell, Window, together};
use crate::TOLERANCE;
use crate::track::{Rail, Track};

/// One train's passage over one rail, with the rail's ends on its odometer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Passage {
    pub train: usize,
    pub lane: usize,
    pub rail: Rail,
    pub start: f64,
    pub end: f64,
}

impl Passage {
    pub(super) fn is(&self, other: &Self) -> bool {
        self.train == other.train && self.start == other.start
    }
}

/// A passage, with the train's motion and length.
#[derive(Clone, Copy)]
pub(super) struct Party<'a> {
    pub passage: &'a Passage,
    pub window: &'a Window,
    pub length: f64,
}

/// When a violation is seen, and by how much.
pub(super) type Sighting = (f64, f64);

impl Party<'_> {
    /// The lower end, on the rail, of what reaches back `extent` from a front.
    fn lower_end(&self, front: f64, extent: f64) -> f64 {
        if self.passage.rail.is_rising { front - extent - self.passage.start } else { self.passage.end - front }
    }

    fn on_rail(&self, extent: f64) -> Option<Spell> {
        self.window.between(self.passage.start + TOLERANCE, self.passage.end + extent - TOLERANCE)
    }

    /// All that it has taken up of the rail during its window, buffer included.
    #[inline]
    pub(super) fn swept(&self, buffer: f64) -> (f64, f64) {
        let (Passage { start, end, rail, .. }, Window { from, to, .. }) = (self.passage, self.window);
        let rear = from - self.length - buffer;
        if rail.is_rising { (rear - start, to - start) } else { (end - to, end - rear) }
    }

    /// While it is nearer the meeting point than `fouling`, or over that point.
    fn fouls(&self, fouling: f64) -> Option<Spell> {
        let Passage { start, end, rail, .. } = *self.passage;
        let (near, far) = if rail.is_rising { (start, start + fouling) } else { (end - fouling, end) };
        self.window.between(near + TOLERANCE, far + self.length - TOLERANCE)
    }
}

/// Whether the body of `one` ever shares track with `other` or its buffer. While both are on the
/// rail, their offset is extreme where an acceleration changes or their speeds are equal.
pub(super) fn separation(one: Party, other: Party, buffer: f64) -> Option<Sighting> {
    let extent = other.length + buffer;
    let (first, last) = together(one.on_rail(one.length), other.on_rail(extent))?;
    let changes = one.window.changes().chain(other.window.changes()).filter(|time| first < *time && *time < last);
    let mut times: Vec<f64> = changes.chain([first, last]).collect();
    times.sort_by(f64::total_cmp);
    let level_speeds = |ends: &[f64]| {
        let middle = (ends[0] + ends[1]) / 2.0;
        let ((_, speed, accel), (_, other_speed, other_accel)) = (one.window.at(middle), other.window.at(middle));
        Some(middle - (speed - other_speed) / (accel - other_accel)).filter(|time| ends[0] < *time && *time < ends[1])
    };
    let offset =
        |time| one.lower_end(one.window.at(time).0, one.length) - other.lower_end(other.window.at(time).0, extent);
    let offsets =
        times.windows(2).filter_map(level_speeds).chain(times.iter().copied()).map(|time| (time, offset(time)));
    let by_offset = |a: &(f64, f64), b: &(f64, f64)| a.1.total_cmp(&b.1);
    let (least, most) = (offsets.clone().min_by(by_offset)?, offsets.max_by(by_offset)?);
    let depths = [(most.0, most.1 + one.length), (least.0, extent - least.1)];
    depths.into_iter().min_by(by_offset).filter(|(_, depth)| *depth > TOLERANCE)
}

/// For two trains on legs of one junction. The amount is how far the first is inside the fouling distance.
pub(super) fn junction(track: &Track, one: Party, other: Party) -> Option<Sighting> {
    let lane = &track.lanes[one.passage.lane];
    // The two legs of one line over a crossing do not conflict.
    let line = |party: Party| party.passage.rail.leg.map(|leg| if lane.is_crossing { leg / 2 } else { leg });
    let (_, last) =
        together(one.fouls(lane.fouling), other.fouls(lane.fouling)).filter(|_| line(one) != line(other))?;
    Some((last, (lane.fouling - one.lower_end(one.window.at(last).0, one.length).max(0.0)).max(0.0)))
}

/// For two trains that pass over one run in opposite directions. The amount is their closing speed.
pub(super) fn head_on(one: Party, other: Party) -> Option<Sighting> {
    let leads = |party: Party| party.window.between(party.passage.start + TOLERANCE, party.passage.end + TOLERANCE);
    let (first, _) = together(leads(one), leads(other))?;
    Some((first, one.window.at(first).1 + other.window.at(first).1))
}

//! Records of a run: a CSV trace and SVG diagrams.

mod chainage;

mod diagrams;
mod trace;

pub use diagrams::Diagrams;
pub use trace::Trace;

use crate::Motion;
use crate::route::Route;
use crate::track::Track;

/// Is shown the trains as a run goes on, in order of time.
pub type Observer<'a> = &'a mut dyn FnMut(&Sample);

/// The true state of a train whose front is on the layout.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// Since the start.
    pub time: f64,
    /// Its number, from 1.
    pub train: usize,
    /// Its type, as an index into the layout's stock.
    pub stock: usize,
    /// Where its front is, as an index into the layout's segments.
    pub segment: usize,
    /// Of its front, from where it came into the segment.
    pub position: f64,
    /// Its speed.
    pub speed: f64,
    /// Whether its full brake acts.
    pub is_braking: bool,
    lane: usize,
}

impl Sample {
    /// `place` is a lane, and how far along it the front is.
    pub(crate) fn on_lane(
        track: &Track,
        time: f64,
        index: usize,
        stock: usize,
        (lane, position): (usize, f64),
        motion: &Motion,
    ) -> Self {
        let (segment, speed, is_braking) = (track.lanes[lane].segment, motion.speed(), motion.is_brake_acting());
        Self { time, train: index + 1, stock, segment, position, speed, is_braking, lane }
    }

    pub(crate) fn of(
        track: &Track,
        time: f64,
        index: usize,
        stock: usize,
        route: &Route,
        motion: &Motion,
    ) -> Option<Self> {
        let step = route.step_at(motion.front())?;
        let has_left = motion.front() > step.end && track.network.leads_out(step.lane);
        (!has_left).then(|| Self::on_lane(track, time, index, stock, (step.lane, motion.front() - step.start), motion))
    }
}

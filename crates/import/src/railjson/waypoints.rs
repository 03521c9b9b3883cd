//! The places at which routes begin and end, and the way from one to another.

use std::collections::HashSet;

use super::{Reader, reference};
use crate::Error;
use crate::equipment::{Point, Position};
use crate::json::Json;
use crate::railway::{Arm, Shape};

/// A detector or a buffer stop, on a track that has not been cut.
#[derive(Clone, Copy)]
pub(super) struct Waypoint {
    pub track: usize,
    pub at: f64,
    /// What it is to a train on the side of lower positions, and on the other, if there is track there.
    pub sides: [Option<Point>; 2],
}

impl Reader {
    /// A detector and a buffer stop may have one id, so the reference's `type` counts.
    pub(super) fn waypoint(&self, json: &Json) -> Result<Option<Waypoint>, Error> {
        let kind = if json.is_object() { json.object()?.get("type") } else { None };
        let is_detector = kind.map(|kind| kind.one_of(&[("Detector", true), ("BufferStop", false)])).transpose()?;
        let id = reference(json)?;
        let detector = self.detectors.get(&id).filter(|_| is_detector != Some(false));
        Ok(detector.or(self.buffer_stops.get(&id).filter(|_| is_detector != Some(true))).copied())
    }

    /// The arm by which a train goes on from one that it leaves its track by.
    fn onward(&self, arm: Arm, positions: &[Position]) -> Option<Arm> {
        let (index, from) = *self.ports.get(&arm)?;
        let node = &self.railway.nodes[index];
        let all = if let Shape::Junction { ways, .. } = &node.shape { &ways[..] } else { &[[0, 1]] };
        let ways = positions.iter().find(|position| position.node == index).map_or(all, |position| &position.ways);
        ways.iter().find(|way| way.contains(&from)).map(|[a, b]| node.arms[a + b - from])
    }

    /// What a route's exit is to its trains. A buffer stop in mid-track is two, so the way decides.
    pub(super) fn exit(&self, from: Waypoint, is_forward: bool, to: Waypoint, positions: &[Position]) -> Option<Point> {
        match to.sides {
            [Some(lower), Some(upper)] if lower != upper => {}
            [lower, upper] => return lower.or(upper),
        }
        let (mut track, mut is_forward, mut seen) = (from.track, is_forward, HashSet::new());
        let mut is_ahead = if is_forward { from.at < to.at } else { to.at < from.at };
        while !(track == to.track && is_ahead) {
            let arm = self.onward(Arm { track, is_start: !is_forward }, positions).filter(|&arm| seen.insert(arm))?;
            (track, is_forward, is_ahead) = (arm.track, arm.is_start, true);
        }
        to.sides[usize::from(!is_forward)]
    }
}

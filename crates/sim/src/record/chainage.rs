//! Lays the whole network along one axis, so that parallel tracks share their distances.

use std::collections::VecDeque;

use crate::track::Track;

/// Where a lane or joint lies on the axis, and 1 or -1 for the way that trains pass it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Chainage {
    pub at: f64,
    pub direction: f64,
}

impl Chainage {
    pub(super) fn after(self, distance: f64) -> Self {
        Self { at: self.at + self.direction * distance, ..self }
    }
}

/// For each lane. A ring is cut open, and unconnected parts follow each other.
pub(super) fn chainages(track: &Track) -> Vec<Chainage> {
    let (lanes, joints) = (track.network.lanes(), track.network.joints());
    let (mut leaving, mut arriving) = (vec![Vec::new(); joints.len()], vec![Vec::new(); joints.len()]);
    for (index, lane) in lanes.iter().enumerate() {
        leaving[lane.from].push(index);
        arriving[lane.to].push(index);
    }
    let (mut placed, mut free_from) = (vec![None::<Chainage>; lanes.len()], 0.0);
    for seed in 0..lanes.len() {
        // A line whose file begins with a terminus is measured from there.
        let direction = if track.network.has_buffer_stop(seed) { -1.0 } else { 1.0 };
        let (mut pending, mut part) = (VecDeque::from([(seed, Chainage { at: 0.0, direction })]), Vec::new());
        while let Some((lane, start)) = pending.pop_front() {
            if placed[lane].is_some() {
                continue;
            }
            placed[lane] = Some(start);
            let end = start.after(track.lanes[lane].length);
            part.push((lane, start.at.min(end.at), start.at.max(end.at)));
            // Going on comes first, so that a ring is laid out in one piece.
            leaving[lanes[lane].to].iter().for_each(|&next| pending.push_front((next, end)));
            for (joint, here) in [(lanes[lane].from, start), (lanes[lane].to, end)] {
                let turned = Chainage { direction: -here.direction, ..here };
                for (joint, here) in [(joint, here), (joints[joint].reverse, turned)] {
                    pending.extend(leaving[joint].iter().map(|&other| (other, here)));
                    pending
                        .extend(arriving[joint].iter().map(|&other| (other, here.after(-track.lanes[other].length))));
                }
            }
        }
        let shift = free_from - part.iter().fold(0.0, |least, &(_, low, _)| low.min(least));
        for (lane, _, high) in part {
            placed[lane].iter_mut().for_each(|start| start.at += shift);
            free_from = (high + shift).max(free_from);
        }
    }
    placed.into_iter().map(Option::unwrap_or_default).collect()
}

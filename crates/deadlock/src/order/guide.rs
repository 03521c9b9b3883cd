//! What can be told of a train's places with no other train about.

use std::collections::VecDeque;

use trackproof_check::situation::{ARRIVED, Journey};

/// The distance of a place from which the train cannot arrive.
pub(super) const NEVER: u32 = u32::MAX;

/// Vectors are by place.
pub(super) struct Guide {
    /// The places that have a way to it.
    pub before: Vec<Vec<u32>>,
    /// The fewest moves to the target.
    pub distance: Vec<u32>,
}

impl Guide {
    pub(super) fn new(journey: &Journey) -> Self {
        let mut before = vec![Vec::new(); journey.places.len()];
        for (place, number) in journey.places.iter().zip(0..) {
            place.ways.iter().for_each(|way| before[way.to as usize].push(number));
        }
        let (mut distance, mut open) = (vec![NEVER; before.len()], VecDeque::from([(ARRIVED, 0)]));
        while let Some((place, moves)) = open.pop_front() {
            if distance[place as usize] == NEVER {
                distance[place as usize] = moves;
                open.extend(before[place as usize].iter().map(|earlier| (*earlier, moves + 1)));
            }
        }
        Self { before, distance }
    }
}

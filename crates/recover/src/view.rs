//! What a policy is told when a train arrives.

use crate::{Advice, Line};

/// A train that has just arrived. Speeds are those advised, from arrival to arrival.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct View {
    /// The gap to the train ahead, and that train's own.
    pub ahead: [f64; 2],
    /// The gap to the train behind, and the one behind that.
    pub behind: [f64; 2],
    /// The ring's length over the number of trains.
    pub mean_gap: f64,
    /// Of the train ahead.
    pub speed_ahead: f64,
    /// Of the train behind.
    pub speed_behind: f64,
    /// The line's.
    pub target_speed: f64,
    /// Of the next leg.
    pub length: f64,
    /// The least, the timetabled and the greatest time until the next arrival.
    pub times: [f64; 3],
    /// The least and the greatest dwell.
    pub dwell: [f64; 2],
    /// How late it is for a timetable in which the trains are evenly spaced; negative if it is early.
    pub lateness: f64,
    mean_noise: f64,
}

impl View {
    /// Of one of the trains, which are given from the rearmost on.
    pub(crate) fn of(line: &Line, positions: &[f64], speeds: &[f64], train: usize, leg: usize, lateness: f64) -> Self {
        let (trains, leg) = (positions.len(), &line.legs[leg]);
        let gap = |shift: usize| match (train + shift) % trains {
            last if last + 1 == trains => positions[0] + line.length - positions[last],
            other => positions[other + 1] - positions[other],
        };
        Self {
            ahead: [gap(0), gap(1)],
            behind: [gap(2 * trains - 1), gap(2 * trains - 2)],
            mean_gap: line.length / trains as f64,
            speed_ahead: speeds[(train + 1) % trains],
            speed_behind: speeds[(train + trains - 1) % trains],
            target_speed: line.target_speed,
            length: leg.length,
            times: [leg.shortest, leg.nominal, leg.longest],
            dwell: line.dwell,
            lateness,
            mean_noise: line.mean_noise(),
        }
    }

    /// The advice that takes so long until the next arrival, or as near as the limits allow. Dwell and
    /// running time each go the same share of the way from their least to their greatest.
    pub fn advice(&self, time: f64) -> Advice {
        let ([shortest, _, longest], [least, most]) = (self.times, self.dwell);
        let time = time.max(shortest).min(longest);
        let dwell = least + (most - least) * (time - shortest) / (longest - shortest).max(f64::MIN_POSITIVE);
        Advice { dwell, running: time - dwell - self.mean_noise }
    }
}

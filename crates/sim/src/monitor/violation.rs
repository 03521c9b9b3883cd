//! What the monitors report.

use std::collections::BTreeSet;

use serde::Serialize;
use trackproof_check::Property;

use crate::track::Track;

/// A property that failed. Trains are numbered from 1.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// Which.
    pub property: Property,
    /// An instant at which it fails.
    pub time_s: f64,
    /// The id of the segment where it does.
    pub segment: String,
    /// The one or two trains.
    pub trains: Vec<usize>,
    /// By how much: m/s for `speed` and `head_on`, m/s² for `holding`, and else m. In a signalled layout,
    /// any but `speed` and `holding` is caught as it begins, and this is the first train's speed then.
    pub amount: f64,
    /// The same, as a sentence.
    pub message: String,
}

/// The first violation of each property by each train or pair.
#[derive(Default)]
pub(super) struct Findings {
    pub violations: Vec<Violation>,
    seen: BTreeSet<(Property, usize, usize)>,
}

impl Findings {
    /// `other` is `train` again if it takes only one.
    #[cold]
    pub(super) fn add(
        &mut self,
        track: &Track,
        property: Property,
        lane: usize,
        trains: [usize; 2],
        sighting: (f64, f64),
    ) {
        let ([train, other], (time_s, amount)) = (trains.map(|index| index + 1), sighting);
        if !self.seen.insert((property, train.min(other), train.max(other))) {
            return;
        }
        let segment = track.id(track.lanes[lane].segment).to_owned();
        let by = if amount.abs() < 0.01 { format!("{amount:.6}") } else { format!("{amount:.2}") };
        let what = match property {
            Property::Separation => format!("is {by} m inside train {other} or its buffer on {segment}"),
            Property::Speed => format!("is {by} m/s too fast on {segment}"),
            Property::Stop => format!("is {by} m past the place where it must stop at {segment}"),
            Property::Junction => format!("and train {other} both obstruct {segment}"),
            Property::Points => format!("is on the points of {segment}, or cannot stop short of them, as they move"),
            Property::HeadOn => format!("faces train {other} on the single line at {segment}"),
            _ => format!("stands on {segment}, where its brake cannot hold it"),
        };
        let trains = if train == other { vec![train] } else { vec![train, other] };
        let message = format!("train {train} {what}");
        self.violations.push(Violation { property, time_s, segment, trains, amount, message });
    }
}

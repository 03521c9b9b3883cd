//! Which physical track the trains take up, whichever way they run over it.

use trackproof_exact::Rational;
use trackproof_model::Heading;

use super::{Replay, Train};

/// A stretch of one piece of track: a plain segment, or one leg of a junction.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub step: usize,
    pub segment: usize,
    /// The port that ends the leg.
    pub leg: Option<usize>,
    /// Measured from a plain segment's first port, or from the meeting point.
    pub low: Rational,
    pub high: Rational,
    /// Whether the train runs from `low` to `high`.
    pub rising: bool,
    /// The train's odometer where the measure is 0.
    pub origin: Rational,
    pub heading: Option<Heading>,
}

impl Stretch {
    /// How much track the two share, if any.
    pub(super) fn overlap(&self, other: &Self) -> Option<Rational> {
        let shared = (self.segment, self.leg) == (other.segment, other.leg);
        shared.then(|| (&self.high).min(&other.high) - (&self.low).max(&other.low)).filter(Rational::is_positive)
    }
}

impl Train<'_> {
    /// The track between two positions on its odometer.
    pub(super) fn stretches(&self, from: Rational, to: Rational) -> impl Iterator<Item = Stretch> {
        let parts = self.steps_between(&from, &to).flat_map(|step| [(step, false), (step, true)]);
        parts.filter_map(move |(step, is_far)| {
            let (lane, start) = (self.lane(step), self.start(step));
            let meet = start + &lane.meet;
            let (near, far) = if is_far { (meet.clone(), self.end(step)) } else { (start.clone(), meet.clone()) };
            let (near, far) = (near.max(from.clone()), far.min(to.clone()));
            let (leg, rising, origin) = match (lane.signal.is_some(), is_far) {
                (true, true) => (lane.movement.to, true, meet),
                (true, false) => (lane.movement.from, false, meet),
                (false, _) if lane.movement.forward => (None, true, start.clone()),
                (false, _) => (None, false, meet),
            };
            let (low, high) =
                if rising { (&near - &origin, &far - &origin) } else { (&origin - &far, &origin - &near) };
            let heading = self.network.joints()[if is_far { lane.to } else { lane.from }].heading;
            (near < far).then_some(Stretch { step, segment: lane.segment, leg, low, high, rising, origin, heading })
        })
    }

    pub(super) fn body(&self) -> impl Iterator<Item = Stretch> {
        self.stretches(self.tail(), self.front.clone())
    }

    /// Its body, and the buffer behind it.
    pub(super) fn occupation(&self) -> impl Iterator<Item = Stretch> {
        self.stretches(self.rear(), self.front.clone())
    }
}

/// The nearest occupied track ahead of a train.
pub(super) struct Obstacle {
    /// On the odometer of the train that looks.
    pub at: Rational,
    pub train: usize,
    pub segment: usize,
    /// Whether that train runs the other way.
    pub opposed: bool,
    /// The run that both trains have been on all the way, if there is one.
    pub shared_run: Option<usize>,
}

impl Replay<'_> {
    pub(super) fn occupations(&self) -> Vec<(usize, Stretch)> {
        self.present().flat_map(|(index, train)| train.occupation().map(move |stretch| (index, stretch))).collect()
    }

    pub(super) fn obstacle(&self, index: usize) -> Option<Obstacle> {
        let (train, taken) = (&self.trains[index], self.occupations());
        let mut shared_run = train.body().last().and_then(|stretch| Some(stretch.heading?.run));
        train.stretches(train.front.clone(), train.end(train.route.len() - 1)).find_map(|ahead| {
            shared_run = shared_run.filter(|&run| ahead.heading.is_some_and(|heading| heading.run == run));
            let met = taken.iter().filter(|(_, stretch)| stretch.overlap(&ahead).is_some()).map(|(other, stretch)| {
                Obstacle {
                    at: if ahead.rising {
                        &ahead.origin + (&stretch.low).max(&ahead.low)
                    } else {
                        &ahead.origin - (&stretch.high).min(&ahead.high)
                    },
                    train: *other,
                    segment: ahead.segment,
                    opposed: stretch.rising != ahead.rising,
                    shared_run,
                }
            });
            met.min_by(|a, b| a.at.cmp(&b.at))
        })
    }

    /// No track is taken up twice, and no two trains reach out through one entry.
    pub(super) fn is_uncrowded(&self) -> bool {
        let taken = self.occupations();
        let outside = self.present().filter(|(_, train)| train.rear().is_negative());
        let outside: Vec<usize> = outside.map(|(_, train)| train.lane(0).from).collect();
        (0..taken.len()).all(|one| taken[..one].iter().all(|(_, other)| other.overlap(&taken[one].1).is_none()))
            && (0..outside.len()).all(|one| !outside[..one].contains(&outside[one]))
    }
}

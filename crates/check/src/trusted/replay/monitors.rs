//! The properties, each judged from where the trains truly are.

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;
use trackproof_layout::{Kind, Layout};
use trackproof_model::GRAVITY;

use super::track::Stretch;
use super::{Replay, Train};
use crate::Model;

/// What is claimed of every run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Property {
    /// No front enters a train, or the buffer behind its tail.
    Separation,
    /// No train is above its greatest speed, or a limit under it.
    Speed,
    /// No front passes a signal at danger, an unserved stop mark or a buffer stop.
    Stop,
    /// Trains on conflicting legs are never both within the fouling distance, nor two on stretches that foul.
    Junction,
    /// Points never move under a train or within its stopping distance.
    Points,
    /// No two trains face each other on one run.
    HeadOn,
    /// The brake exceeds the pull of the slope everywhere.
    Holding,
    /// No two trains are in one section.
    Block,
}

impl Property {
    /// All that are claimed under moving block.
    pub const ALL: &[Self] =
        &[Self::Separation, Self::Speed, Self::Stop, Self::Junction, Self::Points, Self::HeadOn, Self::Holding];

    /// All that are claimed of a layout, under its own signalling if it has any.
    pub fn claimed_of(layout: &Layout) -> &'static [Self] {
        Self::claimed_under(Model::of(layout))
    }

    /// All that a model claims.
    pub fn claimed_under(model: Model) -> &'static [Self] {
        const SIGNALLED: &[Property] = &[
            Property::Speed,
            Property::Holding,
            Property::Junction,
            Property::Block,
            Property::Points,
            Property::Stop,
        ];
        if model.is_signalled() { SIGNALLED } else { Self::ALL }
    }

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Separation => "separation",
            Self::Speed => "speed",
            Self::Stop => "stop",
            Self::Junction => "junction",
            Self::Points => "points",
            Self::HeadOn => "head_on",
            Self::Holding => "holding",
            Self::Block => "block",
        }
    }
}

/// A property that fails in a state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// Which.
    pub property: Property,
    /// The segment where it fails.
    pub segment: usize,
    /// The train that it fails for.
    pub train: usize,
    /// The other train, if it takes two.
    pub other: Option<usize>,
    /// By how much: m/s for `speed`, m/s² for `holding`, the distance left for `head_on`, else m.
    pub amount: Rational,
}

/// A violation as one monitor sees it: the segment, the other train and the amount.
type Sighting = (usize, Option<usize>, Rational);

fn speed(train: &Train) -> Option<Sighting> {
    let under = train.body().map(|Stretch { step, segment, leg, .. }| {
        let limit = train.segment(step).limit_on(leg).into_iter().fold(&train.stock.max_speed, Ord::min);
        (segment, None, &train.speed - limit)
    });
    under.filter(|(.., excess)| excess.is_positive()).max_by(|a, b| a.2.cmp(&b.2))
}

fn stop(train: &Train) -> Option<Sighting> {
    let passed =
        train.outlook().filter_map(|step| Some((train.lane(step).segment, None, &train.front - train.mark(step)?)));
    passed.into_iter().find(|(.., overrun)| overrun.is_positive())
}

fn holding(train: &Train) -> Option<Sighting> {
    let shortfall =
        |step| (train.lane(step).segment, None, train.segment(step).gradient.abs() * &*GRAVITY - &train.stock.brake);
    let under = train.steps_between(&train.tail(), &train.front).map(shortfall);
    under.rev().find(|(.., shortfall)| train.speed.is_zero() && !shortfall.is_negative())
}

impl Replay<'_> {
    fn separation(&self, index: usize) -> Option<Sighting> {
        let (train, taken) = (&self.trains[index], self.occupations());
        let others = |own: &Stretch| {
            let apart = taken.iter().filter(|(other, stretch)| (*other, stretch.step) != (index, own.step));
            apart.filter_map(|(other, stretch)| Some((*other, stretch.overlap(own)?))).collect::<Vec<_>>()
        };
        let nose = train.body().last()?;
        let is_nose_inside = |(other, stretch): &&(usize, Stretch)| {
            let reaches = if nose.rising { nose.high <= stretch.high } else { nose.low >= stretch.low };
            (*other, stretch.step) != (index, nose.step) && stretch.overlap(&nose).is_some() && reaches
        };
        let (struck, _) = taken.iter().find(is_nose_inside)?;
        let depths = train.body().flat_map(|own| others(&own)).filter(|(other, _)| other == struck);
        Some((nose.segment, Some(*struck), depths.fold(Rational::ZERO, |sum, (_, depth)| sum + depth)))
    }

    fn junction(&self, index: usize) -> Option<Sighting> {
        let segments = self.network.layout().segments();
        // Even with no fouling distance, two trains cannot both be over the meeting point.
        let fouls = |train: &Train, stretch: &Stretch| {
            let is_over = train.tail() < stretch.origin && stretch.origin < train.front;
            stretch.leg.is_some() && (stretch.low < segments[stretch.segment].fouling || is_over)
        };
        // The two legs of one line over a crossing do not conflict.
        let line = |stretch: &Stretch| {
            stretch.leg.map(|leg| if segments[stretch.segment].kind == Kind::Crossing { leg / 2 } else { leg })
        };
        let train = &self.trains[index];
        train.body().filter(|own| fouls(train, own)).find_map(|own| {
            let conflicts = |other: &Train| {
                other.body().any(|stretch| {
                    stretch.segment == own.segment && fouls(other, &stretch) && line(&stretch) != line(&own)
                })
            };
            let (other, _) = self.present().find(|(other, train)| *other != index && conflicts(train))?;
            Some((own.segment, Some(other), &segments[own.segment].fouling - &own.low))
        })
    }

    /// Sees only points that move under a train; no counterexample needs more.
    fn points(&self, train: &Train) -> Option<Sighting> {
        let over = train
            .steps_between(&train.tail(), &train.front)
            .filter(|&step| Some(train.lane(step).segment) == self.moved);
        let meetings = over.map(|step| (train.lane(step).segment, train.start(step) + &train.lane(step).meet));
        let mut under = meetings.filter(|(_, meet)| train.tail() < *meet && *meet < train.front);
        under.next().map(|(segment, meet)| (segment, None, &train.front - meet))
    }

    fn head_on(&self, index: usize) -> Option<Sighting> {
        let facing = self
            .obstacle(index)
            .filter(|obstacle| obstacle.opposed && obstacle.train != index && obstacle.shared_run.is_some())?;
        Some((facing.segment, Some(facing.train), facing.at - &self.trains[index].front))
    }

    /// Every property that fails now.
    pub fn violations(&self) -> Vec<Violation> {
        let mut found = Vec::new();
        for (index, train) in self.present() {
            let sightings = [
                (Property::Separation, self.separation(index)),
                (Property::Speed, speed(train)),
                (Property::Stop, stop(train)),
                (Property::Junction, self.junction(index).or_else(|| self.obstruction(index))),
                (Property::Points, self.points(train)),
                (Property::HeadOn, self.head_on(index)),
                (Property::Holding, holding(train)),
            ];
            for (property, sighting) in sightings {
                found.extend(sighting.map(|(segment, other, amount)| Violation {
                    property,
                    segment,
                    train: index,
                    other,
                    amount,
                }));
            }
        }
        found
    }
}

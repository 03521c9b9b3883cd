//! The strategies that a layout names, in which each train keeps to one route.

use std::collections::HashMap;

use trackproof_layout::{End, Refusal, Routing, SectionEnd};

use crate::Station;
use crate::lane::Lane;
use crate::position::{Choice, Position, obstacle, standing};
use crate::rules::obvious;
use crate::station::Train;

pub(crate) struct Routes {
    /// For each train, the lane after each lane.
    next: Vec<HashMap<Lane, Lane>>,
    is_always_green: bool,
}

impl Routes {
    pub(crate) fn new(station: &Station, routing: &Routing) -> Result<Self, Refusal> {
        let next = (0..station.trains.len()).map(|train| route(station, routing, train)).collect::<Result<_, _>>()?;
        Ok(Self { next, is_always_green: routing.is_always_green })
    }

    /// Of trains that want one section, the first in the file gets it.
    pub(crate) fn choice(&self, station: &Station, state: &[Position]) -> Option<Choice> {
        let passing = station.passing(state);
        let mut ready = standing(state).filter(|it| passing.is_none_or(|passing| passing == *it));
        let release = ready.find_map(|(train, lane)| {
            let next = *self.next[train].get(&lane)?;
            let may_go = self.is_always_green || passing.is_some() || obstacle(state, train, next).is_none();
            may_go.then_some(Choice::Release(train, next))
        });
        release.or_else(|| obvious(station, state))
    }
}

const MAX_VIA: usize = 200;

/// For each section of `via`, the least time from each lane while that section is the next to be passed.
fn stages(station: &Station, train: &Train, via: &[usize], last: &[f64]) -> Vec<Vec<f64>> {
    let mut stages = vec![last.to_vec()];
    for &segment in via.iter().rev() {
        let lanes = [End::A, End::B].map(|end| station.lane(SectionEnd { segment, end }));
        let goals = lanes.map(|lane| (lane, stages[0][lane.index()]));
        stages.insert(0, station.times_to(&goals, &train.target, &train.mean_s));
    }
    stages
}

/// The quickest way through the sections of `via` to the target. If there is none, it is the quickest through
/// those sections, and then the first way on at each end.
fn route(station: &Station, routing: &Routing, index: usize) -> Result<HashMap<Lane, Lane>, Refusal> {
    let train = &station.trains[index];
    let refuse = |cause: String| {
        let message = format!("in the strategy {}, {} {cause}", routing.id, train.id);
        Refusal::new(
            Some(routing.line),
            message,
            "list under `via` sections that it can pass in that order, once each way",
        )
    };
    let via = routing.via.iter().find(|(train, _)| *train == index).map_or(&[][..], |(_, via)| via);
    if via.len() > MAX_VIA {
        return Err(refuse(format!("has more than the limit of {MAX_VIA} sections")));
    }
    let (mut lane, mut next) = (train.start, HashMap::new());
    let mut ways = [&train.left_s, &train.mean_s].into_iter().map(|last| stages(station, train, via, last));
    let stages = ways.find(|stages| stages[0][lane.index()].is_finite());
    let stages = stages.ok_or_else(|| refuse("has no way through its sections".to_owned()))?;
    let quickest = |lane, left_s: &[f64]| {
        station.onward(lane).iter().copied().min_by(|a, b| left_s[a.index()].total_cmp(&left_s[b.index()]))
    };
    let mut passed = 0;
    loop {
        while via.get(passed) == Some(&station.end(lane).segment)
            && stages[passed + 1][lane.index()] <= stages[passed][lane.index()]
        {
            passed += 1;
        }
        let left_s = if passed < via.len() { &stages[passed] } else { &train.left_s };
        let is_astray = left_s[lane.index()].is_infinite() && next.contains_key(&lane);
        let Some(onward) = quickest(lane, left_s).filter(|_| !is_astray && !train.target.contains(&lane)) else {
            return Ok(next);
        };
        if next.insert(lane, onward).is_some() {
            return Err(refuse(format!("would pass {} twice", station.name(lane))));
        }
        lane = onward;
    }
}

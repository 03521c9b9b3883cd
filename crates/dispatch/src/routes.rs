//! The strategies that a layout names, in which each train keeps to one route.

use std::collections::HashMap;

use trackproof_layout::{End, Refusal, Routing, SectionEnd};

use crate::policy::Inner;
use crate::position::{Choice, Lane, Position, obstacle, standing};
use crate::rules::obvious;
use crate::{Policy, Station};

pub(crate) struct Routes {
    /// For each train, the lane after each lane.
    next: Vec<HashMap<Lane, Lane>>,
    is_always_green: bool,
}

impl Routes {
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

/// The quickest way through the sections of `via` and on to the target. If that is then out of
/// reach, the train takes the first way on at each end.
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
    let (mut lane, mut next) = (train.start, HashMap::new());
    let via = routing.via.iter().filter(|(train, _)| *train == index).flat_map(|(_, via)| via);
    let stages = via.map(|&segment| [End::A, End::B].map(|end| station.lane(SectionEnd { segment, end })).to_vec());
    for (goals, is_last) in stages.map(|goals| (goals, false)).chain([(train.target.clone(), true)]) {
        let left_s = station.times_to(&goals, &train.mean_s);
        let is_lost = left_s[lane.index()].is_infinite();
        while !goals.contains(&lane) {
            if !is_last && (is_lost || train.target.contains(&lane)) {
                return Err(refuse(format!(
                    "cannot get from {} to {}",
                    station.name(lane),
                    station.section_id(goals[0])
                )));
            }
            let quickest = station.onward(lane).iter().min_by(|a, b| left_s[a.index()].total_cmp(&left_s[b.index()]));
            let Some(&onward) = quickest.filter(|_| !(is_lost && next.contains_key(&lane))) else { break };
            if next.insert(lane, onward).is_some() {
                return Err(refuse(format!("would pass {} twice", station.name(lane))));
            }
            lane = onward;
        }
    }
    Ok(next)
}

impl Policy<'static> {
    /// The strategy of this id in the layout, if it has one.
    pub fn named(station: &Station, id: &str) -> Option<Result<Self, Refusal>> {
        let routing = station.dispatch.strategies.iter().find(|routing| routing.id == id)?;
        let next: Result<_, _> = (0..station.trains.len()).map(|train| route(station, routing, train)).collect();
        Some(next.map(|next| Self(Inner::Routes(Routes { next, is_always_green: routing.is_always_green }))))
    }
}

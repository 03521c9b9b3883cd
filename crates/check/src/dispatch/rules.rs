//! Checks rules by visiting every state that they allow.

use std::collections::HashMap;

use trackproof_layout::SectionEnd;

use super::track::Track;
use super::{Action, Rule};
use crate::Rejection;

/// States times trains, which keeps the check within about 2 GB.
const MAX_PLACES: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Towards(SectionEnd),
    At(SectionEnd),
    Done,
}

impl Place {
    fn section(self) -> Option<usize> {
        match self {
            Self::Towards(end) | Self::At(end) => Some(end.segment),
            Self::Done => None,
        }
    }
}

type State = Vec<Place>;

fn place(track: &Track, text: &str) -> Result<Place, Rejection> {
    match text.split_once(' ') {
        Some(("to", end)) => track.end(end).map(Place::Towards),
        Some(("at", end)) => track.end(end).map(Place::At),
        _ if text == "done" => Ok(Place::Done),
        _ => Err(Rejection(format!("{text:.60} is none of `to END`, `at END` and `done`"))),
    }
}

fn fault(track: &Track, state: &State, cause: &str) -> Rejection {
    let told = state.iter().zip(track.trains).map(|(place, train)| match place {
        Place::Towards(end) => format!("{} running to {}", train.id, track.name(*end)),
        Place::At(end) => format!("{} at {}", train.id, track.name(*end)),
        Place::Done => format!("{} done", train.id),
    });
    Rejection(format!("{cause}, with {}", told.collect::<Vec<_>>().join(", ")))
}

fn with(state: &State, train: usize, place: Place) -> State {
    let mut next = state.clone();
    next[train] = place;
    next
}

/// Any train that runs may be the next to arrive.
fn arrivals(track: &Track, state: &State) -> Vec<State> {
    let arrive = |(train, place): (usize, &Place)| match *place {
        Place::Towards(end) if track.trains[train].target.contains(&end) => Some(with(state, train, Place::Done)),
        Place::Towards(end) => Some(with(state, train, Place::At(end))),
        Place::At(_) | Place::Done => None,
    };
    state.iter().enumerate().filter_map(arrive).collect()
}

fn release(track: &Track, state: &State, train: usize, to: SectionEnd) -> Result<State, Rejection> {
    let (id, name) = (&track.trains[train].id, track.name(to));
    if !matches!(state[train], Place::At(end) if track.onward(end).contains(&to)) {
        return Err(fault(track, state, &format!("{id} has no way to {name}")));
    }
    if state.iter().enumerate().any(|(other, place)| other != train && place.section() == Some(to.segment)) {
        return Err(fault(track, state, &format!("{id} crashes on its way to {name}")));
    }
    Ok(with(state, train, Place::Towards(to)))
}

fn successors(track: &Track, state: &State, allowed: Option<&[Action]>) -> Result<Vec<State>, Rejection> {
    let passing = state.iter().enumerate().find_map(|(train, place)| match *place {
        Place::At(end) if !track.can_hold(end) => Some((train, end)),
        _ => None,
    });
    let Some(allowed) = allowed else {
        return match passing.map(|(train, end)| (train, track.onward(end))) {
            None => Ok(arrivals(track, state)),
            Some((train, ways)) if ways.len() == 1 => Ok(vec![release(track, state, train, ways[0])?]),
            Some(_) => Err(fault(track, state, "no rule sets the points for a train that cannot be held")),
        };
    };
    let mut next = Vec::new();
    for action in allowed {
        match (action, passing) {
            (Action::Wait, None) if arrivals(track, state).is_empty() => {
                return Err(fault(track, state, "it waits though no train runs"));
            }
            (Action::Wait, None) => next.extend(arrivals(track, state)),
            (Action::Release { train, to }, _) if passing.is_none_or(|(only, _)| track.trains[only].id == *train) => {
                next.push(release(track, state, track.train(train)?, track.end(to)?)?);
            }
            _ => return Err(fault(track, state, "it holds a train where there is no light")),
        }
    }
    Ok(next)
}

fn by_state<'a>(track: &Track, rules: &'a [Rule]) -> Result<HashMap<State, &'a [Action]>, Rejection> {
    let mut table = HashMap::new();
    for (rule, number) in rules.iter().zip(1..) {
        let state: State = rule.when.iter().map(|text| place(track, text)).collect::<Result<_, _>>()?;
        if state.len() != track.trains.len() || table.insert(state, &rule.allow[..]).is_some() {
            return Err(Rejection(format!("rule {number} repeats another, or has not one place for each train")));
        }
    }
    Ok(table)
}

/// The number of states, if none is a crash and from each all trains can arrive.
pub(super) fn check(track: &Track, rules: &[Rule]) -> Result<usize, Rejection> {
    let table = by_state(track, rules)?;
    let start: State = track.trains.iter().map(|train| Place::Towards(train.start)).collect();
    let (mut numbers, mut open) = (HashMap::from([(start.clone(), 0)]), vec![(start, 0)]);
    let mut predecessors: Vec<Vec<usize>> = vec![Vec::new()];
    while let Some((state, number)) = open.pop() {
        for next in successors(track, &state, table.get(&state).copied())? {
            let next = *numbers.entry(next).or_insert_with_key(|next| {
                open.push((next.clone(), predecessors.len()));
                predecessors.push(Vec::new());
                predecessors.len() - 1
            });
            predecessors[next].push(number);
        }
        if numbers.len() * state.len() > MAX_PLACES {
            return Err(Rejection(format!("its states times its trains are over the limit of {MAX_PLACES}")));
        }
    }
    let mut can_finish = vec![false; numbers.len()];
    let mut open: Vec<usize> = numbers.get(&vec![Place::Done; track.trains.len()]).copied().into_iter().collect();
    while let Some(number) = open.pop() {
        if !std::mem::replace(&mut can_finish[number], true) {
            open.extend(&predecessors[number]);
        }
    }
    match numbers.iter().filter(|(_, number)| !can_finish[**number]).max_by_key(|(_, number)| **number) {
        Some((state, _)) => Err(fault(track, state, "some train never arrives")),
        None => Ok(numbers.len()),
    }
}

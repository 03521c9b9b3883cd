//! Checks rules by visiting every state that they allow.

use serde::{Deserialize, Serialize};
use trackproof_states::StateSet;

use super::diagram::{Diagram, Step};
use super::track::{Place, Track};
use crate::Rejection;

/// How a game is lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fate {
    /// Some speeds bring two trains into one section.
    Crash,
    /// Some speeds keep a train from arriving safely.
    Deadlock,
}

impl Fate {
    /// As a verdict.
    pub fn name(self) -> &'static str {
        if self == Self::Crash { "crash" } else { "deadlock" }
    }
}

/// Why rules do not win. With no fate they are no strategy at all, or too large.
pub(super) struct Fault(pub Option<Fate>, pub Rejection);

pub(super) fn fault(track: &Track, state: &[Place], cause: &str) -> Rejection {
    let told = state.iter().zip(track.trains).map(|(place, train)| match place {
        Place::Towards(end) => format!("{} running to {}", train.id, track.name(*end)),
        Place::At(end) => format!("{} at {}", train.id, track.name(*end)),
        Place::Done => format!("{} done", train.id),
    });
    Rejection(format!("{cause}, with {}", told.collect::<Vec<_>>().join(", ")))
}

/// Adds what may happen next, each as a train and its new place.
fn changes(track: &Track, diagram: &Diagram, state: &[Place], next: &mut Vec<(usize, Place)>) -> Result<(), Fault> {
    let failed = |fate, cause: &str| Err(Fault(fate, fault(track, state, cause)));
    let passing = state.iter().enumerate().find_map(|(train, place)| match *place {
        Place::At(end) if !track.can_hold(end) => Some((train, track.onward(end))),
        _ => None,
    });
    let obvious = passing.map_or(Step::Wait, |(train, ways)| Step::Release(train, ways[0]));
    let steps = match diagram.allowed(state) {
        Some(steps) => steps,
        None if passing.is_none_or(|(_, ways)| ways.len() == 1) => &[obvious],
        None => return failed(None, "no rule sets the points for a train that cannot be held"),
    };
    for step in steps {
        match (*step, passing) {
            // Any train that runs may be the next to arrive.
            (Step::Wait, None) => next.extend(state.iter().enumerate().filter_map(|(train, place)| match *place {
                Place::Towards(end) if track.is_target(train, end) => Some((train, Place::Done)),
                Place::Towards(end) => Some((train, Place::At(end))),
                Place::At(_) | Place::Done => None,
            })),
            (Step::Release(train, to), _) if passing.is_none_or(|(only, _)| only == train) => {
                let id = &track.trains[train].id;
                if !matches!(state[train], Place::At(end) if track.onward(end).contains(&to)) {
                    return failed(None, &format!("{id} has no way to {}", track.name(to)));
                }
                if state.iter().enumerate().any(|(other, place)| other != train && place.is_in_section_of(to)) {
                    return failed(Some(Fate::Crash), &format!("{id} crashes on its way to {}", track.name(to)));
                }
                next.push((train, Place::Towards(to)));
            }
            _ => return failed(None, "it holds a train where there is no light"),
        }
    }
    Ok(())
}

/// Checks, but does not keep, the states that are left at once by the one release that they allow.
fn pass_through(
    track: &Track,
    diagram: &Diagram,
    state: &mut [Place],
    next: &mut Vec<(usize, Place)>,
) -> Result<(), Fault> {
    while state.iter().any(|place| matches!(place, Place::At(_))) {
        next.clear();
        changes(track, diagram, state, next)?;
        let [(train, place @ Place::Towards(_))] = next[..] else { break };
        state[train] = place;
    }
    Ok(())
}

/// The steps into each state, as linked lists.
#[derive(Default)]
struct Steps {
    /// Each as the state that it leaves, and the previous step into the same state.
    all: Vec<(u32, Option<u32>)>,
    last_into: Vec<Option<u32>>,
}

impl Steps {
    fn add(&mut self, from: u32, to: u32) {
        self.last_into.resize(self.last_into.len().max(to as usize + 1), None);
        let previous = self.last_into[to as usize].replace(self.all.len() as u32);
        self.all.push((from, previous));
    }

    fn before(&self, state: u32) -> impl Iterator<Item = u32> {
        let last = self.last_into.get(state as usize).copied().flatten();
        std::iter::successors(last, |step| self.all[*step as usize].1).map(|step| self.all[step as usize].0)
    }
}

/// The number of states, if none is a crash and from each all trains can arrive.
pub(super) fn check(track: &Track, diagram: &Diagram, memory: u64) -> Result<usize, Fault> {
    let mut state: Vec<Place> = (0..track.trains.len()).map(|train| Place::Towards(track.start(train))).collect();
    let (mut states, mut next, mut later) = (StateSet::new(state.len()), Vec::new(), Vec::new());
    states.insert(&vec![Place::Done; state.len()]);
    states.insert(&state);
    let (mut steps, mut number) = (Steps::default(), 1);
    while (number as usize) < states.len() {
        state.copy_from_slice(states.row(number));
        changes(track, diagram, &state, &mut next)?;
        for (train, place) in next.drain(..) {
            state.copy_from_slice(states.row(number));
            state[train] = place;
            pass_through(track, diagram, &mut state, &mut later)?;
            steps.add(number, states.insert(&state));
        }
        if states.bytes() + 20 * steps.all.len() as u64 > memory || steps.all.len() > i32::MAX as usize {
            return Err(Fault(None, Rejection(format!("its states are over the limit of {} GB", memory as f64 / 1e9))));
        }
        number += 1;
    }
    let (mut can_finish, mut open) = (vec![false; states.len()], vec![0]);
    while let Some(number) = open.pop() {
        if !std::mem::replace(&mut can_finish[number as usize], true) {
            open.extend(steps.before(number));
        }
    }
    match can_finish.iter().rposition(|can| !can) {
        Some(number) => {
            Err(Fault(Some(Fate::Deadlock), fault(track, states.row(number as u32), "some train never arrives")))
        }
        None => Ok(states.len()),
    }
}

//! A depth-first search that learns a trap from each dead end.
//!
//! In a state it tries the moves of one train, then of those that are in its way or in the traps that it runs into,
//! and so on. Once some trains have no move left they are stuck by themselves, and the others need not be tried.
//! Where trains can go round in circles, states that lead to one another are closed together, as in Tarjan's method.

use std::time::Instant;

use rustc_hash::FxHashMap;
use trackproof_check::situation::{ARRIVED, Situation, Trap, Way};

use super::guide::{Guide, NEVER};
use super::known::{Known, ranges};
use super::path::{Frame, Open, Path, key};
use super::widen::{Exit, Growing, Reason};
use super::{Effort, Turn};

const MAX_BYTES: usize = 2_000_000_000;

pub(super) enum Found {
    Order(Vec<Turn>),
    Trap(usize),
    /// Within its budget. What it has learnt is kept.
    Nothing,
}

/// What a move led to.
#[derive(Clone, Copy)]
enum Outcome {
    Trap(usize),
    /// An open state, and the earliest that it leads to.
    Circle(usize, usize),
}

pub(super) struct Search<'a> {
    situation: &'a Situation,
    effort: Effort<'a>,
    pub guides: Vec<Guide>,
    pub known: Known,
    /// The traps of one state each, which circles leave behind.
    single: FxHashMap<u64, usize>,
    pub visits: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(situation: &'a Situation, effort: Effort<'a>) -> Self {
        let (guides, mut known) = (Vec::from_iter(situation.trains.iter().map(Guide::new)), Known::new(situation));
        for (train, guide) in guides.iter().enumerate().filter(|(_, guide)| guide.distance.contains(&NEVER)) {
            let lost = (0..).zip(&guide.distance).filter(|(_, distance)| **distance == NEVER);
            known.learn(Trap { within: vec![(train, ranges(lost.map(|(place, _)| (place, place))))], then: vec![] });
        }
        Self { situation, effort, guides, known, single: FxHashMap::default(), visits: 0 }
    }

    fn ways(&self, at: &[u32], train: usize) -> &'a [Way] {
        &self.situation.trains[train].place(at[train]).ways
    }

    /// Moves that bring a train nearer come before all detours.
    fn next_turn(&self, frame: &Frame, at: &[u32]) -> Option<Turn> {
        let turns = frame.trains.iter().flat_map(|&train| (0..self.ways(at, train).len()).map(move |way| (train, way)));
        turns.filter(|turn| !frame.tried.contains(turn)).min_by_key(|&(train, way)| {
            let distance = |place: u32| i64::from(self.guides[train].distance[place as usize]);
            distance(self.ways(at, train)[way].to) - distance(at[train])
        })
    }

    fn obstacle(&self, frame: &Frame, at: &[u32], mover: usize, way: &Way) -> Option<usize> {
        let bars =
            |train: &usize| *train != mover && self.situation.trains[*train].place(at[*train]).is_in_the_way(way);
        frame.trains.iter().copied().chain(0..at.len()).find(bars)
    }

    fn trap_of(&self, at: &[u32], mover: usize) -> Option<usize> {
        let fewest = self.known.holding(at, mover).take(8).min_by_key(|trap| self.known.traps[*trap].within.len());
        fewest.or_else(|| self.single.get(&key(at)).copied())
    }

    /// The trap of the fewest trains of a frame that are stuck by themselves.
    fn learn(&mut self, frame: &Frame<'a>, at: &[u32]) -> usize {
        let with_causes = |first: &usize| {
            let (mut trains, mut done) = (vec![*first], 0);
            while let Some(&train) = trains.get(done) {
                for exit in frame.exits.iter().filter(|exit| exit.train == train) {
                    let mut add = |cause: usize| trains.extend((!trains.contains(&cause)).then_some(cause));
                    match exit.reason {
                        Reason::Barred(other) => add(other),
                        Reason::Caught(trap) => self.known.traps[trap].within.iter().for_each(|side| add(side.0)),
                    }
                }
                done += 1;
            }
            trains
        };
        let trains = frame.trains.iter().map(with_causes).min_by_key(Vec::len).unwrap_or_default();
        let exits = frame.exits.iter().filter(|exit| trains.contains(&exit.train)).copied().collect();
        let sides = trains.iter().map(|train| (*train, vec![at[*train]])).collect();
        let trap = Growing { situation: self.situation, known: &self.known, sides, exits }.grown(&self.guides);
        self.known.learn(trap)
    }

    /// Ends a frame that has no move left.
    fn finish(&mut self, path: &mut Path, frame: Frame<'a>, at: &[u32]) -> Outcome {
        if frame.circles.is_empty() {
            path.close_from(frame.number);
            return Outcome::Trap(self.learn(&frame, at));
        }
        let caught = |exit: &Exit| if let Reason::Caught(trap) = exit.reason { Some(trap) } else { None };
        let state = &mut path.open[frame.number];
        (state.traps, state.circles) = (frame.exits.iter().filter_map(caught).collect(), frame.circles);
        if frame.lowest < frame.number {
            return Outcome::Circle(frame.number, frame.lowest);
        }
        let first = self.known.traps.len();
        for Open { at, mut traps, circles } in path.close_from(frame.number) {
            traps.extend(circles.iter().map(|open| first + open - frame.number));
            let present = at.iter().enumerate().filter(|(_, place)| **place != ARRIVED);
            let within = present.map(|(train, place)| (train, ranges([(*place, *place)]))).collect();
            self.single.insert(key(&at), self.known.keep(Trap { within, then: traps }));
        }
        Outcome::Trap(first)
    }

    fn keep_within_limits(&mut self, path: &Path) -> Result<(), String> {
        self.visits += 1;
        if self.visits % 256 != 1 {
            return Ok(());
        }
        let so_far = format!("{} states and {} traps", self.visits - 1, self.known.traps.len());
        (self.effort.progress)(&format!("searching: {so_far}"));
        if self.effort.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(format!("the time ran out after {so_far}; raise --timeout"));
        }
        if self.known.bytes + path.open.len() * (400 + 4 * self.guides.len()) > MAX_BYTES {
            return Err(format!("the search is over its limit of 2 GB after {so_far}"));
        }
        Ok(())
    }

    /// Decides the situation with only these trains in it, visiting at most `budget` states.
    pub(super) fn run(&mut self, trains: &[usize], budget: u64) -> Result<Found, String> {
        let most_visits = self.visits.saturating_add(budget);
        let (mut at, mut path) = (vec![ARRIVED; self.guides.len()], Path::default());
        trains.iter().for_each(|train| at[*train] = self.situation.trains[*train].start);
        let present = |at: &[u32]| at.iter().position(|place| *place != ARRIVED);
        let Some(first) = present(&at) else { return Ok(Found::Order(Vec::new())) };
        if let Some(trap) = trains.iter().find_map(|train| self.trap_of(&at, *train)) {
            return Ok(Found::Trap(trap));
        }
        path.enter(&at, first);
        while let Some(mut frame) = path.frames.pop() {
            let outcome = match self.next_turn(&frame, &at) {
                None => self.finish(&mut path, frame, &at),
                Some((train, index)) => {
                    let way = &self.ways(&at, train)[index];
                    frame.tried.push((train, index));
                    if let Some(other) = self.obstacle(&frame, &at, train, way) {
                        frame.exits.push(Exit { train, way, reason: Reason::Barred(other) });
                        frame.involve([other]);
                        path.frames.push(frame);
                        continue;
                    }
                    frame.from = std::mem::replace(&mut at[train], way.to);
                    path.frames.push(frame);
                    self.keep_within_limits(&path)?;
                    if self.visits > most_visits {
                        return Ok(Found::Nothing);
                    }
                    let circle = || path.numbers.get(&key(&at)).map(|open| Outcome::Circle(*open, *open));
                    if let Some(outcome) = self.trap_of(&at, train).map(Outcome::Trap).or_else(circle) {
                        outcome
                    } else if let Some(next) = if way.to == ARRIVED { present(&at) } else { Some(train) } {
                        path.enter(&at, next);
                        continue;
                    } else {
                        return Ok(Found::Order(
                            path.frames.iter().filter_map(|it| it.tried.last().copied()).collect(),
                        ));
                    }
                }
            };
            if let Some(trap) = self.step_back(&mut path, &mut at, outcome) {
                return Ok(Found::Trap(trap));
            }
        }
        Err("the search ended with neither moves nor a trap".to_owned())
    }

    /// Takes back moves for as long as the outcome's trap holds the state. Gives it if it holds the start.
    fn step_back(&self, path: &mut Path<'a>, at: &mut [u32], outcome: Outcome) -> Option<usize> {
        while let Some(frame) = path.frames.last_mut() {
            let &(train, index) = frame.tried.last()?;
            at[train] = frame.from;
            match outcome {
                Outcome::Trap(trap) if self.known.holds(trap, at) => {
                    let number = path.frames.pop()?.number;
                    path.close_from(number);
                    continue;
                }
                Outcome::Trap(trap) => {
                    frame.exits.push(Exit { train, way: &self.ways(at, train)[index], reason: Reason::Caught(trap) });
                    frame.involve(self.known.traps[trap].within.iter().map(|side| side.0));
                }
                Outcome::Circle(open, lowest) => {
                    frame.circles.push(open);
                    frame.lowest = frame.lowest.min(lowest);
                    frame.involve((0..at.len()).filter(|train| at[*train] != ARRIVED));
                }
            }
            return None;
        }
        if let Outcome::Trap(trap) = outcome { Some(trap) } else { None }
    }
}

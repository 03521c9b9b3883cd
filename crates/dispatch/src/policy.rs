//! Strategies of every kind, as something that can be asked what it allows.

use trackproof_states::StateSet;

use crate::exact::graph::{Graph, START};
use crate::plan::Plan;
use crate::position::{Choice, Position, running};
use crate::routes::Routes;
use crate::{Game, Station, TooLarge};

/// A strategy for one station. Where it allows several choices, each is taken to be as likely.
pub struct Policy<'a>(pub(crate) Inner<'a>);

pub(crate) enum Inner<'a> {
    Rules(Rules),
    Routes(Routes),
    Permissive(&'a Game<'a>),
    Plan(Plan),
}

/// The choices of the states in which a strategy does more than the obvious.
pub(crate) struct Rules {
    pub states: StateSet<Position>,
    pub choices: Vec<Vec<Choice>>,
}

/// Trains wait at lights, and go on where they have no light and one way.
pub(crate) fn obvious(station: &Station, state: &[Position]) -> Option<Choice> {
    match station.passing(state).map(|(train, lane)| (train, station.onward(lane))) {
        Some((train, [only])) => Some(Choice::Release(train, *only)),
        Some(_) => None,
        None => running(state).next().map(|_| Choice::Wait),
    }
}

impl Rules {
    /// The rules for the states that `decide` can lead to.
    pub(crate) fn reached(
        station: &Station,
        decide: impl Fn(&[Position], &mut Vec<Choice>),
        memory: u64,
    ) -> Result<Self, TooLarge> {
        let graph = Graph::explore(station, &decide, memory, &|_| {})?;
        let mut rules = Self { states: StateSet::new(station.trains.len()), choices: Vec::new() };
        for state in (START..graph.len() as u32).map(|number| graph.states.row(number)) {
            let mut choices = Vec::new();
            decide(state, &mut choices);
            if choices != obvious(station, state).as_slice() {
                rules.states.insert(state);
                rules.choices.push(choices);
            }
        }
        Ok(rules)
    }
}

impl Policy<'_> {
    /// Whether it is a list of moves, which has no states to go through and can only be sampled.
    pub fn is_plan(&self) -> bool {
        matches!(self.0, Inner::Plan(_))
    }

    pub(crate) fn choices(&self, station: &Station, state: &[Position], choices: &mut Vec<Choice>) {
        match &self.0 {
            Inner::Rules(rules) => match rules.states.find(state) {
                Some(number) => choices.extend(&rules.choices[number as usize]),
                None => choices.extend(obvious(station, state)),
            },
            Inner::Routes(routes) => choices.extend(routes.choice(station, state)),
            Inner::Permissive(game) => game.winning_choices(state, choices),
            Inner::Plan(_) => {}
        }
    }

    pub(crate) fn explore(&self, station: &Station, memory: u64) -> Result<Graph, TooLarge> {
        if self.is_plan() {
            return Err(TooLarge::Work);
        }
        Graph::explore(station, |state, choices| self.choices(station, state, choices), memory, &|_| {})
    }
}

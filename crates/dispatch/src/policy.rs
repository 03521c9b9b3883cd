//! Strategies of every kind, as something that can be asked what it allows.

use trackproof_layout::Refusal;

use crate::exact::graph::{Graph, Keep};
use crate::plan::Plan;
use crate::position::{Choice, Position, running};
use crate::routes::Routes;
use crate::rules::{Rules, obvious};
use crate::{Game, Station, TooLarge};

/// A strategy for one station. Where it allows several choices, each is taken to be as likely.
pub struct Policy<'a>(pub(crate) Inner<'a>);

pub(crate) enum Inner<'a> {
    Rules(Rules),
    Routes(Routes),
    Permissive(&'a Game<'a>),
    Plan(Plan),
}

fn is_possible(station: &Station, state: &[Position], choice: &Choice) -> bool {
    let passing = station.passing(state);
    match *choice {
        Choice::Wait => passing.is_none(),
        Choice::Release(train, lane) => {
            let has_way = state[train].stands_in().is_some_and(|from| station.onward(from).contains(&lane));
            has_way && passing.is_none_or(|(passing, _)| passing == train)
        }
    }
}

impl Policy<'static> {
    /// The strategy of this id in the layout, if it has one.
    pub fn named(station: &Station, id: &str) -> Option<Result<Self, Refusal>> {
        let routing = station.dispatch.strategies.iter().find(|routing| routing.id == id)?;
        Some(Routes::new(station, routing).map(|routes| Self(Inner::Routes(routes))))
    }
}

impl Policy<'_> {
    /// Adds nothing where a user's rule asks for the impossible.
    pub(crate) fn choices(&self, station: &Station, state: &[Position], choices: &mut Vec<Choice>) {
        match &self.0 {
            Inner::Rules(rules) => match rules.allowed(state) {
                Some(allowed) if allowed.iter().all(|it| is_possible(station, state, it)) => {
                    choices.extend(allowed.iter().filter(|it| **it != Choice::Wait || running(state).next().is_some()));
                }
                Some(_) => {}
                None => choices.extend(obvious(station, state)),
            },
            Inner::Routes(routes) => choices.extend(routes.choice(station, state)),
            Inner::Permissive(game) => game.winning_choices(state, choices),
            Inner::Plan(_) => {}
        }
    }

    /// A plan has no states to go through, and can only be sampled.
    pub(crate) fn explore(&self, station: &Station, keep: Keep, memory: u64) -> Result<Graph, TooLarge> {
        if matches!(self.0, Inner::Plan(_)) {
            return Err(TooLarge::Work);
        }
        Graph::explore(station, |state, choices| self.choices(station, state, choices), keep, memory)
    }
}

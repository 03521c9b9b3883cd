//! Strategies to and from the file that the checker reads.

use std::collections::HashMap;

use trackproof_check::dispatch::{Action, Move, Rule, Strategy};
use trackproof_layout::Refusal;
use trackproof_states::StateSet;

use crate::plan::{self, Plan};
use crate::policy::{Inner, Rules};
use crate::position::{Choice, Lane, Position, running};
use crate::{Policy, Station, TooLarge};

/// Rules as text take several times the memory of their states.
const SHRINK: u64 = 8;

fn refusal(cause: impl Into<String>) -> Refusal {
    Refusal::new(None, cause, "give a strategy that `dispatch --export-strategy` wrote for this layout")
}

struct Reader<'a> {
    station: &'a Station<'a>,
    lanes: HashMap<String, Lane>,
}

impl Reader<'_> {
    fn lane(&self, text: &str) -> Result<Lane, Refusal> {
        self.lanes.get(text).copied().ok_or_else(|| refusal(format!("{text} is not the end of a section")))
    }

    fn train(&self, id: &str) -> Result<usize, Refusal> {
        self.station
            .trains
            .iter()
            .position(|train| train.id == id)
            .ok_or_else(|| refusal(format!("there is no train {id}")))
    }

    fn position(&self, text: &str) -> Result<Position, Refusal> {
        match text.split_once(' ') {
            Some(("to", end)) => self.lane(end).map(Position::running),
            Some(("at", end)) => self.lane(end).map(Position::standing),
            _ if text == "done" => Ok(Position::DONE),
            _ => Err(refusal(format!("{text} is none of `to END`, `at END` and `done`"))),
        }
    }

    fn choice(&self, state: &[Position], action: &Action) -> Result<Choice, Refusal> {
        let passing = self.station.passing(state).map(|(train, _)| train);
        let Action::Release { train, to } = action else {
            let may_wait = passing.is_none() && running(state).next().is_some();
            return may_wait.then_some(Choice::Wait).ok_or_else(|| refusal("it waits where that is not possible"));
        };
        let (index, lane) = (self.train(train)?, self.lane(to)?);
        let has_way = state[index].stands_in().is_some_and(|from| self.station.onward(from).contains(&lane));
        let is_possible = has_way && passing.is_none_or(|passing| passing == index);
        is_possible.then_some(Choice::Release(index, lane)).ok_or_else(|| refusal(format!("{train} cannot go to {to}")))
    }

    fn add(&self, rule: &Rule, rules: &mut Rules) -> Result<(), Refusal> {
        let state: Vec<Position> = rule.when.iter().map(|text| self.position(text)).collect::<Result<_, _>>()?;
        if state.len() != self.station.trains.len() || rules.states.insert(&state) as usize != rules.choices.len() {
            return Err(refusal("it repeats another, or has not one place for each train"));
        }
        let mut choices = Vec::new();
        for action in &rule.allow {
            let choice = self.choice(&state, action)?;
            choices.extend(Some(choice).filter(|choice| !choices.contains(choice)));
        }
        if choices.is_empty() && (running(&state).next().is_some() || self.station.passing(&state).is_some()) {
            return Err(refusal("it allows nothing, though a train runs"));
        }
        rules.choices.push(choices);
        Ok(())
    }
}

impl Policy<'static> {
    /// The strategy in a file. Its rules may be unsafe, but moves have a meaning only if they pass the check.
    pub fn from_file(station: &Station, file: &Strategy) -> Result<Self, Refusal> {
        let reader = Reader { station, lanes: station.lanes().map(|lane| (station.name(lane), lane)).collect() };
        if file.trains != station.train_ids() {
            return Err(refusal("its trains are not those of the layout's `dispatch` section"));
        }
        if !file.moves.is_empty() {
            file.check(station.layout).map_err(|rejection| refusal(rejection.to_string()))?;
            let read = |step: &Move| {
                let through = step.through.iter().map(|text| reader.lane(text)).collect::<Result<_, _>>()?;
                Ok(plan::Move { train: reader.train(&step.train)?, through })
            };
            return Ok(Self(Inner::Plan(Plan(file.moves.iter().map(read).collect::<Result<_, Refusal>>()?))));
        }
        let mut rules = Rules { states: StateSet::new(file.trains.len()), choices: Vec::new() };
        for (rule, number) in file.rules.iter().zip(1..) {
            reader.add(rule, &mut rules).map_err(|cause| refusal(format!("rule {number}: {}", cause.message)))?;
        }
        Ok(Self(Inner::Rules(rules)))
    }
}

impl Policy<'_> {
    /// The strategy as a file, with a rule for each state that it reaches and that needs one.
    pub fn to_file(&self, station: &Station, memory: u64) -> Result<Strategy, TooLarge> {
        let id = |train: usize| station.trains[train].id.clone();
        if let Inner::Plan(Plan(moves)) = &self.0 {
            let through = |step: &plan::Move| step.through.iter().map(|lane| station.name(*lane)).collect();
            let moves = moves.iter().map(|step| Move { train: id(step.train), through: through(step) }).collect();
            return Ok(Strategy::new(station.train_ids(), Vec::new(), moves));
        }
        let rules = Rules::reached(station, |state, choices| self.choices(station, state, choices), memory / SHRINK)?;
        let action = |choice: &Choice| match *choice {
            Choice::Wait => Action::Wait,
            Choice::Release(train, lane) => Action::Release { train: id(train), to: station.name(lane) },
        };
        let rule = |(choices, number): (&Vec<Choice>, u32)| Rule {
            when: rules.states.row(number).iter().map(|position| station.told(*position)).collect(),
            allow: choices.iter().map(action).collect(),
        };
        Ok(Strategy::new(station.train_ids(), rules.choices.iter().zip(0..).map(rule).collect(), Vec::new()))
    }
}

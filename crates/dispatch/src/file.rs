//! Strategies to and from the file that the checker reads.

use std::collections::{HashMap, HashSet};

use trackproof_check::dispatch::{Action, Move, Rule, Strategy};
use trackproof_layout::Refusal;

use crate::exact::graph::{Keep, START};
use crate::lane::Lane;
use crate::plan::{self, Plan};
use crate::policy::Inner;
use crate::position::{Choice, Position};
use crate::rules::{Node, Rules};
use crate::{Policy, Station, TooLarge};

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

    fn choice(&self, action: &Action) -> Result<Choice, Refusal> {
        match action {
            Action::Wait => Ok(Choice::Wait),
            Action::Release { train, to } => Ok(Choice::Release(self.train(train)?, self.lane(to)?)),
        }
    }

    fn node(&self, rule: &Rule, earlier: &[Node]) -> Result<Node, Refusal> {
        let (train, cases) = match rule {
            Rule::Ask { train, cases } => (self.train(train)?, cases),
            Rule::Allow(actions) => {
                let (choices, mut seen) = (actions.iter().map(|action| self.choice(action)), HashSet::new());
                let choices: Vec<Choice> = choices.collect::<Result<_, _>>()?;
                return Ok(Node::Allow(choices.into_iter().filter(|choice| seen.insert(*choice)).collect()));
            }
        };
        let case = |(place, &next): (&String, &usize)| match earlier.get(next) {
            Some(Node::Ask(other, _)) if *other <= train => Err(refusal("it asks about the trains out of order")),
            Some(_) => Ok((self.position(place)?, next as u32)),
            None => Err(refusal("it leads to a rule that does not come before it")),
        };
        let mut cases: Vec<_> = cases.iter().map(case).collect::<Result<_, _>>()?;
        cases.sort_unstable();
        Ok(Node::Ask(train, cases))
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
        let mut nodes = Vec::new();
        for (number, rule) in file.rules.iter().enumerate() {
            nodes
                .push(reader.node(rule, &nodes).map_err(|cause| refusal(format!("rule {number}: {}", cause.message)))?);
        }
        Ok(Self(Inner::Rules(Rules(nodes))))
    }
}

fn written(station: &Station, Rules(nodes): &Rules) -> Strategy {
    let id = |train: usize| station.trains[train].id.clone();
    let action = |choice: &Choice| match *choice {
        Choice::Wait => Action::Wait,
        Choice::Release(train, lane) => Action::Release { train: id(train), to: station.name(lane) },
    };
    let rule = |node: &Node| match node {
        Node::Allow(choices) => Rule::Allow(choices.iter().map(action).collect()),
        Node::Ask(train, cases) => {
            let cases = cases.iter().map(|(position, next)| (station.told(*position), *next as usize)).collect();
            Rule::Ask { train: id(*train), cases }
        }
    };
    Strategy::new(station.train_ids(), nodes.iter().map(rule).collect(), Vec::new())
}

impl Policy<'_> {
    /// The strategy as a file.
    pub fn to_file(&self, station: &Station, memory: u64) -> Result<Strategy, TooLarge> {
        Ok(match &self.0 {
            Inner::Rules(rules) => written(station, rules),
            Inner::Permissive(game) => written(station, &game.permissive_rules()),
            Inner::Routes(_) => {
                let graph = self.explore(station, Keep::All, memory)?;
                let decide = |state, choices: &mut Vec<Choice>| self.choices(station, graph.row(state), choices);
                written(station, &Rules::of(&graph, START..graph.len() as u32, decide))
            }
            Inner::Plan(Plan(moves)) => {
                let told = |step: &plan::Move| Move {
                    train: station.trains[step.train].id.clone(),
                    through: step.through.iter().map(|lane| station.name(*lane)).collect(),
                };
                Strategy::new(station.train_ids(), Vec::new(), moves.iter().map(told).collect())
            }
        })
    }
}

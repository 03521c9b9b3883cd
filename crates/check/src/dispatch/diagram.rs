//! A strategy's rules, with their names looked up.

use super::track::{Lane, Place, Track};
use super::{Action, Rule};
use crate::Rejection;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    Wait,
    Release(usize, Lane),
}

enum Node {
    Ask(usize, Vec<(Place, usize)>),
    Allow(Vec<Step>),
}

pub(super) struct Diagram(Vec<Node>);

fn sorted<T: Ord>(items: impl Iterator<Item = Result<T, Rejection>>) -> Result<Vec<T>, Rejection> {
    let mut items = items.collect::<Result<Vec<T>, _>>()?;
    items.sort_unstable();
    items.dedup();
    Ok(items)
}

fn node(track: &Track, rule: &Rule, earlier: &[Node]) -> Result<Node, Rejection> {
    let step = |action: &Action| match action {
        Action::Wait => Ok(Step::Wait),
        Action::Release { train, to } => Ok(Step::Release(track.train(train)?, track.lane(to)?)),
    };
    let (train, cases) = match rule {
        Rule::Allow(actions) => return sorted(actions.iter().map(step)).map(Node::Allow),
        Rule::Ask { train, cases } => (track.train(train)?, cases),
    };
    let case = |(place, &next): (&String, &usize)| match earlier.get(next) {
        Some(Node::Allow(_)) => Ok((track.place(place)?, next)),
        Some(Node::Ask(other, _)) if *other > train => Ok((track.place(place)?, next)),
        _ => Err(Rejection(format!("rule {} must lead to earlier rules, about later trains", earlier.len()))),
    };
    Ok(Node::Ask(train, sorted(cases.iter().map(case))?))
}

impl Diagram {
    pub(super) fn new(track: &Track, rules: &[Rule]) -> Result<Self, Rejection> {
        let mut nodes = Vec::new();
        for rule in rules {
            nodes.push(node(track, rule, &nodes)?);
        }
        Ok(Self(nodes))
    }

    /// `None` if a case is missing.
    pub(super) fn allowed(&self, state: &[Place]) -> Option<&[Step]> {
        let mut node = self.0.last()?;
        loop {
            node = match node {
                Node::Allow(steps) => return Some(steps),
                Node::Ask(train, cases) => {
                    &self.0[cases[cases.binary_search_by_key(&state[*train], |it| it.0).ok()?].1]
                }
            };
        }
    }
}

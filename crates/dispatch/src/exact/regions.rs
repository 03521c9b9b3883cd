//! Where the dispatcher is safe, and where it can also bring every train to its target.

use super::graph::{CRASH, GOAL, Graph, Step};
use crate::position::running;

/// The number of steps to a crash that the dispatcher can put off for ever.
pub(crate) const SAFE: u32 = u32::MAX;
const LOST: u32 = u32::MAX;

/// For each state, the most steps for which the dispatcher can put off a crash against the worst speeds.
pub(crate) fn steps_to_crash(station: &crate::Station, graph: &Graph) -> Vec<u32> {
    let mut steps = vec![SAFE; graph.len()];
    steps[CRASH as usize] = 0;
    graph.settle(|state| {
        let mut best = graph.steps(state).map(|step| worst(step, &steps).saturating_add(1));
        let Some(best) = best.try_fold(0, |most, one| (one != SAFE).then_some(one.max(most))) else { return false };
        let row = graph.row(state);
        if running(row).next().is_none() && station.passing(row).is_none() {
            return false;
        }
        std::mem::replace(&mut steps[state as usize], best) != best
    });
    steps
}

pub(crate) fn worst(step: Step, steps_to_crash: &[u32]) -> u32 {
    step.next.iter().map(|next| steps_to_crash[*next as usize]).min().unwrap_or(SAFE)
}

/// The states from which no crash can be forced and all trains arrive with probability 1.
pub(crate) struct Winning {
    /// For each of them but the goal, the id of a step. Together these steps win. For each other
    /// state, the round in which it was found to be lost.
    pub policy: Vec<u32>,
    is_winning: Vec<bool>,
}

impl Winning {
    pub(crate) fn of(graph: &Graph) -> Self {
        let mut found = Self { policy: vec![LOST; graph.len()], is_winning: vec![false; graph.len()] };
        graph.components.states().iter().for_each(|state| found.is_winning[*state as usize] = true);
        let mut arrives = vec![false; graph.len()];
        arrives[GOAL as usize] = true;
        let mut round = 0;
        for component in graph.components.iter().filter(|component| *component != [GOAL]) {
            // Dropping the states that cannot arrive takes steps from others, which may then not arrive either.
            loop {
                component.iter().for_each(|state| arrives[*state as usize] = false);
                while found.attract(graph, component, &mut arrives) && component.len() > 1 {}
                let mut has_dropped = false;
                for state in component.iter().filter(|state| !arrives[**state as usize]) {
                    if std::mem::replace(&mut found.is_winning[*state as usize], false) {
                        (found.policy[*state as usize], has_dropped) = (round, true);
                    }
                }
                round += u32::from(has_dropped);
                if !has_dropped || component.len() == 1 {
                    break;
                }
            }
        }
        found
    }

    /// Marks the states that have a step which keeps winning and may get nearer. Tells whether it found any.
    fn attract(&mut self, graph: &Graph, component: &[u32], arrives: &mut [bool]) -> bool {
        let mut has_found = false;
        for &state in component {
            if self.has(state) && !arrives[state as usize] {
                let nearer = self.steps(graph, state).find(|step| step.next.iter().any(|next| arrives[*next as usize]));
                if let Some(id) = nearer.map(|step| step.id) {
                    (self.policy[state as usize], arrives[state as usize], has_found) = (id, true, true);
                }
            }
        }
        has_found
    }

    /// Above every round if it is not lost.
    pub(crate) fn lost_in_round(&self, state: u32) -> u32 {
        if self.has(state) { u32::MAX } else { self.policy[state as usize] }
    }

    pub(crate) fn has(&self, state: u32) -> bool {
        self.is_winning[state as usize]
    }

    /// The steps that cannot leave the region.
    pub(crate) fn steps<'a>(&self, graph: &'a Graph, state: u32) -> impl Iterator<Item = Step<'a>> {
        graph.steps(state).filter(|step| step.next.iter().all(|next| self.has(*next)))
    }
}

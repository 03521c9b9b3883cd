//! The probability of reaching some states through others, at its least or greatest over policies.
//! Whether that is 0 or 1 is decided on the graph, and so exactly.

use super::Model;
use crate::Progress;

/// Until the bounds on an unbounded probability are this close.
const PRECISION: f64 = 1e-10;
const MOST_SWEEPS: usize = 200_000;

/// Marks of a path: it may end well, or badly. Their union over all paths says whether a probability is 0, 1 or between.
const MAY_WIN: u8 = 1;
const MAY_LOSE: u8 = 2;
const BETWEEN: u8 = MAY_WIN | MAY_LOSE;

/// `through U<=steps target`, or `X target` if there is no `through`.
pub(crate) struct Goal<'a> {
    pub through: Option<&'a [bool]>,
    pub target: &'a [bool],
    pub steps: Option<usize>,
    pub is_greatest: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    Never,
    Maybe,
    Surely,
}

fn certainty(marks: u8) -> Certainty {
    match marks {
        MAY_WIN => Certainty::Surely,
        BETWEEN => Certainty::Maybe,
        _ => Certainty::Never,
    }
}

impl Goal<'_> {
    /// The outcome of a path that has come to a state, if that settles it.
    fn settled(&self, state: usize) -> Option<bool> {
        self.through.and_then(|through| (self.target[state] || !through[state]).then_some(self.target[state]))
    }

    fn better<T: PartialOrd + Copy>(&self, a: T, b: T) -> bool {
        if self.is_greatest { b > a } else { b < a }
    }
}

impl Model<'_> {
    /// Sweeps until nothing changes, or for so many steps. `fixed` keeps some states as they are.
    fn iterate<T: Copy + PartialEq + Send + Sync>(
        &self,
        mut values: Vec<T>,
        steps: usize,
        sweep: impl Fn(&[T], &mut [T]),
        fixed: impl Fn(usize) -> bool,
    ) -> Vec<T> {
        let mut next = values.clone();
        for _ in 0..steps {
            sweep(&values, &mut next);
            (0..values.len()).filter(|&state| fixed(state)).for_each(|state| next[state] = values[state]);
            if next == values {
                break;
            }
            std::mem::swap(&mut values, &mut next);
        }
        values
    }

    fn bounded_certainty(&self, goal: &Goal, steps: usize) -> Vec<Certainty> {
        let first = goal.target.iter().map(|&is_target| if is_target { MAY_WIN } else { MAY_LOSE }).collect();
        let better = |a, b| if goal.better(certainty(a), certainty(b)) { b } else { a };
        let sweep = |marks: &[u8], next: &mut [u8]| self.sweep(next, |state| self.gather(state, marks), better);
        self.iterate(first, steps, sweep, |state| goal.settled(state).is_some()).into_iter().map(certainty).collect()
    }

    /// The states from which some policy reaches the target surely: the largest set within which it can, with no way out.
    fn surely_at_best(&self, goal: &Goal, mut inside: Vec<bool>) -> Vec<bool> {
        loop {
            let mark = |state: usize| if !inside[state] { MAY_LOSE } else { u8::from(goal.target[state]) * MAY_WIN };
            let sweep = |marks: &[u8], next: &mut [u8]| {
                self.sweep(next, |state| u8::from(self.gather(state, marks) == MAY_WIN), u8::max);
            };
            let marks =
                self.iterate((0..inside.len()).map(mark).collect(), usize::MAX, sweep, |state| mark(state) != 0);
            let fewer: Vec<bool> = marks.into_iter().map(|mark| mark == MAY_WIN).collect();
            if fewer == inside {
                return inside;
            }
            inside = fewer;
        }
    }

    /// The states with any chance of reaching the target.
    fn possible(&self, goal: &Goal) -> Vec<bool> {
        let better = |a: u8, b: u8| if goal.better(a, b) { b } else { a };
        let sweep = |marks: &[u8], next: &mut [u8]| self.sweep(next, |state| self.gather(state, marks), better);
        let marks = self.iterate(
            goal.target.iter().map(|&is_target| u8::from(is_target)).collect(),
            usize::MAX,
            sweep,
            |state| goal.settled(state).is_some(),
        );
        marks.into_iter().map(|mark| mark != 0).collect()
    }

    pub(crate) fn certainty(&self, goal: &Goal) -> Vec<Certainty> {
        if let Some(steps) = goal.steps {
            return self.bounded_certainty(goal, steps);
        }
        let possible = self.possible(goal);
        let sure: Vec<bool> = if goal.is_greatest {
            self.surely_at_best(goal, possible.clone())
        } else {
            let [open, hopeless]: [Vec<bool>; 2] =
                [goal.target, &possible].map(|set| set.iter().map(|is_in| !is_in).collect());
            let may_fail =
                self.possible(&Goal { through: Some(&open), target: &hopeless, steps: None, is_greatest: true });
            may_fail.into_iter().map(|may_fail| !may_fail).collect()
        };
        let of_state = |(possible, sure)| {
            if sure {
                Certainty::Surely
            } else if possible {
                Certainty::Maybe
            } else {
                Certainty::Never
            }
        };
        possible.into_iter().zip(sure).map(of_state).collect()
    }

    /// A lower and an upper bound for each state. Only those of `wanted`, if given, need be close.
    pub(crate) fn probability(
        &self,
        goal: &Goal,
        certainty: &[Certainty],
        wanted: Option<usize>,
        progress: Progress,
    ) -> [Vec<f64>; 2] {
        let better = |a: f64, b: f64| if goal.better(a, b) { b } else { a };
        let sweep = |values: &[f64], next: &mut [f64]| self.sweep(next, |state| self.expect(state, values), better);
        if let Some(steps) = goal.steps {
            let first = goal.target.iter().map(|&is_target| f64::from(is_target)).collect();
            let values = self.iterate(first, steps, sweep, |state| goal.settled(state).is_some());
            return [values.clone(), values];
        }
        let first = |least: Certainty| certainty.iter().map(|&known| f64::from(known >= least)).collect();
        let mut bounds: [Vec<f64>; 2] = [Certainty::Surely, Certainty::Maybe].map(first);
        const BATCH: usize = 50;
        for _ in 0..MOST_SWEEPS / BATCH {
            let states = wanted.map_or(0..certainty.len(), |state| state..state + 1);
            let gap = states.map(|state| bounds[1][state] - bounds[0][state]).fold(0.0, f64::max);
            progress(&format!("the bounds are {gap:.1e} apart"));
            let closer = bounds
                .clone()
                .map(|values| self.iterate(values, BATCH, sweep, |state| certainty[state] != Certainty::Maybe));
            if gap <= PRECISION || closer == bounds {
                break;
            }
            bounds = closer;
        }
        bounds
    }
}

//! Questions in PCTL, and their answers.

mod parse;

use serde::Serialize;

use crate::exact::{BALANCED, COLLISION, Certainty, Goal};
use crate::{Error, Model, Policy, Progress};

/// Rounding stays far below this, so a probability that is further from a threshold is on its side.
const DOUBT: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq)]
enum State {
    Constant(bool),
    Label(u8),
    Not(Box<State>),
    All(Vec<State>),
    /// The probability of a path is above a threshold, or may equal it, under every policy or under some.
    Likely {
        path: Box<Path>,
        is_greatest: bool,
        threshold: f64,
        may_equal: bool,
    },
}

/// `through U<=steps target`, `X target` if there is no `through`, or the opposite of those.
#[derive(Clone, Debug, PartialEq)]
struct Path {
    through: Option<State>,
    target: State,
    steps: Option<usize>,
    is_negated: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum Question {
    Truth(State),
    /// At its greatest, at its least, or under a policy that leaves no choice.
    Probability(Path, Option<bool>),
}

/// A question about the first state.
#[derive(Clone, Debug, PartialEq)]
pub struct Query(Question);

/// What came of a query.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Answer {
    /// It holds, or does not.
    Truth {
        /// Which.
        holds: bool,
    },
    /// It is exactly 0 or 1, or within 1e-9 of this.
    Probability {
        /// The value.
        probability: f64,
    },
    /// It was not settled.
    Unknown {
        /// Why.
        reason: String,
    },
}

struct Checker<'a> {
    model: &'a Model<'a>,
    progress: Progress<'a>,
}

/// For each state: whether a probability is 0 or 1, and if they were asked for, bounds on it.
type Likelihood = (Vec<Certainty>, Option<[Vec<f64>; 2]>);

impl Checker<'_> {
    /// Of the path without its negation.
    fn likelihood(
        &self,
        path: &Path,
        is_greatest: bool,
        needs_numbers: bool,
        wanted: Option<usize>,
    ) -> Result<Likelihood, String> {
        let (through, target) = (
            path.through.as_ref().map(|through| self.holds(through, None)).transpose()?,
            self.holds(&path.target, None)?,
        );
        let goal = Goal {
            through: through.as_deref(),
            target: &target,
            steps: path.steps,
            is_greatest: is_greatest != path.is_negated,
        };
        (self.progress)("finding what is certain");
        let certainty = self.model.certainty(&goal);
        let is_open = wanted.is_none_or(|state| certainty[state] == Certainty::Maybe);
        let bounds =
            (needs_numbers && is_open).then(|| self.model.probability(&goal, &certainty, wanted, self.progress));
        Ok((certainty, bounds))
    }

    /// Bounds that are equal only where they are exact.
    fn bounds((certainty, bounds): &Likelihood, path: &Path, state: usize) -> [f64; 2] {
        let [low, high] = match (certainty[state], bounds) {
            (Certainty::Never, _) => [0.0; 2],
            (Certainty::Surely, _) => [1.0; 2],
            (_, Some([low, high])) => [low[state] - DOUBT / 4.0, high[state] + DOUBT / 4.0],
            (_, None) => [0.0, 1.0],
        };
        if path.is_negated { [1.0 - high, 1.0 - low] } else { [low, high] }
    }

    /// For each state. Only `wanted`, if given, need be right.
    fn holds(&self, formula: &State, wanted: Option<usize>) -> Result<Vec<bool>, String> {
        let labels = &self.model.labels;
        Ok(match formula {
            State::Constant(value) => vec![*value; labels.len()],
            State::Label(label) => labels.iter().map(|own| own & label != 0).collect(),
            State::Not(part) => self.holds(part, wanted)?.into_iter().map(|holds| !holds).collect(),
            State::All(parts) => parts.iter().try_fold(vec![true; labels.len()], |all, part| {
                Ok::<_, String>(all.into_iter().zip(self.holds(part, wanted)?).map(|(a, b)| a && b).collect())
            })?,
            State::Likely { path, is_greatest, threshold, may_equal } => {
                let likelihood = self.likelihood(path, *is_greatest, 0.0 < *threshold && *threshold < 1.0, wanted)?;
                let decide = |state: usize| {
                    // What is neither impossible nor certain lies strictly between.
                    if likelihood.0[state] == Certainty::Maybe && likelihood.1.is_none() {
                        return Ok(*threshold == 0.0);
                    }
                    let [low, high] = Self::bounds(&likelihood, path, state)
                        .map(|bound| bound > *threshold || (*may_equal && bound == *threshold));
                    let is_settled = low == high || wanted.is_some_and(|wanted| wanted != state);
                    is_settled
                        .then_some(low)
                        .ok_or_else(|| format!("a probability is too near to {threshold} to tell on which side it is"))
                };
                (0..labels.len()).map(decide).collect::<Result<_, _>>()?
            }
        })
    }
}

impl Query {
    /// Reads a query as PRISM would, such as `Pmax=? [F<=300 "balanced"]`. Labels need no quotes.
    pub fn parse(text: &str) -> Result<Self, Error> {
        parse::question(text, &[("balanced", BALANCED), ("collision", COLLISION)]).map(Self)
    }

    /// Answers it over all the choices that the model's policy leaves.
    pub fn answer(&self, model: &Model, progress: Progress) -> Result<Answer, Error> {
        if matches!(model.policy(), Policy::Strategy(_)) {
            return Err(Error::new(
                None,
                "a stored strategy cannot be queried, as it depends on the time left",
                "query `optimal`, or a table",
            ));
        }
        let (checker, start) = (Checker { model, progress }, model.start);
        let answer = match &self.0 {
            Question::Truth(formula) => {
                checker.holds(formula, Some(start)).map(|holds| Answer::Truth { holds: holds[start] })
            }
            Question::Probability(_, None) if model.has_choices() => {
                return Err(Error::new(
                    None,
                    "`P=?` has no one value while dwells are left to choose",
                    "ask for Pmin or Pmax, or give a --policy",
                ));
            }
            Question::Probability(path, is_greatest) => {
                checker.likelihood(path, is_greatest.unwrap_or(true), true, Some(start)).and_then(|found| {
                    let [low, high] = Checker::bounds(&found, path, start);
                    let middle = found.1.as_ref().map(|[low, high]| low[start].midpoint(high[start]));
                    let oriented = middle.map(|middle| if path.is_negated { 1.0 - middle } else { middle });
                    // Only what is exactly 0 or 1 may be told as that.
                    let probability = oriented.map_or(low, |value| value.clamp(f64::EPSILON, 1.0 - f64::EPSILON));
                    (high - low <= DOUBT)
                        .then_some(Answer::Probability { probability })
                        .ok_or(format!("it is only known to be from {low} to {high}"))
                })
            }
        };
        Ok(answer.unwrap_or_else(|reason| Answer::Unknown { reason }))
    }
}

//! Takes every path through the code, and puts what each asks to the kernel.

use std::collections::{HashMap, HashSet};

use trackproof_kernel::{Clause, Formula, Term};

use super::path::{self, Event, Operator, Path, Range, order_lemma};
use crate::argument::{Argument, Unproved, sequent, step_name};
use crate::program::unknown;

/// Far more than the code has. A loop that is not a `repeat` would have no end of them.
const MAX_PATHS: usize = 20_000;

pub(super) struct Explorer<'e, 'a> {
    argument: &'e mut Argument<'a>,
    /// For each goal that has been shown, the facts from which it was, each time.
    shown: HashMap<Formula, Vec<Vec<Formula>>>,
    bounded: HashSet<(Operator, [Range; 3])>,
    names: HashMap<String, usize>,
}

/// That an operation on operands in two ranges gives a value in the third. `None` if that is wider than an `i64`.
fn bound(operator: Operator, ranges: [Range; 3]) -> Option<Formula> {
    let within = |term: &Term, [least, most]: Range| {
        Some(term.at_least(i64::try_from(least).ok()?) & term.at_most(i64::try_from(most).ok()?))
    };
    let [a, b, value] = ["a", "b", "value"].map(unknown);
    let b = if let Operator::Over(divisor) = operator { divisor.into() } else { b };
    let given = within(&a, ranges[0])? & within(&b, ranges[1])? & operator.definition(&value, &a, &b);
    Some(given.implies(within(&value, ranges[2])?))
}

impl<'e, 'a> Explorer<'e, 'a> {
    pub(super) fn new(argument: &'e mut Argument<'a>) -> Self {
        Self { argument, shown: HashMap::new(), bounded: HashSet::new(), names: HashMap::new() }
    }

    pub(super) fn operations(&self) -> usize {
        self.bounded.len()
    }

    /// Shows a goal from some facts, unless it has been shown from facts that are among them.
    fn show(&mut self, place: &str, claim: &str, facts: &mut Vec<Clause>, goal: Formula) -> Result<(), Unproved> {
        let is_known = |used: &Formula| facts.iter().any(|fact| fact.body == *used);
        let is_shown = |ways: &Vec<Vec<Formula>>| ways.iter().any(|uses| uses.iter().all(is_known));
        if goal == Formula::TRUE || is_known(&goal) || self.shown.get(&goal).is_some_and(is_shown) {
            return Ok(());
        }
        let count = self.names.entry(step_name(place, claim)).or_default();
        *count += 1;
        let case = format!("Profile, {place}, {count}");
        let mut step = sequent(step_name(&case, claim), goal.clone());
        step.hypotheses = std::mem::take(facts);
        let used = self.argument.show_sequent(&case, claim, &step)?;
        self.shown.entry(goal).or_default().push(used.iter().map(|fact| fact.body.clone()).collect());
        *facts = step.hypotheses;
        Ok(())
    }

    fn check(&mut self, events: Vec<Event>) -> Result<(), Unproved> {
        let mut facts = Vec::new();
        for event in events {
            match event {
                Event::Fact(fact) => facts.push(fact),
                Event::Goal { place, claim, goal } => self.show(&place, &claim, &mut facts, goal)?,
                Event::Operation { place, operator, ranges } if self.bounded.insert((operator, ranges)) => {
                    let claim = format!("{operator:?} never overflows");
                    let goal =
                        bound(operator, ranges).ok_or_else(|| Unproved::new(&format!("Profile, {place}"), &claim))?;
                    self.show(&place, &claim, &mut Vec::new(), goal)?;
                }
                Event::Operation { .. } => {}
            }
        }
        Ok(())
    }

    /// Runs some code again and again, until it has taken every way at every branch.
    pub(super) fn take_every_path(&mut self, place: &str, run: impl Fn()) -> Result<(), Unproved> {
        self.show(place, "a factor that is not below 0 keeps an order", &mut Vec::new(), order_lemma())?;
        let mut choices = Vec::new();
        for _ in 0..MAX_PATHS {
            path::with(|path| *path = Path::new(place, choices));
            run();
            let taken = path::with(std::mem::take);
            self.check(taken.events)?;
            choices = taken.choices;
            let Some(last) = choices.iter().rposition(|(way, ways)| way + 1 < *ways) else { return Ok(()) };
            choices.truncate(last + 1);
            choices[last].0 += 1;
        }
        Err(Unproved::new("Profile", &format!("the code has at most {MAX_PATHS} paths")))
    }
}

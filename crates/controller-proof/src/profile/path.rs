//! One way through the code: what is known along it, and what must be shown.

use std::cell::RefCell;
use std::collections::HashMap;

use trackproof_kernel::{Clause, Formula, Node, Role, Sort, Symbol, Term};

use crate::program::unknown;

/// The least and the most that a whole number can be.
pub(super) type Range = [i128; 2];

/// Values by the names that the code gives them, such as `point.at`.
pub(super) type Named = HashMap<String, Term>;

/// Any number, but the same throughout a path.
pub(super) fn symbol(name: &str) -> Term {
    Symbol::new(name, &[], Sort::Real, Role::Fixed).apply([])
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Plus,
    Minus,
    Times,
    Over(i64),
    Greater,
    Lesser,
}

pub(super) enum Event {
    /// From here on, this is known.
    Fact(Clause),
    /// This must follow from what is known so far.
    Goal { place: String, claim: String, goal: Formula },
    /// On operands in the first two ranges, an operation must give a value in the third, which must fit an `i64`.
    Operation { place: String, operator: Operator, ranges: [Range; 3] },
}

/// The curve as far as the code has drawn it. Only `claims` moves it on.
#[derive(Default)]
pub(super) struct Drawing {
    pub surge: Option<Named>,
    /// The distance and the energy of its last point.
    pub point: Option<[Term; 2]>,
}

#[derive(Default)]
pub(super) struct Path {
    /// For each branch, the way taken and how many there are. It begins as those that are to be taken again.
    pub choices: Vec<(usize, usize)>,
    taken: usize,
    given: usize,
    pub events: Vec<Event>,
    /// The term of each number.
    pub terms: Vec<Term>,
    ranges: HashMap<Term, Range>,
    /// The last loop that was entered or left. Names count from there, so an edit elsewhere leaves them alone.
    pub place: String,
    counts: HashMap<String, usize>,
    pub notes: Named,
    pub drawing: Drawing,
    /// For each loop that it is in, whether that loop follows the curve.
    pub loops: Vec<bool>,
    /// Whether it has come to the end of a round, so that the rest of the run means nothing.
    pub is_over: bool,
}

thread_local! {
    static PATH: RefCell<Path> = RefCell::default();
}

/// The path that is being taken.
pub(super) fn with<T>(action: impl FnOnce(&mut Path) -> T) -> T {
    PATH.with_borrow_mut(action)
}

fn whole(term: &Term) -> Option<i128> {
    let Node::Number(number) = term.node() else { return None };
    number.to_i64().filter(|whole| *number == (*whole).into()).map(i128::from)
}

impl Path {
    pub(super) fn new(place: &str, choices: Vec<(usize, usize)>) -> Self {
        Self { given: choices.len(), choices, place: place.to_owned(), ..Self::default() }
    }

    pub(super) fn choose(&mut self, ways: usize) -> usize {
        if self.is_over {
            return 0;
        }
        if self.taken == self.choices.len() {
            self.choices.push((0, ways));
        }
        self.taken += 1;
        self.choices[self.taken - 1].0
    }

    /// Whether no earlier path came this way, and so showed what must be shown here.
    pub(super) fn is_new(&self) -> bool {
        self.taken >= self.given && !self.is_over
    }

    /// A name that nothing else on the path has.
    pub(super) fn numbered(&mut self, stem: String) -> String {
        let count = self.counts.entry(stem.clone()).or_default();
        *count += 1;
        format!("{stem}_{count}")
    }

    pub(super) fn fresh_name(&mut self, what: &str) -> String {
        self.numbered(format!("{}.{what}", self.place))
    }

    /// The range of one of the code's numbers.
    pub(super) fn range(&self, term: &Term) -> Range {
        let known = || self.ranges.get(term).copied();
        whole(term).map(|value| [value; 2]).or_else(known).unwrap_or([i64::MIN.into(), i64::MAX.into()])
    }

    pub(super) fn narrow(&mut self, term: &Term, [least, most]: Range) {
        let [low, high] = self.range(term);
        self.ranges.insert(term.clone(), [low.max(least), high.min(most)]);
    }

    fn learn(&mut self, fact: &Formula) {
        match fact {
            Formula::And(parts) => parts.iter().for_each(|part| self.learn(part)),
            Formula::AtMost(low, high) => match (whole(low), whole(high)) {
                (Some(least), None) => self.narrow(high, [least, i128::MAX]),
                (None, Some(most)) => self.narrow(low, [i128::MIN, most]),
                _ => {}
            },
            _ => {}
        }
    }

    pub(super) fn assume(&mut self, fact: Formula) {
        self.learn(&fact);
        let name = self.fresh_name("fact");
        self.events.push(Event::Fact(Clause::new(name, "", fact)));
    }

    /// Asks for a proof, and does not rely on it.
    pub(super) fn claim(&mut self, claim: &str, goal: Formula) {
        if self.is_new() {
            self.events.push(Event::Goal { place: self.place.clone(), claim: claim.to_owned(), goal });
        }
    }

    /// Asks for a proof, and relies on it from here on.
    pub(super) fn show(&mut self, claim: &str, goal: Formula) {
        self.claim(claim, goal.clone());
        self.assume(goal);
    }

    /// That one of the code's numbers lies in a range, unless its own range says so.
    pub(super) fn unless_evident(&self, term: &Term, [least, most]: [i64; 2]) -> Formula {
        let [low, high] = self.range(term);
        let lower = (low < least.into()).then(|| term.at_least(least));
        Formula::And(lower.into_iter().chain((high > most.into()).then(|| term.at_most(most))).collect())
    }

    /// Takes in an instance of [`order_lemma`], so that the search need not reason about products.
    pub(super) fn scale(&mut self, factor: &Term, low: &Term, high: &Term) {
        self.assume(order(factor, low, high));
    }
}

fn order(factor: &Term, low: &Term, high: &Term) -> Formula {
    (factor.at_least(0) & low.at_most(high)).implies((factor * low).at_most(factor * high))
        & (factor.above(0) & low.below(high)).implies((factor * low).below(factor * high))
}

/// A factor that is not below 0 keeps the order of two numbers.
pub(super) fn order_lemma() -> Formula {
    order(&unknown("factor"), &unknown("low"), &unknown("high"))
}

//! Whole numbers that record what is done with them, and take whichever branch the path chooses.

use std::ops::ControlFlow;

use trackproof_controller::profile::{Machine, Values};
use trackproof_controller::{Acceleration, Number, Reason};
use trackproof_kernel::{Formula, Node, Term};

use super::path::{self, Event, Named, Operator, Path, Range, symbol};
use super::{claims, loops};

/// Any `i64`, or what the code has made of such.
#[derive(Clone, Copy)]
pub struct Whole(usize);

/// What the shield allows, if anything.
pub struct Answer(pub(super) Option<Whole>);

impl Operator {
    /// The value, if a polynomial gives it.
    pub(super) fn polynomial(self, a: &Term, b: &Term) -> Option<Term> {
        match self {
            Self::Plus => Some(a + b),
            Self::Minus => Some(a - b),
            Self::Times => Some(a * b),
            _ => None,
        }
    }

    /// What is true of the value if nothing overflows. That for `Over` holds as `a` is whole.
    pub(super) fn definition(self, value: &Term, a: &Term, b: &Term) -> Formula {
        match self {
            Self::Over(1..) => (value * b).at_most(a) & a.at_most(value * b + b - 1),
            Self::Greater => a.at_most(value) & b.at_most(value) & (value.at_most(a) | value.at_most(b)),
            Self::Lesser => value.at_most(a) & value.at_most(b) & (a.at_most(value) | b.at_most(value)),
            _ => self.polynomial(a, b).map_or(Formula::TRUE, |polynomial| value.equals(polynomial)),
        }
    }

    /// Proposes the value's range, for the kernel to confirm. The extremes lie at the corners.
    fn range(self, a: Range, b: Range) -> Range {
        let corners = [(a[0], b[0]), (a[0], b[1]), (a[1], b[0]), (a[1], b[1])].map(|(a, b)| match self {
            Self::Plus => [a + b; 2],
            Self::Minus => [a - b; 2],
            Self::Times => [a * b; 2],
            Self::Over(1..) => [a.div_euclid(b) - i128::from(a.rem_euclid(b) != b - 1), a.div_euclid(b) + 1],
            Self::Over(_) => [i128::MIN, i128::MAX],
            Self::Greater => [a.max(b); 2],
            Self::Lesser => [a.min(b); 2],
        });
        corners.into_iter().fold(corners[0], |[least, most], [low, high]| [least.min(low), most.max(high)])
    }
}

fn is_constant(term: &Term) -> bool {
    matches!(term.node(), Node::Number(_))
}

/// The opposite of a condition on whole numbers.
fn denial(condition: Formula) -> Formula {
    let next_to = |term: &Term, by: i64| match term.node() {
        Node::Number(number) => Term::from(number + by),
        _ => term + by,
    };
    match condition {
        Formula::AtMost(a, b) if is_constant(&a) => b.at_most(next_to(&a, -1)),
        Formula::AtMost(a, b) => next_to(&b, 1).at_most(a),
        Formula::And(parts) => Formula::Or(parts.into_iter().map(denial).collect()),
        Formula::Or(parts) => Formula::And(parts.into_iter().map(denial).collect()),
        other => !other,
    }
}

impl Whole {
    pub(super) fn of(path: &mut Path, term: Term) -> Self {
        path.terms.push(term);
        Self(path.terms.len() - 1)
    }

    pub(super) fn input(name: &str) -> Self {
        path::with(|path| Self::of(path, symbol(name)))
    }

    pub(super) fn term(self) -> Term {
        path::with(|path| path.terms[self.0].clone())
    }

    fn apply(self, operator: Operator, other: Self) -> Self {
        let (a, b) = (self.term(), other.term());
        path::with(|path| {
            let operands = [path.range(&a), path.range(&b)];
            let range = operator.range(operands[0], operands[1]);
            if path.is_new() {
                let ranges = [operands[0], operands[1], range];
                path.events.push(Event::Operation { place: path.place.clone(), operator, ranges });
            }
            let value = operator.polynomial(&a, &b).unwrap_or_else(|| {
                let value = symbol(&path.fresh_name("value"));
                path.assume(operator.definition(&value, &a, &b));
                value
            });
            if operator == Operator::Times && !is_constant(&a) && !is_constant(&b) {
                path.scale(&b, &a, &0.into());
                path.scale(&b, &0.into(), &a);
            }
            path.narrow(&value, range);
            Self::of(path, value)
        })
    }
}

/// The terms of some values, each under `prefix` and its path.
pub(super) fn named(prefix: &str, mut values: impl Values<Whole>) -> Named {
    let mut named = Named::new();
    values.visit(format_args!("{prefix}"), &mut |name, value| drop(named.insert(name.to_string(), value.term())));
    named
}

impl Number for Whole {
    type Truth = Formula;

    fn constant(value: i64) -> Self {
        path::with(|path| Self::of(path, value.into()))
    }

    fn plus(&self, other: &Self) -> Self {
        self.apply(Operator::Plus, *other)
    }

    fn minus(&self, other: &Self) -> Self {
        self.apply(Operator::Minus, *other)
    }

    fn times(&self, other: &Self) -> Self {
        self.apply(Operator::Times, *other)
    }

    fn over(&self, divisor: i64) -> Self {
        self.apply(Operator::Over(divisor), Self::constant(divisor))
    }

    fn greater(&self, other: &Self) -> Self {
        self.apply(Operator::Greater, *other)
    }

    fn at_most(&self, other: &Self) -> Formula {
        self.term().at_most(other.term())
    }
}

impl Machine for Whole {
    type Decision = Answer;

    fn decide(outcome: Result<Acceleration<Self>, Reason>) -> Answer {
        Answer(outcome.ok().map(|allowed| allowed.0))
    }

    fn blame(self) -> Reason {
        Reason::Target(0)
    }

    fn holds(truth: Formula) -> bool {
        path::with(|path| {
            let holds = path.choose(2) == 0;
            path.assume(if holds { truth } else { denial(truth) });
            holds
        })
    }

    fn lesser(&self, other: &Self) -> Self {
        self.apply(Operator::Lesser, *other)
    }

    fn guess_over(&self, _: &Self) -> Self {
        Self::input(&path::with(|path| path.fresh_name("guess")))
    }

    fn repeat<S: Values<Self>>(
        name: &'static str,
        start: S,
        round: impl Fn(S) -> Result<ControlFlow<S, S>, Reason>,
    ) -> Result<S, Reason> {
        let any = |stem: &str| {
            let mut state = start;
            state.visit(format_args!("{stem}"), &mut |name, value| *value = Self::input(&name.to_string()));
            state
        };
        loops::repeat(name, start, round, any, |state| named("", state))
    }

    fn note(name: &'static str, values: impl Values<Self>) {
        let values = named(name, values);
        path::with(|path| {
            path.notes.extend(values);
            claims::note(path, name);
        });
    }
}

//! What a layout's trains compute: the guard and the speed tests, on measured and assumed values.

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Term};
use trackproof_layout::{Comparison, Condition, Expr, Layout, Stock, Symbol as Name};

use crate::Network;
use crate::trusted::vocabulary::*;

/// The errors and the reaction time that the on-board unit works with.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Onboard {
    /// Taken off a measured distance, twice for a tail.
    pub position_error: Rational,
    /// Added to a measured speed.
    pub speed_error: Rational,
}

impl Onboard {
    /// The assumed values of a layout, or else the true ones.
    pub fn new(layout: &Layout) -> Self {
        let (control, assumes) = (layout.control(), &layout.control().assumes);
        Self {
            position_error: assumes.position_error.as_ref().unwrap_or(&control.position_error).clone(),
            speed_error: assumes.speed_error.as_ref().unwrap_or(&control.speed_error).clone(),
        }
    }
}

pub(super) fn has_way_out(network: &Network) -> bool {
    (0..network.lanes().len()).any(|lane| network.leads_out(lane))
}

/// A speed that a train is tested against at every decision. Some lane is always under it, so
/// that is the highest limit, unless a position error can make it believe itself outside.
pub fn top_speeds(network: &Network) -> Vec<Rational> {
    let layout = network.layout();
    let is_closed = !has_way_out(network)
        && network.entries().next().is_none()
        && network.lanes().iter().all(|lane| lane.fed && lane.movement.from.is_some());
    let knows_its_lane = is_closed || layout.control().covers_position_error();
    let mut limits = (0..network.lanes().len()).map(|lane| network.limit(lane));
    let highest = limits
        .try_fold(&Rational::ZERO, |highest, limit| Some(highest.max(limit?)))
        .filter(|_| knows_its_lane)
        .cloned();
    let top = |stock: &Stock| highest.as_ref().map_or(&stock.max_speed, |limit| limit.min(&stock.max_speed)).clone();
    layout.stock().iter().map(top).collect()
}

/// The values of a guard's symbols in one test.
#[derive(Clone, Debug)]
pub struct TestValues {
    /// `v`
    pub speed: Term,
    /// `gap`
    pub gap: Term,
    /// `buffer`
    pub buffer: Term,
    /// `A`
    pub accel: Term,
    /// `B`
    pub brake: Term,
    /// `T`
    pub reaction: Term,
}

impl TestValues {
    /// For a place measured at `distance`, with the slope on the way pulling by `pull`, and a train's worst rates.
    pub(crate) fn new(layout: &Layout, pull: Term, distance: Term, is_tail: bool) -> Self {
        let gap = distance - Onboard::new(layout).position_error * if is_tail { 2 } else { 1 };
        Self::of(layout, [accel(k()), brake(k()), reaction(k())], pull, gap, is_tail)
    }

    /// For a train's true acceleration and deceleration on the level, and its true reaction time.
    pub(super) fn of(
        layout: &Layout,
        [accel, brake, reaction]: [Term; 3],
        pull: Term,
        gap: Term,
        is_tail: bool,
    ) -> Self {
        let assumes = &layout.control().assumes;
        let assumed = |value: &Option<Rational>, truth: Term| value.clone().map_or(truth, Term::from);
        Self {
            speed: v_read() + Onboard::new(layout).speed_error,
            gap,
            buffer: if is_tail { buffer() } else { 0.into() },
            accel: assumed(&assumes.accel, accel + &pull),
            brake: assumed(&assumes.brake, brake - pull),
            reaction: assumed(&assumes.reaction, reaction),
        }
    }

    /// `v + A·T`
    pub fn peak(&self) -> Term {
        &self.speed + &self.accel * &self.reaction
    }

    /// The braking curve to a limit ahead, times `2·B`, which is positive where the brake holds.
    pub fn can_slow_to(&self, limit: Term) -> Formula {
        let travel = &self.speed * &self.reaction + &self.accel * self.reaction.pow(2) * Rational::new(1, 2);
        (self.peak().pow(2) - limit.pow(2)).at_most(Term::from(2) * &self.brake * (&self.gap - travel))
    }

    /// The guard. If it divides by zero it is taken to pass, so that no proof rests on that case.
    pub fn guard(&self, condition: &Condition) -> Formula {
        let mut divisors = Vec::new();
        let holds = self.condition(condition, &mut divisors);
        divisors.into_iter().fold(holds, |passes, divisor| passes | divisor.equals(0))
    }

    /// That the guard does not pass, or divides by zero.
    pub(crate) fn may_fail(&self, condition: &Condition) -> Formula {
        let mut divisors = Vec::new();
        let holds = self.condition(condition, &mut divisors);
        divisors.into_iter().fold(!holds, |fails, divisor| fails | divisor.equals(0))
    }

    fn condition(&self, condition: &Condition, divisors: &mut Vec<Term>) -> Formula {
        match condition {
            Condition::And(parts) => Formula::And(parts.iter().map(|part| self.condition(part, divisors)).collect()),
            Condition::Or(parts) => Formula::Or(parts.iter().map(|part| self.condition(part, divisors)).collect()),
            Condition::Not(part) => !self.condition(part, divisors),
            Condition::Compare(left, comparison, right) => {
                let (left, right, bottom) = self.fraction(left, divisors).align(self.fraction(right, divisors));
                let compare = |a: &Term, b: &Term| match comparison {
                    Comparison::Less => a.below(b),
                    Comparison::AtMost => a.at_most(b),
                    Comparison::Equal => a.equals(b),
                    Comparison::Unequal => !a.equals(b),
                    Comparison::AtLeast => a.at_least(b),
                    Comparison::Greater => a.above(b),
                };
                let (straight, turned) = (compare(&left, &right), compare(&right, &left));
                bottom.map_or(straight.clone(), |bottom| (bottom.above(0) & straight) | (bottom.below(0) & turned))
            }
        }
    }

    fn fraction(&self, expr: &Expr, divisors: &mut Vec<Term>) -> Fraction {
        let whole = |top: &Term| Fraction { top: top.clone(), bottom: None };
        match expr {
            Expr::Number(number) => whole(&number.clone().into()),
            Expr::Symbol(Name::Speed) => whole(&self.speed),
            Expr::Symbol(Name::Gap) => whole(&self.gap),
            Expr::Symbol(Name::Buffer) => whole(&self.buffer),
            Expr::Symbol(Name::Accel) => whole(&self.accel),
            Expr::Symbol(Name::Brake) => whole(&self.brake),
            Expr::Symbol(Name::Reaction) => whole(&self.reaction),
            Expr::Neg(a) => {
                let a = self.fraction(a, divisors);
                Fraction { top: -a.top, bottom: a.bottom }
            }
            Expr::Pow(a, exponent) => {
                let a = self.fraction(a, divisors);
                Fraction { top: a.top.pow(*exponent), bottom: a.bottom.map(|bottom| bottom.pow(*exponent)) }
            }
            Expr::Add(a, b) | Expr::Sub(a, b) => {
                let (a, b, bottom) = self.fraction(a, divisors).align(self.fraction(b, divisors));
                Fraction { top: if matches!(expr, Expr::Add(..)) { a + b } else { a - b }, bottom }
            }
            Expr::Mul(a, b) => {
                let (a, b) = (self.fraction(a, divisors), self.fraction(b, divisors));
                Fraction { top: a.top * b.top, bottom: product(a.bottom, b.bottom) }
            }
            Expr::Div(a, b) => match (self.fraction(a, divisors), &**b) {
                (a, Expr::Number(number)) if !number.is_zero() => {
                    Fraction { top: a.top * (Rational::ONE / number), bottom: a.bottom }
                }
                (a, b) => {
                    let b = self.fraction(b, divisors);
                    divisors.push(b.top.clone());
                    Fraction { top: scaled(a.top, &b.bottom), bottom: product(a.bottom, Some(b.top)) }
                }
            },
        }
    }
}

/// A quotient, as the kernel has no division. No `bottom` stands for 1.
struct Fraction {
    top: Term,
    bottom: Option<Term>,
}

fn scaled(term: Term, factor: &Option<Term>) -> Term {
    factor.iter().fold(term, |term, factor| factor * term)
}

fn product(a: Option<Term>, b: Option<Term>) -> Option<Term> {
    a.map(|a| scaled(a, &b)).or(b)
}

impl Fraction {
    /// Both tops over a common bottom.
    fn align(self, other: Self) -> (Term, Term, Option<Term>) {
        if self.bottom == other.bottom {
            return (self.top, other.top, self.bottom);
        }
        (scaled(self.top, &other.bottom), scaled(other.top, &self.bottom), product(self.bottom, other.bottom))
    }
}

//! What a layout's trains compute: the guard and the speed tests, on measured and assumed values.

use std::collections::BTreeMap;

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Role, Symbol, Term};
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

fn has_way_out(network: &Network) -> bool {
    (0..network.lanes().len()).any(|lane| network.leads_out(lane))
}

/// A speed that a train is tested against at every decision. Some lane is always under it, so
/// that is the highest limit, unless a position error can make it believe itself outside.
pub fn top_speeds(network: &Network) -> Vec<Rational> {
    let layout = network.layout();
    let is_closed = !has_way_out(network)
        && network.entries().next().is_none()
        && network.lanes().iter().all(|lane| lane.fed && lane.movement.from.is_some());
    let knows_its_lane = is_closed || Onboard::new(layout).position_error >= layout.control().position_error;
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
    /// For a place measured at `distance`, with the slope on the way pulling by `pull`.
    pub(crate) fn new(layout: &Layout, pull: Term, distance: Term, is_tail: bool) -> Self {
        let (onboard, assumes) = (Onboard::new(layout), &layout.control().assumes);
        let assumed = |value: &Option<Rational>, truth: Term| value.clone().map_or(truth, Term::from);
        Self {
            speed: v_read() + onboard.speed_error,
            gap: distance - onboard.position_error * if is_tail { 2 } else { 1 },
            buffer: if is_tail { buffer() } else { 0.into() },
            accel: assumed(&assumes.accel, accel(k()) + &pull),
            brake: assumed(&assumes.brake, brake(k()) - pull),
            reaction: assumed(&assumes.reaction, reaction(k())),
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

/// What passes each gate under moving block.
pub(crate) fn passes(network: &Network) -> BTreeMap<String, Formula> {
    let is_mark = |lane| {
        network.segment(lane).kind.is_station()
            || network.has_buffer_stop(lane)
            || network.lanes()[lane].signal.is_some()
            || !network.fouls_on(lane).is_empty()
    };
    // Where no train can leave, each always has a place ahead, if only its own tail.
    passes_where(network, (0..network.lanes().len()).any(is_mark), !has_way_out(network))
}

/// The same under signals, where the release speed is tested as any limit is.
pub(crate) fn passes_under_signals(network: &Network) -> BTreeMap<String, Formula> {
    let mut passes = passes_where(network, true, false);
    let twins = [("under_release", "under_limit"), ("before_release", "before_limit")];
    passes.extend(twins.map(|(release, limit)| (release.to_owned(), passes[limit].clone())));
    passes
}

/// Besides its own test, each gate may rest on others of the same decision.
fn passes_where(network: &Network, has_marks: bool, always_has_a_place: bool) -> BTreeMap<String, Formula> {
    let layout = network.layout();
    let guard = |pull, distance, is_tail| {
        TestValues::new(layout, pull, distance, is_tail).guard(&layout.control().guard.condition)
    };
    let pulls = || network.lanes().iter().map(|lane| &lane.down);
    let [gentlest, steepest] = [pulls().min(), pulls().max()].map(|pull| Term::from(pull.cloned().unwrap_or_default()));

    let at_mark = |pull, distance| if has_marks { guard(pull, distance, false) } else { Formula::FALSE };

    let [some_pull, some_distance] =
        ["some_pull", "some_distance"].map(|name| Symbol::new(name, &[], REAL, Role::Variable).apply([]));
    let some_place = gentlest.at_most(&some_pull)
        & some_pull.at_most(steepest)
        & (guard(some_pull.clone(), some_distance.clone(), true) | at_mark(some_pull, some_distance));
    let guard_held = if always_has_a_place { some_place } else { Formula::TRUE };
    let top_speed_held = TestValues::new(layout, gentlest, x_read(), false).peak().at_most(top_speed(k()));

    let test = TestValues::new(layout, pull(), x_read(), false);
    let believed_left = (x_read() + Onboard::new(layout).position_error).at_most(0);
    let gates = [
        ("behind_train", guard(pull(), x_read(), true) & top_speed_held.clone()),
        ("before_mark", at_mark(pull(), x_read()) & top_speed_held.clone()),
        ("under_top_speed", test.peak().at_most(top_speed(k())) & guard_held.clone()),
        ("under_limit", (believed_left | test.peak().at_most(d())) & guard_held.clone()),
        ("before_limit", test.can_slow_to(d()) & top_speed_held & guard_held),
    ];
    gates.into_iter().map(|(name, passes)| (name.to_owned(), passes)).collect()
}

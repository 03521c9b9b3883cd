//! Braking curves over speed steps and a gradient profile.
//!
//! A curve bounds the square of a train's speed by the distance that it has run, and is linear in each of its *spans*.
//! It has the name of its first span, and its last has no length. A train may be under two at once: the one that its
//! default test worked out, and that of a contract. The first is any that meets the axioms; the second is in the tables.

use trackproof_kernel::{Clause, Formula, System, Term, Transition, Update};

use super::surge::{permitted, pulls_at_most, surging};
use super::{acting, assign, clause, switch};
use crate::trusted::vocabulary::*;

/// The symbols of one kind of curve.
pub(crate) struct Curve {
    /// Begins the name of each of its clauses.
    pub name: &'static str,
    /// Any span.
    pub any: fn() -> Term,
    pub of: fn(Term) -> Term,
    pub begin: fn(Term) -> Term,
    pub end: fn(Term) -> Term,
    pub energy: fn(Term) -> Term,
    pub gain: fn(Term) -> Term,
    pub pull: fn(Term) -> Term,
    pub next: fn(Term) -> Term,
    pub rests: fn(Term) -> Formula,
    pub stock: fn(Term) -> Term,
    pub braking: fn(Term) -> Term,
    pub stop: fn(Term) -> Term,
    pub binds: fn(Term) -> Formula,
    pub base: fn(Term) -> Term,
    pub current: fn(Term) -> Term,
    /// What a span that begins before the brake acts needs, in a step.
    before_braking: fn(&Curve, &Term, &Term) -> Formula,
    /// What a train's permit needs, until its brake acts, to stay under this curve.
    heeded: fn(&Term, &Term) -> Formula,
}

/// The curve of a train's default test.
pub(crate) const OWN: Curve = Curve {
    name: "curve",
    any: arc,
    of: arc_curve,
    begin: arc_begin,
    end: arc_end,
    energy: arc_energy,
    gain: arc_gain,
    pull: arc_pull,
    next: arc_next,
    rests: arc_rests,
    stock: curve_stock,
    braking: curve_braking,
    stop: curve_stop,
    binds: on_curve,
    base: curve_base,
    current: current_arc,
    before_braking: |curve, span, step| {
        let is_powered = arc_begin(span).below(curve_cutoff(arc_curve(span)));
        let allows = arc_pull(span).at_most(arc_gain(span))
            & is_powered.implies((arc_pull(span) + step_accel(step)).at_most(arc_gain(span)));
        allows | curve.is_over(span, step) | curve.is_under(span, step)
    },
    heeded: |i, curve| r(i).above(0).implies(powered_reach(i).at_most(curve_base(i) + curve_cutoff(curve))),
};

/// The curve of a contract: level at the contract's speed until the brake acts.
pub(crate) const CONTRACT: Curve = Curve {
    name: "contract",
    any: ramp,
    of: ramp_curve,
    begin: ramp_begin,
    end: ramp_end,
    energy: ramp_energy,
    gain: ramp_gain,
    pull: ramp_pull,
    next: ramp_next,
    rests: ramp_rests,
    stock: contract_stock,
    braking: contract_braking,
    stop: contract_stop,
    binds: under_contract,
    base: contract_base,
    current: current_ramp,
    before_braking: |_, span, _| {
        ramp_gain(span).at_least(0) & contract_speed(ramp_curve(span)).pow(2).at_most(ramp_energy(span))
    },
    heeded: |i, curve| top(i).at_most(contract_speed(curve)),
};

impl Curve {
    pub(super) fn clause(&self, name: &str, meaning: &'static str, body: Formula) -> Clause {
        clause(&format!("{}_{name}", self.name), meaning, body)
    }

    /// The bound at a distance, on the line of a span.
    pub(crate) fn at(&self, span: &Term, distance: Term) -> Term {
        (self.energy)(span.clone()) + (distance - (self.begin)(span.clone())) * (self.gain)(span.clone()) * 2
    }

    fn ends(&self, span: &Term) -> [Term; 2] {
        [(self.energy)(span.clone()), self.at(span, (self.end)(span.clone()))]
    }

    /// A train in the step is under the span whatever it does.
    pub(super) fn is_over(&self, span: &Term, step: &Term) -> Formula {
        let [opening, closing] = self.ends(span);
        !topmost(step) & step_to(step).pow(2).at_most(opening) & step_to(step).pow(2).at_most(closing)
    }

    /// A train that is under the span cannot be in the step.
    pub(super) fn is_under(&self, span: &Term, step: &Term) -> Formula {
        let ([opening, closing], least) = (self.ends(span), step_from(step).pow(2));
        closing.at_most(&least) & opening.at_most(&least) & (opening.below(least) | self.is_braking(span))
    }

    pub(super) fn is_braking(&self, span: &Term) -> Formula {
        (self.braking)((self.of)(span.clone())).at_most((self.begin)(span.clone()))
    }

    /// The train has a permit, and is under a curve of this kind.
    pub(crate) fn holds(&self, i: &Term) -> Formula {
        permitted(i.clone()) & (self.binds)(i.clone())
    }

    /// The curve that a train is under.
    pub(crate) fn under(&self, i: &Term) -> Term {
        (self.of)((self.current)(i.clone()))
    }

    /// Where that has it stop, on its odometer.
    pub(crate) fn stop_of(&self, i: &Term) -> Term {
        (self.base)(i.clone()) + (self.stop)(self.under(i))
    }

    /// The curve is nowhere above `most` from a distance on.
    pub(crate) fn stays_under(&self, curve: &Term, distance: &Term, most: &Term) -> Formula {
        let span = &(self.any)();
        let [opening, closing] = self.ends(span);
        let falls_in_time = (self.begin)(span.clone()).below(distance) & self.at(span, distance.clone()).at_most(most);
        let is_beyond = (self.of)(span.clone()).equals(curve) & distance.at_most((self.end)(span.clone()));
        is_beyond.implies(closing.at_most(most) & (opening.at_most(most) | falls_in_time))
    }

    /// Each span allows for the slopes under the train of `q`, if its front was from `behind` to `ahead` at 0.
    pub(crate) fn allows_for_slopes(&self, curve: &Term, behind: &Term, ahead: &Term) -> Formula {
        let span = &(self.any)();
        let rear = behind + (self.begin)(span.clone()) - train_length(stock(train(q())));
        let slopes = pulls_at_most(&q(), &rear, &(ahead + (self.end)(span.clone())), (self.pull)(span.clone()));
        ((self.of)(span.clone()).equals(curve) & !(self.rests)(span.clone())).implies(slopes)
    }

    /// The curve is for this type of train, and begins at 0 and no lower than `speed`.
    pub(super) fn begins(&self, curve: &Term, stock: &Term, speed: &Term) -> Formula {
        (self.of)(curve.clone()).equals(curve)
            & (self.stock)(curve.clone()).equals(stock)
            & (self.begin)(curve.clone()).equals(0)
            & speed.pow(2).at_most((self.energy)(curve.clone()))
    }

    /// The acting train is under `curve` from where it is.
    pub(crate) fn take(&self, curve: &Term) -> Vec<Update> {
        vec![
            switch((self.binds)(i()), acting(), true),
            assign((self.base)(i()), acting(), x(it())),
            assign((self.current)(i()), acting(), curve),
        ]
    }

    /// What makes a curve valid.
    fn validity(&self) -> Vec<Clause> {
        let (span, step) = (&(self.any)(), &gear());
        let [curve, begin, end, next] = [self.of, self.begin, self.end, self.next].map(|of| of(span.clone()));
        let ([opening, closing], stop) = (self.ends(span), (self.stop)(curve.clone()));
        let leads_on = (self.of)(next.clone()).equals(&curve)
            & (self.begin)(next.clone()).equals(&end)
            & closing.at_most((self.energy)(next));
        let is_at_rest = stop.at_most(&begin) & opening.at_most(0) & self.is_braking(span);
        let rests = || (self.rests)(span.clone());
        let brakes = ((self.pull)(span.clone()) - step_brake(step)).at_most((self.gain)(span.clone()));
        let allows = self.is_braking(span).implies(brakes | self.is_over(span, step) | self.is_under(span, step))
            & (self.is_braking(span) | (self.before_braking)(self, span, step));
        vec![
            self.clause(
                "chained",
                "A curve's spans lie end to end, never drop where they meet, and end at rest with the brake acting.",
                begin.at_most(&end) & end.at_most(stop) & rests().implies(is_at_rest) & (rests() | leads_on),
            ),
            self.clause(
                "steps",
                "Each span allows for the worst that a train can do in every step that it passes through.",
                (!rests() & step_stock(step).equals((self.stock)(curve))).implies(allows),
            ),
        ]
    }

    fn invariants(&self) -> Vec<Clause> {
        let (i, its) = (&i(), &train(q()));
        let (span, curve, run) = (&(self.current)(i.clone()), &self.under(i), x(i) - (self.base)(i.clone()));
        let is_on_span = (self.stock)(curve.clone()).equals(stock(i))
            & (self.begin)(span.clone()).at_most(&run)
            & run.at_most((self.end)(span.clone()));
        let brakes_in_time = reach(i).at_most((self.base)(i.clone()) + (self.braking)(curve.clone()));
        let base = &(self.base)(its.clone());
        vec![
            self.clause("span", "A train is on one span of its curve.", self.holds(i).implies(is_on_span)),
            self.clause(
                "permit",
                "The curve allows for all that the train can do until its brake acts.",
                (self.holds(i) & surging(i)).implies(brakes_in_time & (self.heeded)(i, curve)),
            ),
            self.clause(
                "slopes",
                "Each span allows for every slope that is under the train while its front is there.",
                self.holds(its).implies(self.allows_for_slopes(&self.under(its), base, base)),
            ),
            self.clause(
                "bound",
                "A train is under its curve.",
                self.holds(i).implies(v(i).pow(2).at_most(self.at(span, run))),
            ),
        ]
    }

    /// Only the proof takes this step: the train does nothing.
    fn move_on(&self, name: &'static str) -> Transition {
        let span = &(self.current)(it());
        let is_at_end = self.holds(&it())
            & !(self.rests)(span.clone())
            & x(it()).equals((self.base)(it()) + (self.end)(span.clone()));
        let next = (self.next)(span.clone());
        let is_under = v(it()).pow(2).at_most(self.at(&next, x(it()) - (self.base)(it())));
        Transition {
            name,
            meaning: "A train comes to the end of a span of its curve, and is on the next.",
            guard: vec![clause("at_end", "It is at the end of a span that is not the last.", is_at_end)],
            lemmas: vec![clause("under_next", "It is under the next span.", is_under)],
            updates: vec![assign((self.current)(i()), acting(), next)],
            ..Transition::default()
        }
    }
}

pub(super) fn part() -> System {
    System {
        axioms: OWN.validity(),
        facts: CONTRACT.validity(),
        transitions: vec![OWN.move_on("next_span"), CONTRACT.move_on("next_span_of_contract")],
        invariants: [OWN.invariants(), CONTRACT.invariants()].concat(),
        ..System::default()
    }
}

//! Continuous motion, and the differential-invariant rule that stands in for solving it.

use crate::term::substitution;
use crate::{Clause, Fault, Formula, Node, Role, Term};

/// Differential equations that are followed for any time, while the domain holds.
#[derive(Clone, Debug)]
pub struct Flow {
    /// The equations.
    pub rates: Vec<Rate>,
    /// What holds at every instant. It may bound inputs, which are any functions of time.
    pub domain: Formula,
    /// Quantities claimed never to fall. Each is an obligation.
    pub monotone: Vec<Monotone>,
}

/// One differential equation: `now' = rate`, with `now = initial` at first.
#[derive(Clone, Debug)]
pub struct Rate {
    /// A constant of role [`Role::Flowing`].
    pub now: Term,
    /// Its value when the flow begins.
    pub initial: Term,
    /// Its derivative.
    pub rate: Term,
}

/// A quantity that does not fall during a flow.
#[derive(Clone, Debug)]
pub struct Monotone {
    /// Its name.
    pub name: &'static str,
    /// The claim in words.
    pub meaning: &'static str,
    /// A condition on the state in which the flow begins.
    pub when: Formula,
    /// The quantity.
    pub term: Term,
}

impl Flow {
    /// The Lie derivative of a term along the equations.
    pub fn derivative(&self, term: &Term) -> Term {
        match term.node() {
            Node::Number(_) | Node::Pow(_, 0) => 0.into(),
            Node::Apply(..) => {
                self.rates.iter().find(|rate| rate.now == *term).map_or(0.into(), |rate| rate.rate.clone())
            }
            Node::Add(a, b) => self.derivative(a) + self.derivative(b),
            Node::Sub(a, b) => self.derivative(a) - self.derivative(b),
            Node::Mul(a, b) => self.derivative(a) * b + a * self.derivative(b),
            Node::Pow(a, n) => a.pow(n - 1) * i64::from(*n) * self.derivative(a),
        }
    }

    /// The rule's premise: in the domain, the derivative is at least 0.
    pub(crate) fn premise(&self, claim: &Monotone) -> Clause {
        let rising = self.derivative(&claim.term).at_least(0);
        Clause::new(claim.name, claim.meaning, claim.when.clone().implies(rising))
    }

    /// The rule's conclusion: the quantity ends no lower than it began.
    pub(crate) fn conclusion(&self, claim: &Monotone) -> Clause {
        let (now, initial): (Vec<_>, Vec<_>) =
            self.rates.iter().map(|rate| (rate.now.clone(), rate.initial.clone())).unzip();
        let first = claim.term.map(&mut substitution(&now, &initial));
        Clause::new(claim.name, claim.meaning, claim.when.clone().implies(first.at_most(&claim.term)))
    }

    /// The side conditions: whatever the rule treats as constant during the flow is so.
    pub(crate) fn check(&self) -> Result<(), Fault> {
        use Role::{Choice, Fixed, Flowing, Input, State, Variable};
        for Rate { now, initial, rate } in &self.rates {
            now.at_least(0).uses_only(&[Flowing])?;
            initial.at_least(0).uses_only(&[Fixed, State, Choice])?;
            rate.at_least(0).uses_only(&[Fixed, State, Choice, Flowing, Input])?;
            if now.symbol().is_none_or(|symbol| !symbol.args().is_empty()) {
                return Err(Fault::Misplaced(now.to_string()));
            }
        }
        for claim in &self.monotone {
            claim.when.uses_only(&[Fixed, State, Choice, Variable])?;
            let is_ruled = |term: &Term| self.rates.iter().any(|rate| rate.now == *term);
            let rest = claim.term.map(&mut |term| if is_ruled(&term) { 0.into() } else { term });
            rest.at_least(0).uses_only(&[Fixed, State, Choice, Variable])?;
        }
        Ok(())
    }
}

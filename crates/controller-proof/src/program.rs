//! A symbolic run as formulas over the reals, with a name for each intermediate value.

use std::collections::{BTreeMap, HashSet};

use trackproof_kernel::{Formula, Role, Sort, Symbol, Term};

use crate::symbolic::{Condition, Operation, Symbolic, Truth};

pub(crate) fn unknown(name: &str) -> Term {
    Symbol::new(name, &[], Sort::Real, Role::Variable).apply([])
}

/// One intermediate value, and how it comes from earlier ones.
#[derive(Clone)]
pub(crate) struct Step {
    pub value: Term,
    pub operation: Operator,
    pub operands: [Term; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Greater,
}

impl Operator {
    /// With no spaces or round brackets, which would end a name in the text of a proof.
    fn spell(self, [a, b]: &[Term; 2]) -> String {
        match self {
            Self::Plus => format!("{a}+{b}"),
            Self::Minus => format!("{a}-{b}"),
            Self::Times => format!("{a}*{b}"),
            Self::Over => format!("{a}/{b}"),
            Self::Greater => format!("max:{a},{b}"),
        }
    }
}

impl Step {
    /// What is true of the value if nothing overflows. That for `Over` holds as `a` is whole.
    pub(crate) fn definition(&self) -> Formula {
        let (value, [a, b]) = (&self.value, &self.operands);
        match self.operation {
            Operator::Plus => value.equals(a + b),
            Operator::Minus => value.equals(a - b),
            Operator::Times => value.equals(a * b),
            Operator::Over => (value * b).at_most(a) & a.at_most(value * b + b - 1),
            Operator::Greater => a.at_most(value) & b.at_most(value) & (value.at_most(a) | value.at_most(b)),
        }
    }
}

/// One case of the decision.
#[derive(Default)]
pub(crate) struct Run {
    /// In the order of computation.
    pub steps: Vec<Step>,
    /// The decision permits if all of these and all of `tests` hold. These compare only inputs
    /// and constants, so the machine gets them right whatever overflows elsewhere.
    pub checks: Vec<Formula>,
    pub tests: Vec<Formula>,
    pub names: BTreeMap<&'static str, Term>,
}

impl Run {
    /// The value of an operation, called by its name or else by its expression: `[peak]`, `[[peak]*[peak]]`.
    /// The brackets keep it apart from every input and real value.
    fn define(&mut self, name: Option<&str>, operation: Operator, operands: [Term; 2]) -> Term {
        if let Some(step) = self.steps.iter().find(|step| step.operation == operation && step.operands == operands) {
            return step.value.clone();
        }
        let mut name = format!("[{}]", name.map_or_else(|| operation.spell(&operands), str::to_owned));
        // Two definitions of one symbol could contradict each other, and so prove anything.
        while self.steps.iter().any(|step| step.value == unknown(&name)) {
            name.push('\'');
        }
        self.steps.push(Step { value: unknown(&name), operation, operands });
        unknown(&name)
    }

    /// What may be assumed when the decision permits.
    pub(crate) fn premises(&self) -> Vec<Formula> {
        self.steps.iter().map(Step::definition).chain(self.checks.iter().chain(&self.tests).cloned()).collect()
    }

    /// The steps from which `terms` are computed, going no further back than `given`.
    pub(crate) fn sources(&self, terms: &[Term], given: &[Term]) -> Vec<&Step> {
        let (mut wanted, mut found) = (terms.to_vec(), Vec::new());
        for step in self.steps.iter().rev().filter(|step| !given.contains(&step.value)) {
            if wanted.contains(&step.value) {
                wanted.extend(step.operands.clone());
                found.push(step);
            }
        }
        found
    }
}

/// Reads runs. It carries nothing from one to the next but a count, so a case's formulas depend on no other case.
#[derive(Default)]
pub(crate) struct Program {
    computed: HashSet<Symbolic>,
}

impl Program {
    pub(crate) fn intermediates(&self) -> usize {
        self.computed.len()
    }

    /// `name` is what the code calls the number, if anything.
    fn value(&mut self, number: &Symbolic, name: Option<&str>, run: &mut Run) -> Term {
        let mut both = |a, b| [a, b].map(|operand| self.value(operand, None, run));
        let (operation, operands) = match &*number.0 {
            Operation::Input(name) => return unknown(name),
            Operation::Constant(value) => return (*value).into(),
            Operation::Named(name, inner) => {
                let value = self.value(inner, Some(name), run);
                run.names.insert(name, value.clone());
                return value;
            }
            Operation::Plus(a, b) => (Operator::Plus, both(a, b)),
            Operation::Minus(a, b) => (Operator::Minus, both(a, b)),
            Operation::Times(a, b) => (Operator::Times, both(a, b)),
            Operation::Greater(a, b) => (Operator::Greater, both(a, b)),
            Operation::Over(a, divisor) => (Operator::Over, [self.value(a, None, run), (*divisor).into()]),
        };
        self.computed.insert(number.clone());
        run.define(name, operation, operands)
    }

    fn formula(&mut self, condition: &Condition, run: &mut Run) -> Formula {
        match condition {
            Condition::AtMost(a, b) => self.value(a, None, run).at_most(self.value(b, None, run)),
            Condition::And(parts) => self.formula(&parts[0], run) & self.formula(&parts[1], run),
            Condition::Or(parts) => self.formula(&parts[0], run) | self.formula(&parts[1], run),
        }
    }

    pub(crate) fn read(&mut self, permits: &Truth) -> Run {
        let mut run = Run::default();
        let conjuncts = match self.formula(&permits.0, &mut run) {
            Formula::And(parts) => parts,
            single => vec![single],
        };
        let is_computed = |variable: &Term| run.steps.iter().any(|step| step.value == *variable);
        (run.tests, run.checks) = conjuncts.into_iter().partition(|part| part.variables().iter().any(is_computed));
        run
    }
}

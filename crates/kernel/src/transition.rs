//! Guarded transitions, and the weakest precondition of a formula under one.

use crate::term::substitution;
use crate::{Clause, Fault, Flow, Formula, Node, Role, Term};

/// A step that may be taken for any choices that meet its guard and pass its tests.
#[derive(Clone, Debug, Default)]
pub struct Transition {
    /// Its name.
    pub name: &'static str,
    /// What happens, in words.
    pub meaning: &'static str,
    /// What must hold before it.
    pub guard: Vec<Clause>,
    /// The gates that it must pass.
    pub tests: Vec<Test>,
    /// Consequences of the guard, each an obligation, that later obligations may use.
    pub lemmas: Vec<Clause>,
    /// The motion during it. Updates see the values with which it ends.
    pub flow: Option<Flow>,
    /// Its effect, all at once. Where two updates apply, the first does.
    pub updates: Vec<Update>,
}

/// An assignment to a state symbol, at every argument for which `when` holds.
#[derive(Clone, Debug)]
pub struct Update {
    /// The symbol, applied to distinct variables.
    pub target: Term,
    /// A condition on those variables and the old state.
    pub when: Formula,
    /// The new value.
    pub value: Term,
}

/// A condition left open in a system, of which proofs know only what it ensures.
/// An interpretation says what passes it, and must prove that this ensures as much.
#[derive(Clone, Debug)]
pub struct Gate {
    /// Its name, and what passing it ensures about its parameters.
    pub ensures: Clause,
    /// Its parameters, which are variables.
    pub parameters: Vec<Term>,
}

/// A transition's use of a gate.
#[derive(Clone, Debug)]
pub struct Test {
    /// The gate's name.
    pub gate: &'static str,
    /// The gate must be passed for all values of the variables for which this holds.
    pub when: Formula,
    /// A term for each parameter.
    pub arguments: Vec<Term>,
}

fn arguments(term: &Term) -> &[Term] {
    match term.node() {
        Node::Apply(_, args) => args,
        _ => &[],
    }
}

impl Transition {
    /// What is known when it is taken: its guard, and what its tests ensure.
    pub fn conditions(&self, gates: &[Gate]) -> Result<Vec<Clause>, Fault> {
        let mut known = self.guard.clone();
        for test in &self.tests {
            let fits = |gate: &&Gate| gate.parameters.iter().map(Term::sort).eq(test.arguments.iter().map(Term::sort));
            let gate = gates.iter().filter(fits).find(|gate| gate.ensures.name == test.gate);
            let gate = gate.ok_or_else(|| Fault::Unknown(format!("gate {} with such parameters", test.gate)))?;
            let ensured = gate.ensures.body.substitute(&gate.parameters, &test.arguments);
            known.push(Clause::new(test.gate, gate.ensures.meaning, test.when.clone().implies(ensured)));
        }
        Ok(known)
    }

    /// The formula that holds before the updates exactly when `formula` holds after them.
    pub fn precondition(&self, formula: &Formula) -> Formula {
        formula.map_atoms(&mut |atom| self.atom_before(atom, &mut Vec::new()))
    }

    /// Substitutes into an atom, splitting on each condition that `decided` does not settle.
    fn atom_before(&self, atom: &Formula, decided: &mut Vec<(Formula, bool)>) -> Formula {
        let mut undecided = None;
        let substituted = atom.map(&mut |term| {
            for update in self.updates.iter().filter(|update| update.target.symbol() == term.symbol()) {
                let (variables, args) = (arguments(&update.target), arguments(&term));
                let condition = update.when.substitute(variables, args);
                match decided.iter().find(|(known, _)| *known == condition) {
                    Some((_, true)) => return update.value.map(&mut substitution(variables, args)),
                    Some((_, false)) => {}
                    None => drop(undecided.get_or_insert(condition)),
                }
            }
            term
        });
        let Some(condition) = undecided else { return substituted };
        let [yes, no] = [true, false].map(|value| {
            decided.push((condition.clone(), value));
            let case = self.atom_before(atom, decided);
            decided.pop();
            case
        });
        condition.clone().implies(yes) & (condition | no)
    }

    /// The side conditions on its parts.
    pub(crate) fn check(&self, gates: &[Gate]) -> Result<(), Fault> {
        for clause in self.conditions(gates)?.iter().chain(&self.lemmas) {
            clause.body.uses_only(&[Role::Fixed, Role::State, Role::Choice, Role::Variable])?;
        }
        for Update { target, when, value } in &self.updates {
            let assigns_state = target.symbol().is_some_and(|symbol| symbol.role() == Role::State);
            let variables = (Formula::Equal(target.clone(), value.clone()) & when.clone()).variables();
            if !assigns_state || variables != arguments(target) || value.sort() != target.sort() {
                return Err(Fault::Misplaced(target.to_string()));
            }
        }
        self.flow.as_ref().map_or(Ok(()), Flow::check)
    }
}

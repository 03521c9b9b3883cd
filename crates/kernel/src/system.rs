//! Hybrid transition systems, and the one generator of their proof obligations.

use crate::{Clause, Error, Fault, Formula, Gate, Role, Sequent, Sort, Symbol, Term, Transition};

const TIMELESS: &[Role] = &[Role::Fixed, Role::Variable];
const STATEFUL: &[Role] = &[Role::Fixed, Role::State, Role::Variable];

/// A hybrid transition system over sets of any size, with the argument for its safety.
#[derive(Clone, Debug, Default)]
pub struct System {
    /// What is assumed of the fixed symbols.
    pub axioms: Vec<Clause>,
    /// What each interpretation must show of its tables.
    pub facts: Vec<Clause>,
    /// The conditions that each interpretation fills in.
    pub gates: Vec<Gate>,
    /// Consequences of the axioms and facts. One that speaks of the state may rest on the invariants too, and is
    /// then known wherever they are: before each step, and for the properties.
    pub lemmas: Vec<Claim>,
    /// What is assumed of the first state.
    pub start: Vec<Clause>,
    /// What the witness of the start must show besides, so that it is no empty one.
    pub example: Vec<Clause>,
    /// The steps.
    pub transitions: Vec<Transition>,
    /// What every step preserves.
    pub invariants: Vec<Clause>,
    /// What is claimed of every reachable state.
    pub properties: Vec<Claim>,
}

/// A clause to be proved by induction on a count that bounds its ranks or, if it has none, directly.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The claim.
    pub clause: Clause,
    /// Terms in its variables, such as the serial number of each train that it speaks of.
    pub ranks: Vec<Term>,
}

/// Is given each obligation in turn: its name, its hypotheses and its goal.
pub(crate) type Owe<'a> = &'a mut dyn FnMut(String, &[Clause], &Clause);

impl Claim {
    /// The induction rule. If the claim holds below 0, and below `count + 1` whenever it holds
    /// below `count`, then it holds below every natural number, and every rank is below one.
    fn obligations(&self, known: &mut Vec<Clause>, owe: Owe) {
        if self.ranks.is_empty() {
            return owe(self.clause.name.clone(), known, &self.clause);
        }
        let count = Symbol::new("count", &[], Sort::Real, Role::Choice).apply([]);
        let Clause { name, meaning, body } = &self.clause;
        let below = |name: &str, bound: Term| {
            let ranked = Formula::And(self.ranks.iter().map(|rank| rank.below(&bound)).collect());
            Clause::new(name, meaning, ranked.implies(body.clone()))
        };
        owe(format!("{name}/base"), known, &below(name, 0.into()));
        known.push(below("induction_hypothesis", count.clone()));
        owe(format!("{name}/step"), known, &below(name, count + 1));
        known.pop();
    }

    fn check(&self, roles: &[Role]) -> Result<(), Error> {
        let ranked = Formula::And(self.ranks.iter().map(|rank| rank.below(0)).collect());
        (ranked & self.clause.body.clone()).uses_only(roles).map_err(|fault| fault.at(&self.clause.name))
    }
}

/// Each lemma is known once it is owed.
fn establish(lemmas: Vec<&Claim>, known: &mut Vec<Clause>, owe: Owe) {
    for lemma in lemmas {
        lemma.obligations(known, owe);
        known.push(lemma.clause.clone());
    }
}

impl System {
    /// The sequents which, if all valid, show that the properties hold in every reachable state.
    pub fn obligations(&self) -> Result<Vec<Sequent>, Error> {
        let mut obligations = Vec::new();
        self.each_obligation(&mut |name, known, goal| {
            obligations.push(Sequent { name, hypotheses: known.to_vec(), goal: goal.clone() })
        })?;
        Ok(obligations)
    }

    pub(crate) fn each_obligation(&self, owe: Owe) -> Result<(), Error> {
        self.check()?;
        let mut known = [&self.axioms[..], &self.facts].concat();
        let (timeless, stateful): (Vec<_>, _) = self.lemmas.iter().partition(|lemma| lemma.check(TIMELESS).is_ok());
        establish(timeless, &mut known, owe);
        let at_start = [&known[..], &self.start].concat();
        self.invariants.iter().for_each(|invariant| owe(format!("start/{}", invariant.name), &at_start, invariant));
        known.extend(self.invariants.iter().cloned());
        establish(stateful, &mut known, owe);
        for transition in &self.transitions {
            self.preservation(transition, known.clone(), owe)?;
        }
        self.properties.iter().for_each(|property| property.obligations(&mut known, owe));
        Ok(())
    }

    /// The obligations which show that one transition preserves every invariant.
    fn preservation(&self, transition: &Transition, mut known: Vec<Clause>, owe: Owe) -> Result<(), Error> {
        let mut owe = |known: &[Clause], goal: &Clause| owe(format!("{}/{}", transition.name, goal.name), known, goal);
        known.extend(transition.conditions(&self.gates).map_err(|fault| fault.at(transition.name))?);
        for lemma in &transition.lemmas {
            owe(&known, lemma);
            known.push(lemma.clone());
        }
        if let Some(flow) = &transition.flow {
            // The domain holds at each instant for the premises, and at the last one afterwards.
            known.push(Clause::new("domain", "The bounds on the motion hold.", flow.domain.clone()));
            flow.monotone.iter().for_each(|claim| owe(&known, &flow.premise(claim)));
            known.extend(flow.monotone.iter().map(|claim| flow.conclusion(claim)));
        }
        for invariant in &self.invariants {
            let body = transition.precondition(&invariant.body);
            if body != invariant.body {
                owe(&known, &Clause { body: body.clone(), ..invariant.clone() });
                known.push(Clause::new(format!("{}'", invariant.name), invariant.meaning, body));
            }
        }
        Ok(())
    }

    /// For the start and each transition, what a concrete state must satisfy to show that its
    /// hypotheses do not contradict one another.
    pub fn situations(&self) -> Result<Vec<(&'static str, Vec<Clause>)>, Error> {
        let fixed = [&self.axioms[..], &self.facts].concat();
        let mut situations = vec![("start", [&fixed[..], &self.start, &self.example].concat())];
        for transition in &self.transitions {
            let conditions = transition.conditions(&self.gates).map_err(|fault| fault.at(transition.name))?;
            let mut clauses = [&fixed[..], &self.invariants, &conditions].concat();
            clauses.extend(transition.flow.iter().map(|flow| Clause::new("domain", "", flow.domain.clone())));
            situations.push((transition.name, clauses));
        }
        Ok(situations)
    }

    /// The side conditions: what is carried from state to state depends on nothing else.
    fn check(&self) -> Result<(), Error> {
        let only =
            |clause: &Clause, roles: &[Role]| clause.body.uses_only(roles).map_err(|fault| fault.at(&clause.name));
        self.axioms.iter().chain(&self.facts).try_for_each(|clause| only(clause, TIMELESS))?;
        self.start.iter().chain(&self.invariants).try_for_each(|clause| only(clause, STATEFUL))?;
        self.lemmas.iter().chain(&self.properties).try_for_each(|claim| claim.check(STATEFUL))?;
        for Gate { ensures, parameters } in &self.gates {
            only(ensures, TIMELESS)?;
            let declared = Formula::And(parameters.iter().map(|name| name.equals(name)).collect());
            if (declared & ensures.body.clone()).variables() != *parameters {
                return Err(Fault::Misplaced("that is no parameter".into()).at(&ensures.name));
            }
        }
        self.transitions.iter().try_for_each(|step| step.check(&self.gates).map_err(|fault| fault.at(step.name)))
    }
}

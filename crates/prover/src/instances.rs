//! Which instances of its hypotheses a sequent needs.

use std::collections::{BTreeSet, HashSet};

use trackproof_kernel::{Atom, Formula, Ground, Instance, Node, Prop, Role, Sequent, Symbol, Term};

use crate::budget::Budget;
use crate::smt::{Products, Writer};
use crate::solver::{Answer, Logic, Solver, optional};
use crate::{Failure, cases};

const ROUNDS: usize = 4;
const FEW_HYPOTHESES: usize = 20;

#[derive(Clone)]
pub(crate) struct Candidate {
    pub instance: Instance,
    pub formula: Formula,
}

/// For each argument place of each symbol, the terms that have been seen there.
#[derive(Default)]
struct Seen(BTreeSet<(Symbol, usize, Term)>);

fn places(formula: &Formula, mut visit: impl FnMut(&Symbol, usize, &Term)) {
    formula.walk(&mut |term| {
        if let Node::Apply(symbol, args) = term.node() {
            args.iter().enumerate().for_each(|(place, arg)| visit(symbol, place, arg));
        }
    });
}

fn symbols(term: &Term) -> Vec<Symbol> {
    let mut found = Vec::new();
    term.walk(&mut |part| found.extend(part.symbol().cloned()));
    found
}

impl Seen {
    /// A term that applies a function twice is left out, which keeps the search finite.
    fn add(&mut self, formula: &Formula, is_wanted: impl Fn(&Symbol) -> bool) {
        places(formula, |symbol, place, arg| {
            let used = symbols(arg);
            if used.iter().all(&is_wanted) && used.iter().collect::<BTreeSet<_>>().len() == used.len() {
                self.0.insert((symbol.clone(), place, arg.clone()));
            }
        });
    }

    /// The terms seen in any place where `variable` stands in `body`.
    fn matches(&self, body: &Formula, variable: &Term) -> BTreeSet<Term> {
        let mut wanted = BTreeSet::new();
        places(body, |symbol, place, arg| {
            if arg == variable {
                wanted.insert((symbol.clone(), place));
            }
        });
        let is_wanted = |(symbol, place, _): &&(Symbol, usize, Term)| wanted.contains(&(symbol.clone(), *place));
        self.0.iter().filter(is_wanted).map(|(.., term)| term.clone()).collect()
    }
}

/// Each round matches the hypotheses against the terms that the rounds before brought in.
fn rounds(sequent: &Sequent) -> impl Iterator<Item = Vec<Candidate>> {
    let mut seen = Seen::default();
    seen.add(&sequent.goal.body, |_| true);
    sequent.hypotheses.iter().for_each(|clause| seen.add(&clause.body, |symbol| symbol.role() != Role::Variable));
    let (mut known, mut all) = (HashSet::new(), Vec::<Candidate>::new());
    (0..ROUNDS).map(move |_| {
        all.iter().for_each(|candidate| seen.add(&candidate.formula, |_| true));
        for clause in &sequent.hypotheses {
            let variables = clause.body.variables();
            let rows = variables.iter().fold(vec![Vec::new()], |rows: Vec<Vec<Term>>, variable| {
                let terms = seen.matches(&clause.body, variable);
                rows.iter()
                    .flat_map(|row| terms.iter().map(move |term| [row.clone(), vec![term.clone()]].concat()))
                    .collect()
            });
            for row in rows.into_iter().filter(|row| known.insert((&clause.name, row.clone()))) {
                let named = variables.iter().zip(&row).map(|(variable, term)| format!("{variable}={term}"));
                let instance = Instance(clause.name.clone(), named.collect());
                all.push(Candidate { instance, formula: clause.body.substitute(&variables, &row) });
            }
        }
        all.clone()
    })
}

/// The negated goal, then each candidate.
pub(crate) fn ground(goal: &Formula, candidates: &[Candidate]) -> Result<(Ground, Vec<Prop>), Failure> {
    let mut ground = Ground::default();
    let mut props = vec![ground.prop(goal, false)?];
    for candidate in candidates {
        props.push(ground.prop(&candidate.formula, true)?);
    }
    Ok((ground, props))
}

/// Candidates that contradict the negated goal even if nothing is known of products.
fn linear_core(goal: &Formula, candidates: &[Candidate], budget: &Budget) -> Result<Vec<usize>, Failure> {
    let (ground, props) = ground(goal, candidates)?;
    let mut writer = Writer::new(&ground, Products::Opaque);
    let mut script = format!("(assert {})", writer.prop(&props[0]));
    script.extend(props[1..].iter().enumerate().map(|(index, prop)| optional(index, &writer.prop(prop))));
    let solver = Solver::new(Logic::General, &(writer.declarations() + &script));
    match solver.check(&(0..candidates.len()).collect::<Vec<_>>(), budget) {
        Answer::Unsat => {}
        Answer::Sat if ground.atoms().iter().all(is_linear) => return Err(Failure::Falsified),
        _ => return Err(Failure::NoCertificate),
    }
    let mut needed = solver.core();
    for index in needed.clone().into_iter().rev() {
        let fewer: Vec<usize> = needed.iter().copied().filter(|&other| other != index).collect();
        if fewer.len() < needed.len() && solver.check(&fewer, budget) == Answer::Unsat {
            needed = if fewer.is_empty() { fewer } else { solver.core() };
        }
    }
    Ok(needed)
}

fn is_linear(atom: &Atom) -> bool {
    !matches!(atom, Atom::Sign(poly) if poly.terms().any(|(powers, _)| powers.len() > 1))
}

/// Candidates that a whole refutation uses. z3 hangs on nonlinear problems with functions.
fn nonlinear_core(goal: &Formula, candidates: &[Candidate], budget: &Budget) -> Result<Vec<usize>, Failure> {
    let (ground, props) = ground(goal, candidates)?;
    let (lemmas, _) = cases::refute(&ground, &props, budget)?;
    let mut needed: Vec<usize> = (0..candidates.len()).collect();
    cases::shrink(&mut needed, |fewer| {
        let kept: Vec<Prop> =
            [0].into_iter().chain(fewer.iter().map(|index| index + 1)).map(|index| props[index].clone()).collect();
        cases::tree(&ground, &kept, &lemmas, budget).is_ok()
    });
    Ok(needed)
}

/// The instances for a proof. Products are reasoned about only if there are few hypotheses.
pub(crate) fn select(sequent: &Sequent, budget: &Budget) -> Result<Vec<Candidate>, Failure> {
    if sequent.hypotheses.is_empty() {
        return Ok(Vec::new());
    }
    let has_products = || {
        let (mut ground, mut clauses) = (Ground::default(), sequent.hypotheses.iter().chain([&sequent.goal]));
        clauses.any(|clause| ground.prop(&clause.body, true).is_err()) || !ground.atoms().iter().all(is_linear)
    };
    let core = if sequent.hypotheses.len() <= FEW_HYPOTHESES && has_products() { nonlinear_core } else { linear_core };
    let mut failure = Failure::NoCertificate;
    for candidates in rounds(sequent) {
        match core(&sequent.goal.body, &candidates, budget) {
            Ok(needed) => return Ok(needed.into_iter().map(|index| candidates[index].clone()).collect()),
            Err(latest) => failure = latest,
        }
    }
    Err(failure)
}

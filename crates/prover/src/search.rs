//! The searches that this crate offers.

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Ground, Proof, Sequent, System, SystemProof, Term};

use crate::budget::Budget;
use crate::smt::{Products, Writer};
use crate::solver::{Answer, Logic, Solver};
use crate::{Deadline, Failure, Outline, cases, instances, witness};

/// Hints with which the kernel accepts a sequent.
pub fn prove(sequent: &Sequent, deadline: Deadline) -> Result<Proof, Failure> {
    search(sequent, &Budget::until(deadline))
}

/// As [`prove`], but gives up after so much counted work, at a point that does not depend on the machine's speed.
/// A million units take a few tenths of a second as a rule.
pub fn prove_within(sequent: &Sequent, work: u32, deadline: Deadline) -> Result<Proof, Failure> {
    search(sequent, &Budget::of_work(work, deadline))
}

/// The proof with a list of just the atoms that it speaks of.
fn named(mut proof: Proof, ground: &Ground) -> Proof {
    let (all, mut used) = (ground.names(), Vec::new());
    let literals = proof.lemmas.iter_mut().flat_map(|lemma| &mut lemma.literals).map(|(atom, _)| atom);
    for atom in literals.chain(proof.cases.iter_mut().flatten()) {
        *atom = used.iter().position(|known| known == atom).unwrap_or_else(|| {
            used.push(*atom);
            used.len() - 1
        });
    }
    proof.with_atoms(used.into_iter().map(|atom| all[atom].clone()).collect())
}

fn search(sequent: &Sequent, budget: &Budget) -> Result<Proof, Failure> {
    let attempt = || {
        let needed = instances::select(sequent, budget)?;
        let (ground, props) = instances::ground(&sequent.goal.body, &needed)?;
        let (lemmas, cases) = cases::refute(&ground, &props, budget)?;
        let instances = needed.into_iter().map(|candidate| candidate.instance).collect();
        Ok(named(Proof { instances, lemmas, cases }, &ground))
    };
    attempt().map_err(|failure| match budget.work_left() {
        _ if budget.deadline.has_passed() => Failure::OutOfTime,
        Some(0) => Failure::OutOfWork,
        _ => failure,
    })
}

/// Hints for a whole system, or the name of the first obligation or witness that has none.
/// `progress` is told each name as its search begins.
pub fn prove_system(
    system: &System,
    outline: &Outline,
    deadline: Deadline,
    mut progress: impl FnMut(&str),
) -> Result<SystemProof, (String, Failure)> {
    let malformed = |error: trackproof_kernel::Error| (error.to_string(), Failure::NoCertificate);
    let mut found = SystemProof::default();
    for obligation in system.obligations().map_err(malformed)? {
        progress(&obligation.name);
        let proof =
            prove(&outline.narrow(&obligation), deadline).map_err(|failure| (obligation.name.clone(), failure))?;
        found.proofs.insert(obligation.name, proof);
    }
    for (name, clauses) in system.situations().map_err(malformed)? {
        let label = format!("witness of {name}");
        progress(&label);
        found.witnesses.insert(name.to_owned(), witness::find(&clauses, deadline).map_err(|failure| (label, failure))?);
    }
    Ok(found)
}

/// Values of `variables` for which a formula over real variables holds, in the solver's opinion.
/// Irrational values are rounded, so the caller must check them. It returns by the deadline, even if z3 does not.
pub fn satisfy(formula: &Formula, variables: &[Term], deadline: Deadline) -> Result<Vec<Rational>, Failure> {
    let mut ground = Ground::default();
    let prop = ground.prop(formula, true)?;
    let mut writer = Writer::new(&ground, Products::Exact);
    let assertion = format!("(assert {})", writer.prop(&prop));
    let script = writer.declarations() + &assertion;
    let names: Vec<String> = variables.iter().map(|variable| Writer::name(&variable.to_string())).collect();
    let deadline = deadline.for_one_query(0);
    let ask = move || {
        let (solver, budget) = (Solver::new(Logic::Nonlinear, &script), Budget::until(deadline));
        match solver.check(&[], &budget) {
            Answer::Sat => solver.values(names).ok_or(Failure::NoCertificate),
            Answer::Unsat => Err(Failure::Contradictory),
            Answer::Unknown if budget.work_left() == Some(0) => Err(Failure::OutOfWork),
            Answer::Unknown => Err(Failure::OutOfTime),
        }
    };
    deadline.cut_off(ask).unwrap_or(Err(Failure::OutOfTime))
}

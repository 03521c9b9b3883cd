//! A chain of steps, each from things already known, and each checked by the kernel.

use std::collections::HashSet;
use std::fmt;

use trackproof_kernel::{Clause, Formula, Proof, Sequent, Valid};

/// The step of the argument that has no proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unproved {
    /// The kind of target and of constants.
    pub case: String,
    /// What was to be shown.
    pub claim: String,
}

impl fmt::Display for Unproved {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "in the case {}, it is not proved that {}", self.case, self.claim)
    }
}

impl std::error::Error for Unproved {}

pub(crate) struct Argument<'a> {
    search: &'a mut dyn FnMut(&Sequent) -> Option<Proof>,
    case: String,
    known: HashSet<Formula>,
    /// The implications that the kernel has accepted, in any case.
    valid: HashSet<Formula>,
    steps: Vec<(Valid, Proof)>,
}

impl<'a> Argument<'a> {
    pub(crate) fn new(search: &'a mut dyn FnMut(&Sequent) -> Option<Proof>) -> Self {
        Self { search, case: String::new(), known: HashSet::new(), valid: HashSet::new(), steps: Vec::new() }
    }

    /// Forgets all that was known, and assumes `premises`.
    pub(crate) fn begin(&mut self, case: String, premises: Vec<Formula>) {
        (self.case, self.known) = (case, premises.into_iter().collect());
    }

    pub(crate) fn assume(&mut self, premises: &[Formula]) {
        self.known.extend(premises.iter().cloned());
    }

    pub(crate) fn unproved(&self, claim: &str) -> Unproved {
        Unproved { case: self.case.clone(), claim: claim.to_owned() }
    }

    /// Shows `goal` from `uses`, all of which must be known.
    pub(crate) fn show(&mut self, claim: &str, uses: Vec<Formula>, goal: Formula) -> Result<Formula, Unproved> {
        if !uses.iter().all(|used| self.known.contains(used)) {
            return Err(self.unproved(claim));
        }
        let implication = Formula::And(uses).implies(goal.clone());
        if !self.valid.contains(&implication) {
            let name = format!("{}: {claim}", self.case);
            let sequent = Sequent { name, hypotheses: Vec::new(), goal: Clause::new("step", "", implication.clone()) };
            let proof = (self.search)(&sequent).ok_or_else(|| self.unproved(claim))?;
            self.steps.push((sequent.prove(&proof).map_err(|_| self.unproved(claim))?, proof));
            self.valid.insert(implication);
        }
        self.known.insert(goal.clone());
        Ok(goal)
    }

    pub(crate) fn into_steps(self) -> Vec<(Valid, Proof)> {
        self.steps
    }
}

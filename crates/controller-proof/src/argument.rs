//! A chain of steps, each from things already known, and each checked by the kernel.

use std::collections::{HashMap, HashSet};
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

impl Unproved {
    pub(crate) fn new(case: &str, claim: &str) -> Self {
        Self { case: case.to_owned(), claim: claim.to_owned() }
    }
}

impl fmt::Display for Unproved {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "in the case {}, it is not proved that {}", self.case, self.claim)
    }
}

impl std::error::Error for Unproved {}

/// What a step shows, and each case that takes just this step to show it.
#[derive(Debug)]
pub(crate) struct Label {
    pub claim: String,
    pub cases: Vec<String>,
}

pub(crate) fn step_name(case: &str, claim: &str) -> String {
    format!("{case}: {claim}")
}

pub(crate) fn sequent(name: String, statement: Formula) -> Sequent {
    Sequent { name, hypotheses: Vec::new(), goal: Clause::new("step", "", statement) }
}

pub(crate) struct Argument<'a> {
    search: &'a mut dyn FnMut(&Sequent) -> Option<Proof>,
    case: String,
    known: HashSet<Formula>,
    /// Where in `steps` each claim and implication is that the kernel has accepted, in any case.
    valid: HashMap<(String, Formula), usize>,
    steps: Vec<(Valid, Proof)>,
    labels: Vec<Label>,
}

impl<'a> Argument<'a> {
    pub(crate) fn new(search: &'a mut dyn FnMut(&Sequent) -> Option<Proof>) -> Self {
        Self {
            search,
            case: String::new(),
            known: HashSet::new(),
            valid: HashMap::new(),
            steps: Vec::new(),
            labels: Vec::new(),
        }
    }

    /// Forgets all that was known, and assumes `premises`.
    pub(crate) fn begin(&mut self, case: String, premises: Vec<Formula>) {
        (self.case, self.known) = (case, premises.into_iter().collect());
    }

    pub(crate) fn assume(&mut self, premises: &[Formula]) {
        self.known.extend(premises.iter().cloned());
    }

    pub(crate) fn unproved(&self, claim: &str) -> Unproved {
        Unproved::new(&self.case, claim)
    }

    /// Shows `goal` from `uses`, all of which must be known.
    pub(crate) fn show(&mut self, claim: &str, uses: Vec<Formula>, goal: Formula) -> Result<Formula, Unproved> {
        if !uses.iter().all(|used| self.known.contains(used)) {
            return Err(self.unproved(claim));
        }
        let step = (claim.to_owned(), Formula::And(uses).implies(goal.clone()));
        if let Some(&index) = self.valid.get(&step) {
            self.labels[index].cases.push(self.case.clone());
        } else {
            let sequent = sequent(step_name(&self.case, claim), step.1.clone());
            let proof = (self.search)(&sequent).ok_or_else(|| self.unproved(claim))?;
            self.steps.push((sequent.prove(&proof).map_err(|_| self.unproved(claim))?, proof));
            self.valid.insert(step, self.labels.len());
            self.labels.push(Label { claim: claim.to_owned(), cases: vec![self.case.clone()] });
        }
        self.known.insert(goal.clone());
        Ok(goal)
    }

    /// Shows the goal of a sequent from such of its hypotheses as the proof names, and gives those.
    pub(crate) fn show_sequent(&mut self, case: &str, claim: &str, whole: &Sequent) -> Result<&[Clause], Unproved> {
        let proof = (self.search)(whole).ok_or_else(|| Unproved::new(case, claim))?;
        let is_used = |clause: &&Clause| proof.hypotheses().iter().any(|instance| instance.0 == clause.name);
        let hypotheses = whole.hypotheses.iter().filter(is_used).cloned().collect();
        let narrowed = Sequent { name: whole.name.clone(), hypotheses, goal: whole.goal.clone() };
        self.steps.push((narrowed.prove(&proof).map_err(|_| Unproved::new(case, claim))?, proof));
        self.labels.push(Label { claim: claim.to_owned(), cases: vec![case.to_owned()] });
        Ok(&self.steps[self.steps.len() - 1].0.sequent().hypotheses)
    }

    pub(crate) fn into_steps(self) -> (Vec<(Valid, Proof)>, Vec<Label>) {
        (self.steps, self.labels)
    }
}

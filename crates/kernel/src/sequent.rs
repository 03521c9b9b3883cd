//! Sequents, and their proofs by refutation: instantiate, add lemmas, split into cases.

use serde::{Deserialize, Serialize};

use crate::text::{Signature, parse};
use crate::{Clause, Error, Fault, Ground, Lemma, Prop, Term};

const MAX_INSTANCES: usize = 2_000;

/// The claim that the hypotheses imply the goal, whatever the symbols stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequent {
    /// Its name as an obligation.
    pub name: String,
    /// What may be assumed.
    pub hypotheses: Vec<Clause>,
    /// What is to be shown. Its variables are the Skolem constants of a proof.
    pub goal: Clause,
}

/// Hints from which the kernel finds that the negated goal contradicts the hypotheses.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    /// The hypotheses that are used.
    pub instances: Vec<Instance>,
    /// What is needed of equality and arithmetic.
    pub lemmas: Vec<Lemma>,
    /// A tree in prefix order. An atom splits into its true and its false case; `None` closes a
    /// case by unit propagation.
    pub cases: Vec<Option<usize>>,
}

/// A hypothesis, by name, with a term for each of its variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Instance(pub String, pub Vec<String>);

/// A sequent that has been proved.
#[derive(Clone, Debug)]
pub struct Valid(Sequent);

impl Valid {
    /// What was proved.
    pub fn sequent(&self) -> &Sequent {
        &self.0
    }
}

impl Sequent {
    /// Checks a proof of this sequent.
    pub fn prove(self, proof: &Proof) -> Result<Valid, Error> {
        proof.check(&self.hypotheses, &self.goal).map_err(|fault| fault.at(&self.name))?;
        Ok(Valid(self))
    }
}

impl Proof {
    pub(crate) fn check(&self, hypotheses: &[Clause], goal: &Clause) -> Result<(), Fault> {
        if self.instances.len() > MAX_INSTANCES {
            return Err(Fault::TooLarge);
        }
        let mut signature = Signature::new(hypotheses, goal);
        let mut ground = Ground::default();
        let mut props = vec![ground.prop(&goal.body, false)?];
        for Instance(name, texts) in &self.instances {
            let hypothesis = hypotheses.iter().find(|clause| clause.name == *name);
            let body = &hypothesis.ok_or_else(|| Fault::Unknown(format!("hypothesis {name:?}")))?.body;
            let variables = body.variables();
            if variables.len() != texts.len() {
                return Err(Fault::BadTerm(texts.join(", ").chars().take(80).collect()));
            }
            let terms =
                variables.iter().zip(texts).map(|(variable, text)| parse(text, variable.sort(), &mut signature));
            let terms: Vec<Term> = terms.collect::<Result<_, _>>()?;
            props.push(ground.prop(&body.substitute(&variables, &terms), true)?);
        }
        for lemma in &self.lemmas {
            lemma.check(&mut ground, &mut signature)?;
            props.push(Prop::not_all(&lemma.literals));
        }
        all_cases_close(&self.cases, &props, &mut ground)
    }
}

fn all_cases_close(cases: &[Option<usize>], props: &[Prop], ground: &mut Ground) -> Result<(), Fault> {
    let mut open = vec![vec![None; ground.atoms().len()]];
    for case in cases {
        let mut known = open.pop().ok_or(Fault::Surplus)?;
        ground.ring.spend((props.len() + known.len()) as u64)?;
        let contradiction = Prop::contradict(props, &mut known);
        match *case {
            None if contradiction => {}
            None => return Err(Fault::OpenCase),
            Some(atom) if known.get(atom) != Some(&None) => return Err(Fault::Unknown(format!("open atom {atom}"))),
            Some(atom) => {
                for value in [false, true] {
                    known[atom] = Some(value);
                    open.push(known.clone());
                }
            }
        }
    }
    if open.is_empty() { Ok(()) } else { Err(Fault::OpenCase) }
}

//! Sequents, and their proofs by refutation: instantiate, add lemmas, split into cases.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::names::values;
use crate::text::{Signature, parse};
use crate::{Clause, Error, Fault, Formula, Ground, Lemma, Prop, Term};

const MAX_INSTANCES: usize = 2_000;
/// In place of a hypothesis, as [`Proof`] can gain no field.
const ATOMS: &str = "#atoms";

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
///
/// Lemmas and cases speak of atoms by number. In a proof made [`with_atoms`](Self::with_atoms), those are places
/// in its own list of names. In any other, they count the atoms of the goal and the instances as they appear.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub struct Proof {
    /// The hypotheses that are used.
    pub instances: Vec<Instance>,
    /// What is needed of equality and arithmetic.
    pub lemmas: Vec<Lemma>,
    /// A tree in prefix order. An atom splits into its true and its false case; `None` closes a
    /// case by unit propagation.
    pub cases: Vec<Option<usize>>,
}

/// A proof as files have it.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    atoms: Vec<String>,
    instances: Vec<Instance>,
    lemmas: Vec<Lemma>,
    cases: Vec<Option<usize>>,
}

impl From<Written> for Proof {
    fn from(Written { atoms, instances, lemmas, cases }: Written) -> Self {
        Self { instances, lemmas, cases }.with_atoms(atoms)
    }
}

impl From<Proof> for Written {
    fn from(proof: Proof) -> Self {
        let (atoms, instances) = (proof.atoms().to_vec(), proof.hypotheses().to_vec());
        Self { atoms, instances, lemmas: proof.lemmas, cases: proof.cases }
    }
}

/// A hypothesis, by name, with a term for each of its variables: each as `variable=term`, or all in order.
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

    /// The same proof with no names: atoms are counted as they appear, and terms are in the order of their variables.
    pub fn numbered(&self, proof: &Proof) -> Result<Proof, Error> {
        let numbered = || {
            let mut signature = Signature::new(&self.hypotheses, &self.goal);
            let (ground, _) = proof.ground(&self.hypotheses, &self.goal, &mut signature)?;
            let in_order = |Instance(name, texts): &Instance| {
                let texts = values(&hypothesis(&self.hypotheses, name)?.variables(), texts)?;
                Ok(Instance(name.clone(), texts.into_iter().map(str::to_owned).collect()))
            };
            let instances = proof.hypotheses().iter().map(in_order).collect::<Result<_, _>>()?;
            Ok(Proof { instances, ..proof.counted(&ground)?.into_owned() })
        };
        numbered().map_err(|fault: Fault| fault.at(&self.name))
    }
}

fn hypothesis<'a>(hypotheses: &'a [Clause], name: &str) -> Result<&'a Formula, Fault> {
    let clause = hypotheses.iter().find(|clause| clause.name == name);
    clause.map(|clause| &clause.body).ok_or_else(|| Fault::Unknown(format!("hypothesis {name:?}")))
}

impl Proof {
    /// Makes the numbers of atoms stand for these [names](Ground::names). They are kept in front of the instances.
    pub fn with_atoms(mut self, names: Vec<String>) -> Self {
        if !names.is_empty() {
            self.instances.insert(0, Instance(ATOMS.to_owned(), names));
        }
        self
    }

    /// The names of its atoms; none if it counts them.
    pub fn atoms(&self) -> &[String] {
        self.instances.first().filter(|first| first.0 == ATOMS).map_or(&[], |first| &first.1)
    }

    /// The instances of hypotheses that it uses.
    pub fn hypotheses(&self) -> &[Instance] {
        &self.instances[usize::from(!self.atoms().is_empty())..]
    }

    /// The negated goal, then each instance.
    fn ground(&self, known: &[Clause], goal: &Clause, signature: &mut Signature) -> Result<(Ground, Vec<Prop>), Fault> {
        if self.instances.len() > MAX_INSTANCES {
            return Err(Fault::TooLarge);
        }
        let mut ground = Ground::default();
        let mut props = vec![ground.prop(&goal.body, false)?];
        for Instance(name, texts) in self.hypotheses() {
            let body = hypothesis(known, name)?;
            let variables = body.variables();
            let terms = variables.iter().zip(values(&variables, texts)?);
            let terms = terms.map(|(variable, text)| parse(text, variable.sort(), signature));
            let terms: Vec<Term> = terms.collect::<Result<_, _>>()?;
            props.push(ground.prop(&body.substitute(&variables, &terms), true)?);
        }
        Ok((ground, props))
    }

    /// A proof with these lemmas and cases, in the ground's own numbers.
    fn counted(&self, ground: &Ground) -> Result<Cow<'_, Self>, Fault> {
        if self.atoms().is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        let (numbers, mut lemmas, mut cases) = (ground.numbers(self.atoms())?, self.lemmas.clone(), self.cases.clone());
        let literals = lemmas.iter_mut().flat_map(|lemma| &mut lemma.literals).map(|(atom, _)| atom);
        for atom in literals.chain(cases.iter_mut().flatten()) {
            *atom = *numbers.get(*atom).ok_or_else(|| Fault::Unknown(format!("atom {atom}")))?;
        }
        Ok(Cow::Owned(Self { instances: Vec::new(), lemmas, cases }))
    }

    pub(crate) fn check(&self, hypotheses: &[Clause], goal: &Clause) -> Result<(), Fault> {
        let mut signature = Signature::new(hypotheses, goal);
        let (mut ground, mut props) = self.ground(hypotheses, goal, &mut signature)?;
        let Self { lemmas, cases, .. } = &*self.counted(&ground)?;
        for lemma in lemmas {
            lemma.check(&mut ground, &mut signature)?;
            props.push(Prop::not_all(&lemma.literals));
        }
        all_cases_close(cases, &props, &mut ground)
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

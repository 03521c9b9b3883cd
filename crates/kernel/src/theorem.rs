//! The two rules that end in a [`Theorem`]: prove a system once, then interpret it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::thread;

use serde::{Deserialize, Serialize};

use crate::system::Owe;
use crate::{Clause, Error, Fault, Formula, Proof, Role, Sequent, Sort, Structure, System, Term};

/// Hints for [`System::prove`], each under the name of what it is for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SystemProof {
    /// One for each of [`System::obligations`].
    pub proofs: BTreeMap<String, Proof>,
    /// One for each of [`System::situations`].
    pub witnesses: BTreeMap<String, Structure>,
}

/// A system whose properties hold under every interpretation that meets its facts and gates.
#[derive(Clone, Debug)]
pub struct Schema {
    system: Arc<System>,
    obligations: usize,
}

/// Values for a system's tables, and conditions for its gates.
#[derive(Clone, Debug, Default)]
pub struct Interpretation {
    /// The tables.
    pub structure: Structure,
    /// What passes each gate. A variable that is no parameter stands for some value or other.
    pub passes: BTreeMap<String, Formula>,
}

/// What an interpretation must prove of one gate, for one row of its index parameters.
#[derive(Clone, Debug)]
pub struct GateObligation {
    /// The gate's name.
    pub gate: String,
    /// The values of its index parameters.
    pub row: Vec<usize>,
    /// That what passes it ensures enough, with the tables' values put in.
    pub sequent: Sequent,
}

/// In every reachable state of the interpreted system, every property holds.
#[derive(Debug)]
pub struct Theorem {
    schema: Schema,
    interpretation: Interpretation,
}

/// Both must succeed, and the first one's error comes first. With no second thread, they are done in turn.
fn both(first: impl Fn() -> Result<(), Error>, second: impl Fn() -> Result<(), Error> + Sync) -> Result<(), Error> {
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, &second);
        first().and(helper.ok().and_then(|helper| helper.join().ok()).unwrap_or_else(&second))
    })
}

/// Every obligation has a proof that checks, and every proof an obligation.
fn prove_all(
    obligations: impl Fn(Owe) -> Result<(), Error> + Sync,
    proofs: &BTreeMap<String, Proof>,
) -> Result<(), Error> {
    let half = |is_second: bool| {
        let (mut names, mut verdict) = (Vec::new(), Ok(()));
        obligations(&mut |name, hypotheses, goal| {
            if verdict.is_ok() && (names.len() >= proofs.len() / 2) == is_second {
                let proof = proofs.get(&name).ok_or(Fault::Missing);
                verdict = proof.and_then(|proof| proof.check(hypotheses, goal)).map_err(|fault| fault.at(&name));
            }
            names.push(name);
        })?;
        let names = BTreeSet::from_iter(names);
        proofs.keys().find(|name| !names.contains(*name)).map_or(verdict, |surplus| Err(Fault::Surplus.at(surplus)))
    };
    both(|| half(false), || half(true))
}

impl System {
    /// Checks that the invariants are inductive and imply the properties, and that the start
    /// and each transition are possible.
    pub fn prove(self, proof: &SystemProof) -> Result<Schema, Error> {
        both(|| prove_all(|owe| self.each_obligation(owe), &proof.proofs), || self.is_witnessed(&proof.witnesses))?;
        Ok(Schema { system: Arc::new(self), obligations: proof.proofs.len() })
    }

    fn is_witnessed(&self, witnesses: &BTreeMap<String, Structure>) -> Result<(), Error> {
        let situations = self.situations()?;
        if let Some(surplus) = witnesses.keys().find(|name| situations.iter().all(|(known, _)| known != name)) {
            return Err(Fault::Surplus.at(surplus));
        }
        situations.into_iter().try_for_each(|(name, clauses)| {
            let witness = witnesses.get(name).ok_or(Fault::Missing);
            let satisfied = witness.and_then(|witness| clauses.iter().try_for_each(|clause| witness.satisfies(clause)));
            satisfied.map_err(|fault| fault.at(&format!("witness of {name}")))
        })
    }

    /// The obligations of every gate, in every row.
    pub fn gate_obligations(&self, interpretation: &Interpretation) -> Result<Vec<GateObligation>, Error> {
        let mut obligations = Vec::new();
        for gate in &self.gates {
            let Clause { name, meaning, body } = &gate.ensures;
            let passes = interpretation.passes.get(name).ok_or_else(|| Fault::Missing.at(name))?;
            let claim = passes.clone().implies(body.clone());
            let indices: Vec<Term> = gate.parameters.iter().filter(|name| name.sort() != Sort::Real).cloned().collect();
            for row in interpretation.structure.rows(&indices).map_err(|fault| fault.at(name))? {
                let body =
                    specialise(&claim, &interpretation.structure, &indices, &row).map_err(|fault| fault.at(name))?;
                let goal = Clause::new(name, meaning, body);
                let label = row.iter().fold(name.clone(), |label, element| format!("{label}/{element}"));
                let sequent = Sequent { name: label, hypotheses: Vec::new(), goal };
                obligations.push(GateObligation { gate: name.clone(), row, sequent });
            }
        }
        Ok(obligations)
    }
}

/// Replaces each fixed number by its value in one row.
fn specialise(formula: &Formula, structure: &Structure, indices: &[Term], row: &[usize]) -> Result<Formula, Fault> {
    let mut verdict = formula.uses_only(&[Role::Fixed, Role::Variable]);
    let specialised = formula.map(&mut |term| {
        if term.sort() != Sort::Real || term.symbol().is_none_or(|symbol| symbol.role() != Role::Fixed) {
            return term;
        }
        structure.value(&term, indices, row).map(Term::from).map_err(|fault| verdict = Err(fault)).unwrap_or(term)
    });
    verdict.map(|()| specialised)
}

impl Schema {
    /// The system that was proved.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// How many obligations that took.
    pub fn obligations(&self) -> usize {
        self.obligations
    }

    /// Checks every fact in every row of the tables, and the proof of every gate.
    pub fn interpret(
        &self,
        interpretation: Interpretation,
        proofs: &BTreeMap<String, Proof>,
    ) -> Result<Theorem, Error> {
        let satisfied = |facts: &[Clause]| {
            facts
                .iter()
                .try_for_each(|fact| interpretation.structure.satisfies(fact).map_err(|fault| fault.at(&fact.name)))
        };
        let (first, second) = self.system.facts.split_at(self.system.facts.len() * 2 / 3);
        both(|| satisfied(first), || satisfied(second))?;
        let obligations = self.system.gate_obligations(&interpretation)?;
        let gates = |owe: Owe| {
            obligations
                .iter()
                .for_each(|GateObligation { sequent: it, .. }| owe(it.name.clone(), &it.hypotheses, &it.goal));
            Ok(())
        };
        prove_all(gates, proofs)?;
        Ok(Theorem { schema: self.clone(), interpretation })
    }
}

impl Theorem {
    /// The system, with its assumptions and properties.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The tables and gates for which it holds.
    pub fn interpretation(&self) -> &Interpretation {
        &self.interpretation
    }
}

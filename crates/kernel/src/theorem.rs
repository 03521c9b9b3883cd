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

/// Every obligation has a proof that checks, and every proof an obligation.
fn prove_all(
    obligations: impl FnOnce(Owe) -> Result<(), Error>,
    proofs: &BTreeMap<String, Proof>,
) -> Result<(), Error> {
    let (mut names, mut verdict) = (BTreeSet::new(), Ok(()));
    obligations(&mut |name, hypotheses, goal| {
        if verdict.is_ok() {
            let proof = proofs.get(&name).ok_or(Fault::Missing);
            verdict = proof.and_then(|proof| proof.check(hypotheses, goal)).map_err(|fault| fault.at(&name));
        }
        names.insert(name);
    })?;
    proofs.keys().find(|name| !names.contains(*name)).map_or(verdict, |surplus| Err(Fault::Surplus.at(surplus)))
}

impl System {
    /// Checks that the invariants are inductive and imply the properties, and that the start
    /// and each transition are possible.
    pub fn prove(self, proof: &SystemProof) -> Result<Schema, Error> {
        prove_all(|owe| self.each_obligation(owe), &proof.proofs)?;
        let situations = self.situations()?;
        if let Some(surplus) = proof.witnesses.keys().find(|name| situations.iter().all(|(known, _)| known != name)) {
            return Err(Fault::Surplus.at(surplus));
        }
        for (name, clauses) in situations {
            let witness = proof.witnesses.get(name).ok_or(Fault::Missing);
            let satisfied = witness.and_then(|witness| clauses.iter().try_for_each(|clause| witness.satisfies(clause)));
            satisfied.map_err(|fault| fault.at(&format!("witness of {name}")))?;
        }
        Ok(Schema { system: Arc::new(self), obligations: proof.proofs.len() })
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
        // On a large layout this is most of the work. With no second thread, it is done in turn.
        thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, || satisfied(second));
            let own = satisfied(first);
            own.and(helper.ok().and_then(|helper| helper.join().ok()).unwrap_or_else(|| satisfied(second)))
        })?;
        let gates = |owe: Owe| {
            for GateObligation { sequent, .. } in self.system.gate_obligations(&interpretation)? {
                owe(sequent.name, &sequent.hypotheses, &sequent.goal);
            }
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

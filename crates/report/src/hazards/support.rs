//! What a claim rests on, found by following the hypotheses that its proofs use.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_check::Model;
use trackproof_kernel::{Claim, Clause, Instance, Proof, System, SystemProof};

/// Everything that some claims need, however indirectly.
#[derive(Default)]
pub(super) struct Support {
    /// Of the model, each as `step/goal`, as `claim`, or as `claim/base` and `claim/step`.
    pub obligations: BTreeSet<String>,
    pub facts: BTreeSet<String>,
    pub gates: BTreeSet<String>,
}

pub(super) struct Proofs(BTreeMap<String, Proof>);

impl Proofs {
    pub(super) fn stored(model: Model) -> Self {
        Self(serde_json::from_str::<SystemProof>(model.proofs()).unwrap_or_default().proofs)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The obligations that establish a hypothesis of a step. An axiom or a guard has none.
    fn establishing(&self, system: &System, step: &str, hypothesis: &str) -> Vec<String> {
        let is_it = |clause: &Clause| clause.name == hypothesis;
        if let Some(lemma) = system.lemmas.iter().find(|claim| is_it(&claim.clause)) {
            return obligations(lemma);
        }
        let is_invariant = step != "start" && system.invariants.iter().any(is_it);
        let every_step = system.transitions.iter().map(|transition| transition.name).chain(["start"]);
        let steps = if is_invariant { every_step.collect() } else { vec![step] };
        // A primed invariant is the one just shown to hold after this step.
        let names = steps.iter().map(|step| format!("{step}/{}", hypothesis.trim_end_matches('\'')));
        names.filter(|name| self.0.contains_key(name)).collect()
    }

    pub(super) fn support(&self, system: &System, claims: &[&Claim]) -> Support {
        let mut support = Support::default();
        let mut pending: Vec<String> = claims.iter().flat_map(|claim| obligations(claim)).collect();
        while let Some(name) = pending.pop() {
            let Some(proof) = self.0.get(&name).filter(|_| support.obligations.insert(name.clone())) else { continue };
            let step = name.split('/').next().unwrap_or_default();
            for Instance(hypothesis, _) in proof.hypotheses() {
                if system.facts.iter().any(|fact| fact.name == *hypothesis) {
                    support.facts.insert(hypothesis.clone());
                } else if system.gates.iter().any(|gate| gate.ensures.name == *hypothesis) {
                    support.gates.insert(hypothesis.clone());
                } else {
                    pending.extend(self.establishing(system, step, hypothesis));
                }
            }
        }
        support
    }
}

/// The one obligation of a claim, or the base and the step of its induction.
pub(super) fn obligations(claim: &Claim) -> Vec<String> {
    let parts: &[&str] = if claim.ranks.is_empty() { &[""] } else { &["/base", "/step"] };
    parts.iter().map(|part| format!("{}{part}", claim.clause.name)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Else a kind of hypothesis that this file does not know would silently end the search.
    #[test]
    fn every_hypothesis_in_use_is_established_or_assumed() {
        [Model::CURRENT, Model::MovingBlockFouls2, Model::Signalled2].into_iter().for_each(assert_hypotheses_are_known);
    }

    fn assert_hypotheses_are_known(model: Model) {
        let (system, proofs) = (model.system(), Proofs::stored(model));
        let guards = system.transitions.iter().flat_map(|transition| &transition.guard);
        let gates = system.gates.iter().map(|gate| &gate.ensures);
        let given = system.axioms.iter().chain(&system.facts).chain(&system.start).chain(guards).chain(gates);
        let given: Vec<&str> = given.map(|clause| &*clause.name).chain(["domain", "induction_hypothesis"]).collect();
        for (name, proof) in &proofs.0 {
            for Instance(hypothesis, _) in proof.hypotheses() {
                let established = proofs.establishing(&system, name.split('/').next().unwrap(), hypothesis);
                assert!(given.contains(&&**hypothesis) || !established.is_empty(), "{hypothesis} in {name}");
            }
        }
    }
}

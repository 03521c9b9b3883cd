//! The obligations behind a verdict, in groups, each with its proof and a name for its files.

use std::collections::BTreeMap;

use trackproof_kernel::{Proof, Sequent, SystemProof, Theorem};

/// A file of a bundle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// From the bundle's folder, with `/` between its parts.
    pub path: String,
    /// What it holds.
    pub text: String,
}

impl File {
    /// A file of these parts.
    pub fn new(path: impl Into<String>, text: impl Into<String>) -> Self {
        Self { path: path.into(), text: text.into() }
    }
}

/// A sequent with the proof that the kernel accepted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Obligation {
    /// Its number in its group and its name, in letters, digits and `_` only.
    pub stem: String,
    /// What was proved.
    pub sequent: Sequent,
    /// How, with its atoms numbered as they appear.
    pub proof: Proof,
}

/// The obligations of one argument.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// `model`, `layout`, `controller`, `delay_model` or `delay`.
    pub name: &'static str,
    /// What they show together.
    pub title: &'static str,
    /// In the order of the argument.
    pub obligations: Vec<Obligation>,
}

fn with_proofs(sequents: Vec<Sequent>, proofs: &BTreeMap<String, Proof>) -> impl Iterator<Item = (Sequent, Proof)> {
    sequents.into_iter().map(|sequent| {
        let proof = proofs.get(&sequent.name).cloned().unwrap_or_default();
        (sequent, proof)
    })
}

impl Group {
    fn new(name: &'static str, title: &'static str, proved: impl Iterator<Item = (Sequent, Proof)>) -> Self {
        let obligation = |((sequent, proof), number): ((Sequent, Proof), usize)| {
            let words: Vec<&str> = sequent
                .name
                .split(|letter: char| !letter.is_ascii_alphanumeric())
                .filter(|word| !word.is_empty())
                .collect();
            let name: String = words.join("_").chars().take(60).collect();
            let proof = sequent.numbered(&proof).unwrap_or(proof);
            Obligation { stem: format!("{number:03}_{name}"), sequent, proof }
        };
        Self { name, title, obligations: proved.zip(1..).map(obligation).collect() }
    }

    /// Those of a theorem's model, and those of its gates. The kernel has derived both without error before.
    fn of_theorem(
        theorem: &Theorem,
        stored: &str,
        proofs: &BTreeMap<String, Proof>,
        names: [[&'static str; 2]; 2],
    ) -> [Self; 2] {
        let (system, stored) =
            (theorem.schema().system(), serde_json::from_str::<SystemProof>(stored).unwrap_or_default());
        let gates = system.gate_obligations(theorem.interpretation()).unwrap_or_default();
        let [[model, about_model], [own, about_own]] = names;
        [
            Self::new(model, about_model, with_proofs(system.obligations().unwrap_or_default(), &stored.proofs)),
            Self::new(own, about_own, with_proofs(gates.into_iter().map(|gate| gate.sequent).collect(), proofs)),
        ]
    }

    /// Those behind `proved`.
    pub fn of_safety(proved: &trackproof_check::Proved, certificate: &trackproof_check::Certificate) -> [Self; 2] {
        let names =
            [["model", "The model is safe on every layout"], ["layout", "This layout's on-board tests are enough"]];
        Self::of_theorem(proved.theorem(), certificate.model.proofs(), &certificate.proofs, names)
    }

    /// Those behind a delay bound.
    pub fn of_delay(
        bounded: &trackproof_check::Bounded,
        certificate: &trackproof_check::DelayCertificate,
    ) -> [Self; 2] {
        let names = [
            ["delay_model", "Every service keeps its deadlines"],
            ["delay", "This layout's guard passes beyond the room that is left"],
        ];
        Self::of_theorem(bounded.theorem(), certificate.model.proofs(), &certificate.proofs, names)
    }

    /// Those of the shipped controller.
    pub fn of_controller(proved: &trackproof_controller_proof::Proved) -> Self {
        let steps = proved.steps().iter().map(|(valid, proof)| (valid.sequent().clone(), proof.clone()));
        Self::new("controller", "The controller's integer code implies the real-valued test for every target", steps)
    }

    /// Where a bundle keeps an obligation as SMT-LIB.
    pub fn smt_path(&self, obligation: &Obligation) -> String {
        format!("smt/{}/{}.smt2", self.name, obligation.stem)
    }

    /// Where a bundle keeps the group's certificates for Coq. Each obligation's part is named after its stem.
    pub fn coq_path(&self) -> String {
        format!("coq/{}.v", self.name)
    }
}

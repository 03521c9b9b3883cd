//! A group's obligations as Coq theorems, each proved from its certificate by a checker that the
//! file itself proves sound.

mod certificate;
mod names;
mod notation;
mod replay;
mod theorem;

use std::collections::HashMap;

use crate::{File, Group, Obligation};
use names::{comment, identifier};
use replay::Replay;

const HEADER: &str = include_str!("header.v");
const CHECKER: [&str; 4] =
    [include_str!("syntax.v"), include_str!("arithmetic.v"), include_str!("cases.v"), include_str!("sequent.v")];

/// One file that `coqc` checks with the standard library alone. An error names an obligation whose
/// proof does not fit its sequent.
pub fn coq(group: &Group) -> Result<File, String> {
    let title = comment(&format!("trackproof, group {}: {}", group.name, group.title));
    let mut text = format!("{title}\n\n{HEADER}\n{}\n(** * The obligations *)\n", CHECKER.join("\n"));
    let (mut first_with, mut theorems) = (HashMap::new(), String::new());
    for obligation in &group.obligations {
        let name = identifier(&format!("obligation_{}", obligation.stem));
        let part = part(obligation, &name, &mut first_with);
        let part = part.map_err(|cause| format!("cannot write {:?} for Coq: {cause}", obligation.sequent.name))?;
        text += &format!("\n{}\n{part}", comment(&obligation.sequent.name));
        theorems += &format!("  let _ := {name} in\n");
    }
    text += &format!("\nDefinition every_obligation :=\n{theorems}  I.\nPrint Assumptions every_obligation.\n");
    Ok(File::new(group.coq_path(), text))
}

/// `first_with` has the name of each certificate and theorem so far, so that none is checked twice.
fn part(obligation: &Obligation, name: &str, first_with: &mut HashMap<String, String>) -> Result<String, String> {
    let mut replay = Replay::new(&obligation.sequent, &obligation.proof)?;
    let (certificate, equality_steps) = certificate::write(&mut replay, &obligation.proof)?;
    let owner = first_with.entry(certificate.clone()).or_insert_with(|| name.to_owned()).clone();
    let theorem = theorem::write(&replay, &equality_steps, &format!("{owner}_checked"));
    let first = first_with.entry(theorem.clone()).or_insert_with(|| name.to_owned());
    if first != name {
        return Ok(format!("Definition {name} := {first}.\n"));
    }
    let mut text = String::new();
    if owner == name {
        text += &format!("Definition {name}_certificate := {certificate}.\n");
        text += &format!("Lemma {name}_checked : check {name}_certificate = true.\n");
        // The cast is checked at `Qed`, and so only once.
        text += "Proof. vm_cast_no_check (eq_refl true). Qed.\n";
    }
    Ok(format!("{text}Theorem {name} :\n{theorem}"))
}

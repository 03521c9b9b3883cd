//! The script of one obligation: instances of its hypotheses, and its goal denied.

use super::instances::{Used, used};
use super::syntax::{Functions, Spelling, VERSION, block, comment};
use crate::Obligation;

fn label(Used { hypothesis, terms, .. }: &Used) -> String {
    let variables = hypothesis.body.variables();
    let values = variables.iter().zip(terms).map(|(variable, term)| format!(", {variable} := {term}"));
    comment(&format!("Hypothesis {}{}", hypothesis.name, values.collect::<String>())) + &meaning(hypothesis.meaning)
}

fn meaning(words: &str) -> String {
    if words.is_empty() { String::new() } else { comment(&format!("  {words}")) }
}

pub fn script(title: &str, Obligation { sequent, proof, .. }: &Obligation) -> Result<String, String> {
    let (mut functions, mut assertions) = (Functions::default(), String::new());
    for instance in used(sequent, proof)? {
        assertions += &format!("\n{}{}\n", label(&instance), block("assert", &[functions.formula(&instance.body)]));
    }
    let denial = block("assert", &[functions.formula(&!sequent.goal.body.clone())]);
    let parts = [
        &comment(&format!("Obligation {}", sequent.name)),
        &meaning(sequent.goal.meaning),
        &comment(&format!("Part of: {title}")),
        "; It holds if the answer is unsat. Only the instances of hypotheses that its proof uses are given.\n",
        VERSION,
        "(set-logic QF_UFNRA)\n\n",
        &functions.declarations(),
        &assertions,
        "\n; The goal is false for some values of its variables.\n",
        &denial,
        "\n\n(check-sat)\n",
    ];
    Ok(parts.concat())
}

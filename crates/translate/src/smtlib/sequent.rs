//! The script of one obligation: instances of its hypotheses, and its goal denied.

use trackproof_kernel::{Formula, Lemma, Proof, Step};

use super::constants::Constants;
use super::instances::{Used, used};
use super::syntax::{Functions, Spelling, VERSION, block, comment};
use crate::Obligation;

const STANDARD_CHECK: &str = "(check-sat)\n";

/// Each of z3's procedures hangs on a few obligations that another decides at once.
const CHECK_IN_TURN: &str = "\
; z3 tries its procedures in turn, for so many milliseconds. For another solver, write a plain check-sat.
(check-sat-using (or-else
  (try-for smt 300)
  (try-for qfnra-nlsat 1000)
  (try-for (using-params smt :arith.solver 2) 1000)
  (try-for smt 5000)
  (try-for qfnra-nlsat 20000)
  smt))
";

fn label(Used { hypothesis, terms, .. }: &Used) -> String {
    let variables = hypothesis.body.variables();
    let values = variables.iter().zip(terms).map(|(variable, term)| format!(", {variable} := {term}"));
    comment(&format!("Hypothesis {}{}", hypothesis.name, values.collect::<String>())) + &meaning(hypothesis.meaning)
}

fn meaning(words: &str) -> String {
    if words.is_empty() { String::new() } else { comment(&format!("  {words}")) }
}

fn assertions(spelling: &mut impl Spelling, instances: &[Used], goal: &Formula) -> String {
    let labelled = instances.iter().map(|instance| (label(instance), instance.body.clone()));
    let denial = (comment("The goal is false for some values of its variables."), !goal.clone());
    let assert = |(label, body)| format!("\n{label}{}\n", block("assert", &[spelling.formula(&body)]));
    labelled.chain([denial]).map(assert).collect()
}

fn multiplies_facts(proof: &Proof) -> bool {
    let is_nonlinear = |step: &Step| match step {
        Step::Split(_) => true,
        Step::Sum(products) => products.iter().any(|product| product.of.len() > 1 || product.square.is_some()),
    };
    proof.lemmas.iter().flat_map(|lemma: &Lemma| &lemma.steps).any(is_nonlinear)
}

fn with_functions(instances: &[Used], goal: &Formula) -> String {
    let mut functions = Functions::default();
    let assertions = assertions(&mut functions, instances, goal);
    format!("(set-logic QF_UFNRA)\n\n{}{assertions}\n{STANDARD_CHECK}", functions.declarations())
}

/// For nonlinear arithmetic, as z3's complete procedure for it takes no functions.
fn without_functions(instances: &[Used], goal: &Formula) -> String {
    let mut constants = Constants::default();
    let assertions = assertions(&mut constants, instances, goal);
    let congruences = constants.congruences(instances.iter().map(|instance| &instance.body).chain([goal]));
    let declarations = constants.declarations();
    if constants.terms.iter().all(|(term, _)| term.symbol().is_some_and(|symbol| symbol.args().is_empty())) {
        return format!("(set-logic QF_NRA)\n\n{declarations}{assertions}\n{STANDARD_CHECK}");
    }
    let parts = [
        "(set-logic QF_NRA)\n\n",
        "; Ackermann's reduction: f.g.x stands for f(g(x)), and numbers stand for trains, lanes and the like.\n",
        &declarations,
        &assertions,
        "\n; Equal arguments give equal values.\n",
        &congruences,
        "\n",
        CHECK_IN_TURN,
    ];
    parts.concat()
}

pub(super) fn script(title: &str, Obligation { sequent, proof, .. }: &Obligation) -> Result<String, String> {
    let problem = if multiplies_facts(proof) { without_functions } else { with_functions };
    let parts = [
        &comment(&format!("Obligation {}", sequent.name)),
        &meaning(sequent.goal.meaning),
        &comment(&format!("Part of: {title}")),
        "; It holds if the answer is unsat. Only the instances of hypotheses that its proof uses are given.\n",
        VERSION,
        &problem(&used(sequent, proof)?, &sequent.goal.body),
    ];
    Ok(parts.concat())
}

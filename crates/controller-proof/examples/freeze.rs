//! Prints the steps of the argument as it is now, in the form that `src/frozen` keeps for a released one.

use serde_json::{Value, json};
use trackproof_controller_proof::{Rejected, STORED_PROOF, check_proof};
use trackproof_kernel::{Formula, Node, Sequent, Term};

fn term(of: &Term) -> Value {
    match of.node() {
        Node::Number(_) | Node::Apply(..) => json!(of.to_string()),
        Node::Add(a, b) => json!(["+", term(a), term(b)]),
        Node::Sub(a, b) => json!(["-", term(a), term(b)]),
        Node::Mul(a, b) => json!(["*", term(a), term(b)]),
        Node::Pow(a, exponent) => json!(["^", term(a), exponent]),
    }
}

fn formula(of: &Formula) -> Value {
    let joined = |head: &str, parts: &[Formula]| [json!(head)].into_iter().chain(parts.iter().map(formula)).collect();
    match of {
        Formula::AtMost(a, b) => json!(["<=", term(a), term(b)]),
        Formula::Below(a, b) => json!(["<", term(a), term(b)]),
        Formula::Equal(a, b) => json!(["=", term(a), term(b)]),
        Formula::Set(flag) => json!(["set", term(flag)]),
        Formula::Not(part) => json!(["not", formula(part)]),
        Formula::And(parts) => joined("and", parts),
        Formula::Or(parts) => joined("or", parts),
        Formula::Implies(a, b) => json!(["=>", formula(a), formula(b)]),
    }
}

/// A step's name and goal, and then each hypothesis under the name by which its proof knows it.
fn line(step: &Sequent) -> Value {
    let hypotheses = step.hypotheses.iter().map(|clause| json!([clause.name, formula(&clause.body)]));
    [json!(step.name), formula(&step.goal.body)].into_iter().chain(hypotheses).collect()
}

fn main() -> Result<(), Rejected> {
    let proved = check_proof(STORED_PROOF)?;
    let steps = proved.steps().iter().map(|(valid, _)| valid.sequent());
    let lines: Vec<String> = steps.map(|step| line(step).to_string()).collect();
    println!("{{\"intermediates\": {}, \"steps\": [\n{}\n]}}", proved.intermediates(), lines.join(",\n"));
    Ok(())
}

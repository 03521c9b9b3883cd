//! Writes a model as the file from which later releases read it.

use std::cell::RefCell;
use std::collections::BTreeSet;

use serde_json::{Value, json};
use trackproof_kernel::{Claim, Clause, Flow, Formula, Node, Sort, Symbol, System, Term, Transition};

fn list<T>(items: &[T], write: impl Fn(&T) -> Value) -> Value {
    items.iter().map(write).collect()
}

fn sort(sort: Sort) -> &'static str {
    if let Sort::Index(name) = sort { name } else { "Real" }
}

/// Gathers the symbols of what it writes.
#[derive(Default)]
struct Writer(RefCell<BTreeSet<Symbol>>);

impl Writer {
    fn term(&self, term: &Term) -> Value {
        match term.node() {
            Node::Number(number) => json!(number),
            Node::Apply(symbol, args) => {
                self.0.borrow_mut().insert(symbol.clone());
                let (name, written) = (json!(symbol.name()), args.iter().map(|arg| self.term(arg)));
                if args.is_empty() { name } else { [name].into_iter().chain(written).collect() }
            }
            Node::Add(a, b) => json!(["+", self.term(a), self.term(b)]),
            Node::Sub(a, b) => json!(["-", self.term(a), self.term(b)]),
            Node::Mul(a, b) => json!(["*", self.term(a), self.term(b)]),
            Node::Pow(a, exponent) => json!(["^", self.term(a), exponent]),
        }
    }

    fn formula(&self, formula: &Formula) -> Value {
        let joined = |head: &str, parts: &[Formula]| {
            [json!(head)].into_iter().chain(parts.iter().map(|part| self.formula(part))).collect()
        };
        match formula {
            Formula::AtMost(a, b) => json!(["<=", self.term(a), self.term(b)]),
            Formula::Below(a, b) => json!(["<", self.term(a), self.term(b)]),
            Formula::Equal(a, b) => json!(["=", self.term(a), self.term(b)]),
            Formula::Set(flag) => json!(["set", self.term(flag)]),
            Formula::Not(part) => json!(["not", self.formula(part)]),
            Formula::And(parts) => joined("and", parts),
            Formula::Or(parts) => joined("or", parts),
            Formula::Implies(a, b) => json!(["=>", self.formula(a), self.formula(b)]),
        }
    }

    fn clause(&self, clause: &Clause) -> Value {
        json!({"name": clause.name, "meaning": clause.meaning, "body": self.formula(&clause.body)})
    }

    fn clauses(&self, clauses: &[Clause]) -> Value {
        list(clauses, |clause| self.clause(clause))
    }

    fn clause_with(&self, clause: &Clause, key: &str, terms: &[Term]) -> Value {
        let mut written = self.clause(clause);
        written[key] = list(terms, |term| self.term(term));
        written
    }

    fn claims(&self, claims: &[Claim]) -> Value {
        list(claims, |claim| self.clause_with(&claim.clause, "ranks", &claim.ranks))
    }

    fn flow(&self, flow: &Flow) -> Value {
        json!({
            "rates": list(&flow.rates, |it| {
                json!({"now": self.term(&it.now), "initial": self.term(&it.initial), "rate": self.term(&it.rate)})
            }),
            "domain": self.formula(&flow.domain),
            "monotone": list(&flow.monotone, |it| {
                json!({"name": it.name, "meaning": it.meaning, "when": self.formula(&it.when), "term": self.term(&it.term)})
            }),
        })
    }

    fn transition(&self, step: &Transition) -> Value {
        json!({
            "name": step.name,
            "meaning": step.meaning,
            "guard": self.clauses(&step.guard),
            "tests": list(&step.tests, |it| {
                let arguments = list(&it.arguments, |term| self.term(term));
                json!({"gate": it.gate, "when": self.formula(&it.when), "arguments": arguments})
            }),
            "lemmas": self.clauses(&step.lemmas),
            "flow": step.flow.as_ref().map(|flow| self.flow(flow)),
            "updates": list(&step.updates, |it| {
                json!({"target": self.term(&it.target), "when": self.formula(&it.when), "value": self.term(&it.value)})
            }),
        })
    }
}

/// The text of a model, with one line for each of its parts. No two of its symbols may have one name.
pub fn freeze(system: &System) -> String {
    let writer = Writer::default();
    let parts = [
        ("axioms", writer.clauses(&system.axioms)),
        ("facts", writer.clauses(&system.facts)),
        ("gates", list(&system.gates, |gate| writer.clause_with(&gate.ensures, "parameters", &gate.parameters))),
        ("lemmas", writer.claims(&system.lemmas)),
        ("start", writer.clauses(&system.start)),
        ("example", writer.clauses(&system.example)),
        ("transitions", list(&system.transitions, |step| writer.transition(step))),
        ("invariants", writer.clauses(&system.invariants)),
        ("properties", writer.claims(&system.properties)),
    ];
    let symbols = list(&Vec::from_iter(writer.0.take()), |it| {
        json!([it.name(), format!("{:?}", it.role()), list(it.args(), |&arg| json!(sort(arg))), sort(it.sort())])
    });
    let section = |(key, items): (&str, Value)| {
        let lines: Vec<String> = items.as_array().into_iter().flatten().map(|item| format!("\n{item}")).collect();
        format!("\"{key}\": [{}]", lines.join(","))
    };
    format!("{{{}}}\n", [("symbols", symbols)].into_iter().chain(parts).map(section).collect::<Vec<_>>().join(",\n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trusted::frozen::thaw;

    #[test]
    fn the_current_models_come_back_whole() {
        for system in [trackproof_model::system(), trackproof_model::service::system()] {
            assert!(format!("{:?}", thaw(&freeze(&system)).unwrap()) == format!("{system:?}"));
        }
    }

    #[test]
    fn a_damaged_file_is_no_model() {
        let text = freeze(&trackproof_model::system());
        for (old, new) in [("\"invariants\"", "\"others\""), ("[\"<=\",", "[\">=\","), ("[\"buffer\",", "[\"b2\",")] {
            assert!(text.contains(old) && thaw(&text.replacen(old, new, 1)).is_none(), "{old}");
        }
    }
}

//! Every obligation of the safety proof, with its file and the hazards that need it.

use trackproof_kernel::Clause;

use super::{Argument, Support};
use crate::markup::{code, joined, link, table, text};

/// A layout with many slopes may have thousands of cases of one test.
const MOST_CASES: usize = 24;

fn named(clause: &Clause) -> String {
    format!("<span id=\"of-{}\">{}</span> {}", text(&clause.name), code(&clause.name), text(clause.meaning))
}

impl Argument<'_> {
    fn needed_by(&self, needs: impl Fn(&Support) -> bool) -> String {
        let hazards = self.supports.iter().zip(1..).filter(|(support, _)| needs(support));
        Some(joined(hazards.map(|(_, at)| format!("H{at}")), " ")).filter(|all| !all.is_empty()).unwrap_or("–".into())
    }

    fn gate_row(&self, gate: &Clause) -> [String; 3] {
        let prefix = format!("{}/", gate.name);
        let cases = self.subject.group("layout").into_iter().flat_map(|group| {
            group.obligations.iter().filter_map(|obligation| {
                Some(link(obligation.sequent.name.strip_prefix(&prefix)?, Some(&group.smt_path(obligation))))
            })
        });
        let mut cases: Vec<String> = cases.collect();
        if cases.len() > MOST_CASES {
            let rest = cases.drain(MOST_CASES..).count();
            cases.push(format!("and {rest} more beside them"));
        }
        [named(gate), cases.join(", "), self.needed_by(|support| support.gates.contains(&gate.name))]
    }

    fn fact_row(&self, fact: &Clause) -> [String; 3] {
        let file = self.subject.fact_path(&fact.name).map(|path| link("all rows", Some(&path)));
        [named(fact), file.unwrap_or_default(), self.needed_by(|support| support.facts.contains(&fact.name))]
    }

    /// One for each goal, with the steps after which it must hold.
    fn model_rows(&self) -> Vec<[String; 3]> {
        let mut goals: Vec<(Clause, Vec<String>)> = Vec::new();
        for sequent in self.system.obligations().unwrap_or_default() {
            match goals.iter_mut().find(|(goal, _)| goal.name == sequent.goal.name) {
                Some((_, names)) => names.push(sequent.name),
                None => goals.push((sequent.goal, vec![sequent.name])),
            }
        }
        let row = |(goal, names): &(Clause, Vec<String>)| {
            let case =
                |name: &String| self.model_link(name.split('/').find(|part| *part != goal.name).unwrap_or(name), name);
            [
                format!("{} {}", code(&goal.name), text(goal.meaning)),
                joined(names.iter().map(case), ", "),
                self.needed_by(|support| names.iter().any(|name| support.obligations.contains(name))),
            ]
        };
        goals.iter().map(row).collect()
    }

    pub(crate) fn index(&self) -> String {
        let gates = self.system.gates.iter().map(|gate| self.gate_row(&gate.ensures));
        let facts = self.system.facts.iter().map(|fact| self.fact_row(fact));
        format!(
            "<p>{} <code>trackproof explain layout.yaml</code> prints them as formulas.</p>\
             <h3>On-board tests</h3>{}<h3>Facts of the layout</h3>{}<h3>The model</h3>{}",
            if self.subject.is_proved() {
                "A link leads to the obligation as SMT-LIB."
            } else {
                "These are what a proof would need; this layout has none."
            },
            table("index", ["Test", "Train type/band of slopes, from 0", "Needed for"], gates),
            table("index", ["Fact", "File", "Needed for"], facts),
            table("index", ["Goal", "Cases", "Needed for"], self.model_rows()),
        )
    }
}

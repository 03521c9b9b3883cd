//! The way from each hazard to its property, to the obligations behind that, and to their proofs.

mod index;
mod support;
mod words;

use std::collections::BTreeSet;

use trackproof_check::Model;
use trackproof_kernel::{Claim, System};

use crate::Subject;
use crate::markup::{code, count, file, joined, link, table, text};
use support::{Proofs, Support, obligations};
pub(crate) use words::words;

/// In the order in which the hazards are numbered.
const PROPERTIES: [&str; 8] = ["separation", "block", "speed", "stop", "junction", "points", "head_on", "holding"];

const UNDER_MOVING_BLOCK: &str = "A train is told only of its own leader; that it stays behind every train ahead is the \
    lemma <code>behind_all</code>, proved by induction on the trains of a lane.";
const UNDER_SIGNALS: &str = "A train goes only by its signals. It claims the track of the route that it was given, \
    and the control table keeps any two claims apart.";

pub(crate) struct Argument<'a> {
    subject: &'a Subject<'a>,
    system: System,
    obligations: usize,
    /// The names of those that the layout's model claims.
    pub properties: Vec<&'static str>,
    /// For each of them.
    supports: Vec<Support>,
}

/// The model's claims that make up a property: `stop.mark` and `stop.signal` for `stop`.
fn claims<'a>(system: &'a System, property: &str) -> Vec<&'a Claim> {
    system.properties.iter().filter(|claim| claim.clause.name.split('.').next() == Some(property)).collect()
}

impl<'a> Argument<'a> {
    pub(crate) fn new(subject: &'a Subject<'a>) -> Self {
        let model = Model::of(subject.layout);
        let (system, proofs) = (model.system(), Proofs::stored(model));
        let properties = Vec::from_iter(PROPERTIES.into_iter().filter(|each| !claims(&system, each).is_empty()));
        let supports = properties.iter().map(|each| proofs.support(&system, &claims(&system, each))).collect();
        Self { subject, system, obligations: proofs.len(), properties, supports }
    }

    fn model_link(&self, label: &str, name: &str) -> String {
        let path = self.subject.group("model").and_then(|group| {
            Some(group.smt_path(group.obligations.iter().find(|obligation| obligation.sequent.name == name)?))
        });
        link(label, path.as_deref())
    }

    fn obligations_cell(&self, support: &Support) -> String {
        let names = |title: &str, names: &BTreeSet<String>| {
            let links = joined(names.iter().map(|name| link(name, Some(&format!("#of-{name}")))), ", ");
            if names.is_empty() { links } else { format!("<p><b>{title}:</b> {links}</p>") }
        };
        let is_used = |lemma: &&Claim| obligations(lemma).iter().all(|name| support.obligations.contains(name));
        let inductions = self.system.lemmas.iter().filter(|lemma| !lemma.ranks.is_empty()).filter(is_used);
        let inductions = joined(inductions.map(|lemma| self.claim_links(lemma)), ", ");
        format!(
            "<p><b>Model:</b> <a href=\"#obligations\">{} of {} obligations</a></p><p><b>Inductions:</b> {}</p>{}{}",
            support.obligations.len(),
            self.obligations,
            if inductions.is_empty() { "none" } else { &inductions },
            names("On-board tests", &support.gates),
            names("Facts", &support.facts),
        )
    }

    fn proof_cell(&self, property: &str, support: &Support) -> String {
        let findings =
            self.subject.verdict.findings().iter().zip(1..).filter(|(each, _)| each.property.name() == property);
        let findings = joined(findings.map(|(_, at)| format!("<a href=\"#finding-{at}\">finding {at}</a>")), ", ");
        if !findings.is_empty() {
            return format!("<b class=\"bad\">Refuted</b><p>{findings}</p>");
        }
        if !self.subject.is_proved() {
            return "<b>Not established</b>".to_owned();
        }
        let has_gates = !support.gates.is_empty();
        let groups = ["model"].into_iter().chain(has_gates.then_some("layout"));
        let coq = groups.filter_map(|name| Some(self.subject.group(name)?.coq_path()));
        let files = ["proofs/model.json", "certificate.json"].map(String::from).into_iter().chain(coq);
        format!("<b class=\"good\">Proved</b><p>{}</p>", joined(files.map(|path| file(&path)), "<br>"))
    }

    /// A claim's name, with a link to each of its own obligations.
    fn claim_links(&self, claim: &Claim) -> String {
        let link = |name: &String| self.model_link(name.split_once('/').map_or("proof", |(_, part)| part), name);
        format!("{} ({})", code(&claim.clause.name), joined(obligations(claim).iter().map(link), ", "))
    }

    pub(crate) fn section(&self) -> String {
        let claim = |claim: &Claim| format!("<p>{}<br>{}</p>", self.claim_links(claim), text(claim.clause.meaning));
        let rows = self.properties.iter().zip(&self.supports).zip(1..).map(|((&property, support), at): (_, usize)| {
            [
                format!("<b>H{at}</b> {}", words(property, self.subject.is_signalled()).hazard),
                joined(claims(&self.system, property).into_iter().map(claim), ""),
                self.obligations_cell(support),
                self.proof_cell(property, support),
            ]
        });
        format!(
            "<p>Each property follows from invariants that every step keeps, whatever the number of trains. {} \
             A property rests on obligations of the <b>model</b>, proved once for all layouts; on <b>on-board tests</b>, proved for this \
             layout's {} and slopes; and on <b>facts</b>, checked on all of its track{}. The lists are traced from the \
             hypotheses that the proofs use.</p>{}",
            if self.subject.is_signalled() { UNDER_SIGNALS } else { UNDER_MOVING_BLOCK },
            count(self.subject.layout.stock().len(), "train type"),
            if self.subject.is_signalled() { " and in every row of its control table" } else { "" },
            table("hazards", ["Hazard", "Property", "Obligations it rests on", "Proof"], rows)
        )
    }
}

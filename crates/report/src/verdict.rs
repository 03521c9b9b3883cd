//! The verdict, the claim, and what the claim takes for granted.

use trackproof_check::Scope;
use trackproof_compose::{Doubt, Explanation, Statement, Verdict};

use crate::Subject;
use crate::hazards::words;
use crate::markup::{code, count, joined, list, table, text};

fn open_obligations(doubts: &[Doubt]) -> String {
    let row =
        |doubt: &Doubt| [code(&doubt.obligation), text(doubt.segment.as_deref().unwrap_or("–")), text(&doubt.reason)];
    table("prose", ["Open obligation", "Segment", "Why it is open"], doubts.iter().map(row))
}

/// What the tests found against the proofs, which must not hide under a green banner.
fn alarms(subject: &Subject) -> String {
    let violated = subject.simulation.is_some_and(|summary| !summary.violations.is_empty());
    let breached = subject.delay.is_some_and(|delay| delay.is_ok_and(|analysis| !analysis.breaches.is_empty()));
    let alarms = [
        (violated, "The <a href=\"#simulation\">simulation</a> violated a property."),
        (breached, "A simulated run broke the <a href=\"#delay\">delay bounds</a>."),
    ];
    joined(alarms.iter().filter(|alarm| alarm.0).map(|(_, alarm)| format!("<p class=\"bad\">{alarm}</p>")), "")
}

fn scope_rows(scope: &Scope) -> String {
    let row = |(label, words): (&str, String)| format!("<dt>{label}</dt><dd>{}</dd>", text(&words));
    format!("<dl class=\"scope\">{}</dl>", joined(scope.rows().into_iter().map(row), ""))
}

pub(crate) fn section(subject: &Subject, properties: &[&'static str]) -> String {
    let scope = Scope::of(subject.layout);
    let has_release_speed = subject.layout.signalling().is_some_and(|it| it.signals_with_overrun().next().is_some());
    let (word, summary, proved) = match subject.verdict {
        Verdict::Proved(..) => (
            "Proved",
            format!(
                "In the model of this layout, and under the stated assumptions, no number of trains can collide, overspeed \
                 or {}, on any route or at any time.",
                if has_release_speed { "overrun further than the release speed allows" } else { "overrun" }
            ),
            "The claim above, of a model with train lengths, gradients, sensor errors and late messages. A checker with \
             no solver has accepted the proof.",
        ),
        Verdict::Refuted(findings) => (
            "Refuted",
            format!(
                "This layout is not safe: trains that keep to every assumption can break the claim. Each run that does \
                 so is shown below with its remedy ({}).",
                count(findings.len(), "finding")
            ),
            "That the claim is false: the checker has replayed each run in exact arithmetic. A property with no finding \
             is not thereby proved.",
        ),
        Verdict::Unknown(_) => (
            "Unknown",
            "Neither a proof nor a run that goes wrong was found. Do not take this layout to be safe.".to_owned(),
            "Nothing about the safety of this layout.",
        ),
    };
    let open = if let Verdict::Unknown(doubts) = subject.verdict { open_obligations(doubts) } else { String::new() };
    let claims = properties.iter().map(|&property| {
        let fails = subject.verdict.findings().iter().any(|finding| finding.property.name() == property);
        format!(
            "{}{}",
            words(property, subject.is_signalled()).claim,
            if fails { " <b class=\"bad\">False here.</b>" } else { "" }
        )
    });
    let warnings = match subject.warnings.len() {
        0 => String::new(),
        some => format!("<p>Read the <a href=\"#warnings\">{}</a> too.</p>", count(some, "warning")),
    };
    format!(
        "<section id=\"verdict\"><div class=\"banner {name}\"><h2>{word}</h2> <p class=\"proviso\">{proviso}</p>\
         <p>{summary}</p>{rows}{warnings}{alarms}</div>\n{open}\
         <h3>The claim</h3>{claims}<dl class=\"standing\">\n\
         <div><dt>What is proved</dt><dd>{proved}</dd></div>\n\
         <div><dt>What is assumed</dt><dd>That the real trains, signalling and track meet the \
         <a href=\"#assumptions\">assumptions</a>. Each names the party who must make it true.</dd></div>\n\
         <div><dt>What is only tested</dt><dd>That the model says what those assumptions say, and that the checker is \
         free of faults. A simulation is a test too.</dd></div></dl>\n\
         <p>This report is evidence for a safety case. It certifies nothing. It makes no claim about track outside the \
         layout, derailment or obstacles, or that trains will not deadlock.</p></section>\n",
        name = subject.verdict.name(),
        proviso = text(&scope.proviso()),
        rows = scope_rows(&scope),
        alarms = alarms(subject),
        claims = list(claims),
    )
}

pub(crate) fn warnings(subject: &Subject) -> String {
    if subject.warnings.is_empty() {
        return String::new();
    }
    let rows = subject.warnings.iter().map(|warning| {
        let line = warning.line.map(|line| line.to_string()).unwrap_or_default()
            + &warning.file.as_ref().map(|name| format!(" of {}", text(name))).unwrap_or_default();
        [text(warning.segment.as_deref().unwrap_or("–")), line, text(&warning.message)]
    });
    "<p>These do not affect the verdict, but are probably not what was meant.</p>".to_owned()
        + &table("prose", ["Segment", "Line", "Warning"], rows)
}

pub(crate) fn assumptions(explanation: &Explanation) -> String {
    let row = |(Statement { name, meaning, formula, party, .. }, at): (&Statement, usize)| {
        let formula = formula.as_ref().map(|formula| format!("<p>{}</p>", code(formula))).unwrap_or_default();
        [format!("<b>A{at}</b> {}", text(name)), text(party.unwrap_or("not assigned")), text(meaning) + &formula]
    };
    "<p>The verdict holds of a real railway only as far as these do. None is proved here: each is for its party to show.</p>"
        .to_owned()
        + &table("prose", ["Subject", "Party", "Assumption"], explanation.assumptions.iter().zip(1..).map(row))
}

pub(crate) fn symbols(explanation: &Explanation) -> String {
    let entries = explanation.symbols.iter().map(|Statement { name, meaning, formula, .. }| {
        format!("<b>{}</b> {} {}", code(name), text(meaning), formula.as_deref().map(code).unwrap_or_default())
    });
    format!("<p>As the obligations use them. All values are in SI units.</p>{}", list(entries))
}

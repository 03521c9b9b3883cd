//! The document: its sections in order, and the policy that lets nothing else run or load.

use sha2::{Digest, Sha256};
use trackproof_check::fingerprint;
use trackproof_compose::explain;
use trackproof_model::{Network, Scheme};

use crate::hazards::Argument;
use crate::margins::Margins;
use crate::markup::{count, joined, text};
use crate::{Subject, braking, checking, findings, liveness, panel, plan, service, signalling, verdict};

const STYLE: &str = include_str!("report.css");
const SCRIPT: &str = include_str!("report.js");

fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let digits = bytes.chunks(3).flat_map(|chunk| {
        let bits = chunk.iter().zip([16, 8, 0]).fold(0, |bits, (&byte, shift)| bits | usize::from(byte) << shift);
        (0..4).map(move |place| if place > chunk.len() { b'=' } else { DIGITS[bits >> (18 - 6 * place) & 63] })
    });
    digits.map(char::from).collect()
}

/// A browser hashes what it has parsed, in which every line ends in a line feed.
fn hash(source: &str) -> String {
    format!("'sha256-{}'", base64(&Sha256::digest(source.replace("\r\n", "\n"))))
}

fn policy(plan: &str) -> String {
    let plan_style = plan.split_once("<style>").and_then(|(_, rest)| rest.split_once("</style>")).unwrap_or_default().0;
    let [script, style, plan_style] = [SCRIPT, STYLE, plan_style].map(hash);
    format!(
        "default-src 'none'; script-src {script}; style-src {style} {plan_style}; base-uri 'none'; form-action 'none'"
    )
}

/// The `report.html` of an evidence bundle. The same subject gives the same bytes.
pub fn html(subject: &Subject) -> String {
    let layout = subject.layout;
    let (network, explanation) = (Network::new(layout), explain(layout, subject.verdict, None));
    let (margins, argument) = (Margins::new(&network), Argument::new(subject));
    let scheme = subject.is_signalled().then(|| Scheme::new(&network));
    let control_table = scheme.as_ref().map(|scheme| signalling::control_table(scheme.as_ref()));
    let distances = scheme.iter().flatten().map(signalling::distances).collect();
    let drawing = plan(layout, subject.verdict, subject.warnings);
    let sections = [
        ("findings", "Counterexamples", findings::section(subject, &network, scheme.iter().flatten().next())),
        ("warnings", "Warnings", verdict::warnings(subject)),
        ("plan", "Track plan", plan::section(&drawing, layout)),
        ("control-table", "Control table", control_table.unwrap_or_default()),
        ("distances", "Distances at signals", distances),
        ("assumptions", "Assumptions", verdict::assumptions(&explanation)),
        ("hazards", "From hazard to proof", argument.section()),
        ("margins", "Margins by segment", margins.section()),
        ("braking", "Braking curves", braking::section(&network)),
        ("liveness", "Liveness", subject.liveness.map(liveness::section).unwrap_or_default()),
        ("delay", "Delay bounds", subject.delay.map(|delay| service::delay(layout, delay)).unwrap_or_default()),
        ("simulation", "Simulation", subject.simulation.map(service::simulation).unwrap_or_default()),
        ("checking", "How to check it", checking::section(subject)),
        ("obligations", "Index of obligations", argument.index()),
        ("symbols", "Symbols", verdict::symbols(&explanation)),
    ];
    let numbered = || sections.iter().filter(|(.., body)| !body.is_empty()).zip(1..);
    let contents = joined(numbered().map(|((id, title, _), at)| format!("<a href=\"#{id}\">{at}. {title}</a>")), "\n");
    let sections = numbered()
        .map(|((id, title, body), at)| format!("<section id=\"{id}\"><h2>{at}. {title}</h2>\n{body}</section>"));
    format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{name}: {standing}</title>\n<style>{STYLE}</style></head>\n<body><main>\n\
         <header><p class=\"aside\">Safety evidence from trackproof {version}</p><h1>{name}</h1>\n\
         <p class=\"aside\">{segments}, {stock}. Layout fingerprint <code>{fingerprint}</code></p></header>\n\
         {verdict}<nav aria-label=\"Contents\">{contents}</nav>\n{sections}\n</main>\n{panel}\
         <script>{SCRIPT}</script></body></html>\n",
        policy = policy(&drawing),
        name = text(if layout.name().is_empty() { "Unnamed layout" } else { layout.name() }),
        standing = subject.verdict.name(),
        version = env!("CARGO_PKG_VERSION"),
        segments = count(layout.segments().len(), "segment"),
        stock = count(layout.stock().len(), "train type"),
        fingerprint = fingerprint(layout),
        verdict = verdict::section(subject, &argument.properties),
        sections = joined(sections, "\n"),
        panel = panel::markup(subject, &network, &explanation, &margins),
    )
}

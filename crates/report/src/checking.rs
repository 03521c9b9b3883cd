//! The bundle's files, and how to check them without trusting whoever made it.

use trackproof_compose::Verdict;

use crate::Subject;
use crate::markup::{code, file, table, text};

fn files(subject: &Subject) -> String {
    let (is_proved, is_refuted) = (subject.is_proved(), matches!(subject.verdict, Verdict::Refuted(_)));
    let has_bounds = matches!(subject.delay, Some(Ok(_)));
    let has = |group| subject.group(group).is_some();
    let table_file = subject.layout.signalling().and_then(|signalling| signalling.routes_file.as_deref());
    let files = [
        (true, "manifest.json", "The hash of each file, and the versions."),
        (true, "layout.yaml", "The layout that was judged. Compare it with the real railway: no tool can."),
        (table_file.is_some(), table_file.unwrap_or_default(), "Its control table, which the evidence covers too."),
        (is_proved, "certificate.json", "The proofs of this layout's on-board tests, and a lawful start."),
        (is_refuted, "counterexample.json", "The run of the first finding, in exact numbers."),
        (is_proved, "proofs/model.json", "The proofs about the model, which are the same for every layout."),
        (
            has("controller"),
            "proofs/controller.json",
            "The proof of trackproof's own controller. It says nothing of any other.",
        ),
        (has_bounds, "proofs/delay.json", "The proofs about the model of a service."),
        (has_bounds, "delay/certificate.json", "The proof of this service's delay bounds."),
        (has_bounds, "delay/results.json", "Those bounds, and the runs that tested them."),
        (has_bounds, "delay/lateness.svg", "Their plot."),
        (
            subject.liveness.is_some_and(|outlook| outlook.verdict != "unknown"),
            "liveness/certificate.json",
            "The rule under which trains keep moving, or the claim that not even one can.",
        ),
        (subject.liveness.is_some(), "liveness/results.json", "The verdict on liveness, with its figures."),
        (subject.simulation.is_some(), "simulation.json", "The results of the simulation."),
        (
            has("layout") && !subject.is_signalled(),
            "keymaera/leader_follower.kyx",
            "A leader and a follower, as a model for KeYmaera X. The verdict does not rest on it.",
        ),
    ];
    let rows = files.iter().filter(|each| each.0).map(|(_, path, what)| [file(path), text(what)]);
    table("files", ["File", "What it holds"], rows)
}

fn other_checkers(subject: &Subject) -> String {
    if subject.groups.is_empty() {
        return String::new();
    }
    let rows = subject.groups.iter().map(|group| {
        let folder = group.obligations.first().map(|first| group.smt_path(first)).unwrap_or_default();
        let folder = folder.trim_end_matches(|letter| letter != '/');
        [text(group.title), group.obligations.len().to_string(), code(folder), file(&group.coq_path())]
    });
    format!(
        "<h3>Without trackproof</h3><p><code>z3 FILE.smt2</code> must answer <code>unsat</code> for each obligation, and \
         <code>coqc FILE.v</code> must accept each file of arithmetic certificates. Neither shows that these are the \
         right obligations for the layout: that rests on trackproof's reader, model and kernel.</p>{}",
        table("", ["What is shown", "Obligations", "SMT-LIB", "Coq"], rows)
    )
}

pub(crate) fn section(subject: &Subject) -> String {
    format!(
        "<p>With the bundle in the folder <code>DIR</code>, run</p><pre>trackproof check DIR</pre>\
         <p>It checks the files against the manifest and the evidence against the layout, with no solver. The search that \
         found the evidence need not be trusted. The sentences, remedies, margins and plots of this report are not \
         themselves proved.</p>{}{}",
        files(subject),
        other_checkers(subject)
    )
}

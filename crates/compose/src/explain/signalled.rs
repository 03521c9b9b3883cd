//! What the theorem assumes and checks under a layout's own signalling.

use std::collections::BTreeSet;

use trackproof_kernel::{Clause, Structure, System};
use trackproof_layout::{Derivation, Layout, Signalling, Supervision};
use trackproof_model::{glossary, signalled};

use super::trains::{ON_BOARD, of_trains};
use super::{Section, Statement};
use crate::words::speed;

pub(super) const SIGNALLING: &str = "signalling";

fn news(supervision: Supervision) -> String {
    let Supervision::Aspects(aspects) = supervision else {
        return "A train stops for the first signal ahead that it does not know to show proceed, along the way that the points lie. \
                Its news may be late, but it never acts on a proceed that another train has used."
            .to_owned();
    };
    format!(
        "A train reads the next signal ahead from its `sighting` on, or at rest in its section, and acts on that from its next decision. \
         A signal of n aspects ({aspects}, unless it has its own) tells rightly which of itself and the next n − 2 is the first at danger, \
         and the way that is set up to there. A train that is told of none may run as if the line were clear, but it heeds the limits of \
         each way that it may take, and each buffer stop. One that arrives, is put on or reverses takes its first \
         signal to be at danger."
    )
}

fn overrun(signalling: &Signalling) -> String {
    let released = signalling.signals_with_overrun().count();
    if released == 0 {
        return "There is no release speed: a train treats a signal at danger as a place to stop.".to_owned();
    }
    let strict = if released < signalling.signals.len() {
        " No train passes a signal with `overrun: false` at danger: it is a place to stop, even during an overrun of the signal before."
    } else {
        ""
    };
    format!(
        "A train that has not stood at a signal at danger may pass it, but only in a state that a limit of {} there would allow. \
         Its brake then acts within its reaction time, and it stays where it stops. One that has stood or reversed there does not pass it.{strict}",
        speed(&signalling.release_speed)
    )
}

pub(super) fn assumptions(layout: &Layout, signalling: &Signalling) -> Vec<Statement> {
    let table = match signalling.derivation() {
        _ if signalling.routes.is_none() => "the table that `trackproof routes` prints",
        Derivation::None => "the file's control table",
        Derivation::Part(_) => "the partly derived control table in the file",
        Derivation::Whole => "the derived control table in the file",
    };
    let interlocking = format!(
        "It does what {table} says. It sets a route only if that holds no lock, its `clear` sections are vacant, its points lie as \
         listed and no route in its `conflicts` holds its route lock. Points move only while they are not locked and their section is \
         vacant, and no lock falls before its release. Nothing is cancelled, and there is no shunting or emergency release."
    );
    let fixed = [
        (
            "signals",
            SIGNALLING,
            "A signal shows proceed only from when a route from it is set until a train's front passes it, and is never put back before a train.",
        ),
        (
            "train detection",
            SIGNALLING,
            "A section reads occupied at once, and for as long as any part of a train is in it.",
        ),
        (
            "entries",
            "adjoining railway",
            "A train arrives only by a route that is set from that entry, in a state that passes the speed test for the entry's speed. Track outside the layout is level, and has room for each train that leaves.",
        ),
        (
            "reversing",
            "operator",
            "A train reverses only at rest in a terminus or a station marked `reversing`, wholly in one section that has a signal ahead of it for its new direction.",
        ),
        (
            "start",
            "operator",
            "The layout is empty, and no route is set. Trains may be put on at rest, each wholly on a route that has just been set for it, but not beyond a signal at which another may still overrun.",
        ),
        ("layout", "infrastructure manager", "The file describes the railway truly."),
    ];
    let own = [
        Statement::new("news", news(signalling.supervision), None).owed_by(ON_BOARD),
        Statement::new("overrun", overrun(signalling), None).owed_by(ON_BOARD),
        Statement::new("interlocking", interlocking, None).owed_by(SIGNALLING),
    ];
    let fixed = fixed.map(|(name, party, meaning)| Statement::new(name, meaning, None).owed_by(party));
    let places = "for the nearest of these: the signal at which it must stop, a buffer stop, and the mark of a station at which it calls";
    of_trains(layout, places).into_iter().chain(own).chain(fixed).collect()
}

/// Each fact, with the number of places in which it was evaluated.
pub(super) fn conditions(system: &System, structure: &Structure) -> Section {
    let statement = |fact: &Clause| {
        let rows = structure.rows(&fact.body.variables()).map_or(0, Iterator::count);
        let truth = match structure.exceptions(fact).map(Iterator::count) {
            Ok(0) => format!("True in all {rows} rows of its table."),
            Ok(count) => format!("FALSE in {count} of the {rows} rows of its table."),
            Err(_) => "It could not be evaluated.".to_owned(),
        };
        Statement::new(format!("condition {}", fact.name), format!("{} {truth}", fact.meaning), None)
    };
    let title = "The conditions on this layout and its control table".to_owned();
    Section { title, statements: system.facts.iter().map(statement).collect() }
}

/// Those of a train's motion that the model uses, and its own.
pub(super) fn symbols(system: &System) -> Vec<(&'static str, &'static str)> {
    let mut used = BTreeSet::new();
    for sequent in system.obligations().unwrap_or_default() {
        for clause in sequent.hypotheses.iter().chain([&sequent.goal]) {
            clause.body.walk(&mut |term| used.extend(term.symbol().map(|symbol| symbol.name().to_owned())));
        }
    }
    let is_used = |(name, _): &&(&str, &str)| used.contains(name.split('(').next().unwrap_or(name));
    glossary().iter().filter(is_used).chain(signalled::glossary()).copied().collect()
}

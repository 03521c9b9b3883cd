//! The protocols that segment types follow, each a fragment of one transition system.

mod braking;
pub(crate) mod curve;
pub(crate) mod deciding;
mod entry;
mod following;
mod gates;
mod junction;
mod leader;
mod motion;
pub(crate) mod outlook;
pub(crate) mod profile;
mod route;
mod single_line;
mod start;
mod station;
mod surge;
mod terminus;

use trackproof_kernel::{Claim, Clause, Formula, System, Term, Update};
use trackproof_layout::Kind;

use crate::trusted::vocabulary::{i, it, number_of};
pub(crate) use braking::{allows_for_the_way, curve_slows, slows, under};
pub(crate) use entry::{lead_of, take_contract};
pub(crate) use motion::{Slowing, now};
pub(crate) use route::own;
pub(crate) use station::before_its_marks;
pub(crate) use surge::{permitted, surging};

/// A part of the model, and the segment types that it describes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Protocol {
    /// Its name.
    pub name: &'static str,
    /// Whether segments of a type follow it.
    pub applies_to: fn(Kind) -> bool,
    /// What it adds to the system.
    pub part: System,
}

/// Every protocol. An invariant may rest on those that come before it.
pub fn protocols() -> Vec<Protocol> {
    let protocol = |name, applies_to, part| Protocol { name, applies_to, part };
    let track: fn(Kind) -> bool = Kind::has_track;
    vec![
        protocol("route", track, route::part()),
        protocol("start", track, start::part()),
        protocol("surge", track, surge::part()),
        protocol("curve", track, curve::part()),
        protocol("braking", track, braking::part()),
        protocol("deciding", track, deciding::part()),
        protocol("profile", track, profile::part()),
        protocol("motion", track, motion::part()),
        protocol("station", |kind| kind.is_station() || kind == Kind::Terminus, station::part()),
        protocol("junction", Kind::is_junction, junction::part()),
        protocol("single line", single_line::applies_to, single_line::part()),
        protocol("following", track, following::part()),
        protocol("leader", track, leader::part()),
        protocol("entry", |kind| kind == Kind::Entry, entry::part()),
        protocol("terminus", |kind| kind == Kind::Terminus, terminus::part()),
    ]
}

/// The whole model: any number of trains, on any layout of which the facts hold.
pub fn system() -> System {
    sum(protocols().into_iter().map(|protocol| protocol.part))
}

/// One train, with its stations and its entry, whatever gives it its authority.
pub(crate) fn one_train() -> System {
    let moving = [route::part(), surge::part(), curve::part(), braking::part(), deciding::part(), profile::part()];
    let mut part = sum(moving.into_iter().chain([motion::part(), station::part(), entry::part()]));
    part.transitions.retain(|step| step.name != "arrive");
    part
}

pub(crate) fn sum(parts: impl IntoIterator<Item = System>) -> System {
    let mut whole = System::default();
    for part in parts {
        let System { axioms, facts, gates, lemmas, start, example, transitions, invariants, properties } = part;
        whole.axioms.extend(axioms);
        whole.facts.extend(facts);
        whole.gates.extend(gates);
        whole.lemmas.extend(lemmas);
        whole.start.extend(start);
        whole.example.extend(example);
        whole.transitions.extend(transitions);
        whole.invariants.extend(invariants);
        whole.properties.extend(properties);
    }
    whole
}

pub(crate) fn clause(name: &str, meaning: &'static str, body: Formula) -> Clause {
    Clause::new(name, meaning, body)
}

/// What follows from the invariants with no induction of its own.
pub(crate) fn claim(name: &str, meaning: &'static str, body: Formula) -> Claim {
    Claim { clause: clause(name, meaning, body), ranks: Vec::new() }
}

pub(crate) fn assign(target: Term, when: Formula, value: impl Into<Term>) -> Update {
    Update { target, when, value: value.into() }
}

pub(crate) fn switch(flag: Formula, when: Formula, on: bool) -> Update {
    assign(number_of(flag), when, i64::from(on))
}

/// Picks out the train that takes the step.
pub(crate) fn acting() -> Formula {
    i().equals(it())
}

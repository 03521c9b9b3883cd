//! Moving block on a layout with `fouls`, or with a `fouling` that is longer than its junction's legs.
//!
//! It is the model of moving block with one more lock. A train holds a zone from when its authority reaches into it
//! until its tail has left it, and no authority grows into a zone while another train holds one that it fouls.
//! [`interpret`](crate::interpret) gives the tables.

pub(super) mod vocabulary;

use trackproof_kernel::{Clause, Formula, System, Term};

use crate::trusted::protocol::{self, Protocol, claim, clause, own, sum};
use crate::trusted::vocabulary::*;
pub use vocabulary::glossary;
use vocabulary::*;

/// The zone is on the passage's lane, and has some of the track from `tail` to `until` on its train's odometer.
fn covers(p: Term, z: Term, tail: Term, until: Term) -> Formula {
    lane(&p).equals(zone_lane(&z)) & until.above(start(&p) + zone_begins(&z)) & tail.below(start(p) + zone_ends(z))
}

/// The train is on the layout, and has some of the zone from its tail up to its front or its authority.
fn has(p: Term, z: Term, until: fn(Term) -> Term) -> Formula {
    let its = train(&p);
    live(&its) & covers(p, z, x(&its) - train_length(stock(&its)), until(its))
}

fn conflict() -> Formula {
    zone_group(z()).equals(zone_group(y())) & !zone_side(z()).equals(zone_side(y()))
}

fn apart(until: fn(Term) -> Term) -> Formula {
    (has(p(), z(), until) & has(q(), y(), until) & conflict()).implies(train(p()).equals(train(q())))
}

/// No train but the one that takes the step holds a zone that fouls `z`.
fn is_free() -> Formula {
    (conflict() & has(q(), y(), authority)).implies(own(q()))
}

fn facts() -> Vec<Clause> {
    let port = || from(zone_lane(z()));
    let room = || room(k(), origin(port()));
    vec![
        clause("zone_on_lane", "A zone does not begin before its lane.", zone_begins(z()).at_least(0)),
        clause("zone_protected", "The fouling track has a lock.", zone_locked(z())),
        clause(
            "approach_zone",
            "An arriving train can stop short of fouling track, unless that begins at the entry.",
            (zone_signal(z()) & distance(port()).below(room()))
                .implies((distance(port()) + zone_begins(z())).at_least(room())),
        ),
    ]
}

fn part() -> System {
    let claimed = "No two trains are on stretches that foul each other: of `fouls`, or within a long `fouling`.";
    System {
        facts: facts(),
        start: vec![clause("zones_obeyed", "No two trains are in zones that foul each other.", apart(x))],
        invariants: vec![clause("zones_apart", "No two trains hold zones that foul each other.", apart(authority))],
        properties: vec![claim("junction.fouls", claimed, apart(x))],
        ..System::default()
    }
}

/// Adds the lock to the guard of a step of moving block.
fn heed_zones(step: &str, guard: &mut Vec<Clause>) {
    match step {
        "look_ahead" | "join_lane" => {
            let begins = || start(p()) + zone_begins(z());
            let on_route = own(p()) & lane(p()).equals(zone_lane(z())) & zone_locked(z());
            let grows_into = on_route & authority(it()).at_most(begins()) & begins().below(choice("seen", REAL));
            let meaning = "It grows into a zone only while no other train holds one that fouls it.";
            guard.push(clause("zone_free", meaning, grows_into.implies(is_free())));
        }
        "reverse" => {
            let (turned, front) = (choice("turned", TRAIN), choice("front", REAL));
            let tail = &front - train_length(stock(&turned));
            let lies_in = train(p()).equals(turned) & covers(p(), z(), tail, front);
            let meaning =
                "Turned round, it is on the track that it held, so no other train holds a zone that it fouls.";
            guard.push(clause("same_zones", meaning, lies_in.implies(is_free())));
        }
        "set_off" => {
            let ahead = choice("zone_ahead", ZONE);
            let on_route = own(here()) & lane(here()).equals(zone_lane(&ahead)) & zone_signal(&ahead);
            let at_zone = on_route & authority(it()).equals(start(here()) + zone_begins(ahead));
            for looked in guard.iter_mut().filter(|clause| clause.name == "looked_ahead") {
                looked.meaning = "The way is clear for its room, or up to a signal or the lock of a zone, or up to a tail behind which it was handed over.";
                looked.body = looked.body.clone() | at_zone.clone();
            }
        }
        _ => {}
    }
}

/// Those of moving block, with the lock in their guards, and then its own.
pub fn protocols() -> Vec<Protocol> {
    let mut protocols = protocol::protocols();
    let steps = protocols.iter_mut().flat_map(|protocol| &mut protocol.part.transitions);
    steps.for_each(|step| heed_zones(step.name, &mut step.guard));
    protocols.push(Protocol { name: "fouling track", applies_to: |kind| kind.has_track(), part: part() });
    protocols
}

/// The whole model: any number of trains, on any layout of which the facts hold.
pub fn system() -> System {
    sum(protocols().into_iter().map(|protocol| protocol.part))
}

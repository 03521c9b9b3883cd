//! Leaders, and the induction on trains.
//!
//! Trains take turns to come onto a lane, and each is told only of the one before it. That it stays
//! behind all the others follows by induction on the turn. The order is that of one lane, so it has a
//! first train even on a ring, where a train may be its own leader, and it begins afresh at each junction.

use trackproof_kernel::{Claim, Clause, Formula, System, Term, Update};

use super::route::{authority_in, disjoint, front_in, on_lane, rear_in};
use super::{assign, claim, clause};
use crate::trusted::vocabulary::*;

/// Each passage's train holds some of one lane.
fn share_lane(p: &Term, q: &Term) -> Formula {
    on_lane(p.clone(), authority_in) & on_lane(q.clone(), authority_in) & lane(p).equals(lane(q))
}

fn follows(p: &Term, q: &Term) -> Formula {
    share_lane(p, q) & turn(q).below(turn(p))
}

/// If any train that `counts` holds some of the lane of `newcomer`, then `leader` is the last of them.
pub(super) fn is_last_before(newcomer: Term, leader: &Term, counts: impl Fn(&Term) -> Formula) -> Formula {
    let is_there = |q: &Term| counts(q) & on_lane(q.clone(), authority_in) & lane(q).equals(lane(&newcomer));
    is_there(&q()).implies(is_there(leader) & turn(q()).at_most(turn(leader)))
}

/// The passages for which `when` holds come next after `ahead`.
pub(super) fn take_turn(when: Formula, ahead: &Term) -> Vec<Update> {
    vec![assign(leader(p()), when.clone(), ahead), assign(turn(p()), when, turn(ahead) + 1)]
}

/// What it means for turns and leaders to be in order. It says nothing of where any train is.
fn in_turn() -> Vec<Clause> {
    let (p, q) = (&p(), &q());
    let ahead = &leader(p);
    let is_next = share_lane(p, ahead) & turn(q).at_most(turn(ahead)) & (turn(ahead) + 1).at_most(turn(p));
    vec![
        clause("turns_counted", "Turns are counted from 0.", turn(p).at_least(0)),
        clause(
            "one_at_a_turn",
            "No two trains on a lane have one turn.",
            (share_lane(p, q) & turn(p).equals(turn(q))).implies(p.equals(q)),
        ),
        clause(
            "leader_is_next",
            "Of the trains on a lane whose turn came before a train's own, its leader is the last.",
            follows(p, q).implies(is_next),
        ),
    ]
}

pub(super) fn part() -> System {
    let (p, q) = (&p(), &q());
    let ahead = &leader(p);
    let stays_behind = |q: &Term| follows(p, q).implies(authority_in(p.clone()).at_most(rear_in(q.clone())));
    let is_ahead = follows(p, ahead).implies(front_in(p.clone()).below(front_in(ahead.clone())));
    let behind_all =
        clause("behind_all", "A train's authority ends behind every train ahead on a lane.", stays_behind(q));
    System {
        start: [in_turn(), vec![clause("leader_ahead", "Each train's leader is ahead of it.", is_ahead)]].concat(),
        invariants: [
            in_turn(),
            vec![clause("behind_leader", "A train's authority ends behind its own leader.", stays_behind(ahead))],
        ]
        .concat(),
        lemmas: vec![
            Claim { clause: behind_all, ranks: vec![turn(p)] },
            claim("holdings_disjoint", "No two trains hold the same track of a lane.", disjoint(authority_in)),
        ],
        ..System::default()
    }
}

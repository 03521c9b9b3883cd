//! Routes over the track graph, and where a train is on each lane of its route.

use trackproof_kernel::{Formula, System, Term};

use super::clause;
use crate::trusted::vocabulary::*;

/// Where a passage ends, on its train's odometer.
pub(super) fn end(p: Term) -> Term {
    start(&p) + length(lane(p))
}

pub(super) fn tail(i: Term) -> Term {
    x(&i) - train_length(stock(i))
}

/// The train's front, measured from the beginning of the passage's lane.
pub(super) fn front_in(p: Term) -> Term {
    x(train(&p)) - start(p)
}

/// The end of the buffer behind its tail, measured likewise.
pub(super) fn rear_in(p: Term) -> Term {
    tail(train(&p)) - buffer() - start(p)
}

/// The end of its authority, measured likewise.
pub(super) fn authority_in(p: Term) -> Term {
    authority(train(&p)) - start(p)
}

/// The train is on the layout, and its buffer has not yet left the lane.
pub(super) fn pending(p: Term) -> Formula {
    live(train(&p)) & rear_in(p.clone()).below(length(lane(p)))
}

/// The train has some of the lane, up to `position`.
pub(super) fn on_lane(p: Term, position: fn(Term) -> Term) -> Formula {
    pending(p.clone()) & position(p).above(0)
}

/// On any one lane, the stretches from each rear up to `position` do not overlap.
pub(super) fn disjoint(position: fn(Term) -> Term) -> Formula {
    (on_lane(p(), position) & on_lane(q(), position) & lane(p()).equals(lane(q())) & !p().equals(q()))
        .implies(position(p()).at_most(rear_in(q())) | position(q()).at_most(rear_in(p())))
}

/// The passage belongs to the train that takes the step.
pub(crate) fn own(p: Term) -> Formula {
    train(p).equals(it())
}

/// The tail has not yet left the lane, so its slope and its limit may still matter.
pub(crate) fn ahead_of_tail(p: Term) -> Formula {
    tail(train(&p)).below(end(p))
}

pub(super) fn part() -> System {
    System { axioms: axioms(), facts: facts(), ..System::default() }
}

fn axioms() -> Vec<trackproof_kernel::Clause> {
    let earlier = || previous(p());
    vec![
        clause(
            "chained",
            "A route's lanes follow one another through joints, end to end.",
            first(p())
                | (train(earlier()).equals(train(p()))
                    & to(lane(earlier())).equals(from(lane(p())))
                    & end(earlier()).equals(start(p()))
                    & (step(earlier()) + 1).equals(step(p()))
                    & after(earlier()).equals(before(p()))),
        ),
        clause(
            "ordered",
            "Of two passages of one train, one ends before the other begins, and the last comes last.",
            (train(p()).equals(train(q())) & !p().equals(q()))
                .implies((end(p()).at_most(start(q())) & !last(p())) | (end(q()).at_most(start(p())) & !last(q()))),
        ),
        clause("steps_counted", "A route's passages are counted from 0.", step(p()).at_least(0)),
    ]
}

fn facts() -> Vec<trackproof_kernel::Clause> {
    vec![
        clause(
            "segment_covered",
            "Every segment with track has a lane.",
            has_track(g()).implies(site(some_lane(g())).equals(g())),
        ),
        clause(
            "port_covered",
            "A lane begins at every port by which trains come into a segment.",
            leads_in(j()).implies(from(some_onward(j())).equals(j())),
        ),
        clause(
            "lane_shape",
            "A lane has a length, and its signal stands no further along it than its meeting point.",
            length(l()).above(0)
                & signal(l()).at_least(0)
                & signal(l()).at_most(meet(l()))
                & meet(l()).at_most(length(l()))
                & (junction(l()) | meet(l()).equals(length(l()))),
        ),
        clause(
            "train_shape",
            "A train has a length, and takes time to react.",
            train_length(k()).above(0) & reaction(k()).above(0),
        ),
        clause(
            "margins",
            "The buffer and the sensor errors are not negative.",
            buffer().at_least(0) & position_error().at_least(0) & speed_error().at_least(0),
        ),
    ]
}

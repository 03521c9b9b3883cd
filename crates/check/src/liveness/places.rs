//! Where a lone train can get stuck, and what would cure that. No verdict rests on this.

use std::collections::BTreeMap;

use trackproof_model::traffic::{Bar, GateKind, Step, Traffic};

use super::Runs;

/// Why a train gets stuck.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Snag {
    /// Its tests never let it start there.
    NeverMoves,
    /// From rest it fails the speed test for a limit.
    Limit,
    /// It does not fit where it must reverse.
    NoRoomToReverse,
    /// It waits for what it holds itself.
    LocksItselfOut,
    /// It may have to stand too far from a signal.
    ShortOfSignal,
    /// A lock is never released.
    LockStays,
    /// No step begins at a gate.
    NoWayOn,
}

/// A place that a lone train can come to, and at which it cannot take a step, or any.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StuckPlace {
    /// Why.
    pub snag: Snag,
    /// The types of train.
    pub stock: Vec<usize>,
    /// The segment to blame.
    pub segment: usize,
    /// The gate at which they stand, or from which they come. A limit has none.
    pub gate: Option<usize>,
    /// As a sentence, with the figures of the first type.
    pub message: String,
    /// What would cure it.
    pub remedy: &'static str,
}

impl Snag {
    fn remedy(self) -> &'static str {
        match self {
            Self::NeverMoves => "check its `brake` against the gradient, and the `guard`",
            Self::Limit => "raise the limit, or give the train a shorter `traction_cutoff`",
            Self::NoRoomToReverse => "lengthen the terminus, or send only shorter trains there",
            Self::LocksItselfOut => "lengthen that track, or send only shorter trains that way",
            Self::ShortOfSignal => "lengthen that section, or the signal's `sighting`",
            Self::LockStays => "release the lock by a section of the route",
            Self::NoWayOn => "add a way on from there, or send no train there",
        }
    }
}

/// By cause, segment and, where one segment may have several, gate.
type Places = BTreeMap<(Snag, usize, Option<usize>), StuckPlace>;

fn note(
    places: &mut Places,
    (snag, segment, gate): (Snag, usize, Option<usize>),
    stock: usize,
    message: impl FnOnce() -> String,
) {
    let new = || StuckPlace { snag, stock: Vec::new(), segment, gate, message: message(), remedy: snag.remedy() };
    let place = places.entry((snag, segment, gate.filter(|_| snag == Snag::NoWayOn))).or_insert_with(new);
    place.stock.extend(Some(stock).filter(|stock| place.stock.last() != Some(stock)));
}

fn note_bar(places: &mut Places, traffic: &Traffic, step: &Step, stock: usize, bar: &Bar) {
    let (snag, gate, what) = match bar {
        // Each of those has its own note, and not only the first of a step.
        Bar::Limit(_) => return,
        Bar::NoRoomToReverse { .. } => (Snag::NoRoomToReverse, step.from, "cannot reverse at"),
        Bar::ShortOfSignal { .. } => (Snag::ShortOfSignal, step.to, "can get stuck before"),
        Bar::LockStays => (Snag::LockStays, step.from, "can get stuck after it has left"),
        _ => (Snag::NeverMoves, step.from, "can get stuck on the way from"),
    };
    let (train, at) = (&traffic.layout.stock()[stock].id, &traffic.gates[gate]);
    let segment = step.segments.first().copied().filter(|_| snag == Snag::NoRoomToReverse).unwrap_or(at.segment);
    let stays = if snag == Snag::NoRoomToReverse { ", and gets stuck there" } else { "" };
    let message = || format!("{train} {what} {}{stays}: {}", at.name, bar.in_words(traffic.layout));
    note(places, (snag, segment, Some(gate)), stock, message);
}

fn note_runs(places: &mut Places, traffic: &Traffic, stock: usize, runs: &Runs) {
    let (segments, train) = (traffic.layout.segments(), &traffic.layout.stock()[stock].id);
    for &(step, state) in &runs.moves {
        let step = &traffic.steps[step];
        let gate = &traffic.gates[step.to];
        if runs.states[state].is_locked_out {
            let plain = step.segments.iter().rev().copied().find(|&it| !segments[it].kind.is_junction());
            let segment = plain.unwrap_or(gate.segment);
            note(places, (Snag::LocksItselfOut, segment, Some(step.to)), stock, || {
                let cause = "its own tail then still holds what it needs to go on";
                format!("{train} can get stuck at {} if it comes by {}: {cause}", gate.name, segments[segment].id)
            });
        } else if gate.steps.is_empty() && gate.kind != GateKind::Exit {
            let message = || format!("{train} gets stuck at {}, from which no way leads on", gate.name);
            note(places, (Snag::NoWayOn, gate.segment, Some(step.to)), stock, message);
        }
    }
}

/// Every such place, in the order of their causes, given the traffic with doubt against the trains.
pub fn stuck_places(traffic: &Traffic) -> Vec<StuckPlace> {
    stuck_places_of(traffic, (0..traffic.layout.stock().len()).map(|stock| Runs::of(traffic, stock)))
}

/// The same for a caller that has the runs of each type.
pub fn stuck_places_of(traffic: &Traffic, runs: impl IntoIterator<Item: std::borrow::Borrow<Runs>>) -> Vec<StuckPlace> {
    let (layout, mut places) = (traffic.layout, Places::new());
    for &(segment, stock) in &traffic.low_limits {
        note(&mut places, (Snag::Limit, segment, None), stock, || {
            let (train, id) = (&layout.stock()[stock].id, &layout.segments()[segment].id);
            let cause = "with the slope and its sensors' errors, it could pass the limit before its brake acts";
            format!("the speed test never lets {train} move off on {id}, so it can get stuck there: {cause}")
        });
    }
    for (stock, runs) in runs.into_iter().enumerate() {
        for step in &traffic.steps {
            step.fits[stock]
                .as_ref()
                .err()
                .into_iter()
                .for_each(|bar| note_bar(&mut places, traffic, step, stock, bar));
        }
        note_runs(&mut places, traffic, stock, std::borrow::Borrow::borrow(&runs));
    }
    let with_others = |mut place: StuckPlace| {
        let others = Vec::from_iter(place.stock[1..].iter().map(|&stock| &*layout.stock()[stock].id));
        match others.len() {
            0 => {}
            1..=3 => place.message += &format!(" (likewise {})", others.join(", ")),
            many => place.message += &format!(" (likewise {many} more types)"),
        }
        place
    };
    places.into_values().map(with_others).collect()
}

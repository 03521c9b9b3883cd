//! Checks moves by making them one after another.
//!
//! That covers all speeds. A move begins only once every earlier move has left its sections, so each
//! section sees the trains in the order of the list; and it waits only for earlier moves, so none waits for ever.

use std::collections::HashSet;

use trackproof_layout::SectionEnd;

use super::Move;
use super::track::Track;
use crate::Rejection;

pub(super) fn check(track: &Track, moves: &[Move]) -> Result<(), Rejection> {
    let count = track.trains.len();
    let mut places: Vec<Option<SectionEnd>> = track.trains.iter().map(|train| Some(train.start)).collect();
    // All trains run from the first instant, so their first moves can wait for nothing.
    let mut taken_at_start = HashSet::new();
    for (index, step) in moves.iter().enumerate() {
        let fault = |cause: &str| Err(Rejection(format!("move {} of {:.60} {cause}", index + 1, step.train)));
        let (train, is_first) = (track.train(&step.train)?, index < count);
        let through: Vec<SectionEnd> = step.through.iter().map(|text| track.end(text)).collect::<Result<_, _>>()?;
        let (Some(mut place), Some(last)) = (places[train], through.last()) else {
            return fault("is empty, or comes after the train is done");
        };
        if is_first && (train != index || through[0] != place) {
            return fault("must be its first, in the order of the trains, and begin where it starts");
        }
        let is_target = |end: &SectionEnd| track.trains[train].target.contains(end);
        for end in &through[usize::from(is_first)..] {
            if is_target(&place) || !track.onward(place).contains(end) {
                return fault(&format!("has no way to {}", track.name(*end)));
            }
            let stands_there = |other: usize| places[other].is_some_and(|place| place.segment == end.segment);
            let runs_there = |other: usize| is_first && taken_at_start.contains(&(other, end.segment));
            if (0..count).any(|other| other != train && (stands_there(other) || runs_there(other))) {
                return fault(&format!("crashes on its way to {}", track.name(*end)));
            }
            place = *end;
        }
        if !is_target(last) && !track.can_hold(*last) {
            return fault("ends where there is no light");
        }
        taken_at_start.extend(through.iter().filter(|_| is_first).map(|end| (train, end.segment)));
        places[train] = Some(*last).filter(|last| !is_target(last));
    }
    match places.iter().position(Option::is_some) {
        Some(train) => Err(Rejection(format!("{} never arrives", track.trains[train].id))),
        None => Ok(()),
    }
}

//! Checks moves by making them one after another.
//!
//! That covers all speeds. A move begins only once every earlier move has left its sections, so each
//! section sees the trains in the order of the list; and it waits only for earlier moves, so none waits for ever.

use std::collections::HashMap;

use super::Move;
use super::track::{Lane, Place, Track};
use crate::Rejection;

pub(super) fn check(track: &Track, moves: &[Move]) -> Result<(), Rejection> {
    let count = track.trains.len();
    let mut places: Vec<Place> = (0..count).map(|train| Place::At(track.start(train))).collect();
    // All trains run from the first instant, so their first moves can wait for nothing, and share no section.
    let mut taken_at_start = HashMap::new();
    for (index, step) in moves.iter().enumerate() {
        let fault = |cause: &str| Err(Rejection(format!("move {index}, of {:.60}, {cause}", step.train)));
        let (train, is_first) = (track.train(&step.train)?, index < count);
        let through: Vec<Lane> = step.through.iter().map(|text| track.lane(text)).collect::<Result<_, _>>()?;
        let (Place::At(mut lane), false) = (places[train], through.is_empty()) else {
            return fault("is empty, or comes after the train is done");
        };
        if is_first && (train != index || through[0] != lane) {
            return fault("must be its first, in the order of the trains, and begin where it starts");
        }
        for (number, &next) in through.iter().enumerate() {
            let is_start = is_first && number == 0;
            if !is_start && (track.is_target(train, lane) || !track.onward(lane).contains(&next)) {
                return fault(&format!("has no way to {}", track.name(next)));
            }
            let is_taken = is_first && taken_at_start.insert(next / 2, train).is_some_and(|other| other != train);
            if is_taken || (0..count).any(|other| other != train && places[other].is_in_section_of(next)) {
                return fault(&format!("crashes on its way to {}", track.name(next)));
            }
            lane = next;
        }
        places[train] = match track.is_target(train, lane) {
            true => Place::Done,
            false if track.can_hold(lane) => Place::At(lane),
            false => return fault("ends where there is no light"),
        };
    }
    match places.iter().position(|place| *place != Place::Done) {
        Some(train) => Err(Rejection(format!("{} never arrives", track.trains[train].id))),
        None => Ok(()),
    }
}

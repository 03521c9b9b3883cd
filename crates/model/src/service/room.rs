//! The room that the acceleration test asks for, and how far the train ahead must be to leave it.

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;

use super::{Error, Line, Place, Point, Timetable};
use crate::{Band, Onboard};

const MAX_ROOMS: usize = 200;
/// Of rooms times points, or times stretches.
const MAX_ROWS: usize = 10_000_000;

/// A distance from which on the guard is claimed to pass. The kernel asks for a proof of that.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Room {
    /// The kind of place.
    pub place: Place,
    /// The pulls of the slope that the test allows for.
    pub band: Band,
    /// The measured distance, as the coefficients of 1, v and v² in the measured speed v.
    pub distance: [Rational; 3],
}

/// For each point of a timetable, how far the train ahead must have come for no test to fail.
#[derive(Clone, Debug)]
pub struct Needs<'a> {
    pub(super) timetable: &'a Timetable<'a>,
    pub(super) rooms: &'a [Room],
    /// For each point and room: how far away a place must be for the test to allow for that band.
    pub(super) band_begins: Vec<Rational>,
    /// A point of the train ahead: first for a follower, then for the first train on a ring.
    pub(super) points: [Vec<usize>; 2],
}

/// For each stretch, where the next one begins that is at least as steep as a band.
fn slopes_ahead<'a>(line: &'a Line, band: &Band) -> Vec<&'a Rational> {
    let mut next = &line.far;
    let starts = line.stretches.iter().rev().map(|stretch| {
        if line.network.lanes()[stretch.lane].down >= band.least {
            next = &stretch.start;
        }
        next
    });
    let mut starts: Vec<&Rational> = starts.collect();
    starts.reverse();
    starts
}

fn covers_every_test(line: &Line, rooms: &[Room]) -> bool {
    let pulls = line.stretches.iter().map(|stretch| &line.network.lanes()[stretch.lane].down);
    let pulls: std::collections::BTreeSet<&Rational> = pulls.chain([&Rational::ZERO]).collect();
    let has_room = |place: Place, pull: &Rational| {
        rooms.iter().any(|room| room.place == place && (&room.band.least..=&room.band.most).contains(&pull))
    };
    Place::all(line).iter().all(|&place| pulls.iter().all(|pull| has_room(place, pull)))
}

impl<'a> Needs<'a> {
    /// Rejects rooms that leave out a kind of place or a slope.
    pub fn new(timetable: &'a Timetable<'a>, rooms: &'a [Room]) -> Result<Self, Error> {
        let (line, points) = (timetable.line(), timetable.points());
        let numbers = rooms.iter().flat_map(|room| room.distance.iter().chain([&room.band.least, &room.band.most]));
        if rooms.len() > MAX_ROOMS
            || numbers.map(Rational::bits).any(|bits| bits > 1024)
            || !covers_every_test(line, rooms)
        {
            return Err(Error::new(None, "the rooms do not cover every test", "run `trackproof delay` again"));
        }
        if rooms.len() * points.len().max(line.stretches.len()) > MAX_ROWS {
            let message = format!("bands of slopes times points of the run are more than the limit of {MAX_ROWS}");
            return Err(Error::new(None, message, "ask for fewer laps, or end the service earlier"));
        }
        let layout = line.network.layout();
        let (control, assumed) = (layout.control(), Onboard::new(layout));
        let doubt = &control.position_error + assumed.position_error;
        let reaction = control.reaction(line.stock).max(control.assumed_reaction(line.stock));
        let steepest = rooms.iter().map(|room| &room.band.most).max().unwrap_or(&Rational::ZERO).clone();
        let accel = (&line.stock.accel + &steepest).max(control.assumed_accel(line.stock, &steepest));
        let (time, top) =
            (reaction + &control.cycle, &line.stock.max_speed + &control.speed_error + assumed.speed_error);
        // However near the place, a test allows for every slope that the train may reach before it brakes.
        let sight = (top + accel * &time) * time + &doubt;

        let slopes: Vec<_> = rooms.iter().map(|room| slopes_ahead(line, &room.band)).collect();
        let mut needs = Self { timetable, rooms, band_begins: Vec::new(), points: [Vec::new(), Vec::new()] };
        for point in points {
            let rear = line.stretch_at(&(&point.at - &line.stock.length - &doubt));
            let in_sight = point.tested.as_ref().map_or(&point.at, |(reach, _)| reach) + &sight;
            let begins = |(room, slopes): (&Room, &Vec<&Rational>)| match slopes[rear] {
                start if *start <= in_sight || !room.band.least.is_positive() => -&line.far,
                start => start - &doubt,
            };
            needs.band_begins.extend(rooms.iter().zip(&slopes).map(begins));
        }
        for index in 0..points.len() {
            let places = needs.least_places(index);
            for (needed, offset) in
                needs.points.iter_mut().zip([&Rational::ZERO, line.lap.as_ref().unwrap_or(&line.far)])
            {
                let is_too_near = |leader: &Point| {
                    places.iter().any(|(place, least)| place.behind(line, &leader.at) + offset < *least)
                };
                needed.push(points.partition_point(is_too_near).min(points.len() - 1));
            }
        }
        Ok(needs)
    }

    /// For each kind of place, the position from which on no test after a point fails.
    fn least_places(&self, point: usize) -> Vec<(Place, Rational)> {
        let line = self.timetable.line();
        let Some((reach, speed)) = &self.timetable.points()[point].tested else { return Vec::new() };
        let speed = speed + &line.network.layout().control().speed_error;
        let least = |&place: &Place| {
            let rooms = self.rooms.iter().zip(&self.band_begins[point * self.rooms.len()..]);
            let ends = rooms.filter(|(room, _)| room.place == place).filter_map(|(room, begins)| {
                let [constant, linear, square] = &room.distance;
                Some(reach + place.error(line) + constant + (linear + square * &speed) * &speed)
                    .filter(|end| end > begins)
            });
            Some((place, ends.max()?.min(place.horizon(line, self.timetable.points()[point].arrivals))))
        };
        Place::all(line).iter().filter_map(least).collect()
    }

    /// The point that the train ahead must have passed for a train to go on from this one, if any.
    /// The train ahead of the first is the last, on a ring.
    pub fn ahead_of(&self, point: usize, is_first: bool) -> Option<usize> {
        Some(self.points[usize::from(is_first)][point]).filter(|&needed| needed > 0)
    }

    /// Its timetable.
    pub fn timetable(&self) -> &'a Timetable<'a> {
        self.timetable
    }
}

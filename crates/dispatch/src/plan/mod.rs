//! Plans, for games too large to solve: moves from light to light in a fixed order for each section.
//! A plan whose moves can be made one after another is safe and winning at any speeds.

mod completion;
mod rollouts;

pub(crate) use rollouts::search_plan;

use crate::Station;
use crate::lane::Lane;

/// A train's run to its next light or its target. Its first move begins with the lane where it starts.
#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub train: usize,
    pub through: Vec<Lane>,
}

pub(crate) struct Plan(pub Vec<Move>);

/// When each train and each section is next free, after some moves.
struct Clocks {
    trains: Vec<f64>,
    sections: Vec<f64>,
    /// The section that each train was last in.
    places: Vec<usize>,
}

impl Clocks {
    fn new(station: &Station) -> Self {
        let places = station.trains.iter().map(|train| train.start.section()).collect();
        Self { trains: vec![0.0; station.trains.len()], sections: vec![0.0; station.sections()], places }
    }

    fn departure(&self, step: &Move) -> f64 {
        step.through.iter().map(|lane| self.sections[lane.section()]).fold(self.trains[step.train], f64::max)
    }

    /// `luck` gives a train's next crossing time, as a multiple of the mean.
    fn advance(&mut self, station: &Station, step: &Move, luck: &mut impl FnMut(usize) -> f64) {
        let (mut now, place) = (self.departure(step), &mut self.places[step.train]);
        for lane in &step.through {
            self.sections[std::mem::replace(place, lane.section())] = now;
            now += station.trains[step.train].mean_s[lane.index()] * luck(step.train);
        }
        (self.trains[step.train], self.sections[*place]) = (now, now);
    }
}

impl Plan {
    /// When each train is done, if every move begins as soon as it may.
    pub(crate) fn arrivals(&self, station: &Station, mut luck: impl FnMut(usize) -> f64) -> Vec<f64> {
        let mut clocks = Clocks::new(station);
        self.0.iter().for_each(|step| clocks.advance(station, step, &mut luck));
        clocks.trains
    }
}

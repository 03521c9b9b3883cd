//! A circuit cut into cells, with the rules by which its trains move.

use std::ops::RangeInclusive;

use trackproof_exact::Rational;
use trackproof_layout::Regulation;

use crate::{Circuit, Error};

const MAX_CELLS: usize = 1_000_000;
const MAX_DWELL_STEPS: i64 = 10_000;

/// The parameters of the decision process.
#[derive(Clone, Debug)]
pub struct Ring {
    pub(crate) trains: usize,
    /// For each cell.
    pub(crate) is_station: Vec<bool>,
    /// The least turn, in cells, that brings every station onto another.
    pub(crate) period: usize,
    pub(crate) step: Rational,
    /// In steps.
    pub(crate) dwells: RangeInclusive<u32>,
    pub(crate) usual_dwell: u32,
    /// Of a move at full speed, and at reduced speed.
    pub(crate) chances: [Rational; 2],
    /// In millionths.
    pub(crate) balance: [u64; 2],
    pub(crate) is_interval_open: bool,
    pub(crate) has_signalling: bool,
    /// Each train's first cell, from the rearmost on.
    pub(crate) start: Vec<usize>,
    /// Whether the rearmost has just arrived in a station.
    pub(crate) starts_with_arrival: bool,
}

fn nearest(value: Rational) -> i64 {
    (value + Rational::new(1, 2)).floor().to_i64().unwrap_or(i64::MAX)
}

pub(crate) fn millionths(share: &Rational) -> u64 {
    nearest(share * 1_000_000) as u64
}

/// Each station in its nearest cell, but no two in one.
fn place_stations(circuit: &Circuit, cells: usize) -> Vec<bool> {
    let (mut is_station, mut distance, mut least) = (vec![false; cells], Rational::ZERO, 0);
    let length = circuit.length();
    for (index, leg) in circuit.legs.iter().enumerate() {
        let cell =
            (nearest(&distance / &length * cells as i64) as usize).clamp(least, cells - (circuit.legs.len() - index));
        (is_station[cell], least, distance) = (true, cell + 1, distance + &leg.length);
    }
    is_station
}

impl Ring {
    /// With so many cells to a station, on average, and so many trains.
    pub fn new(
        circuit: &Circuit,
        regulation: &Regulation,
        cells_a_station: usize,
        trains: usize,
    ) -> Result<Self, Error> {
        let refuse = |message: String, remedy: &str| Err(Error::new(regulation.line, message, remedy));
        let (stations, cells) = (circuit.legs.len() as i64, circuit.legs.len().saturating_mul(cells_a_station));
        if cells > MAX_CELLS || trains < 2 || trains >= cells {
            let message = format!("cannot put {trains} trains on {cells} cells");
            return refuse(message, "ask for 2 trains or more, and for more cells than trains, but at most a million");
        }
        let sum = |of: fn(&crate::Leg) -> &Rational| circuit.legs.iter().fold(Rational::ZERO, |sum, leg| sum + of(leg));
        let [shortest, longest] = circuit.dwell_range(regulation);
        let usual = (&shortest + &longest) / 2;
        let lap = regulation
            .lap_time
            .clone()
            .or_else(|| regulation.target_speed.as_ref().map(|speed| circuit.length() / speed));
        let lap = lap.unwrap_or_else(|| sum(|leg| &leg.running_time) + &usual * stations);
        let fast = regulation.move_probability.clone().unwrap_or(Rational::new(4, 5));
        let slow = regulation.slow_probability.clone().unwrap_or(&fast * 3 / 4);
        let step = (&lap - &usual * stations) * &fast / cells as i64;
        if !step.is_positive() {
            let message = "the dwells take up all of `lap_time`, or `move_probability` is 0".to_owned();
            return refuse(message, "give the time of a whole lap, with its dwells, and a probability above 0");
        }
        // Any other could round to 0 or 1.
        if regulation.move_probability.iter().chain(&regulation.slow_probability).any(|chance| {
            (0.0..1e-12).contains(&(chance * (Rational::ONE - chance)).to_f64()) && chance.floor() != *chance
        }) {
            return refuse("a probability is within 1e-12 of 0 or 1".to_owned(), "round it");
        }
        if nearest(&longest / &step) > MAX_DWELL_STEPS {
            return refuse(
                format!("a dwell takes more than the limit of {MAX_DWELL_STEPS} steps"),
                "ask for fewer cells",
            );
        }
        let [shortest, usual_dwell, longest] = [shortest, usual, longest].map(|dwell| nearest(dwell / &step) as u32);
        let is_station = place_stations(circuit, cells);
        let repeats = |&turn: &usize| cells.is_multiple_of(turn) && is_station[turn..] == is_station[..cells - turn];
        let mut start: Vec<usize> = (0..trains).collect();
        if regulation.starts_delayed {
            start = (0..trains).map(|train| train * cells / trains).collect();
            let delay = regulation.start_delay.clone().unwrap_or(&lap / (2 * trains as i64));
            start[1] -= (nearest(delay / &lap * cells as i64) as usize).min(start[1] - 1);
        }
        Ok(Self {
            trains,
            period: (1..cells).find(repeats).unwrap_or(cells),
            is_station,
            step,
            dwells: shortest..=longest,
            usual_dwell,
            chances: [fast, slow],
            balance: regulation.balance.as_ref().map_or([400_000, 600_000], |range| range.each_ref().map(millionths)),
            is_interval_open: regulation.is_interval_open,
            has_signalling: !regulation.has_no_signalling,
            start,
            starts_with_arrival: !regulation.starts_delayed,
        })
    }

    /// How many cells it has.
    pub fn cells(&self) -> usize {
        self.is_station.len()
    }

    /// How many ways there are to turn it onto itself.
    pub fn rotations(&self) -> usize {
        self.cells() / self.period
    }

    /// The time of a step, in seconds.
    pub fn step_s(&self) -> f64 {
        self.step.to_f64()
    }

    /// The dwells that a policy chooses among, in steps.
    pub fn dwell_steps(&self) -> RangeInclusive<u32> {
        self.dwells.clone()
    }

    /// The probability of a move at full speed, and at reduced speed.
    pub fn move_probabilities(&self) -> [f64; 2] {
        self.chances.each_ref().map(Rational::to_f64)
    }

    /// When a recovery curve first reaches a probability, in minutes.
    pub fn minutes_to(&self, curve: &[f64], probability: f64) -> Option<f64> {
        let steps = curve.iter().position(|&reached| reached >= probability)?;
        Some((&self.step * steps as i64 / 60).round_up(2).to_f64())
    }

    /// A time in the nearest number of steps.
    pub(crate) fn steps_of(&self, seconds: &Rational) -> Option<u32> {
        Some(nearest(seconds / &self.step))
            .filter(|steps| (0..=MAX_DWELL_STEPS).contains(steps))
            .map(|steps| steps as u32)
    }
}

//! A ring as regulation sees it: its legs, and the limits within which advice must keep.

use trackproof_exact::Rational;
use trackproof_layout::{Distribution, Layout};
use trackproof_model::Network;
use trackproof_regulate::Circuit;

use crate::noise::Noise;
use crate::{Advice, Error};

const MAX_TRAINS: usize = 1_000;
/// The paper's threshold is half a leg of so many. On a ring with few, that would take a bunch for balance.
const USUAL_STATIONS: f64 = 30.0;
/// The paper's least speed over its target.
const USUAL_SLOWEST: f64 = 0.52;
/// A target that is not given leaves this share of time to spare.
const USUAL_RESERVE: f64 = 0.15;

/// From one stop mark to the next. Its times run from arrival to arrival, with the mean delays.
#[derive(Clone, Debug)]
pub(crate) struct Leg {
    /// Of the mark that it leaves, along the ring.
    pub start: f64,
    pub length: f64,
    pub shortest: f64,
    pub nominal: f64,
    pub longest: f64,
}

/// A ring with its limits. Lengths are in metres, times in seconds and speeds in m/s.
#[derive(Clone, Debug)]
pub struct Line {
    pub(crate) legs: Vec<Leg>,
    pub(crate) length: f64,
    pub(crate) dwell: [f64; 2],
    pub(crate) target_speed: f64,
    pub(crate) safety_distance: f64,
    pub(crate) threshold: f64,
    /// At a platform, and on a leg.
    pub(crate) noise: [Noise; 2],
    pub(crate) circuit: Circuit,
}

/// From front to front, such that the guard passes at any speed and no two trains share a platform.
fn safety_distance(layout: &Layout, circuit: &Circuit) -> Result<f64, Error> {
    let platform = circuit.legs.iter().map(|leg| layout.segments()[leg.station].length.to_f64()).fold(0.0, f64::max);
    let network = Network::new(layout);
    let limit = |&lane: &usize| network.limit(lane).map_or(f64::INFINITY, Rational::to_f64);
    let highest = circuit.legs.iter().flat_map(|leg| &leg.lanes).map(limit).fold(0.0, f64::max);
    let stock = &layout.stock()[0];
    let gap = trackproof_sim::following_distance(layout, stock, stock.max_speed.to_f64().min(highest));
    let gap = gap.map_err(|error| Error::new(layout.control().guard.line, error.message, error.remedy))?;
    Ok(gap.max(platform) + stock.length.to_f64())
}

impl Line {
    /// The layout's ring, for its first type of train.
    pub fn of(layout: &Layout) -> Result<Self, Error> {
        let (circuit, regulation) = (Circuit::of(layout)?, layout.regulation());
        let given = |value: &Option<Rational>| value.as_ref().map(Rational::to_f64);
        let (length, stations) = (circuit.length().to_f64(), circuit.legs.len() as f64);
        let dwell = circuit.dwell_range(regulation).map(|dwell| dwell.to_f64());
        let distribution = regulation.noise.unwrap_or(Distribution::Weibull);
        let noise = [&regulation.dwell_noise, &regulation.trip_noise]
            .map(|most| Noise { distribution, most: given(most).unwrap_or(6.0) });
        let shortest =
            |leg: &trackproof_regulate::Leg| dwell[0] + leg.running_time.to_f64() + noise[0].mean() + noise[1].mean();
        let fastest_lap: f64 = circuit.legs.iter().map(shortest).sum();
        let lap = given(&regulation.target_speed).map(|speed| length / speed).or(given(&regulation.lap_time));
        let lap = lap.unwrap_or(fastest_lap * (1.0 + USUAL_RESERVE));
        let slowest_lap = given(&regulation.least_speed).map_or(lap / USUAL_SLOWEST, |speed| length / speed);
        if !(fastest_lap..=slowest_lap).contains(&lap) {
            let [slowest, target, fastest] = [slowest_lap, lap, fastest_lap].map(|lap| length / lap * 3.6);
            let message = format!(
                "the target of {target:.1} km/h is not from the least speed, {slowest:.1}, to the most that trains can make, {fastest:.1}"
            );
            return Err(Error::new(
                regulation.line,
                message,
                "change `target_speed`, `lap_time` or `least_speed`; all include the dwells",
            ));
        }
        let mut end = 0.0;
        let leg = |leg: &trackproof_regulate::Leg| {
            let (start, length, shortest) = (end, leg.length.to_f64(), shortest(leg));
            end += length;
            // Each leg is stretched alike, so that none is due sooner than it can be run.
            let longest = (shortest * slowest_lap / fastest_lap).max(shortest + dwell[1] - dwell[0]);
            Leg { start, length, shortest, nominal: shortest * lap / fastest_lap, longest }
        };
        Ok(Self {
            legs: circuit.legs.iter().map(leg).collect(),
            length,
            dwell,
            target_speed: length / lap,
            safety_distance: safety_distance(layout, &circuit)?,
            threshold: given(&regulation.threshold).unwrap_or(length / stations.max(USUAL_STATIONS) / 2.0),
            noise,
            circuit,
        })
    }

    /// The least distance from one front to the next.
    pub fn safety_distance(&self) -> f64 {
        self.safety_distance
    }

    /// The mean speed that is aimed at, dwells included.
    pub fn target_speed(&self) -> f64 {
        self.target_speed
    }

    /// The most trains that have room to move.
    pub fn most_trains(&self) -> usize {
        ((self.length / self.safety_distance - 1e-6) as usize).min(MAX_TRAINS)
    }

    pub(crate) fn check_fleet(&self, trains: usize) -> Result<(), Error> {
        if (2..=self.most_trains()).contains(&trains) {
            return Ok(());
        }
        let message =
            format!("cannot regulate {trains} trains that keep {:.0} m apart on this ring", self.safety_distance);
        Err(Error::new(None, message, format!("ask for 2 to {}", self.most_trains())))
    }

    pub(crate) fn mean_noise(&self) -> f64 {
        self.noise[0].mean() + self.noise[1].mean()
    }

    /// Whatever a policy says, as advice within the limits. What is no number becomes the shortest time.
    pub(crate) fn confine(&self, leg: usize, advice: Advice) -> Advice {
        let (Leg { shortest, longest, .. }, [least, most]) = (&self.legs[leg], self.dwell);
        let [quickest, slowest] = [shortest - least, longest - most].map(|time| time - self.mean_noise());
        Advice { dwell: advice.dwell.max(least).min(most), running: advice.running.max(quickest).min(slowest) }
    }

    /// The leg that leaves the last mark at or before a position, which may be laps on or back.
    pub(crate) fn leg_at(&self, position: f64) -> usize {
        let along = position.rem_euclid(self.length);
        self.legs.partition_point(|leg| leg.start <= along) - 1
    }

    /// The standard deviation of the gaps between fronts, given from the rearmost on.
    pub(crate) fn dispersion(&self, positions: &[f64]) -> f64 {
        let (trains, last) = (positions.len() as f64, positions[0] + self.length - positions[positions.len() - 1]);
        let gaps = positions.windows(2).map(|pair| pair[1] - pair[0]).chain([last]);
        (gaps.map(|gap| (gap - self.length / trains).powi(2)).sum::<f64>() / trains).sqrt()
    }
}

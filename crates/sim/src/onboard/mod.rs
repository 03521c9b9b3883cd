//! The on-board unit of one type of train: what it is configured with, and how far it must look.

mod curve;
mod decision;
mod driver;
mod guard;
mod outlook;
mod sensors;
mod tier;

use trackproof_controller::{Length, Speed, Time};
use trackproof_controller_proof::constants;
use trackproof_layout::Stock;

pub(crate) use curve::LEAST_RATE;
pub(crate) use decision::Situation;
pub(crate) use outlook::{Outlook, Place, Stop, Terrain};
pub(crate) use sensors::{Errors, Sensors};

use crate::track::Track;
use crate::{Error, Vehicle};
pub use guard::{Guard, Values};
use sensors::Odometry;
use tier::Tier;

/// The controller takes distances up to 1,000 km.
const FURTHEST: f64 = 900_000.0;
/// How far to look under an own guard that no gap satisfies at full speed.
const FURTHEST_FOR_A_GUARD: f64 = 20_000.0;

/// The time until a standing train that could not move up tries again.
pub(crate) const INCH_AGAIN: f64 = 5.0;

pub(crate) struct Unit {
    pub vehicle: Vehicle,
    /// Nothing further ahead than this can make the train brake.
    pub reach: f64,
    /// How far short of a place it may have to stand.
    pub standoff: f64,
    /// The true and the assumed position error together, after the longest run.
    pub doubt: f64,
    /// The furthest that it can run before its brake acts.
    pub reaction_distance: f64,
    /// The true error of a position.
    pub odometry: Odometry,
    /// One for each speed step.
    tiers: Vec<Tier>,
    /// Whether it has the default test.
    follows_profile: bool,
    /// Whether that is the flat test on level track.
    is_plain: bool,
    /// The greater of the true and the assumed reaction time, and of the errors of speed.
    longest_reaction: f64,
    widest_speed_error: f64,
    guard: Option<Guard>,
    has_no_way_out: bool,
    cycle: f64,
    buffer: f64,
    assumed: Assumed,
}

/// The configuration, in SI units.
struct Assumed {
    reaction: f64,
    odometry: Odometry,
    /// After the longest run.
    position_error: f64,
    speed_error: f64,
}

impl Unit {
    pub(crate) fn new(track: &Track, stock: &Stock) -> Result<Self, Error> {
        let (control, constants) = (track.layout().control(), constants(track.layout(), stock));
        if !constants.is_in_range {
            let message = format!("the controller cannot drive {}: a value is outside its range", stock.id);
            return Err(Error::new(
                None,
                message,
                "keep within 200 m/s, 10 m/s², 10 km of length and 60 s of reaction",
            ));
        }
        let (mut config, si) = (constants.config, |value: i64, per_si: i64| value as f64 / per_si as f64);
        let (odometry, position_error) = (control.assumed_odometry(), si(config.position_error.0, Length::PER_SI));
        // The shield takes off the fixed part of the error, and is given distances less the rest.
        config.position_error.0 = (&odometry.fixed * Length::PER_SI).round_up(0).to_i64().unwrap_or(i64::MAX);
        let assumed = Assumed {
            reaction: si(config.reaction.0, Time::PER_SI),
            odometry: Odometry { fixed: si(config.position_error.0, Length::PER_SI), ..odometry.into() },
            position_error,
            speed_error: si(config.speed_error.0, Speed::PER_SI),
        };
        let mut unit = Self {
            vehicle: stock.into(),
            reach: 0.0,
            standoff: 0.0,
            doubt: control.position_error.to_f64() + assumed.position_error,
            odometry: (&control.odometry).into(),
            tiers: (0..stock.steps.len()).map(|step| Tier::new(config, stock, step)).collect(),
            follows_profile: control.follows_profile(stock),
            is_plain: stock.is_plain(),
            longest_reaction: assumed.reaction.max(control.reaction(stock).to_f64()),
            widest_speed_error: assumed.speed_error.max(control.speed_error.to_f64()),
            guard: control.guard.line.map(|_| Guard::new(&control.guard.condition)),
            has_no_way_out: !(0..track.lanes.len()).any(|lane| track.network.leads_out(lane)),
            reaction_distance: 0.0,
            cycle: control.cycle.to_f64(),
            buffer: track.buffer,
            assumed,
        };
        let pull = track.lanes.iter().fold(0.0, |pull, lane| lane.pull.max(pull));
        unit.measure_out(pull, control.speed_error.to_f64() + unit.assumed.speed_error);
        // Within the length of all track, any way ends, meets a signal or comes round to the train's own tail.
        let all_track: f64 = track.lanes.iter().map(|lane| lane.length).sum();
        unit.reach = unit.reach.min(all_track + track.buffer + 2.0 * unit.doubt);
        Ok(unit)
    }

    pub(crate) fn has_growing_error(&self) -> bool {
        self.odometry.share > 0.0 || self.assumed.odometry.share > 0.0
    }

    /// The flat test's values at a measured speed: those of the lowest step that the train cannot leave before its brake
    /// acts, even so many seconds later.
    #[inline]
    fn tier(&self, speed: f64, pull: f64, later: f64) -> &Tier {
        if let [only] = &self.tiers[..] {
            return only;
        }
        let (lower, highest) = (&self.tiers[..self.tiers.len() - 1], &self.tiers[self.tiers.len() - 1]);
        let (speed, time) = (speed + self.widest_speed_error, self.longest_reaction + later);
        lower.iter().find(|tier| tier.keeps(speed, pull, time)).unwrap_or(highest)
    }

    /// `A` and `B` under a pull, in the worst of all steps.
    fn bounds(&self, pull: f64) -> (f64, f64) {
        self.tiers[self.tiers.len() - 1].bounds(pull)
    }

    /// Sets the distances, from the worse of the true and the assumed values on the steepest slope.
    fn measure_out(&mut self, pull: f64, speed_doubt: f64) {
        let (vehicle, (assumed_accel, assumed_brake)) = (self.vehicle, self.bounds(pull));
        let accel = assumed_accel.max(vehicle.accel + pull);
        // Where no brake holds, no distance is enough, and any long one will do.
        let brake =
            Some(assumed_brake.min(vehicle.brake - pull)).filter(|&brake| brake > 0.0).unwrap_or(vehicle.brake / 10.0);
        let time = self.assumed.reaction.max(self.cycle + vehicle.brake_delay) + self.cycle;
        let reacting = |speed: f64| speed * time + accel * time * time / 2.0;
        let stopping = |speed: f64| reacting(speed) + (speed + accel * time).powi(2) / (2.0 * brake);
        let least_gap = |speed: f64| {
            let (buffer, reaction) = (self.buffer, self.assumed.reaction);
            let values = |gap| Values { speed, gap, buffer, accel: assumed_accel, brake: assumed_brake, reaction };
            let Some(guard) = &self.guard else { return Some(0.0) };
            let gaps = std::iter::successors(Some(1.0), |gap| Some(gap * 1.05));
            let gap = gaps.take_while(|&gap| gap < FURTHEST).find(|&gap| guard.holds(&values(gap)))?;
            Some(gap + speed * self.cycle)
        };
        let (top, creep) = (vehicle.max_speed + speed_doubt, driver::WORTH_STARTING + speed_doubt);
        let margin = self.buffer + 2.0 * self.doubt;
        let reach = stopping(top).max(least_gap(top).unwrap_or(FURTHEST_FOR_A_GUARD)) + margin;
        let standoff = stopping(creep).max(least_gap(creep).unwrap_or(0.0)) + self.doubt;
        (self.reach, self.standoff, self.reaction_distance) = (reach.min(FURTHEST), standoff, reacting(top));
    }
}

/// The least gap to a tail at which the layout's guard passes at a speed, on its steepest slope in its worst step
/// and with its worst errors.
pub fn following_distance(layout: &trackproof_layout::Layout, stock: &Stock, speed: f64) -> Result<f64, Error> {
    layout.require_moving_block("the following distance")?;
    let (track, control) = (Track::new(layout), layout.control());
    let (unit, guard) = (Unit::new(&track, stock)?, Guard::new(&control.guard.condition));
    let (accel, brake) = unit.bounds(track.lanes.iter().fold(0.0, |pull, lane| lane.pull.max(pull)));
    let speed = speed + control.speed_error.to_f64() + unit.assumed.speed_error;
    let holds =
        |gap| guard.holds(&Values { speed, gap, buffer: unit.buffer, accel, brake, reaction: unit.assumed.reaction });
    let (mut low, mut high) = (0.0, FURTHEST);
    if !holds(high) {
        return Err(Error::new(
            None,
            format!("at {speed:.1} m/s, the guard passes at no distance"),
            "lower `max_speed` to what the guard allows",
        ));
    }
    for _ in 0..50 {
        let middle = f64::midpoint(low, high);
        *(if holds(middle) { &mut high } else { &mut low }) = middle;
    }
    Ok(high + 2.0 * unit.doubt)
}

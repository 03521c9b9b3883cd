//! Watches the measured motion for anything that the test assumes away. It is tested, not proved.

use super::ground::pull;
use super::input::{Config, Step, Train};
use super::machine::List;
use super::ranges::{MAX_LENGTH, MAX_SLOPE, MAX_SPEED, WHOLE, is_train, within};
use crate::{Acceleration, Braking, Breach, Length, Slope, Speed, Time};

/// µm/s² times ms gives nm/s, so speeds are followed in that unit and nothing is rounded.
const NANOMETRES_PER_MILLIMETRE: i64 = 1_000_000;

/// One decision, as the monitor sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Sample {
    /// The clock.
    pub time: Time,
    /// The measured speed; below 0 if backwards.
    pub speed: Speed,
    /// The steepest downhill that may have been under the train since the last sample; below 0 if all was a climb.
    pub slope: Slope,
    /// The bound on the error of its position that this decision was given.
    pub position_error: Length,
    /// Whether the balise reader has read one since the last sample.
    pub has_passed_balise: bool,
    /// Whether this decision commands the brake.
    pub is_braking: bool,
}

/// Keeps the highest speed that the train can have if every assumption holds, so that a small shortfall adds up until it
/// shows through the sensor's error. It also keeps the least that the train has run since its last balise.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Monitor {
    time: i64,
    ceiling: i64,
    /// When the traction is off at the latest, if the brake is commanded.
    cutoff: i64,
    /// In µm.
    run: i64,
    is_braking: bool,
    has_begun: bool,
}

fn fine(speed: i64) -> i64 {
    speed.saturating_mul(NANOMETRES_PER_MILLIMETRE)
}

/// The rates of the steps that touch a range of speeds.
fn rates<R>(
    steps: &impl List<i64, Step<R>>,
    [low, high]: [i64; 2],
    rate: impl Fn(R) -> i64,
) -> impl Iterator<Item = i64> {
    (0..steps.item_count()).filter_map(move |index| {
        let (step, next) = (steps.item(&index)?, steps.item(&index.saturating_add(1)));
        (fine(step.from) <= high && next.is_none_or(|next| low <= fine(next.from))).then(|| rate(step.rate))
    })
}

/// The highest speed after some time. `worst` gives the greatest acceleration within a range of speeds.
fn after(speed: i64, time: i64, worst: impl Fn([i64; 2]) -> i64) -> i64 {
    let (mut range, mut rate) = ([speed; 2], worst([speed; 2]));
    // Each round takes in the steps that the last one reached.
    loop {
        let reached = speed.saturating_add(rate.saturating_mul(time)).max(0);
        range = [range[0].min(reached), range[1].max(reached)];
        match worst(range) {
            higher if higher > rate => rate = higher,
            _ => return reached,
        }
    }
}

impl Monitor {
    /// How long since the last sample the traction may have been on, the train has coasted, and the brake has acted.
    fn phases(&self, config: &Config, now: i64) -> [i64; 3] {
        let since = |time: i64| if self.is_braking { now.saturating_sub(time.max(self.time)).max(0) } else { 0 };
        let (unpowered, braked) = (since(self.cutoff), since(self.cutoff.saturating_add(config.build_up.0)));
        let elapsed = if self.has_begun { now.saturating_sub(self.time) } else { 0 };
        [elapsed.saturating_sub(unpowered), unpowered.saturating_sub(braked), braked]
    }

    /// Takes in a decision. After a breach it begins afresh from this sample, but for the distance run.
    pub fn observe(
        &mut self,
        train: &Train<impl List<i64, Step<Acceleration>>, impl List<i64, Step<Braking>>>,
        sample: &Sample,
    ) -> Option<Breach> {
        let (config, now) = (&train.config, sample.time.0);
        let [lowest, highest] =
            [i64::saturating_sub, i64::saturating_add].map(|by| by(sample.speed.0, config.speed_error.0));
        let [powered, coasted, braked] = self.phases(config, now);
        let elapsed = powered.saturating_add(coasted).saturating_add(braked);

        let pull = pull(&config.climb.0, &sample.slope.0);
        let thrust = |range| rates(&train.accel, range, |rate| rate.0).max().unwrap_or(0).saturating_add(pull);
        let slowing = |range| pull.saturating_sub(rates(&train.brake, range, |rate| rate.0).min().unwrap_or(0));
        let at_cutoff = after(if self.has_begun { self.ceiling } else { fine(highest) }, powered, thrust);
        let ceiling = after(after(at_cutoff, coasted, |_| pull), braked, slowing);

        // A speed may be rounded by one unit and the clock by one, neither of which adds up.
        let strongest = thrust([0, i64::MAX]).max(0);
        let hardest = rates(&train.brake, [0, i64::MAX], |rate| rate.0).max().unwrap_or(0);
        let rounding = fine(1).saturating_add(strongest).saturating_add(hardest).saturating_add(pull.saturating_abs());

        // To have this speed now, it was at most so much slower all the while. The clock's rounding may add up here.
        let gained = strongest.saturating_mul(elapsed.saturating_add(1)) / NANOMETRES_PER_MILLIMETRE;
        let slowest = lowest.saturating_sub(gained).saturating_sub(2).max(0);
        let moved = slowest.saturating_mul(elapsed.saturating_sub(1).max(0));
        let run = if sample.has_passed_balise { 0 } else { self.run.saturating_add(moved) };
        let error =
            config.odometry.fixed.0.saturating_add((run / 1_000).saturating_mul(config.odometry.share.0) / WHOLE);

        let is_in_range = within(&sample.speed.0, -MAX_SPEED, MAX_SPEED)
            & within(&sample.slope.0, -MAX_SLOPE, MAX_SLOPE)
            & within(&sample.position_error.0, 0, MAX_LENGTH);
        let breach = if !is_train(train) || !is_in_range || elapsed < 0 {
            Some(Breach::OutOfRange)
        } else if elapsed > config.cycle.0 {
            Some(Breach::LateCycle)
        } else if highest < 0 {
            Some(Breach::RollingBack)
        } else if fine(lowest) > ceiling.saturating_add(rounding) {
            Some(match (coasted, braked) {
                (0, 0) => Breach::StrongAcceleration,
                (_, 0) => Breach::LateCutoff,
                _ => Breach::WeakBrake,
            })
        } else {
            (sample.position_error.0 < error).then_some(Breach::ErrorTooSmall)
        };
        let delay = config.traction.0.saturating_sub(config.cycle.0).max(0);
        *self = Self {
            time: now,
            ceiling: if breach.is_some() { fine(highest) } else { ceiling.min(fine(highest)) }.max(0),
            cutoff: if self.is_braking { self.cutoff } else { now.saturating_add(delay) },
            run: if breach == Some(Breach::OutOfRange) { self.run.min(run) } else { run },
            is_braking: sample.is_braking,
            has_begun: true,
        };
        breach
    }
}

//! The constants for a layout of the controller's test that follows steps and gradients.

use trackproof_controller::profile::{Config, Odometry, Profile, State, Step, Stretch, Train, curve};
use trackproof_controller::{Acceleration, Braking, Length, Reason, Share, Slope, Speed, SpeedLimit, Time};
use trackproof_exact::Rational;
use trackproof_layout::{Layout, SpeedStep, Stock};
use trackproof_model::GRAVITY;

use crate::constants::{rounded, whole};

/// The constants of one type of train.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProfileConstants {
    /// The constants and the steps.
    pub train: Train<Vec<Step<Acceleration>>, Vec<Step<Braking>>>,
    /// Whether all are within the controller's ranges. If not, it always brakes.
    pub is_in_range: bool,
}

/// Steps that begin at whole speeds, each with the worst rate of the true ones that it overlaps.
fn steps<R: Copy + PartialEq>(stock: &Stock, rate: impl Fn(&SpeedStep) -> R, worse: fn(R, R) -> R) -> Vec<Step<R>> {
    let on_either_side = |step: &SpeedStep| [false, true].map(|is_up| whole(&step.from, Speed::PER_SI, is_up));
    let mut speeds = Vec::from_iter(stock.steps.iter().flat_map(on_either_side));
    speeds.sort_unstable();
    let step_from = |from: i64| {
        let [low, high] = [from, from.saturating_add(1)].map(|speed| Rational::new(speed, Speed::PER_SI));
        let overlaps = |step: &&SpeedStep| step.from < high && step.to.as_ref().is_none_or(|to| *to > low);
        stock.steps.iter().filter(overlaps).map(&rate).reduce(worse).map(|rate| Step { from, rate })
    };
    let mut steps = Vec::from_iter(speeds.into_iter().filter_map(step_from));
    steps.dedup_by_key(|step| step.rate);
    steps
}

/// The values that the layout's on-board unit assumes, each rounded to the safe side. `None` if that unit does not
/// follow the profile. Nothing here says that they are safe; `trackproof configure` does.
pub fn profile_constants(layout: &Layout, stock: &Stock) -> Option<ProfileConstants> {
    let control = Some(layout.control()).filter(|control| control.follows_profile(stock))?;
    let odometry = control.assumed_odometry();
    let config = Config {
        length: rounded!(Length, &stock.length),
        max_speed: rounded!(SpeedLimit, &stock.max_speed),
        climb: rounded!(Braking, &-stock.pull(&-&*GRAVITY)),
        cycle: rounded!(Time, &control.cycle),
        traction: rounded!(Time, &(control.assumed_reaction(stock) - stock.build_up())),
        build_up: rounded!(Time, &stock.build_up()),
        buffer: rounded!(Length, &control.buffer),
        speed_error: rounded!(Speed, control.assumed_speed_error()),
        odometry: Odometry { fixed: rounded!(Length, &odometry.fixed), share: rounded!(Share, &odometry.share) },
    };
    let accel = steps(stock, |step| rounded!(Acceleration, &step.accel), Ord::max);
    let train = Train { config, accel, brake: steps(stock, |step| rounded!(Braking, &step.brake), Ord::min) };

    let at_rest = State { speed: Speed(0), age: Time(0), position_error: config.odometry.fixed };
    let level = Profile { begins: Length(0), stretches: [Stretch { ends: Length(0), slope: Slope(0) }] };
    let is_in_range = curve(&train, &at_rest, &level) != Err(Reason::OutOfRange);
    Some(ProfileConstants { train, is_in_range })
}

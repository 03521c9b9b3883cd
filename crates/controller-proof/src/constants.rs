//! The controller's constants for a layout.

use trackproof_controller::{
    Acceleration, Braking, Config, Decision, Descent, Length, Reason, Speed, SpeedLimit, State, Time, shield,
};
use trackproof_exact::Rational;
use trackproof_layout::{Layout, Stock};
use trackproof_model::Onboard;

/// The constants of one type of train.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Constants {
    /// The constants.
    pub config: Config,
    /// Whether all are within the controller's ranges. If not, it always brakes.
    pub is_in_range: bool,
}

pub(crate) fn whole(value: &Rational, per_si: i64, is_rounded_up: bool) -> i64 {
    let scaled = value * per_si;
    (if is_rounded_up { scaled.round_up(0) } else { scaled.floor() }).to_i64().unwrap_or(i64::MAX)
}

/// A value in one of the controller's units, rounded as that unit is.
macro_rules! rounded {
    ($unit:ident, $value:expr) => {
        $unit(whole($value, $unit::PER_SI, $unit::IS_ROUNDED_UP))
    };
}
pub(crate) use rounded;

/// The values that the layout's on-board unit assumes, each rounded to the safe side.
/// Nothing here says that they are safe; `trackproof configure` does.
pub fn constants(layout: &Layout, stock: &Stock) -> Constants {
    let (control, assumes, onboard) = (layout.control(), &layout.control().assumes, Onboard::new(layout));
    let config = Config {
        length: rounded!(Length, &stock.length),
        max_speed: rounded!(SpeedLimit, &stock.max_speed),
        accel: rounded!(Acceleration, &control.assumed_accel(stock, &Rational::ZERO)),
        brake: rounded!(Braking, &control.assumed_brake(stock, &Rational::ZERO)),
        accel_follows_slope: assumes.accel.is_none(),
        brake_follows_slope: assumes.brake.is_none(),
        cycle: rounded!(Time, &control.cycle),
        reaction: rounded!(Time, &control.assumed_reaction(stock)),
        buffer: rounded!(Length, &control.buffer),
        position_error: rounded!(Length, &onboard.position_error),
        speed_error: rounded!(Speed, &onboard.speed_error),
    };
    let at_rest = State { speed: Speed(0), age: Time(0), descent: Descent(0) };
    let is_in_range = shield(&config, &at_rest, [], Acceleration(0)) != Decision::Brake(Reason::OutOfRange);
    Constants { config, is_in_range }
}

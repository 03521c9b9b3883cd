//! Integer units. Each type has one role in the test, and so one direction in which to round.

/// Too large or undefined a value becomes one that is out of range, which means brake.
const OUT_OF_RANGE: i64 = i64::MAX;

fn scaled(numerator: i64, denominator: u64, scale: i128, is_rounded_up: bool) -> Option<i64> {
    let (top, bottom) = (i128::from(numerator).checked_mul(scale)?, i128::from(denominator));
    let carry = is_rounded_up && top.checked_rem_euclid(bottom)? != 0;
    top.checked_div_euclid(bottom)?.checked_add(carry.into())?.try_into().ok()
}

macro_rules! units {
    ($($(#[$doc:meta])* $name:ident, $scale:literal, $is_rounded_up:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(transparent)]
        pub struct $name<N = i64>(pub N);

        impl $name {
            /// How many of this unit make the SI unit.
            pub const PER_SI: i64 = $scale;
            /// Whether the safe side is the higher one.
            pub const IS_ROUNDED_UP: bool = $is_rounded_up;

            /// From a fraction in SI units, rounded to the safe side.
            pub fn from_si(numerator: i64, denominator: u64) -> Self {
                Self(scaled(numerator, denominator, $scale, $is_rounded_up).unwrap_or(OUT_OF_RANGE))
            }
        }
    )*};
}

units! {
    /// The way to a place ahead, in mm; rounded down.
    Distance, 1_000, false;
    /// A length to be kept clear or to be passed, in mm; rounded up.
    Length, 1_000, true;
    /// A measured speed or its error, in mm/s; rounded up.
    Speed, 1_000, true;
    /// A speed that must not be exceeded, in mm/s; rounded down.
    SpeedLimit, 1_000, false;
    /// A delay, in ms; rounded up.
    Time, 1_000, true;
    /// An acceleration, in µm/s²; rounded up.
    Acceleration, 1_000_000, true;
    /// A deceleration that is relied on, in µm/s²; rounded down.
    Braking, 1_000_000, false;
    /// The steepest downhill on a stretch, in millionths, and 0 if it has none; rounded up.
    Descent, 1_000_000, true;
    /// A downhill gradient, in millionths, and below 0 on a climb; rounded up.
    Slope, 1_000_000, true;
    /// The part of a distance by which it may be wrong, in millionths; rounded up.
    Share, 1_000_000, true;
}

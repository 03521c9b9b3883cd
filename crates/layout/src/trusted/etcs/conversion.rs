//! The conversion model of ETCS (SUBSET-026, A.3.7 to A.3.9): rates and times from a brake percentage.

use trackproof_exact::Rational;

pub(super) const PERCENTAGES: std::ops::RangeInclusive<i64> = 30..=250;
pub(super) const MAX_SERVICE_PERCENTAGE: i64 = 135;
pub(super) const MAX_KMH: i64 = 200;

/// The km/h above which a cubic in the percentage holds, and its coefficients from the highest, in 1e-11 m/s².
const CUBICS: [(i64, [i64; 4]); 5] = [
    (0, [-63_000, 6_100_000, 472_000_000, 6_630_000_000]),
    (100, [27_300, -454_000, 514_000_000, 13_000_000_000]),
    (120, [5_580, -676_000, 581_000_000, 4_790_000_000]),
    (150, [3_000, -385_000, 552_000_000, 4_800_000_000]),
    (180, [323, 166_000, 506_000_000, 5_590_000_000]),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    PassengerP,
    FreightP,
    FreightG,
}

impl Position {
    pub(super) fn max_length(self) -> i64 {
        if self == Self::PassengerP { 900 } else { 1500 }
    }

    pub(super) fn kto(self) -> Rational {
        Rational::new(if self == Self::FreightG { 116 } else { 120 }, 100)
    }

    /// The build-up of the emergency brake and of the service brake, for a stop.
    pub(super) fn build_up(self, length: &Rational) -> [Rational; 2] {
        let own = length / 100;
        let padded = own.clone().max(4.into());
        let seconds = |[a, b, c]: [i64; 3], n: &Rational| (n.pow(2) * c + n * b + a) / 100;
        match self {
            Self::PassengerP => [seconds([230, 0, 17], &padded), seconds([300, 150, 10], &own)],
            _ if own > 9.into() => [seconds([-40, 160, 3], &own), seconds([1050, 32, 18], &own)],
            Self::FreightP => [seconds([230, 0, 17], &padded), seconds([300, 277, 0], &own)],
            Self::FreightG => [seconds([1200, 0, 5], &own), seconds([300, 277, 0], &padded)],
        }
    }
}

/// Hundredths of a km/h just below and just above 16.85 λ^0.428, which is irrational.
fn threshold(percentage: i64) -> [i64; 2] {
    const ONE: u128 = 1 << 64;
    // A bound on (speed / 16.85)^250 / λ^107, whose factors take turns so that it stays near 1.
    let ratio = |speed: i64, divide: fn(u128, u128) -> u128| {
        (0..250).fold(ONE, |product, turn| {
            let share = if (turn + 1) * 107 / 250 > turn * 107 / 250 { percentage } else { 1 };
            divide(product * speed as u128, 1685 * share as u128)
        })
    };
    // The float only says where to begin.
    let mut below = (1685.0 * (percentage as f64).powf(0.428)) as i64 + 1;
    while ratio(below, u128::div_ceil) > ONE {
        below -= 1;
    }
    let mut above = below;
    while ratio(above, u128::div_euclid) < ONE {
        above += 1;
    }
    [below, above]
}

/// The deceleration by speed. Around the threshold, it is the weaker of the two steps.
pub(super) fn rates(percentage: i64) -> Vec<(Rational, Rational)> {
    let [below, above] = threshold(percentage);
    let basic = Rational::new(75 * percentage + 760, 10_000);
    let rate = |from: i64| {
        let (_, cubic) = CUBICS[CUBICS.partition_point(|(kmh, _)| kmh * 100 <= from) - 1];
        let fast = Rational::new(cubic.iter().fold(0, |sum, next| sum * percentage + next), 100_000_000_000);
        match from {
            _ if from < below => basic.clone(),
            _ if from < above => fast.min(basic.clone()),
            _ => fast,
        }
    };
    let mut speeds = Vec::from_iter(CUBICS.iter().map(|(kmh, _)| kmh * 100).chain([below, above]));
    speeds.sort_unstable();
    let mut rates = Vec::from_iter(speeds.into_iter().map(|from| (Rational::new(from, 360), rate(from))));
    rates.dedup_by(|next, last| next.1 == last.1);
    rates
}

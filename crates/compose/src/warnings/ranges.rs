//! The values that real railways have, and the slips that lead outside them. All are in SI units.

/// A way to mistype a quantity.
struct Slip {
    /// What was meant, over what was read.
    factor: f64,
    /// The unit in which to write what was meant, and its size.
    unit: (&'static str, f64),
    cause: &'static str,
}

/// How a kind of quantity is told, and mistyped.
pub(super) struct Measure {
    unit: (&'static str, f64),
    slips: &'static [Slip],
}

const fn slip(factor: f64, unit: (&'static str, f64), cause: &'static str) -> Slip {
    Slip { factor, unit, cause }
}

pub(super) const KMH: f64 = 1.0 / 3.6;
pub(super) const GRAVITY: f64 = 9.81;
const PERCENT_G: f64 = GRAVITY / 100.0;

const LENGTH: Measure = Measure {
    unit: ("m", 1.0),
    slips: &[
        slip(1e3, ("m", 1.0), "a point or comma marks decimals and not thousands, and a bare number is metres"),
        slip(1e-3, ("m", 1.0), "km may stand for m, or the number may be in mm"),
    ],
};
const TIME: Measure = Measure {
    unit: ("s", 1.0),
    slips: &[
        slip(1e-3, ("ms", 1e-3), "a bare number is seconds"),
        slip(1e3, ("s", 1.0), "ms may stand for s"),
        slip(60.0, ("min", 60.0), "a bare number is seconds"),
        slip(1.0 / 60.0, ("s", 1.0), "min may stand for s"),
        slip(1.0 / 3600.0, ("s", 1.0), "h may stand for s"),
    ],
};
const SPEED: Measure = Measure {
    unit: ("km/h", KMH),
    slips: &[
        slip(KMH, ("km/h", KMH), "m/s may stand for km/h"),
        slip(3.6, ("m/s", 1.0), "km/h may stand for m/s"),
        slip(60.0, ("m/s", 1.0), "m/min may stand for m/s"),
        slip(1.0 / 60.0, ("km/h", KMH), "km/min may stand for km/h"),
    ],
};
const RATE: Measure = Measure {
    unit: ("m/s²", 1.0),
    slips: &[
        slip(PERCENT_G, ("%g", PERCENT_G), "a bare number is m/s²"),
        slip(1e-2, ("m/s2", 1.0), "the number may be in cm/s²"),
        slip(1.0 / PERCENT_G, ("m/s2", 1.0), "%g may stand for m/s², or the number may be a share of g"),
    ],
};
const SLOPE: Measure =
    Measure { unit: ("permille", 1e-3), slips: &[slip(0.1, ("permille", 1e-3), "% may stand for permille")] };

const SHARE: Measure = Measure {
    unit: ("%", 1e-2),
    slips: &[
        slip(100.0, ("%", 1e-2), "the number may be a fraction"),
        slip(0.1, ("%", 1e-2), "the number may be per mille"),
    ],
};

/// The sizes that a quantity has on real railways. A value of 0 is an idealisation and no slip, so it always passes.
#[derive(Clone, Copy)]
pub(super) struct Range {
    measure: &'static Measure,
    least: f64,
    /// Decides between slips.
    usual: f64,
    most: f64,
}

const fn range(measure: &'static Measure, least: f64, usual: f64, most: f64) -> Range {
    Range { measure, least, usual, most }
}

/// From a small shunter to the longest ore train ever run, of 7.4 km.
pub(super) const TRAIN_LENGTH: Range = range(&LENGTH, 5.0, 150.0, 8e3);
pub(super) const TOP_SPEED: Range = range(&SPEED, 5.0 * KMH, 100.0 * KMH, 420.0 * KMH);
pub(super) const SPEED_LIMIT: Range = range(&SPEED, KMH, 60.0 * KMH, 420.0 * KMH);
pub(super) const ENTRY_SPEED: Range = range(&SPEED, 0.0, 60.0 * KMH, 420.0 * KMH);
pub(super) const SPEED_ERROR: Range = range(&SPEED, 0.0, 2.0 * KMH, 15.0 * KMH);
pub(super) const ACCEL: Range = range(&RATE, 0.01, 0.8, 3.0);
/// From a heavy ore train to a tram with its track brakes.
pub(super) const BRAKE: Range = range(&RATE, 0.08, 0.8, 3.6);
/// The air takes up to a minute to leave the brake pipe of the longest trains.
pub(super) const BRAKE_DELAY: Range = range(&TIME, 0.01, 1.0, 90.0);
pub(super) const CYCLE: Range = range(&TIME, 0.005, 0.4, 20.0);
pub(super) const REACTION: Range = range(&TIME, 0.01, 1.0, 110.0);
pub(super) const BUFFER: Range = range(&LENGTH, 0.1, 30.0, 2e3);
pub(super) const POSITION_ERROR: Range = range(&LENGTH, 0.0, 5.0, 500.0);
/// From radar and satellites to a driven wheel that slips.
pub(super) const ODOMETRY_SHARE: Range = range(&SHARE, 0.001, 0.03, 0.15);
/// From a loaded wagon to a rack locomotive.
pub(super) const ROTATING_MASS: Range = range(&SHARE, 0.005, 0.08, 0.6);
pub(super) const STEP_SPEED: Range = range(&SPEED, 2.0 * KMH, 80.0 * KMH, 420.0 * KMH);
pub(super) const PLAIN_TRACK: Range = range(&LENGTH, 5.0, 1e3, 500e3);
pub(super) const PLATFORM: Range = range(&LENGTH, 5.0, 200.0, 10e3);
pub(super) const LEG: Range = range(&LENGTH, 1.5, 40.0, 5e3);
pub(super) const RELEASE_SPEED: Range = range(&SPEED, KMH, 25.0 * KMH, 80.0 * KMH);
/// It may reach back to a distant signal.
pub(super) const SIGHTING: Range = range(&LENGTH, 0.0, 300.0, 5e3);
pub(super) const DWELL: Range = range(&TIME, 1.0, 30.0, 4.0 * 3600.0);
/// A train may stand at a terminus overnight.
pub(super) const LAYOVER: Range = range(&TIME, 1.0, 120.0, 16.0 * 3600.0);
/// For long or fast trains.
pub(super) const MAIN_LINE_SLOPE: Range = range(&SLOPE, 0.0, 0.015, 0.08);
/// The most that wheels alone climb.
pub(super) const TRAM_SLOPE: Range = range(&SLOPE, 0.0, 0.015, 0.145);
pub(super) const RACK_SLOPE: Range = range(&SLOPE, 0.0, 0.015, 0.5);

/// To four significant digits.
fn told(value: f64, (unit, size): (&str, f64)) -> String {
    format!("{} {unit}", format!("{:.3e}", value / size).parse().unwrap_or(value / size))
}

impl Range {
    pub(super) fn raised_by(self, more: f64) -> Self {
        Self { most: self.most + more, ..self }
    }

    pub(super) fn without_least(self) -> Self {
        Self { least: 0.0, ..self }
    }

    /// A value on a bound is within, however its unit was rounded.
    pub(super) fn holds(self, value: f64) -> bool {
        value == 0.0 || (self.least * (1.0 - 1e-9)..=self.most * (1.0 + 1e-9)).contains(&value.abs())
    }

    /// What is wrong with a value outside it, and what was probably meant.
    pub(super) fn objection(self, value: f64) -> String {
        let (side, bound) = if value.abs() > self.most { ("above", self.most) } else { ("below", self.least) };
        let distance = |slip: &&Slip| (value.abs() * slip.factor / self.usual).ln().abs();
        let cures = self.measure.slips.iter().filter(|slip| self.holds(value * slip.factor));
        let advice = cures.min_by(|a, b| distance(a).total_cmp(&distance(b))).map_or_else(
            || "check the number and its unit".to_owned(),
            |slip| format!("if `{}` was meant, write that: {}", told(value * slip.factor, slip.unit), slip.cause),
        );
        let [value, bound] = [value, bound].map(|value| told(value, self.measure.unit));
        format!("is {value}, and real railways like this one do not go {side} {bound}; {advice}")
    }
}

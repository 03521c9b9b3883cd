//! Numbers with units.

use trackproof_exact::Rational;

use super::number;
use crate::diagnostics::{Diagnostic, Fault, quoted};

/// In SI units.
const MAX_MAGNITUDE: i64 = 1_000_000_000_000;

/// What a quantity measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    /// In metres.
    Length,
    /// In seconds.
    Time,
    /// In metres per second.
    Speed,
    /// In metres per second squared.
    Acceleration,
    /// Rise over distance.
    Gradient,
}

/// Spellings, the usual one first, and the unit's size in SI as a fraction. Imperial units are those of 1959.
const UNITS: &[(Dimension, &[&str], i64, i64)] = &[
    (Dimension::Length, &["m", "metre", "metres", "meter", "meters"], 1, 1),
    (Dimension::Length, &["km"], 1000, 1),
    (Dimension::Length, &["ft", "feet"], 3048, 10_000),
    (Dimension::Length, &["yd", "yards"], 9144, 10_000),
    (Dimension::Length, &["ch", "chains"], 201_168, 10_000),
    (Dimension::Length, &["mi", "mile", "miles"], 1_609_344, 1000),
    (Dimension::Time, &["s", "sec", "second", "seconds"], 1, 1),
    (Dimension::Time, &["ms"], 1, 1000),
    (Dimension::Time, &["min", "minute", "minutes"], 60, 1),
    (Dimension::Time, &["h", "hour", "hours"], 3600, 1),
    (Dimension::Speed, &["m/s"], 1, 1),
    (Dimension::Speed, &["km/h", "kph", "kmh"], 1000, 3600),
    (Dimension::Speed, &["mph"], 1_609_344, 3_600_000),
    (Dimension::Speed, &["m/min"], 1, 60),
    (Dimension::Speed, &["km/min"], 1000, 60),
    (Dimension::Acceleration, &["m/s2", "m/s^2", "m/s²"], 1, 1),
    (Dimension::Acceleration, &["%g", "% g"], 981, 10_000),
    (Dimension::Gradient, &["permille", "‰", "per mille"], 1, 1000),
    (Dimension::Gradient, &["%", "percent", "per cent"], 1, 100),
];

impl Dimension {
    /// Every spelling of its units.
    pub fn units(self) -> impl Iterator<Item = &'static str> {
        UNITS.iter().filter(move |unit| unit.0 == self).flat_map(|unit| unit.1).copied()
    }

    /// Whether a bare number is SI. If not, only 0 may be bare.
    pub fn has_default_unit(self) -> bool {
        !matches!(self, Self::Speed | Self::Gradient)
    }

    fn described(self) -> &'static str {
        match self {
            Self::Length => "a length",
            Self::Time => "a time",
            Self::Speed => "a speed",
            Self::Acceleration => "an acceleration",
            Self::Gradient => "a gradient",
        }
    }

    fn remedy(self) -> String {
        let units: Vec<_> = UNITS.iter().filter(|unit| unit.0 == self).map(|unit| unit.1[0]).collect();
        let ratio = if self == Self::Gradient { ", or as in `1 in 200`" } else { "" };
        format!("write {} as a number with its unit ({}){ratio}", self.described(), units.join(", "))
    }
}

/// Reads a quantity such as `30s` or `72 km/h` as a layout file would, into SI units. It may be zero or negative.
pub fn quantity(text: &str, dimension: Dimension) -> Result<Rational, Diagnostic> {
    let text: String = text.chars().map(|character| if character.is_whitespace() { ' ' } else { character }).collect();
    parse(&text, dimension).map_err(|fault| Diagnostic::error(&fault))
}

pub(super) fn parse(text: &str, dimension: Dimension) -> Result<Rational, Fault> {
    let text = text.trim();
    let refuse = |cause: &str| Fault::new(format!("{} {cause}", quoted(text)), dimension.remedy());
    let (number, unit) = number::signed(text)?;
    let unit = unit.trim_start();
    let value = if unit.is_empty() {
        if !dimension.has_default_unit() && !number.is_zero() {
            return Err(refuse(&format!("is ambiguous, as {} has no default unit", dimension.described())));
        }
        number
    } else if let Some(run) = run_of_ratio(unit).filter(|_| dimension == Dimension::Gradient) {
        match number::signed(run)? {
            (run, "") if run.is_positive() => number / run,
            _ => return Err(refuse("must end in a plain number above 0")),
        }
    } else {
        match find_unit(unit) {
            Some((found, size)) if found == dimension => number * size,
            Some((found, _)) => {
                return Err(refuse(&format!("is {}, not {}", found.described(), dimension.described())));
            }
            None => return Err(refuse(&format!("ends in {}, which is not a known unit", quoted(unit)))),
        }
    };
    if value.abs() > MAX_MAGNITUDE.into() {
        return Err(Fault::new(
            format!("{} is beyond the limit of 1e12 in SI units", quoted(text)),
            "check the number",
        ));
    }
    Ok(value)
}

/// The `200` of `in 200` or `:200`.
fn run_of_ratio(text: &str) -> Option<&str> {
    let word = || text.split_at_checked(2).filter(|(word, _)| word.eq_ignore_ascii_case("in")).map(|(_, run)| run);
    text.strip_prefix(':').or_else(word).map(str::trim_start).filter(|run| !run.is_empty())
}

fn find_unit(written: &str) -> Option<(Dimension, Rational)> {
    let written = if written.contains('/') { &written.replace(' ', "") } else { written };
    let spells = |name: &&str| written.eq_ignore_ascii_case(name);
    let (dimension, _, top, bottom) = UNITS.iter().find(|unit| unit.1.iter().any(spells))?;
    Some((*dimension, Rational::new(*top, *bottom)))
}

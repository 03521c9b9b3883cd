//! Numbers as text: a decimal where that is exact and short, otherwise a fraction.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::BigRational;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Rational, Repr};

const MAX_CHARACTERS: usize = 20_000;
const MAX_PLACES: u32 = 18;

/// Text that is not a number of the form `-12`, `0.25` or `1/3`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError;

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "expected a number such as -12, 0.25 or 1/3, within the limit of {MAX_CHARACTERS} characters")
    }
}

impl std::error::Error for ParseError {}

fn digits(text: &str) -> Result<Rational, ParseError> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(ParseError);
    }
    if let Ok(word) = text.parse::<i64>() {
        return Ok(word.into());
    }
    let big = text.parse::<BigInt>().map_err(|_| ParseError)?;
    Ok(Rational::from_big(BigRational::from_integer(big)))
}

impl FromStr for Rational {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        if text.len() > MAX_CHARACTERS {
            return Err(ParseError);
        }
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let size = if let Some((top, bottom)) = unsigned.split_once('/') {
            let bottom = digits(bottom)?;
            if bottom.is_zero() {
                return Err(ParseError);
            }
            digits(top)? / bottom
        } else if let Some((whole, places)) = unsigned.split_once('.') {
            let scale = digits(&format!("1{}", "0".repeat(places.len())))?;
            digits(whole)? + digits(places)? / scale
        } else {
            digits(unsigned)?
        };
        Ok(if text.starts_with('-') { -size } else { size })
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let scale = 10_i64.pow(MAX_PLACES);
        match &self.0 {
            Repr::Small(whole, 1) => write!(out, "{whole}"),
            Repr::Small(top, bottom) if scale % bottom == 0 => {
                let places = format!("{:01$}", (top % bottom).abs() * (scale / bottom), MAX_PLACES as usize);
                let sign = if *top < 0 { "-" } else { "" };
                write!(out, "{sign}{}.{}", (top / bottom).abs(), places.trim_end_matches('0'))
            }
            Repr::Small(top, bottom) => write!(out, "{top}/{bottom}"),
            Repr::Big(value) => write!(out, "{value}"),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// As a string, because JSON readers turn numbers into floats.
impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_the_shortest_exact_form() {
        for (text, printed) in [("-0.050", "-0.05"), ("6/4", "1.5"), ("2/6", "1/3"), ("007", "7")] {
            assert_eq!(text.parse::<Rational>().unwrap().to_string(), printed);
        }
    }

    #[test]
    fn refuses_what_is_not_a_number() {
        let huge = "9".repeat(MAX_CHARACTERS + 1);
        for text in ["", "-", "1/0", "1.", ".5", "1e3", "--1", "1/-2", "1_0", "+1", &huge] {
            assert_eq!(text.parse::<Rational>(), Err(ParseError), "{text}");
        }
    }
}

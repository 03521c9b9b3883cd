//! Exact rational numbers: `num-rational`, without allocation while they fit a machine word.
//!
//! ```
//! use trackproof_exact::Rational;
//!
//! let tenth: Rational = "0.1".parse()?;
//! assert_eq!(&tenth + Rational::new(1, 5), "0.3".parse()?);
//! assert_eq!((tenth / 3).to_string(), "1/30");
//! # Ok::<(), trackproof_exact::ParseError>(())
//! ```
#![warn(unreachable_pub)]

mod text;

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

pub use text::ParseError;

/// An exact fraction. Division by zero panics, as it does for integers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// Always in lowest terms, and `Small` whenever it fits, so that equal numbers are equal data.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, i64),
    Big(Arc<BigRational>),
}

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self(Repr::Small(0, 1));
    /// The number 1.
    pub const ONE: Self = Self(Repr::Small(1, 1));

    /// `numerator / denominator`.
    pub fn new(numerator: i64, denominator: i64) -> Self {
        Self::reduced(numerator.into(), denominator.into())
    }

    fn reduced(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(top), Ok(1)) => Self(Repr::Small(top, 1)),
            (Ok(top), Ok(bottom)) if bottom > 0 => {
                let common = top.gcd(&bottom);
                Self(Repr::Small(top / common, bottom / common))
            }
            _ => Self::from_big(BigRational::new(numerator.into(), denominator.into())),
        }
    }

    fn from_big(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(top), Some(bottom)) => Self(Repr::Small(top, bottom)),
            _ => Self(Repr::Big(Arc::new(value))),
        }
    }

    fn to_big(&self) -> BigRational {
        match &self.0 {
            Repr::Small(top, bottom) => BigRational::new_raw((*top).into(), (*bottom).into()),
            Repr::Big(value) => (**value).clone(),
        }
    }

    /// Both fractions, widened so that a sum of two products cannot overflow.
    fn widened(&self, other: &Self) -> Option<[i128; 4]> {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => Some([*a, *b, *c, *d].map(i128::from)),
            _ => None,
        }
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    /// Whether this is above 0.
    pub fn is_positive(&self) -> bool {
        match &self.0 {
            Repr::Small(top, _) => *top > 0,
            Repr::Big(value) => value.is_positive(),
        }
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        !self.is_zero() && !self.is_positive()
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// This number to a whole power.
    pub fn pow(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::ONE, |product, _| product * self)
    }

    /// The greatest integer that is not above this.
    pub fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(top, bottom) => top.div_euclid(*bottom).into(),
            Repr::Big(value) => Self::from_big(value.floor()),
        }
    }

    /// The greatest number of `places` decimals that is not above this.
    pub fn round_down(&self, places: u32) -> Self {
        let scale = Self::from(10).pow(places);
        (self * &scale).floor() / scale
    }

    /// The least number of `places` decimals that is not below this.
    pub fn round_up(&self, places: u32) -> Self {
        -(-self).round_down(places)
    }

    /// The value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(top, 1) => Some(top),
            _ => None,
        }
    }

    /// A nearby float, for display and for guesses; never for a verdict.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(top, bottom) => *top as f64 / *bottom as f64,
            Repr::Big(value) => value.to_f64().unwrap_or(f64::NAN),
        }
    }

    /// An upper bound on the bits of numerator and denominator, for limits on work.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(..) => 64,
            Repr::Big(value) => value.numer().bits().max(value.denom().bits()),
        }
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self(Repr::Small(value, 1))
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        match self.widened(other) {
            Some([a, b, c, d]) => (a * d).cmp(&(c * b)),
            None => {
                let (left, right) = (self.to_big(), other.to_big());
                (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
            }
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, |$a:ident, $b:ident, $c:ident, $d:ident| $top:expr, $bottom:expr) => {
        impl $name<&Rational> for &Rational {
            type Output = Rational;
            fn $method(self, other: &Rational) -> Rational {
                match self.widened(other) {
                    Some([$a, $b, $c, $d]) => Rational::reduced($top, $bottom),
                    None => Rational::from_big(self.to_big().$method(other.to_big())),
                }
            }
        }
        operator!(@forward $name, $method, Rational, &Rational, |left, right| (&left, right));
        operator!(@forward $name, $method, &Rational, Rational, |left, right| (left, &right));
        operator!(@forward $name, $method, Rational, Rational, |left, right| (&left, &right));
        operator!(@forward $name, $method, Rational, i64, |left, right| (&left, &right.into()));
        operator!(@forward $name, $method, &Rational, i64, |left, right| (left, &right.into()));
    };
    (@forward $name:ident, $method:ident, $left:ty, $right:ty, |$l:ident, $r:ident| ($x:expr, $y:expr)) => {
        impl $name<$right> for $left {
            type Output = Rational;
            fn $method(self, $r: $right) -> Rational {
                let $l = self;
                <&Rational as $name<&Rational>>::$method($x, $y)
            }
        }
    };
}

operator!(Add, add, |a, b, c, d| a * d + c * b, b * d);
operator!(Sub, sub, |a, b, c, d| a * d - c * b, b * d);
operator!(Mul, mul, |a, b, c, d| a * c, b * d);
operator!(Div, div, |a, b, c, d| a * d * c.signum(), b * c.abs());

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational::ZERO - self
    }
}

impl Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -&self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    fn word() -> impl Strategy<Value = i64> {
        prop_oneof![any::<i64>(), -9..9_i64, Just(i64::MIN), Just(i64::MAX)]
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 2000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn machine_words_agree_with_big_numbers(a in word(), b in word(), c in word(), d in word()) {
            prop_assume!(b != 0 && d != 0);
            let (x, y) = (Rational::new(a, b), Rational::new(c, d));
            let big_x = BigRational::new(a.into(), b.into());
            let big_y = BigRational::new(c.into(), d.into());
            prop_assert_eq!(&x + &y, Rational::from_big(&big_x + &big_y));
            prop_assert_eq!(&x - &y, Rational::from_big(&big_x - &big_y));
            prop_assert_eq!(&x * &y, Rational::from_big(&big_x * &big_y));
            prop_assert_eq!(x.cmp(&y), big_x.cmp(&big_y));
            prop_assert_eq!(x.floor(), Rational::from_big(big_x.floor()));
            prop_assert_eq!(x.to_string().parse::<Rational>(), Ok(x.clone()));
            if c != 0 {
                prop_assert_eq!(&x / &y, Rational::from_big(&big_x / &big_y));
            }
        }
    }
}

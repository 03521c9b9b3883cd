//! Polynomials in one unknown.

use trackproof_exact::Rational;
use trackproof_kernel::Poly;

/// Coefficients, lowest first, with no zero at the top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Dense(Vec<Rational>);

impl Dense {
    fn new(mut coefficients: Vec<Rational>) -> Self {
        while coefficients.pop_if(|top| top.is_zero()).is_some() {}
        Self(coefficients)
    }

    /// `poly` must have at most one unknown.
    pub(super) fn of(poly: &Poly) -> Self {
        let mut coefficients = vec![Rational::ZERO; super::degree(poly) + 1];
        poly.terms().for_each(|(powers, coefficient)| coefficients[powers.len()] = coefficient.clone());
        Self::new(coefficients)
    }

    pub(super) fn to_poly(&self, unknown: usize) -> Poly {
        self.0.iter().enumerate().map(|(power, coefficient)| (vec![unknown; power], coefficient.clone())).collect()
    }

    pub(super) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(super) fn leading(&self) -> Rational {
        self.0.last().cloned().unwrap_or_default()
    }

    pub(super) fn at(&self, point: &Rational) -> Rational {
        self.0.iter().rev().fold(Rational::ZERO, |value, coefficient| value * point + coefficient)
    }

    fn monic(&self) -> Self {
        Self(self.0.iter().map(|coefficient| coefficient / self.leading()).collect())
    }

    fn derivative(&self) -> Self {
        Self::new(
            self.0.iter().zip(0..).skip(1).map(|(coefficient, power)| coefficient * Rational::from(power)).collect(),
        )
    }

    /// Quotient and remainder.
    fn divide(&self, divisor: &Self) -> (Self, Self) {
        let mut rest = self.0.clone();
        let mut quotient = vec![Rational::ZERO; (rest.len() + 1).saturating_sub(divisor.0.len())];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = &rest[shift + divisor.degree()] / divisor.leading();
            for (power, coefficient) in divisor.0.iter().enumerate() {
                rest[shift + power] = &rest[shift + power] - &quotient[shift] * coefficient;
            }
        }
        (Self::new(quotient), Self::new(rest))
    }

    fn gcd(&self, other: &Self) -> Self {
        if other.0.is_empty() { self.monic() } else { other.gcd(&self.divide(other).1.monic()) }
    }

    /// How often `factor` divides it.
    pub(super) fn multiplicity(&self, factor: &Self) -> usize {
        let (quotient, rest) = self.divide(factor);
        if rest.0.is_empty() && !self.0.is_empty() { 1 + quotient.multiplicity(factor) } else { 0 }
    }

    /// Monic factors with simple roots, no two sharing one, of which all `polys` are products.
    pub(super) fn coprime_factors(mut polys: Vec<Self>) -> Vec<Self> {
        let mut factors: Vec<Self> = Vec::new();
        while let Some(poly) = polys.pop() {
            if poly.degree() == 0 {
                continue;
            }
            let repeated = poly.gcd(&poly.derivative());
            if repeated.degree() > 0 {
                polys.extend([poly.divide(&repeated).0, repeated]);
            } else if let Some(place) = factors.iter().position(|factor| factor.gcd(&poly).degree() > 0) {
                let factor = factors.swap_remove(place);
                let common = factor.gcd(&poly);
                polys.extend([factor.divide(&common).0, poly.divide(&common).0, common]);
            } else {
                factors.push(poly.monic());
            }
        }
        factors
    }

    /// The `c` for which this is `Σ c[k]·(x - low)^k·(high - x)^(n - k)`, with `n = degree`.
    pub(super) fn bernstein(&self, degree: usize, low: &Rational, high: &Rational) -> Vec<Rational> {
        let times_linear = |poly: &[Rational], constant: &Rational, slope: &Rational| -> Vec<Rational> {
            let at = |power: Option<usize>| power.and_then(|power| poly.get(power)).cloned().unwrap_or_default();
            (0..=poly.len()).map(|power| at(Some(power)) * constant + at(power.checked_sub(1)) * slope).collect()
        };
        let unit = Rational::ONE / (high - low);
        let coefficient = |power: usize| self.0.get(power).cloned().unwrap_or_default();
        let (mut value, mut one) = (vec![coefficient(degree)], vec![Rational::ONE]);
        for power in (0..degree).rev() {
            one = times_linear(&one, &unit, &unit);
            let shifted = times_linear(&value, &(low * &unit), &(high * &unit));
            value = shifted.iter().zip(&one).map(|(a, b)| a + b * coefficient(power)).collect();
        }
        value
    }
}

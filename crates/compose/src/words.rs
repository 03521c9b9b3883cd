//! Quantities as an engineer would say them.

use trackproof_exact::Rational;

/// Exact if that takes at most four decimals. Else to two, or to two significant digits if small.
pub(crate) fn about(value: &Rational) -> String {
    if value.round_down(4) == *value {
        return value.to_string();
    }
    let size = value.to_f64().abs();
    if size < 0.1 {
        let short: f64 = format!("{:.1e}", value.to_f64()).parse().unwrap_or_default();
        return if size < 1e-6 { format!("{short:e}") } else { short.to_string() };
    }
    (value + Rational::new(1, 200)).round_down(2).to_string()
}

pub(crate) fn metres(value: &Rational) -> String {
    format!("{} m", about(value))
}

pub(crate) fn speed(value: &Rational) -> String {
    format!("{} m/s ({} km/h)", about(value), about(&(value * Rational::new(18, 5))))
}

/// Exact if it is a short decimal, so that a remedy can be copied; else rounded as `round` does.
pub(crate) fn setting(value: &Rational, round: fn(&Rational, u32) -> Rational) -> Rational {
    if value.round_down(6) == *value { value.clone() } else { round(value, 4) }
}

/// As in `a, b and c`.
pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    match Vec::from_iter(names.iter().map(AsRef::as_ref)).split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        only => only.map(|(last, _)| (*last).to_owned()).unwrap_or_default(),
    }
}

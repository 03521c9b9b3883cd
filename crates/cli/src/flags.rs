//! Values that the flags of several commands take.

use trackproof_exact::Rational;
use trackproof_layout::{Dimension, quantity};

pub fn between(least: f64, most: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        text.parse()
            .ok()
            .filter(|value| (least..=most).contains(value))
            .ok_or(format!("it must be a number from {least} to {most}"))
    }
}

pub fn positive(dimension: Dimension) -> impl Fn(&str) -> Result<Rational, String> + Clone {
    move |text| {
        let value = quantity(text, dimension).map_err(|diagnostic| diagnostic.to_string())?;
        if value.is_positive() { Ok(value) } else { Err("it must be above 0".to_owned()) }
    }
}

/// As in `4`, `4GB` or `500 MB`.
pub fn gigabytes(text: &str) -> Result<f64, String> {
    let text = text.to_lowercase();
    let (number, scale) = text.strip_suffix("mb").map_or((text.trim_end_matches("gb"), 1.0), |number| (number, 1e-3));
    between(1e-6 / scale, 100.0 / scale)(number.trim()).map(|value| value * scale)
}

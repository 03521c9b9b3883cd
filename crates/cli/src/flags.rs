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

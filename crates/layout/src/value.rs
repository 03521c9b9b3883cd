//! The kinds of value that a key can have.

use trackproof_exact::Rational;

use crate::report::Fault;
use crate::words::{did_you_mean, is_control, listed, nearest, quoted, same_word};
use crate::{Dimension, number, quantity};

pub(crate) fn signed(dimension: Dimension) -> impl Fn(&str) -> Result<Rational, Fault> {
    move |text| quantity::parse(text, dimension)
}

pub(crate) fn positive(dimension: Dimension) -> impl Fn(&str) -> Result<Rational, Fault> {
    move |text| match quantity::parse(text, dimension)? {
        value if value.is_positive() => Ok(value),
        _ => Err(Fault::new(format!("{} is not above 0", quoted(text)), "give a value above 0")),
    }
}

pub(crate) fn non_negative(dimension: Dimension) -> impl Fn(&str) -> Result<Rational, Fault> {
    move |text| match quantity::parse(text, dimension)? {
        value if value.is_negative() => Err(Fault::new(format!("{} is negative", quoted(text)), "give 0 or more")),
        value => Ok(value),
    }
}

/// From 0 to 1, or a percentage.
pub(crate) fn share(text: &str) -> Result<Rational, Fault> {
    let (value, unit) = number::signed(text.trim())?;
    let share = if unit.trim() == "%" { value / 100 } else { value };
    if ["", "%"].contains(&unit.trim()) && (Rational::ZERO..=Rational::ONE).contains(&share) {
        return Ok(share);
    }
    Err(Fault::new(format!("{} is not from 0 to 1", quoted(text)), "write it as in `0.8` or `80 %`"))
}

/// A factor or a weight.
pub(crate) fn positive_number(text: &str) -> Result<Rational, Fault> {
    match number::signed(text.trim())? {
        (value, "") if (Rational::new(1, 1_000_000)..=1_000_000.into()).contains(&value) => Ok(value),
        _ => Err(Fault::new(format!("{} is not a number from 1e-6 to 1e6", quoted(text)), "give one, with no unit")),
    }
}

pub(crate) fn count(least: usize, most: usize) -> impl Fn(&str) -> Result<usize, Fault> {
    move |text| {
        let (value, rest) = number::signed(text.trim())?;
        let whole = value.to_i64().and_then(|whole| usize::try_from(whole).ok());
        whole.filter(|whole| rest.is_empty() && (least..=most).contains(whole)).ok_or_else(|| {
            let message = format!("{} is not a whole number from {least} to the limit of {most}", quoted(text));
            Fault::new(message, "give one in that range, with no unit")
        })
    }
}

pub(crate) fn one_of<T: Copy>(choices: &[(&'static str, T)]) -> impl Fn(&str) -> Result<T, Fault> {
    move |text| match choices.iter().find(|(word, _)| same_word(text.trim(), word)) {
        Some((_, choice)) => Ok(*choice),
        None => {
            let words = choices.iter().map(|(word, _)| *word);
            let message = format!("{} is not known{}", quoted(text), did_you_mean(nearest(text, words.clone())));
            Err(Fault::new(message, format!("use one of {}", listed(words))))
        }
    }
}

pub(crate) fn flag(text: &str) -> Result<bool, Fault> {
    one_of(&[("true", true), ("false", false), ("yes", true), ("no", false)])(text)
}

pub(crate) fn id(text: &str) -> Result<String, Fault> {
    if text.contains('.') {
        let message = format!("{} holds a dot, which in `connect` would start a port's name", quoted(text));
        return Err(Fault::new(message, "use `_` or `-` instead"));
    }
    without_controls(text.to_owned())
}

/// Text for people, on one line however it was folded.
pub(crate) fn title(text: &str) -> Result<String, Fault> {
    without_controls(text.trim().replace(['\n', '\t'], " "))
}

fn without_controls(text: String) -> Result<String, Fault> {
    if text.contains(is_control) {
        return Err(Fault::new(format!("{} holds a control character", quoted(&text)), "remove it"));
    }
    Ok(text)
}

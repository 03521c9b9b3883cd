//! The forms of single values.

use trackproof_exact::Rational;

use super::number;
use super::quantity::{self, Dimension};
use crate::diagnostics::{Fault, did_you_mean, listed, nearest, quoted};
use crate::shape::Shape;
use crate::trusted::keys::{Fields, Form, Names};
use crate::trusted::text::{Node, is_control, same_word};

/// A form whose value is one piece of text.
pub(crate) trait Scalar: Form {
    fn parse(&self, text: &str) -> Result<Self::Value, Fault>;
}

struct Parsed<S, P> {
    shape: S,
    parse: P,
}

impl<T, S: Fn() -> Shape, P: Fn(&str) -> Result<T, Fault>> Form for Parsed<S, P> {
    type Value = T;

    fn shape(&self) -> Shape {
        (self.shape)()
    }

    fn read(&self, key: &str, node: &Node, fields: &mut Fields) -> Option<T> {
        fields.parsed(key, node, &self.parse)
    }
}

impl<T, S: Fn() -> Shape, P: Fn(&str) -> Result<T, Fault>> Scalar for Parsed<S, P> {
    fn parse(&self, text: &str) -> Result<T, Fault> {
        (self.parse)(text)
    }
}

/// The shape is made only in a survey.
pub(crate) fn scalar<T>(shape: impl Fn() -> Shape, parse: impl Fn(&str) -> Result<T, Fault>) -> impl Scalar<Value = T> {
    Parsed { shape, parse }
}

/// An id, or any other text.
pub(crate) fn text<T>(parse: impl Fn(&str) -> Result<T, Fault>) -> impl Scalar<Value = T> {
    scalar(|| Shape::Text, parse)
}

pub(crate) fn signed(dimension: Dimension) -> impl Scalar<Value = Rational> {
    scalar(move || Shape::Quantity(dimension), move |text| quantity::parse(text, dimension))
}

pub(crate) fn positive(dimension: Dimension) -> impl Scalar<Value = Rational> {
    let parse = move |text: &str| match quantity::parse(text, dimension)? {
        value if value.is_positive() => Ok(value),
        _ => Err(Fault::new(format!("{} is not above 0", quoted(text)), "give a value above 0")),
    };
    scalar(move || Shape::Quantity(dimension), parse)
}

pub(crate) fn non_negative(dimension: Dimension) -> impl Scalar<Value = Rational> {
    let parse = move |text: &str| match quantity::parse(text, dimension)? {
        value if value.is_negative() => Err(Fault::new(format!("{} is negative", quoted(text)), "give 0 or more")),
        value => Ok(value),
    };
    scalar(move || Shape::Quantity(dimension), parse)
}

/// A share from 0 to 100 %. A bare number could be either a share or a percentage, so only 0 may be bare.
pub(crate) fn percentage() -> impl Scalar<Value = Rational> {
    let parse = |text: &str| {
        let (value, unit) = number::signed(text.trim())?;
        let has_unit = ["%", "percent", "per cent"].iter().any(|name| unit.trim().eq_ignore_ascii_case(name));
        if (has_unit || (unit.is_empty() && value.is_zero())) && (Rational::ZERO..=100.into()).contains(&value) {
            return Ok(value / 100);
        }
        Err(Fault::new(format!("{} is not a percentage from 0 to 100", quoted(text)), "write it as in `5 %`"))
    };
    scalar(|| Shape::Notation { example: "5 %" }, parse)
}

pub(crate) fn count(least: usize, most: usize) -> impl Scalar<Value = usize> {
    let parse = move |text: &str| {
        let (value, rest) = number::signed(text.trim())?;
        let whole = value.to_i64().and_then(|whole| usize::try_from(whole).ok());
        whole.filter(|whole| rest.is_empty() && (least..=most).contains(whole)).ok_or_else(|| {
            let message = format!("{} is not a whole number from {least} to the limit of {most}", quoted(text));
            Fault::new(message, "give one in that range, with no unit")
        })
    };
    scalar(|| Shape::Count, parse)
}

pub(crate) fn one_of<T: Copy>(choices: &[(&'static str, T)]) -> impl Scalar<Value = T> {
    let words = || choices.iter().map(|(word, _)| *word);
    let parse = move |text: &str| match choices.iter().find(|(word, _)| same_word(text.trim(), word)) {
        Some((_, choice)) => Ok(*choice),
        None => {
            let message = format!("{} is not known{}", quoted(text), did_you_mean(nearest(text, words())));
            Err(Fault::new(message, format!("use one of {}", listed(words()))))
        }
    };
    scalar(move || Shape::Word(words().collect()), parse)
}

pub(crate) fn flag() -> impl Scalar<Value = bool> {
    scalar(|| Shape::Flag, |text| one_of(&[("true", true), ("false", false), ("yes", true), ("no", false)]).parse(text))
}

pub(crate) fn id() -> impl Scalar<Value = String> {
    text(|text| {
        if text.contains('.') {
            let message = format!("{} holds a dot, which in `connect` would start a port's name", quoted(text));
            return Err(Fault::new(message, "use `_` or `-` instead"));
        }
        without_controls(text.to_owned())
    })
}

/// An id that never stands in `connect`, and so may hold a dot.
pub(crate) fn label() -> impl Scalar<Value = String> {
    text(|text| without_controls(text.to_owned()))
}

impl Names<'_> {
    /// The form of an id, whose value is its place in the list.
    pub(crate) fn reference(&self) -> impl Scalar<Value = usize> {
        text(|id| self.index(id))
    }
}

/// Text for people, on one line however it was folded.
pub(crate) fn title() -> impl Scalar<Value = String> {
    text(|text| without_controls(text.trim().replace(['\n', '\t'], " ")))
}

fn without_controls(text: String) -> Result<String, Fault> {
    if text.contains(is_control) {
        return Err(Fault::new(format!("{} holds a control character", quoted(&text)), "remove it"));
    }
    Ok(text)
}

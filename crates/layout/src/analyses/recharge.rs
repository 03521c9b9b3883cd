//! Recharge policies: formulas for the minutes that a battery train stands in a station.

use trackproof_exact::Rational;

use crate::diagnostics::{Diagnostic, Fault, did_you_mean, listed, nearest, quoted};
use crate::trusted::text::same_word;
use crate::trusted::values::number;

const MAX_LENGTH: usize = 500;
const MAX_NESTING: usize = 32;

const NAMED: [(&str, &str); 3] = [
    ("next_leg", "max(min_dwell, floor((next_distance - charge) / recharge)) + allowance"),
    ("longest_leg", "floor((longest_distance - charge) / recharge)"),
    ("full", "(capacity - charge) / recharge"),
];

/// What a policy may know of a train that has just entered a station, in metres and minutes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    /// Its charge.
    Charge,
    /// Its greatest charge.
    Capacity,
    /// The distance to its next station.
    NextDistance,
    /// Its travel time to there.
    NextTime,
    /// The longest distance between neighbours on its line.
    LongestDistance,
    /// What it loses in a minute outside stations.
    Discharge,
    /// What it gains in a minute of dwell.
    Recharge,
    /// Its least dwell.
    MinDwell,
    /// The network's allowance for waiting.
    Allowance,
}

const SYMBOLS: [(&str, Known); 9] = [
    ("charge", Known::Charge),
    ("capacity", Known::Capacity),
    ("next_distance", Known::NextDistance),
    ("next_time", Known::NextTime),
    ("longest_distance", Known::LongestDistance),
    ("discharge", Known::Discharge),
    ("recharge", Known::Recharge),
    ("min_dwell", Known::MinDwell),
    ("allowance", Known::Allowance),
];

#[derive(Clone, Debug, PartialEq, Eq)]
enum Formula {
    Number(Rational),
    Symbol(Known),
    Apply(Operation, Box<[Formula; 2]>),
    Floor(Box<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operation {
    Plus,
    Minus,
    Times,
    Over,
    Min,
    Max,
}

impl Formula {
    fn with(self, operation: Operation, right: Self) -> Self {
        Self::Apply(operation, Box::new([self, right]))
    }

    fn negated(self) -> Self {
        Self::Number(Rational::ZERO).with(Operation::Minus, self)
    }

    fn value(&self, known: &impl Fn(Known) -> Rational) -> Option<Rational> {
        Some(match self {
            Self::Number(number) => number.clone(),
            Self::Symbol(symbol) => known(*symbol),
            Self::Floor(inner) => inner.value(known)?.floor(),
            Self::Apply(operation, parts) => {
                let (left, right) = (parts[0].value(known)?, parts[1].value(known)?);
                match operation {
                    Operation::Plus => left + right,
                    Operation::Minus => left - right,
                    Operation::Times => left * right,
                    Operation::Over => left / Some(right).filter(|right| !right.is_zero())?,
                    Operation::Min => left.min(right),
                    Operation::Max => left.max(right),
                }
            }
        })
    }
}

/// How long a train recharges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RechargePolicy {
    text: String,
    formula: Formula,
}

impl RechargePolicy {
    /// Reads the name of a policy, or a formula.
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        policy(text).map_err(|fault| Diagnostic::error(&fault))
    }

    /// Its name, or its formula.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The minutes that it asks for; `None` if it divides by zero.
    pub fn minutes(&self, known: impl Fn(Known) -> Rational) -> Option<Rational> {
        self.formula.value(&known)
    }
}

impl Default for RechargePolicy {
    fn default() -> Self {
        policy(NAMED[0].0).expect("the named policies are well formed")
    }
}

pub(crate) fn policy(text: &str) -> Result<RechargePolicy, Fault> {
    if text.len() > MAX_LENGTH {
        return Err(Fault::new(
            format!("the formula is longer than the limit of {MAX_LENGTH} characters"),
            "simplify it",
        ));
    }
    let (name, source) = NAMED.into_iter().find(|(name, _)| same_word(text.trim(), name)).unwrap_or((text, text));
    let mut parser = Parser { rest: source, nesting: 0 };
    let whole = parser.sum().and_then(|formula| match parser.rest.trim() {
        "" => Ok(formula),
        _ => Err(Fault::new(
            "an operator is missing here",
            "write products with `*`, and numbers as in 0.5, with no unit",
        )),
    });
    let formula = whole.map_err(|fault| fault.at(source.len() - parser.rest.trim_start().len()))?;
    Ok(RechargePolicy { text: name.split_whitespace().collect::<Vec<_>>().join(" "), formula })
}

struct Parser<'a> {
    rest: &'a str,
    nesting: usize,
}

const MINUS: &[char] = &['-', '−', '–'];

impl Parser<'_> {
    fn take(&mut self, spellings: &[char]) -> bool {
        self.rest.trim_start().strip_prefix(spellings).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, sign: char) -> Result<(), Fault> {
        let remedy = "`min` and `max` take two values, `floor` and `ceil` one; inside `{ }`, put the formula in quotes";
        self.take(&[sign]).then_some(()).ok_or_else(|| Fault::new(format!("expected `{sign}` here"), remedy))
    }

    fn chain(
        &mut self,
        operations: [(&[char], Operation); 2],
        operand: fn(&mut Self) -> Result<Formula, Fault>,
    ) -> Result<Formula, Fault> {
        let mut left = operand(self)?;
        while let Some((_, operation)) = operations.iter().find(|(spellings, _)| self.take(spellings)) {
            left = left.with(*operation, operand(self)?);
        }
        Ok(left)
    }

    fn sum(&mut self) -> Result<Formula, Fault> {
        let product = |parser: &mut Self| {
            parser.chain([(&['*', '·', '×'], Operation::Times), (&['/'], Operation::Over)], Self::nested)
        };
        self.chain([(&['+'], Operation::Plus), (MINUS, Operation::Minus)], product)
    }

    fn nested(&mut self) -> Result<Formula, Fault> {
        if self.nesting == MAX_NESTING {
            return Err(Fault::new(format!("it nests deeper than the limit of {MAX_NESTING}"), "simplify the formula"));
        }
        self.nesting += 1;
        let atom = self.atom();
        self.nesting -= 1;
        atom
    }

    fn sum_between(&mut self, before: char, after: Option<char>) -> Result<Formula, Fault> {
        self.expect(before)?;
        let inner = self.sum()?;
        after.map_or(Ok(()), |after| self.expect(after)).map(|()| inner)
    }

    fn atom(&mut self) -> Result<Formula, Fault> {
        if self.take(MINUS) {
            return self.nested().map(Formula::negated);
        }
        let text = self.rest.trim_start();
        if text.starts_with('(') {
            return self.sum_between('(', Some(')'));
        }
        let (word, rest) = text.split_at(text.find(|it: char| !it.is_alphabetic() && it != '_').unwrap_or(text.len()));
        if word.is_empty() {
            let (number, rest) = number::unsigned(text)?;
            self.rest = rest;
            return Ok(Formula::Number(number));
        }
        let function = word.to_lowercase();
        let symbol = SYMBOLS.iter().find(|(name, _)| same_word(word, name));
        if symbol.is_none() && !["min", "max", "floor", "ceil"].contains(&function.as_str()) {
            let (policies, symbols) = (NAMED.map(|it| it.0), SYMBOLS.map(|it| it.0));
            let meant = did_you_mean(nearest(word, policies.into_iter().chain(symbols)));
            let remedy = format!("use one of {}, or a formula of {}", listed(policies), listed(symbols));
            return Err(Fault::new(format!("{} is not known{meant}", quoted(word)), remedy));
        }
        self.rest = rest;
        Ok(match (symbol, function.as_str()) {
            (Some((_, symbol)), _) => Formula::Symbol(*symbol),
            (_, "floor") => Formula::Floor(self.sum_between('(', Some(')'))?.into()),
            (_, "ceil") => Formula::Floor(self.sum_between('(', Some(')'))?.negated().into()).negated(),
            (_, name) => {
                let operation = if name == "min" { Operation::Min } else { Operation::Max };
                self.sum_between('(', None)?.with(operation, self.sum_between(',', Some(')'))?)
            }
        })
    }
}

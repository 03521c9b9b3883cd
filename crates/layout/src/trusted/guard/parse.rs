//! From a guard's tokens to its condition: one function for each level of precedence, loosest first.

use std::iter::Peekable;
use std::vec::IntoIter;

use trackproof_exact::Rational;

use super::formula::Condition;
use super::term::{MAX_DEGREE, Term};
use super::token::{Token, tokens};
use crate::diagnostics::Fault;

const MAX_NESTING: usize = 32;

/// What stands in parentheses may be either, and only its use says which it must be.
enum Part {
    Quantity(Term),
    Condition(Condition),
}

impl Part {
    fn quantity(self) -> Result<Term, Fault> {
        match self {
            Self::Quantity(term) => Ok(term),
            Self::Condition(_) => Err(Fault::new("a condition stands where a quantity must", "check the parentheses")),
        }
    }

    fn condition(self) -> Result<Condition, Fault> {
        match self {
            Self::Condition(condition) => Ok(condition),
            Self::Quantity(_) => {
                Err(Fault::new("a quantity stands where a condition must", "compare it, as in `v*T <= gap`"))
            }
        }
    }
}

struct Parser {
    tokens: Peekable<IntoIter<(Token, usize)>>,
    /// Of the token last taken, where any fault is shown.
    offset: usize,
    end: usize,
    nesting: usize,
}

type Level = fn(&mut Parser) -> Result<Part, Fault>;

pub(super) fn parse(text: &str) -> Result<Condition, Fault> {
    let tokens = tokens(text)?.into_iter().peekable();
    let mut parser = Parser { tokens, offset: 0, end: text.trim_end().len(), nesting: 0 };
    parser.closed_by(&Token::End).and_then(Part::condition).map_err(|fault| fault.at(parser.offset))
}

impl Parser {
    fn next(&mut self) -> Token {
        let (token, offset) = self.tokens.next().unwrap_or((Token::End, self.end));
        self.offset = offset;
        token
    }

    fn peek(&mut self) -> &Token {
        self.tokens.peek().map_or(&Token::End, |(token, _)| token)
    }

    fn take(&mut self, token: &Token) -> bool {
        self.peek() == token && self.next() == *token
    }

    fn nested(&mut self, level: Level) -> Result<Part, Fault> {
        if self.nesting == MAX_NESTING {
            return Err(Fault::new(format!("it nests deeper than the limit of {MAX_NESTING}"), "simplify the guard"));
        }
        self.nesting += 1;
        let part = level(self);
        self.nesting -= 1;
        part
    }

    fn closed_by(&mut self, closer: &Token) -> Result<Part, Fault> {
        let part = self.joined(&Token::Or, Self::conjunction, Condition::Or)?;
        match self.next() {
            token if token == *closer => Ok(part),
            Token::End => Err(Fault::new("a `(` is never closed", "add the `)`")),
            Token::Close => Err(Fault::new("this `)` closes nothing", "remove it, or add the `(`")),
            _ => Err(Fault::new("an operator is missing here", "write every product with `*`, as in `2*B`")),
        }
    }

    fn conjunction(&mut self) -> Result<Part, Fault> {
        self.joined(&Token::And, Self::negation, Condition::And)
    }

    fn joined(&mut self, word: &Token, level: Level, join: fn(Vec<Condition>) -> Condition) -> Result<Part, Fault> {
        let first = level(self)?;
        if self.peek() != word {
            return Ok(first);
        }
        let mut parts = vec![first.condition()?];
        while self.take(word) {
            parts.push(level(self)?.condition()?);
        }
        Ok(Part::Condition(join(parts)))
    }

    fn negation(&mut self) -> Result<Part, Fault> {
        if !self.take(&Token::Not) {
            return self.comparisons();
        }
        Ok(Part::Condition(Condition::Not(self.nested(Self::negation)?.condition()?.into())))
    }

    fn comparisons(&mut self) -> Result<Part, Fault> {
        let mut last = self.sum()?;
        let mut links = Vec::new();
        while let Token::Compare(comparison) = *self.peek() {
            self.next();
            let (left, right) = (last.quantity()?, self.sum()?.quantity()?);
            // The limits hold for the difference, which is what a proof works on.
            left.clone().minus(right.clone())?;
            links.push(Condition::Compare(left.expr, comparison, right.expr.clone()));
            last = Part::Quantity(right);
        }
        Ok(match links.len() {
            0 => last,
            1 => Part::Condition(links.remove(0)),
            _ => Part::Condition(Condition::And(links)),
        })
    }

    fn sum(&mut self) -> Result<Part, Fault> {
        let mut sum = self.product()?;
        while matches!(self.peek(), Token::Plus | Token::Minus) {
            let operator = if self.next() == Token::Plus { Term::plus } else { Term::minus };
            sum = Part::Quantity(operator(sum.quantity()?, self.product()?.quantity()?)?);
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Part, Fault> {
        let mut product = self.signed()?;
        while matches!(self.peek(), Token::Times | Token::Over) {
            let operator = if self.next() == Token::Times { Term::times } else { Term::over };
            product = Part::Quantity(operator(product.quantity()?, self.signed()?.quantity()?)?);
        }
        Ok(product)
    }

    fn signed(&mut self) -> Result<Part, Fault> {
        if self.take(&Token::Minus) {
            Ok(Part::Quantity(self.nested(Self::signed)?.quantity()?.negated()?))
        } else if self.take(&Token::Plus) {
            Ok(Part::Quantity(self.nested(Self::signed)?.quantity()?))
        } else {
            self.power()
        }
    }

    fn power(&mut self) -> Result<Part, Fault> {
        let base = self.atom()?;
        let Some(exponent) = self.exponent()? else { return Ok(base) };
        if matches!(self.peek(), Token::Caret | Token::Superscript(_)) {
            self.next();
            return Err(Fault::new("a power of a power can be read in two ways", "use parentheses, as in `(v^2)^3`"));
        }
        let power = base.quantity()?.power(exponent.unsigned_abs() as u32)?;
        Ok(Part::Quantity(if exponent < 0 { Term::number(Rational::ONE).over(power)? } else { power }))
    }

    fn exponent(&mut self) -> Result<Option<i64>, Fault> {
        if let Token::Superscript(exponent) = *self.peek() {
            self.next();
            return Ok(Some(exponent));
        }
        if !self.take(&Token::Caret) {
            return Ok(None);
        }
        let parenthesised = self.take(&Token::Open);
        let sign = if self.take(&Token::Minus) { -1 } else { 1 };
        match self.next() {
            Token::Number(size) if size > (MAX_DEGREE as i64).into() => Err(Fault::new(
                format!("this exponent is above the limit of {MAX_DEGREE} on degree"),
                "simplify the guard",
            )),
            Token::Number(size) if size.floor() == size && (!parenthesised || self.take(&Token::Close)) => {
                Ok((size * sign).to_i64())
            }
            _ => Err(Fault::new("an exponent must be a whole number", "to be rid of a root, square both sides")),
        }
    }

    fn atom(&mut self) -> Result<Part, Fault> {
        match self.next() {
            Token::Number(number) => Ok(Part::Quantity(Term::number(number))),
            Token::Symbol(symbol) => Ok(Part::Quantity(Term::symbol(symbol))),
            Token::Open => self.nested(|parser| parser.closed_by(&Token::Close)),
            Token::End => Err(Fault::new("it ends too early", "complete it; YAML takes ` #` to start a comment")),
            _ => Err(Fault::new("expected a number, a symbol or `(` here", "check the operator before this")),
        }
    }
}

//! The syntax of queries.

use trackproof_exact::Rational;

use super::{Path, Question, State};
use crate::Error;

const MAX_LENGTH: usize = 2_000;
const MAX_DEPTH: usize = 32;
const MAX_STEPS: usize = 1_000_000;
const REMEDY: &str =
    "write it as in `Pmax=? [F<=300 balanced]` or `P<=0 [F collision]`, with F, G, X, U, !, &, | and =>";

struct Parser<'a> {
    rest: &'a str,
    labels: &'a [(&'a str, u8)],
    depth: usize,
}

fn not(formula: State) -> State {
    State::Not(Box::new(formula))
}

impl<'a> Parser<'a> {
    fn fault<T>(&self, wanted: &str) -> Result<T, Error> {
        let found =
            if self.rest.trim().is_empty() { "its end".to_owned() } else { format!("`{:.30}`", self.rest.trim()) };
        Err(Error::new(None, format!("the query needs {wanted} at {found}"), REMEDY))
    }

    fn sign(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, sign: &str) -> Result<(), Error> {
        if self.sign(sign) { Ok(()) } else { self.fault(&format!("`{sign}`")) }
    }

    /// The next letters or digits, if `read` makes something of them.
    fn token<T>(&mut self, is_part: fn(char) -> bool, read: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        let rest = self.rest.trim_start();
        let (token, after) = rest.split_at(rest.find(|letter| !is_part(letter)).unwrap_or(rest.len()));
        read(token).inspect(|_| self.rest = after)
    }

    fn word<T: Copy>(&mut self, words: &[(&str, T)]) -> Option<T> {
        self.token(char::is_alphabetic, |word| {
            words.iter().find(|(known, _)| known.eq_ignore_ascii_case(word)).map(|(_, value)| *value)
        })
    }

    fn bound(&mut self) -> Result<Option<usize>, Error> {
        let short_by = if self.sign("<=") || self.sign("≤") {
            0
        } else if self.sign("<") {
            1
        } else {
            return Ok(None);
        };
        let steps = self.token(
            |letter| letter.is_ascii_digit(),
            |digits| digits.parse::<usize>().ok()?.checked_sub(short_by).filter(|&steps| steps <= MAX_STEPS),
        );
        steps.map_or_else(
            || self.fault(&format!("a whole number of steps, up to the limit of {MAX_STEPS},")),
            |steps| Ok(Some(steps)),
        )
    }

    fn path(&mut self) -> Result<Path, Error> {
        self.expect("[")?;
        let always = Some(State::Constant(true));
        let path = match self.word(&[("F", 'F'), ("G", 'G'), ("X", 'X')]) {
            Some('F') => Path { through: always, steps: self.bound()?, target: self.state()?, is_negated: false },
            Some('G') => Path { through: always, steps: self.bound()?, target: not(self.state()?), is_negated: true },
            Some(_) => Path { through: None, steps: Some(1), target: self.state()?, is_negated: false },
            None => {
                let through = Some(self.state()?);
                self.word(&[("U", ())]).map_or_else(|| self.fault("`U`"), Ok)?;
                Path { through, steps: self.bound()?, target: self.state()?, is_negated: false }
            }
        };
        self.expect("]").map(|()| path)
    }

    /// `Some(true)` for `Pmax`, `Some(false)` for `Pmin`, and `None` for `P`.
    fn operator(&mut self) -> Option<Option<bool>> {
        self.word(&[("P", None), ("Pmax", Some(true)), ("Pmin", Some(false))])
    }

    /// A plain `P` must meet its bound under every policy.
    fn comparison(&mut self, is_greatest: Option<bool>) -> Result<State, Error> {
        let relations = [
            ("<=", true, false),
            ("≤", true, false),
            ("<", true, true),
            (">=", false, true),
            ("≥", false, true),
            (">", false, false),
        ];
        let Some((_, is_upper, may_equal)) = relations.into_iter().find(|(sign, ..)| self.sign(sign)) else {
            return self.fault("`<`, `<=`, `>` or `>=`");
        };
        let is_part = |letter: char| letter.is_ascii_digit() || ".e-".contains(letter);
        // No other number may round to 0 or 1.
        let is_fit = |share: &Rational| share.floor() == *share || (share * (Rational::ONE - share)).to_f64() > 5e-16;
        let threshold = self
            .token(is_part, |number| trackproof_layout::share(number).ok().filter(is_fit).map(|share| share.to_f64()));
        let Some(threshold) = threshold else {
            return self.fault("a probability that is 0, 1 or at least 1e-15 from both");
        };
        let above = State::Likely {
            path: Box::new(self.path()?),
            is_greatest: is_greatest.unwrap_or(is_upper),
            threshold,
            may_equal,
        };
        Ok(if is_upper { not(above) } else { above })
    }

    fn simple(&mut self) -> Result<State, Error> {
        self.depth += 1;
        let formula = if self.depth > MAX_DEPTH {
            return Err(Error::new(
                None,
                format!("the query nests deeper than the limit of {MAX_DEPTH}"),
                "simplify it",
            ));
        } else if self.sign("!") {
            not(self.simple()?)
        } else if self.sign("(") {
            self.state().and_then(|inner| self.expect(")").map(|()| inner))?
        } else if let Some(is_greatest) = self.operator() {
            self.comparison(is_greatest)?
        } else if let Some(value) = self.word(&[("true", true), ("false", false)]) {
            State::Constant(value)
        } else {
            let is_quoted = self.sign("\"");
            let Some(label) = self.word(self.labels) else { return self.fault("`balanced`, `collision` or a formula") };
            is_quoted.then(|| self.expect("\"")).transpose().map(|_| State::Label(label))?
        };
        self.depth -= 1;
        Ok(formula)
    }

    fn list(&mut self, sign: &str, part: fn(&mut Self) -> Result<State, Error>) -> Result<Vec<State>, Error> {
        let mut parts = vec![part(self)?];
        while self.sign(sign) {
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    fn state(&mut self) -> Result<State, Error> {
        let any = |parser: &mut Self| {
            let parts = parser.list("|", |parser| parser.list("&", Self::simple).map(State::All))?;
            Ok(not(State::All(parts.into_iter().map(not).collect())))
        };
        // a => b => c fails just where a and b hold and c does not.
        let mut parts = self.list("=>", any)?;
        let conclusion = parts.pop().map(not);
        Ok(not(State::All(parts.into_iter().chain(conclusion).collect())))
    }
}

pub(super) fn question(text: &str, labels: &[(&str, u8)]) -> Result<Question, Error> {
    if text.len() > MAX_LENGTH {
        return Err(Error::new(
            None,
            format!("the query is longer than the limit of {MAX_LENGTH} bytes"),
            "shorten it",
        ));
    }
    let mut parser = Parser { rest: text, labels, depth: 0 };
    let question = match parser.operator().filter(|_| parser.sign("=")) {
        Some(is_greatest) => {
            parser.expect("?").and_then(|()| Ok(Question::Probability(parser.path()?, is_greatest)))?
        }
        None => {
            parser.rest = text;
            Question::Truth(parser.state()?)
        }
    };
    if parser.rest.trim().is_empty() { Ok(question) } else { parser.fault("to end") }
}

//! From a guard's text to its tokens.

use trackproof_exact::Rational;

use super::formula::{Comparison, Symbol};
use crate::diagnostics::{Fault, listed, quoted};
use crate::trusted::values::number;

const MAX_TOKENS: usize = 2000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Number(Rational),
    Symbol(Symbol),
    Compare(Comparison),
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Superscript(i64),
    Open,
    Close,
    And,
    Or,
    Not,
    End,
}

const SYMBOLS: [(&str, Symbol); 6] = [
    ("v", Symbol::Speed),
    ("gap", Symbol::Gap),
    ("buffer", Symbol::Buffer),
    ("A", Symbol::Accel),
    ("B", Symbol::Brake),
    ("T", Symbol::Reaction),
];

/// A spelling stands before any that it starts with.
const OPERATORS: &[(&[&str], Token)] = &[
    (&["<=", "≤"], Token::Compare(Comparison::AtMost)),
    (&[">=", "≥"], Token::Compare(Comparison::AtLeast)),
    (&["!=", "≠"], Token::Compare(Comparison::Unequal)),
    (&["==", "="], Token::Compare(Comparison::Equal)),
    (&["<"], Token::Compare(Comparison::Less)),
    (&[">"], Token::Compare(Comparison::Greater)),
    (&["^", "**"], Token::Caret),
    (&["²"], Token::Superscript(2)),
    (&["³"], Token::Superscript(3)),
    (&["+"], Token::Plus),
    (&["-", "−", "–"], Token::Minus),
    (&["*", "·", "⋅", "×"], Token::Times),
    (&["/"], Token::Over),
    (&["("], Token::Open),
    (&[")"], Token::Close),
];

/// Each token with its offset in the text.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token, usize)>, Fault> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        if tokens.len() == MAX_TOKENS {
            let message = format!("it has more than the limit of {MAX_TOKENS} numbers, symbols and operators");
            return Err(Fault::new(message, "simplify the guard"));
        }
        let offset = text.len() - rest.len();
        let (token, after) = first_token(rest).map_err(|fault| fault.at(offset))?;
        tokens.push((token, offset));
        rest = after.trim_start();
    }
    Ok(tokens)
}

fn first_token(text: &str) -> Result<(Token, &str), Fault> {
    for (spellings, token) in OPERATORS {
        if let Some(rest) = spellings.iter().find_map(|spelling| text.strip_prefix(spelling)) {
            return Ok((token.clone(), rest));
        }
    }
    match text.chars().next().unwrap_or_default() {
        '0'..='9' | '.' => number::unsigned(text).map(|(number, rest)| (Token::Number(number), rest)),
        letter if letter.is_alphabetic() => {
            let end = text.find(|next: char| !(next.is_alphabetic() || next.is_ascii_digit() || next == '_'));
            let (name, rest) = text.split_at(end.unwrap_or(text.len()));
            Ok((word(name)?, rest))
        }
        ',' => Err(Fault::new("a comma has no meaning in a guard", "write numbers as in 0.5 and 1500")),
        other => Err(Fault::new(
            format!("`{other}` has no meaning in a guard"),
            "the operators are + - * / ^ ( ) < <= == != >= > and or not",
        )),
    }
}

fn word(name: &str) -> Result<Token, Fault> {
    let keywords = [("and", Token::And), ("or", Token::Or), ("not", Token::Not)];
    let keyword = keywords.into_iter().find(|(known, _)| name.eq_ignore_ascii_case(known)).map(|(_, token)| token);
    let symbol = SYMBOLS.iter().find(|(known, _)| name == *known).map(|(_, symbol)| Token::Symbol(*symbol));
    keyword.or(symbol).ok_or_else(|| {
        let known = listed(SYMBOLS.map(|(known, _)| known));
        let message = format!("unknown symbol {}; the symbols are {known}", quoted(name));
        Fault::new(message, "write symbols in this case, products with `*`, and numbers in SI without a unit")
    })
}

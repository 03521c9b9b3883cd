//! Terms as S-expressions, which is how proofs name them: `(+ (* 1/2 x) (f y))`.

use std::collections::HashMap;
use std::fmt;
use std::iter::Peekable;

use trackproof_exact::Rational;

use crate::{Clause, Fault, Node, Sort, Symbol, Term};

/// These bound the depth of every recursion over a term from a proof.
const MAX_DEPTH: usize = 32;
const MAX_OPERANDS: usize = 500;

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.node() {
            Node::Number(number) => write!(out, "{number}"),
            Node::Apply(symbol, args) if args.is_empty() => write!(out, "{}", symbol.name()),
            Node::Apply(symbol, args) => {
                write!(out, "({}", symbol.name())?;
                args.iter().try_for_each(|arg| write!(out, " {arg}"))?;
                write!(out, ")")
            }
            Node::Add(a, b) => write!(out, "(+ {a} {b})"),
            Node::Sub(a, b) => write!(out, "(- {a} {b})"),
            Node::Mul(a, b) => write!(out, "(* {a} {b})"),
            Node::Pow(a, exponent) => write!(out, "(^ {a} {exponent})"),
        }
    }
}

/// The symbols that a proof may mention: those of its sequent. Proofs name few, so the clauses
/// are read only until a name is found.
pub(crate) struct Signature<'a> {
    unread: Vec<&'a Clause>,
    known: HashMap<String, Symbol>,
}

impl<'a> Signature<'a> {
    pub(crate) fn new(hypotheses: &'a [Clause], goal: &'a Clause) -> Self {
        Self { unread: hypotheses.iter().chain([goal]).collect(), known: HashMap::new() }
    }

    fn symbol(&mut self, name: &str) -> Option<&Symbol> {
        while !self.known.contains_key(name) {
            self.unread.pop()?.body.walk(&mut |term| {
                if let Some(symbol) = term.symbol().filter(|symbol| !self.known.contains_key(symbol.name())) {
                    self.known.insert(symbol.name().to_owned(), symbol.clone());
                }
            });
        }
        self.known.get(name)
    }
}

/// Reads a term of the given sort, built from symbols, numbers, `+` and `*`.
pub(crate) fn parse(text: &str, sort: Sort, signature: &mut Signature) -> Result<Term, Fault> {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let mut tokens = spaced.split_whitespace().peekable();
    term(&mut tokens, signature, 0)
        .filter(|term| term.sort() == sort && tokens.next().is_none())
        .ok_or_else(|| Fault::BadTerm(text.chars().take(80).collect()))
}

fn term<'a>(
    tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
    signature: &mut Signature,
    depth: usize,
) -> Option<Term> {
    let mut head = tokens.next()?;
    let mut args = Vec::new();
    if head == "(" {
        head = tokens.next()?;
        while tokens.next_if_eq(&")").is_none() {
            if depth == MAX_DEPTH || args.len() == MAX_OPERANDS {
                return None;
            }
            args.push(term(tokens, signature, depth + 1)?);
        }
    }
    let numeric = args.iter().all(|arg| arg.sort() == Sort::Real);
    match (head, head.parse::<Rational>()) {
        ("+", _) if numeric => balanced(&args, |a, b| a + b),
        ("*", _) if numeric => balanced(&args, |a, b| a * b),
        (_, Ok(number)) => args.is_empty().then(|| number.into()),
        _ => signature.symbol(head).filter(|symbol| symbol.accepts(&args)).map(|symbol| symbol.apply(args)),
    }
}

fn balanced(operands: &[Term], join: fn(Term, Term) -> Term) -> Option<Term> {
    match operands {
        [] => None,
        [only] => Some(only.clone()),
        _ => {
            let (left, right) = operands.split_at(operands.len() / 2);
            Some(join(balanced(left, join)?, balanced(right, join)?))
        }
    }
}

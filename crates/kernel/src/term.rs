//! Terms: polynomials over functions of index sorts.

use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use trackproof_exact::Rational;

/// The kind of value that a term has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    /// A real number.
    Real,
    /// An element of a non-empty set of any size, with equality and nothing else.
    Index(&'static str),
}

/// How a symbol's value varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Role {
    /// Never.
    Fixed,
    /// By transitions.
    State,
    /// Chosen freely at each transition.
    Choice,
    /// Freely from instant to instant within a flow.
    Input,
    /// By its rate within a flow.
    Flowing,
    /// Over all values: each clause is universally quantified over its variables.
    Variable,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Declaration {
    name: String,
    args: Vec<Sort>,
    sort: Sort,
    role: Role,
}

impl Hash for Declaration {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write(self.name.as_bytes());
    }
}

/// An uninterpreted function or constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(Arc<Declaration>);

impl Symbol {
    /// Declares a symbol. Panics on a real argument, or on any argument to a variable.
    pub fn new(name: &str, args: &[Sort], sort: Sort, role: Role) -> Self {
        assert!(!args.contains(&Sort::Real) && (args.is_empty() || role != Role::Variable), "arguments of {name}");
        Self(Arc::new(Declaration { name: name.to_owned(), args: args.to_vec(), sort, role }))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The sorts of its arguments.
    pub fn args(&self) -> &[Sort] {
        &self.0.args
    }

    /// The sort of its value.
    pub fn sort(&self) -> Sort {
        self.0.sort
    }

    /// How it varies.
    pub fn role(&self) -> Role {
        self.0.role
    }

    pub(crate) fn accepts(&self, args: &[Term]) -> bool {
        args.iter().map(Term::sort).eq(self.args().iter().copied())
    }

    /// The symbol applied to arguments. Panics if their sorts are wrong.
    pub fn apply(&self, args: impl Into<Vec<Term>>) -> Term {
        let args = args.into();
        assert!(self.accepts(&args), "arguments of {}", self.name());
        Term(Arc::new(Node::Apply(self.clone(), args)))
    }
}

/// A well-sorted expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(Arc<Node>);

/// The outermost operation of a term.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Node {
    /// A constant.
    Number(Rational),
    /// A symbol and its arguments.
    Apply(Symbol, Vec<Term>),
    /// `a + b`
    Add(Term, Term),
    /// `a - b`
    Sub(Term, Term),
    /// `a * b`
    Mul(Term, Term),
    /// `a ^ n`
    Pow(Term, u32),
}

impl Term {
    /// Its outermost operation.
    pub fn node(&self) -> &Node {
        &self.0
    }

    /// Its sort.
    pub fn sort(&self) -> Sort {
        self.symbol().map_or(Sort::Real, Symbol::sort)
    }

    /// The symbol that it applies, if it is an application.
    pub fn symbol(&self) -> Option<&Symbol> {
        match self.node() {
            Node::Apply(symbol, _) => Some(symbol),
            _ => None,
        }
    }

    pub(crate) fn real(self) -> Self {
        assert_eq!(self.sort(), Sort::Real, "{self} is not a number");
        self
    }

    /// This term to a whole power.
    pub fn pow(&self, exponent: u32) -> Self {
        Self(Arc::new(Node::Pow(self.clone().real(), exponent)))
    }

    /// Calls `visit` on every subterm, innermost first.
    pub fn walk(&self, visit: &mut impl FnMut(&Term)) {
        match self.node() {
            Node::Number(_) => {}
            Node::Apply(_, args) => args.iter().for_each(|arg| arg.walk(visit)),
            Node::Add(a, b) | Node::Sub(a, b) | Node::Mul(a, b) => [a, b].iter().for_each(|side| side.walk(visit)),
            Node::Pow(a, _) => a.walk(visit),
        }
        visit(self);
    }

    /// Passes every application through `replace`, innermost first. It must keep the sort.
    pub fn map(&self, replace: &mut impl FnMut(Term) -> Term) -> Term {
        match self.node() {
            Node::Number(_) => self.clone(),
            Node::Apply(symbol, args) => {
                let mapped: Vec<Term> = args.iter().map(|arg| arg.map(replace)).collect();
                replace(if mapped == *args { self.clone() } else { symbol.apply(mapped) })
            }
            Node::Add(a, b) => a.map(replace) + b.map(replace),
            Node::Sub(a, b) => a.map(replace) - b.map(replace),
            Node::Mul(a, b) => a.map(replace) * b.map(replace),
            Node::Pow(a, exponent) => a.map(replace).pow(*exponent),
        }
    }
}

/// For [`Term::map`]: replaces each of the constants `from` by its partner in `to`, all at once.
pub(crate) fn substitution<'a>(from: &'a [Term], to: &'a [Term]) -> impl FnMut(Term) -> Term + 'a {
    move |term| from.iter().zip(to).find(|(old, _)| **old == term).map_or(term, |(_, new)| new.clone())
}

impl From<Rational> for Term {
    fn from(number: Rational) -> Self {
        Self(Arc::new(Node::Number(number)))
    }
}

impl From<i64> for Term {
    fn from(number: i64) -> Self {
        Rational::from(number).into()
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Self {
        term.clone()
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $($left:ty),*) => {$(
        impl<T: Into<Term>> $name<T> for $left {
            type Output = Term;
            fn $method(self, other: T) -> Term {
                Term(Arc::new(Node::$name(Term::from(self).real(), other.into().real())))
            }
        }
    )*};
}

operator!(Add, add, Term, &Term);
operator!(Sub, sub, Term, &Term);
operator!(Mul, mul, Term, &Term);

impl Neg for Term {
    type Output = Term;
    fn neg(self) -> Term {
        Term::from(0) - self
    }
}

//! Finite structures, in which a clause is decided by trying every row.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;

use crate::{Clause, Fault, Formula, Node, Sort, Symbol, Term};

/// A size for some index sorts, and a table for some symbols, each by name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Structure {
    /// The elements of a sort are 0, 1, 2 and so on, below its size.
    pub sizes: BTreeMap<String, usize>,
    /// The value at each row of arguments; the last argument varies fastest.
    pub tables: BTreeMap<String, Table>,
}

/// The values of one symbol.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Table {
    /// Elements of an index sort.
    Elements(Vec<usize>),
    /// Numbers.
    Numbers(Vec<Rational>),
}

/// A function of the values of a clause's variables. Names are looked up once, not in each row.
type Compiled<'a, T> = Box<dyn Fn(&[usize]) -> T + 'a>;

impl Structure {
    fn size(&self, sort: Sort) -> Result<usize, Fault> {
        let size = if let Sort::Index(name) = sort { self.sizes.get(name) } else { None };
        size.copied().filter(|&size| size > 0).ok_or_else(|| Fault::Unknown(format!("finite sort {sort:?}")))
    }

    /// Every way to give the variables values, the last varying fastest.
    pub fn rows(&self, variables: &[Term]) -> Result<impl Iterator<Item = Vec<usize>> + use<>, Fault> {
        let sizes: Vec<usize> =
            variables.iter().map(|variable| self.size(variable.sort())).collect::<Result<_, _>>()?;
        Ok(std::iter::successors(Some(vec![0; sizes.len()]), move |row| {
            let place = (0..sizes.len()).rev().find(|&place| row[place] + 1 < sizes[place])?;
            let mut next = row.clone();
            next[place] += 1;
            next[place + 1..].fill(0);
            Some(next)
        }))
    }

    /// The rows in which a clause is false.
    pub fn exceptions<'a>(&'a self, clause: &Clause) -> Result<impl Iterator<Item = Vec<usize>> + use<'a>, Fault> {
        let variables = clause.body.variables();
        let holds = self.formula(&clause.body, &variables)?;
        Ok(self.rows(&variables)?.filter(move |row| !holds(row)))
    }

    pub(crate) fn satisfies(&self, clause: &Clause) -> Result<(), Fault> {
        self.exceptions(clause)?.next().map_or(Ok(()), |row| Err(Fault::False(clause.name.clone(), row)))
    }

    /// The value of a real term in one row of the variables.
    pub fn value(&self, term: &Term, variables: &[Term], row: &[usize]) -> Result<Rational, Fault> {
        Ok(self.number(term, variables)?(row))
    }

    /// A symbol's table, and the place in it of these arguments.
    fn entry(
        &self,
        symbol: &Symbol,
        args: &[Term],
        variables: &[Term],
    ) -> Result<(&Table, Compiled<'_, usize>), Fault> {
        let table = self.tables.get(symbol.name()).ok_or_else(|| Fault::Unknown(format!("table {}", symbol.name())))?;
        let axes = args.iter().map(|arg| Ok((self.size(arg.sort())?, self.element(arg, variables)?)));
        let axes: Vec<_> = axes.collect::<Result<_, Fault>>()?;
        let rows = axes.iter().try_fold(1_usize, |rows, (size, _)| rows.checked_mul(*size));
        let fits = match table {
            Table::Numbers(values) => symbol.sort() == Sort::Real && rows == Some(values.len()),
            Table::Elements(values) => {
                let size = self.size(symbol.sort())?;
                rows == Some(values.len()) && values.iter().all(|&value| value < size)
            }
        };
        if !fits {
            return Err(Fault::BadTable(symbol.name().to_owned()));
        }
        Ok((table, Box::new(move |row| axes.iter().fold(0, |place, (size, element)| place * size + element(row)))))
    }

    fn element(&self, term: &Term, variables: &[Term]) -> Result<Compiled<'_, usize>, Fault> {
        if let Some(place) = variables.iter().position(|variable| variable == term) {
            return Ok(Box::new(move |row| row[place]));
        }
        if let Node::Apply(symbol, args) = term.node()
            && let (Table::Elements(values), place) = self.entry(symbol, args, variables)?
        {
            return Ok(Box::new(move |row| values[place(row)]));
        }
        Err(Fault::BadTerm(term.to_string()))
    }

    fn both<'a, T: 'a>(
        &'a self,
        [a, b]: [&Term; 2],
        variables: &[Term],
        join: fn(Rational, Rational) -> T,
    ) -> Result<Compiled<'a, T>, Fault> {
        let (a, b) = (self.number(a, variables)?, self.number(b, variables)?);
        Ok(Box::new(move |row| join(a(row), b(row))))
    }

    fn number(&self, term: &Term, variables: &[Term]) -> Result<Compiled<'_, Rational>, Fault> {
        match term.node() {
            Node::Number(number) => {
                let number = number.clone();
                Ok(Box::new(move |_| number.clone()))
            }
            Node::Apply(symbol, args) => match self.entry(symbol, args, variables)? {
                (Table::Numbers(values), place) => Ok(Box::new(move |row| values[place(row)].clone())),
                _ => Err(Fault::BadTerm(term.to_string())),
            },
            Node::Add(a, b) => self.both([a, b], variables, |a, b| a + b),
            Node::Sub(a, b) => self.both([a, b], variables, |a, b| a - b),
            Node::Mul(a, b) => self.both([a, b], variables, |a, b| a * b),
            Node::Pow(base, exponent) => {
                let (base, exponent) = (self.number(base, variables)?, *exponent);
                Ok(Box::new(move |row| base(row).pow(exponent)))
            }
        }
    }

    fn formula(&self, formula: &Formula, variables: &[Term]) -> Result<Compiled<'_, bool>, Fault> {
        let each =
            |parts: &[Formula]| parts.iter().map(|part| self.formula(part, variables)).collect::<Result<Vec<_>, _>>();
        Ok(match formula {
            Formula::AtMost(a, b) => self.both([a, b], variables, |a, b| a <= b)?,
            Formula::Below(a, b) => self.both([a, b], variables, |a, b| a < b)?,
            Formula::Set(flag) => self.formula(&flag.above(0), variables)?,
            Formula::Equal(a, b) if a.sort() == Sort::Real => self.both([a, b], variables, |a, b| a == b)?,
            Formula::Equal(a, b) => {
                let (a, b) = (self.element(a, variables)?, self.element(b, variables)?);
                Box::new(move |row| a(row) == b(row))
            }
            Formula::Not(part) => {
                let part = self.formula(part, variables)?;
                Box::new(move |row| !part(row))
            }
            Formula::And(parts) => {
                let parts = each(parts)?;
                Box::new(move |row| parts.iter().all(|part| part(row)))
            }
            Formula::Or(parts) => {
                let parts = each(parts)?;
                Box::new(move |row| parts.iter().any(|part| part(row)))
            }
            Formula::Implies(a, b) => self.formula(&(!(**a).clone() | (**b).clone()), variables)?,
        })
    }
}

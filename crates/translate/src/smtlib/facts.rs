//! The script of one fact: that it is false in some row of the tables.

use std::collections::HashSet;

use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Node, Role, Sort, Structure, Table, Term, Theorem};

use super::constants::Constants;
use super::syntax::{Spelling, VERSION, application, comment, number};
use crate::File;

/// One script for each fact of a theorem's system, at `smt/facts_GROUP/NAME.smt2`.
pub fn smtlib_facts(group_name: &str, theorem: &Theorem) -> Result<Vec<File>, String> {
    let mut stems = HashSet::new();
    let file = |fact: &Clause| {
        let mut stem = fact.name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        while !stems.insert(stem.to_lowercase()) {
            stem.push('_');
        }
        Ok(File::new(format!("smt/facts_{group_name}/{stem}.smt2"), script(fact, &theorem.interpretation().structure)?))
    };
    theorem.schema().system().facts.iter().map(file).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value<'a> {
    Number(&'a Rational),
    Element(usize),
}

/// A term with its tables found once, not in each row.
enum Lookup<'a> {
    Variable(usize),
    Entry(&'a Table, Vec<(usize, Lookup<'a>)>),
}

impl<'a> Lookup<'a> {
    fn new(term: &Term, variables: &[Term], structure: &'a Structure) -> Option<Self> {
        let Node::Apply(symbol, args) = term.node() else { return None };
        if symbol.role() == Role::Variable {
            return variables.iter().position(|variable| variable == term).map(Self::Variable);
        }
        let axis = |arg: &Term| {
            let Sort::Index(sort) = arg.sort() else { return None };
            Some((*structure.sizes.get(sort)?, Self::new(arg, variables, structure)?))
        };
        Some(Self::Entry(structure.tables.get(symbol.name())?, args.iter().map(axis).collect::<Option<_>>()?))
    }

    fn value(&self, row: &[usize]) -> Option<Value<'a>> {
        let (table, axes) = match self {
            Self::Variable(place) => return Some(Value::Element(row[*place])),
            Self::Entry(table, axes) => (*table, axes),
        };
        let place = axes.iter().try_fold(0, |place, (size, arg)| match arg.value(row)? {
            Value::Element(element) => Some(place * size + element),
            Value::Number(_) => None,
        })?;
        match table {
            Table::Elements(elements) => elements.get(place).copied().map(Value::Element),
            Table::Numbers(numbers) => numbers.get(place).map(Value::Number),
        }
    }
}

/// Elements are only ever tested for equality, so numbering them afresh loses nothing and makes rows repeat.
fn renumbered<'a>(values: &[Value<'a>]) -> Vec<Value<'a>> {
    let renumber = |(place, value): (usize, &Value<'a>)| match value {
        Value::Element(_) => Value::Element(values[..place].iter().position(|other| other == value).unwrap_or(place)),
        number => *number,
    };
    values.iter().enumerate().map(renumber).collect()
}

fn case(name: &str, values: &[Value], variables: &[Term], row: &[usize]) -> String {
    let text = |value: &Value| match value {
        Value::Number(value) => number(value),
        Value::Element(element) => element.to_string(),
    };
    let place: Vec<String> = variables.iter().zip(row).map(|(variable, value)| format!("{variable}={value}")).collect();
    format!("  {} {}", application(name, &values.iter().map(text).collect::<Vec<_>>()), comment(&place.join(" ")))
}

fn script(fact: &Clause, structure: &Structure) -> Result<String, String> {
    let (variables, mut parameters) = (fact.body.variables(), Constants::default());
    let (name, body) = (parameters.names.fresh("fact"), parameters.formula(&fact.body));
    let incomplete = || format!("{}: a table lacks a value", fact.name);
    let lookups = parameters.terms.iter().map(|(term, _)| Lookup::new(term, &variables, structure));
    let lookups: Vec<Lookup> = lookups.collect::<Option<_>>().ok_or_else(incomplete)?;

    let (mut seen, mut cases, mut rows) = (HashSet::new(), String::new(), 0_usize);
    for row in structure.rows(&variables).map_err(|_| incomplete())? {
        let values: Option<Vec<Value>> = lookups.iter().map(|lookup| lookup.value(&row)).collect();
        let values = renumbered(&values.ok_or_else(incomplete)?);
        if !seen.contains(&values) {
            cases += &case(&name, &values, &variables, &row);
            seen.insert(values);
        }
        rows += 1;
    }
    let declared: Vec<String> = parameters.terms.iter().map(|(_, name)| format!("({name} Real)")).collect();
    let parts = [
        &comment(&format!("Fact {}", fact.name)),
        &comment(&format!("  {}", fact.meaning)),
        "; It holds in every row of the tables if the answer is unsat. A parameter f.g.x is the entry f(g(x)).\n",
        "; Elements, such as lanes, are numbered afresh in each row: equal ones get equal numbers.\n",
        VERSION,
        "(set-logic QF_NRA)\n\n",
        &format!("(define-fun {name} ({}) Bool\n  {})\n\n", declared.join(" "), body.replace('\n', "\n  ")),
        &comment(&format!("Rows: {rows}. Different ones: {}, each with the first place where it occurs.", seen.len())),
        &format!("(assert (not (and true\n{cases})))\n\n(check-sat)\n"),
    ];
    Ok(parts.concat())
}

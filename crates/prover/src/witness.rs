//! Small finite structures that satisfy given clauses.

use std::cell::RefCell;
use std::collections::BTreeSet;

use trackproof_kernel::{Clause, Formula, Node, Role, Sort, Structure, Symbol, Table, Term};

use crate::budget::Budget;
use crate::smt::{apply, declare_reals, number};
use crate::solver::{Answer, Logic, Solver};
use crate::{Deadline, Failure};

/// The number of elements in every sort.
const SIZE: usize = 2;
/// The left factor of each product is a whole number up to this, which keeps the problem linear.
const LARGEST_FACTOR: usize = 4;

fn cell(symbol: &Symbol, place: usize) -> String {
    format!("{}@{place}", symbol.name())
}

fn cells(symbol: &Symbol) -> impl Iterator<Item = String> {
    (0..symbol.args().iter().map(|_| SIZE).product()).map(|place| cell(symbol, place))
}

/// Writes a clause for one row of its variables, with a real constant for each table cell.
struct Row<'a> {
    variables: &'a [Term],
    values: &'a [usize],
    factors: RefCell<BTreeSet<String>>,
}

impl Row<'_> {
    fn lookup(&self, symbol: &Symbol, args: &[Term], place: usize) -> String {
        let Some((arg, rest)) = args.split_first() else { return cell(symbol, place) };
        let (index, at) = (self.term(arg), |element| self.lookup(symbol, rest, place * SIZE + element));
        match index.parse() {
            Ok(element) => at(element),
            Err(_) => {
                (1..SIZE).fold(at(0), |other, element| format!("(ite (= {index} {element}) {} {other})", at(element)))
            }
        }
    }

    fn product(&self, a: String, b: String) -> String {
        let cases = (1..=LARGEST_FACTOR).fold("0".to_owned(), |other, n| format!("(ite (= a {n}) (* {n} b) {other})"));
        self.factors.borrow_mut().insert(a.clone());
        format!("(let ((a {a}) (b {b})) {cases})")
    }

    fn term(&self, term: &Term) -> String {
        if let Some(place) = self.variables.iter().position(|variable| variable == term) {
            return self.values[place].to_string();
        }
        match term.node() {
            Node::Number(value) => number(value),
            Node::Apply(symbol, args) => self.lookup(symbol, args, 0),
            Node::Add(a, b) => format!("(+ {} {})", self.term(a), self.term(b)),
            Node::Sub(a, b) => format!("(- {} {})", self.term(a), self.term(b)),
            Node::Mul(a, b) if [a, b].iter().any(|side| matches!(side.node(), Node::Number(_))) => {
                format!("(* {} {})", self.term(a), self.term(b))
            }
            Node::Mul(a, b) => self.product(self.term(a), self.term(b)),
            Node::Pow(a, exponent) => (0..*exponent).fold("1".to_owned(), |power, _| self.product(self.term(a), power)),
        }
    }

    fn formula(&self, formula: &Formula) -> String {
        match formula {
            Formula::AtMost(a, b) => format!("(<= {} {})", self.term(a), self.term(b)),
            Formula::Below(a, b) => format!("(< {} {})", self.term(a), self.term(b)),
            Formula::Equal(a, b) => format!("(= {} {})", self.term(a), self.term(b)),
            Formula::Set(flag) => format!("(> {} 0)", self.term(flag)),
            Formula::Not(part) => format!("(not {})", self.formula(part)),
            Formula::And(parts) => apply("and", "true", parts.iter().map(|part| self.formula(part))),
            Formula::Or(parts) => apply("or", "false", parts.iter().map(|part| self.formula(part))),
            Formula::Implies(a, b) => format!("(=> {} {})", self.formula(a), self.formula(b)),
        }
    }
}

fn assert_whole(term: &str, largest: usize) -> String {
    format!("(assert (let ((a {term})) {}))", apply("or", "false", (0..=largest).map(|n| format!("(= a {n})"))))
}

pub(crate) fn find(clauses: &[Clause], deadline: Deadline) -> Result<Structure, Failure> {
    let (mut structure, mut symbols) = (Structure::default(), BTreeSet::new());
    clauses.iter().for_each(|clause| clause.body.walk(&mut |term| symbols.extend(term.symbol().cloned())));
    for symbol in &symbols {
        if let Sort::Index(name) = symbol.sort() {
            structure.sizes.insert(name.to_owned(), SIZE);
        }
    }
    symbols.retain(|symbol| symbol.role() != Role::Variable);

    let mut script = declare_reals(symbols.iter().flat_map(cells));
    for name in symbols.iter().filter(|symbol| symbol.sort() != Sort::Real).flat_map(cells) {
        script += &assert_whole(&name, SIZE - 1);
    }
    for clause in clauses {
        let variables = &clause.body.variables();
        for values in structure.rows(variables)? {
            let row = Row { variables, values: &values, factors: RefCell::default() };
            script += &format!("(assert {})\n", row.formula(&clause.body));
            script.extend(row.factors.take().iter().map(|factor| assert_whole(factor, LARGEST_FACTOR)));
        }
    }
    let solver = Solver::new(Logic::Linear, &script);
    match solver.check(&[], &Budget::until(deadline)) {
        Answer::Sat => {}
        Answer::Unsat => return Err(Failure::Contradictory),
        Answer::Unknown => return Err(Failure::OutOfTime),
    }
    for symbol in &symbols {
        let values = solver.values(cells(symbol)).ok_or(Failure::NoCertificate)?;
        let table = match symbol.sort() {
            Sort::Real => Table::Numbers(values),
            Sort::Index(_) => {
                Table::Elements(values.iter().filter_map(|value| value.to_i64()?.try_into().ok()).collect())
            }
        };
        structure.tables.insert(symbol.name().to_owned(), table);
    }
    Ok(structure)
}

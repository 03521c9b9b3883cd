//! The facts about segments with the values that go into them, for all segments in one pass.

use std::collections::BTreeSet;

use trackproof_check::{Model, Way};
use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Node, Sort, Structure, Table, Term};
use trackproof_model::{Network, subject};

use super::Statement;
use super::formula::term;

/// The facts that are checked segment by segment.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Facts {
    /// In the model's order.
    pub facts: Vec<Fact>,
    /// Facts with the same variables share a table.
    pub tables: Vec<FactTable>,
}

/// A fact, and where its values are.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fact {
    /// What it says.
    pub statement: Statement,
    /// An index into [`Facts::tables`]. It is checked in each row of that table.
    pub table: usize,
    /// The columns that go into it.
    pub columns: Vec<usize>,
    /// The rows in which it is false, in rising order.
    pub broken: Vec<usize>,
}

/// The values of some terms, row by row.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FactTable {
    /// Each row's segment, and its way through that and type of train, as far as it has them.
    pub rows: Vec<(usize, String)>,
    /// Each term, with its value in every row.
    pub columns: Vec<(String, Vec<Rational>)>,
    variables: Vec<Term>,
    elements: Vec<Vec<usize>>,
}

impl FactTable {
    fn new(network: &Network, structure: &Structure, fact: &Clause, only: Option<usize>) -> Self {
        let mut table = Self { variables: fact.body.variables(), ..Self::default() };
        for row in structure.rows(&table.variables).into_iter().flatten() {
            let about = subject(network, fact, &row);
            let Some(segment) = about.segment.filter(|&segment| only.is_none_or(|only| only == segment)) else {
                continue;
            };
            let way = about.lane.map(|lane| Way::of(network, lane));
            let way =
                way.map(|way| [way.from, way.to].map(|port| port.unwrap_or("buffer stop".to_owned())).join(" → "));
            let stock = about.stock.map(|stock| network.layout().stock()[stock].id.clone());
            table.rows.push((segment, way.into_iter().chain(stock).collect::<Vec<_>>().join(", ")));
            table.elements.push(row);
        }
        table
    }

    /// A symbol's table, and each row's place in it. [`Structure::value`] would check the whole table for each row.
    fn look_up<'a>(&self, structure: &'a Structure, part: &Term) -> Option<(&'a Table, Vec<usize>)> {
        let Node::Apply(symbol, args) = part.node() else { return None };
        let mut places = vec![0; self.elements.len()];
        for arg in args.iter() {
            let Sort::Index(sort) = arg.sort() else { return None };
            let (size, elements) = (structure.sizes.get(sort)?, self.elements_of(structure, arg)?);
            places.iter_mut().zip(elements).for_each(|(place, element)| *place = *place * size + element);
        }
        Some((structure.tables.get(symbol.name())?, places))
    }

    fn elements_of(&self, structure: &Structure, part: &Term) -> Option<Vec<usize>> {
        if let Some(variable) = self.variables.iter().position(|variable| variable == part) {
            return Some(self.elements.iter().map(|row| row[variable]).collect());
        }
        let (Table::Elements(elements), places) = self.look_up(structure, part)? else { return None };
        places.iter().map(|&place| elements.get(place).copied()).collect()
    }

    fn column(&mut self, structure: &Structure, part: &Term) -> Option<usize> {
        let name = term(part);
        self.columns.iter().position(|(known, _)| *known == name).or_else(|| {
            let (Table::Numbers(values), places) = self.look_up(structure, part)? else { return None };
            self.columns.push((name, places.iter().map(|&place| values.get(place).cloned()).collect::<Option<_>>()?));
            Some(self.columns.len() - 1)
        })
    }
}

impl Facts {
    /// Of every segment, or `only` of one.
    pub(super) fn new(network: &Network, structure: &Structure, only: Option<usize>) -> Self {
        let Self { mut facts, mut tables } = Self::default();
        for fact in Model::of(network.layout()).system().facts {
            let variables = fact.body.variables();
            let index = tables.iter().position(|table| table.variables == variables).unwrap_or_else(|| {
                tables.push(FactTable::new(network, structure, &fact, only));
                tables.len() - 1
            });
            let (table, mut columns) = (&mut tables[index], BTreeSet::new());
            fact.body.walk(&mut |part| {
                if part.symbol().is_some() && part.sort() == Sort::Real {
                    columns.extend(table.column(structure, part));
                }
            });
            let exceptions = structure.exceptions(&fact).into_iter().flatten();
            let broken = exceptions.filter_map(|row| table.elements.binary_search(&row).ok()).collect();
            let statement = Statement::of("", &fact);
            facts.push(Fact { statement, table: index, columns: columns.into_iter().collect(), broken });
        }
        Self { facts, tables }
    }

    /// Each fact in each of its rows.
    pub(super) fn statements(&self) -> Vec<Statement> {
        let in_row = |fact: &Fact, row: usize| {
            let (table, Statement { name, meaning, formula, .. }) = (&self.tables[fact.table], &fact.statement);
            let columns = fact.columns.iter().map(|&column| &table.columns[column]);
            let values: BTreeSet<String> = columns.map(|(term, values)| format!("{term} = {}", values[row])).collect();
            let values = Vec::from_iter(values).join(", ");
            let truth = if fact.broken.contains(&row) { "FALSE" } else { "True" };
            let label = &table.rows[row].1;
            let name = if label.is_empty() { name.clone() } else { format!("{name}, {label}") };
            Statement::new(name, format!("{meaning} {truth} here, with {values}."), formula.clone())
        };
        let rows =
            self.facts.iter().flat_map(|fact| (0..self.tables[fact.table].rows.len()).map(move |row| (fact, row)));
        rows.map(|(fact, row)| in_row(fact, row)).collect()
    }
}

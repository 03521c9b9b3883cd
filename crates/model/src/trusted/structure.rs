//! Fills in a finite structure, symbol by symbol.

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Sort, Structure, Table, Term};

use crate::trusted::vocabulary::number_of;

#[derive(Default)]
pub(crate) struct Tables(Structure);

impl Tables {
    pub(crate) fn sort(&mut self, sort: Sort, size: usize) {
        if let Sort::Index(name) = sort {
            self.0.sizes.insert(name.to_owned(), size);
        }
    }

    fn insert(&mut self, of: Term, table: Table) {
        self.0.tables.extend(of.symbol().map(|symbol| (symbol.name().to_owned(), table)));
    }

    pub(crate) fn numbers(&mut self, of: Term, values: impl IntoIterator<Item = Rational>) {
        self.insert(of, Table::Numbers(values.into_iter().collect()));
    }

    pub(crate) fn elements(&mut self, of: Term, values: impl IntoIterator<Item = usize>) {
        self.insert(of, Table::Elements(values.into_iter().collect()));
    }

    pub(crate) fn flags(&mut self, of: Formula, values: impl IntoIterator<Item = bool>) {
        self.numbers(number_of(of), values.into_iter().map(|set| i64::from(set).into()));
    }

    /// Makes a table anew from these of its rows, which may repeat.
    pub(crate) fn select(&mut self, of: Term, rows: &[usize]) {
        let table = match of.symbol().and_then(|symbol| self.0.tables.get(symbol.name())) {
            Some(Table::Numbers(values)) => Table::Numbers(rows.iter().map(|&row| values[row].clone()).collect()),
            Some(Table::Elements(values)) => Table::Elements(rows.iter().map(|&row| values[row]).collect()),
            None => return,
        };
        self.insert(of, table);
    }

    /// Fills a table with zeros up to so many rows.
    pub(crate) fn pad(&mut self, of: Term, rows: usize) {
        match of.symbol().and_then(|symbol| self.0.tables.get_mut(symbol.name())) {
            Some(Table::Numbers(values)) => values.resize(rows, Rational::ZERO),
            Some(Table::Elements(values)) => values.resize(rows, 0),
            None => {}
        }
    }

    pub(crate) fn finish(self) -> Structure {
        self.0
    }
}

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

    pub(crate) fn finish(self) -> Structure {
        self.0
    }
}

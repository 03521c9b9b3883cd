//! Lists, which must have some items unless their reader says otherwise.

use std::collections::HashMap;

use super::fields::{Fields, Form};
use super::forms::checked;
use super::report::Report;
use crate::diagnostics::{Fault, Position, quoted};
use crate::shape::Shape;
use crate::trusted::text::{Node, Value};

pub(crate) struct List<F> {
    item: F,
    /// The most items, and the remedy for more.
    limit: Option<(usize, &'static str)>,
    may_be_empty: bool,
}

/// The items of a list that could be read.
pub(crate) struct Items<T> {
    pub values: Vec<T>,
    pub places: Vec<Position>,
    /// Whether all could.
    pub is_whole: bool,
}

pub(crate) fn list<F: Form>(item: F) -> List<F> {
    List { item, limit: None, may_be_empty: false }
}

pub(crate) fn items<'a>(key: &str, node: &'a Node<'a>, report: &mut Report) -> Option<&'a [Node<'a>]> {
    let message = match &node.value {
        Value::List(items) if !items.is_empty() => return Some(items),
        Value::List(_) => format!("`{key}` is an empty list"),
        _ => format!("`{key}` must be a list, but is {}", node.described()),
    };
    report.error(node.at, Fault::new(message, "put each item on a line of its own that starts with `- `"));
    None
}

impl<F: Form> Form for List<F> {
    type Value = Items<F::Value>;

    fn shape(&self) -> Shape {
        Shape::List(self.item.shape().into())
    }

    fn read(&self, key: &str, node: &Node, fields: &mut Fields) -> Option<Self::Value> {
        let nodes = match &node.value {
            Value::List(nodes) if self.may_be_empty => nodes,
            _ => items(key, node, fields.report)?,
        };
        if let Some((most, remedy)) = self.limit
            && let Some(extra) = nodes.get(most)
        {
            fields.report.error(extra.at, Fault::new(format!("`{key}` has more than the limit of {most}"), remedy));
            return None;
        }
        let (values, places): (Vec<_>, _) =
            nodes.iter().filter_map(|node| Some((self.item.read(key, node, fields)?, node.at))).unzip();
        Some(Items { is_whole: values.len() == nodes.len(), values, places })
    }
}

impl<F: Form> List<F> {
    pub(crate) fn at_most(self, most: usize, remedy: &'static str) -> Self {
        Self { limit: Some((most, remedy)), ..self }
    }

    pub(crate) fn or_empty(self) -> Self {
        Self { may_be_empty: true, ..self }
    }

    /// For items that each have an id of their own. `owners` is what they are, as in "trains".
    pub(crate) fn identified(
        self,
        owners: &'static str,
        id: fn(&F::Value) -> &String,
    ) -> impl Form<Value = Items<F::Value>> {
        checked(self, move |items, _, report| {
            items.ids_differ(owners, id, report);
            items.is_whole.then_some(items)
        })
    }
}

impl<T> Items<T> {
    /// Reports each id that repeats an earlier one.
    pub(crate) fn ids_differ(&self, owners: &str, id: fn(&T) -> &String, report: &mut Report) -> bool {
        let mut lines = HashMap::with_capacity(self.values.len());
        for (id, at) in self.values.iter().map(id).zip(&self.places) {
            if let Some(line) = lines.insert(id, at.line()) {
                let message = format!("two {owners} have the id {}; the other is on line {line}", quoted(id));
                report.error(*at, Fault::new(message, "give each its own id"));
            }
        }
        lines.len() == self.values.len()
    }
}

//! Forms that are made of others.

use super::fields::{Fields, Form};
use super::report::Report;
use crate::diagnostics::Fault;
use crate::shape::Shape;
use crate::trusted::text::{Node, Value};

struct Around<F, R> {
    inner: F,
    shape: fn(Shape) -> Shape,
    read: R,
}

impl<T, F: Form, R: Fn(&F, &str, &Node, &mut Fields) -> Option<T>> Form for Around<F, R> {
    type Value = T;

    fn shape(&self) -> Shape {
        (self.shape)(self.inner.shape())
    }

    fn read(&self, key: &str, node: &Node, fields: &mut Fields) -> Option<T> {
        (self.read)(&self.inner, key, node, fields)
    }
}

/// A form that reads with the help of another, and whose shape follows from that one's.
pub(crate) fn around<T, F: Form>(
    inner: F,
    shape: fn(Shape) -> Shape,
    read: impl Fn(&F, &str, &Node, &mut Fields) -> Option<T>,
) -> impl Form<Value = T> {
    Around { inner, shape, read }
}

struct Mapping<R>(&'static str, R);

impl<T, R: Fn(&mut Fields) -> Option<T>> Form for Mapping<R> {
    type Value = T;

    fn shape(&self) -> Shape {
        Shape::Mapping(Fields::survey(&self.1))
    }

    fn read(&self, _: &str, node: &Node, fields: &mut Fields) -> Option<T> {
        Fields::read(node, self.0, fields.report, &self.1)
    }
}

/// A mapping with the keys that `read` asks for. `owner` is what it describes, as in "a train".
pub(crate) fn mapping<T>(owner: &'static str, read: impl Fn(&mut Fields) -> Option<T>) -> impl Form<Value = T> {
    Mapping(owner, read)
}

/// A mapping from ids, which `index` looks up.
pub(crate) fn by_id<F: Form>(
    index: impl Fn(&str) -> Result<usize, Fault>,
    value: F,
) -> impl Form<Value = Vec<(usize, F::Value)>> {
    around(
        value,
        |value| Shape::ById(value.into()),
        move |value, _, node, fields| {
            Fields::read(node, "this value", fields.report, |fields| Some(fields.by_id(&index, value)))
        },
    )
}

/// One value, or a list of any number.
pub(crate) fn one_or_more<F: Form>(item: F) -> impl Form<Value = Vec<F::Value>> {
    around(
        item,
        |item| Shape::OneOrMore(item.into()),
        |item, key, node, fields| {
            let nodes = if let Value::List(nodes) = &node.value { nodes } else { std::slice::from_ref(node) };
            let values: Vec<_> = nodes.iter().filter_map(|node| item.read(key, node, fields)).collect();
            (values.len() == nodes.len()).then_some(values)
        },
    )
}

/// The first form if the value is of its kind, and else the second.
struct Either<M, F>(fn(&Value) -> bool, M, F);

impl<M: Form, F: Form<Value = M::Value>> Form for Either<M, F> {
    type Value = M::Value;

    fn shape(&self) -> Shape {
        Shape::Either(vec![self.2.shape(), self.1.shape()])
    }

    fn read(&self, key: &str, node: &Node, fields: &mut Fields) -> Option<M::Value> {
        if self.0(&node.value) { self.1.read(key, node, fields) } else { self.2.read(key, node, fields) }
    }
}

/// The first form if the value is a mapping, and else the second.
pub(crate) fn mapping_or<M: Form>(mapping: M, other: impl Form<Value = M::Value>) -> impl Form<Value = M::Value> {
    Either(|value| matches!(value, Value::Map(_)), mapping, other)
}

/// The first form if the value is a list, and else the second.
pub(crate) fn list_or<L: Form>(list: L, other: impl Form<Value = L::Value>) -> impl Form<Value = L::Value> {
    Either(|value| matches!(value, Value::List(_)), list, other)
}

/// Leaves the value unread unless what it refers to is sound, as its errors would only follow from others.
pub(crate) fn when<F: Form>(is_sound: bool, form: F) -> impl Form<Value = F::Value> {
    around(form, |shape| shape, move |form, key, node, fields| is_sound.then(|| form.read(key, node, fields))?)
}

/// Makes more of a value that has been read, or refuses it.
pub(crate) fn checked<T, F: Form>(
    form: F,
    check: impl Fn(F::Value, &Node, &mut Report) -> Option<T>,
) -> impl Form<Value = T> {
    around(
        form,
        |shape| shape,
        move |form, key, node, fields| check(form.read(key, node, fields)?, node, fields.report),
    )
}

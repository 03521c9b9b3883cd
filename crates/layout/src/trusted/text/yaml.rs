//! From text to a tree whose scalars stay text, within limits on size and depth.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use granit_parser::{ErrorKind, Event, Marker, Parser, ScalarKind, ScanError};

use super::words::same_word;
use crate::diagnostics::{Fault, Position, invalid_yaml, quoted};
use crate::trusted::keys::Report;

const MAX_DEPTH: usize = 32;
const MAX_VALUES: usize = 50_000_000;
/// What aliases may repeat, as a multiple of the file's length.
const MAX_EXPANSION: usize = 32;

#[derive(Clone)]
pub(crate) struct Node<'a> {
    pub at: Position,
    pub value: Value<'a>,
}

#[derive(Clone)]
pub(crate) enum Value<'a> {
    Text(Cow<'a, str>),
    List(Rc<[Node<'a>]>),
    /// Keys and values by turns.
    Map(Rc<[Node<'a>]>),
}

impl Node<'_> {
    pub(crate) fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.text().is_some_and(|text| text.trim().is_empty())
    }

    /// What it is, for a message that expected something else.
    pub(crate) fn described(&self) -> String {
        match &self.value {
            _ if self.is_empty() => "empty".into(),
            Value::Text(text) => quoted(text),
            Value::List(_) => "a list".into(),
            Value::Map(_) => "a mapping".into(),
        }
    }
}

/// A node with the size and height that it would have with its aliases written out.
#[derive(Clone)]
struct Measured<'a> {
    node: Node<'a>,
    size: usize,
    height: usize,
}

struct Open<'a> {
    at: Position,
    anchor: usize,
    children: Vec<Node<'a>>,
    size: usize,
    height: usize,
}

#[derive(Default)]
struct Builder<'a> {
    open: Vec<Open<'a>>,
    anchors: HashMap<usize, Measured<'a>>,
    root: Option<Node<'a>>,
    values: usize,
    alias_budget: usize,
}

pub(in crate::trusted) fn parse<'a>(text: &'a str, report: &mut Report) -> Option<Node<'a>> {
    let mut builder = Builder { alias_budget: text.len().saturating_mul(MAX_EXPANSION), ..Builder::default() };
    for step in Parser::new_from_str(text) {
        let (event, span) = step.map_err(|error| report.error(position(error.marker()), syntax(&error, text))).ok()?;
        let at = position(&span.start);
        if matches!(event, Event::DocumentStart { .. }) && builder.root.is_some() {
            report.error(at, Fault::new("a second YAML document starts here", "keep to one layout in a file"));
            break;
        }
        // Ignoring a tag would read `guard: ! (v > 5)` as its opposite.
        if let Some(tag) = event.tag().filter(|tag| !tag.is_yaml_core_schema()) {
            let message = format!("YAML takes {} for a tag, which has no meaning here", quoted(&tag.original()));
            report.error(at, Fault::new(message, "put text that starts with `!` in quotes; in a guard, write `not`"));
        }
        builder.take(event, at).map_err(|fault| report.error(at, fault)).ok()?;
    }
    builder.root.or(Some(Node { at: Position::new(1, 0), value: Value::Text("".into()) }))
}

impl<'a> Builder<'a> {
    fn take(&mut self, event: Event<'a>, at: Position) -> Result<(), Fault> {
        match event {
            // A stray `&` would turn the guard's first term into an anchor's name, and so drop it.
            Event::Scalar { anchor_id: 1.., .. } if self.is_value_of("guard") => {
                Err(Fault::new("YAML takes the start of this guard for an anchor", "remove the `&`"))
            }
            Event::Scalar { value, style, anchor_id, .. } => {
                // `~` is YAML's sign for no value. Words such as `null` stay text, as they may be ids.
                let value = if value == "~" && style.kind() == ScalarKind::Plain { "".into() } else { value };
                let size = value.len() + 1;
                self.add(Measured { node: Node { at, value: Value::Text(value) }, size, height: 0 }, anchor_id)
            }
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                self.open.push(Open { at, anchor: anchor_id, children: Vec::new(), size: 1, height: 1 });
                self.check_depth(0)
            }
            Event::SequenceEnd { .. } => self.close(Value::List),
            Event::MappingEnd { .. } => self.close(Value::Map),
            Event::Alias { anchor_id, .. } => self.repeat(anchor_id, at),
            _ => Ok(()),
        }
    }

    fn is_value_of(&self, key: &str) -> bool {
        let before = self.open.last().filter(|parent| parent.children.len() % 2 == 1);
        before.and_then(|parent| parent.children.last()?.text()).is_some_and(|text| same_word(text, key))
    }

    fn close(&mut self, collection: fn(Rc<[Node<'a>]>) -> Value<'a>) -> Result<(), Fault> {
        let Some(Open { at, anchor, children, size, height }) = self.open.pop() else { return Ok(()) };
        self.add(Measured { node: Node { at, value: collection(children.into()) }, size, height }, anchor)
    }

    fn repeat(&mut self, anchor: usize, at: Position) -> Result<(), Fault> {
        let circular = || Fault::new("this alias stands inside its own anchor", "refer to a value that is complete");
        let mut copy = self.anchors.get(&anchor).ok_or_else(circular)?.clone();
        self.alias_budget = self.alias_budget.checked_sub(copy.size).ok_or_else(|| {
            let message = format!("aliases repeat more than the limit of {MAX_EXPANSION} times the file's length");
            Fault::new(message, "write the values out, or put anchors on smaller ones")
        })?;
        self.check_depth(copy.height)?;
        copy.node.at = at;
        self.add(copy, 0)
    }

    fn add(&mut self, child: Measured<'a>, anchor: usize) -> Result<(), Fault> {
        self.values += 1;
        if self.values > MAX_VALUES {
            let message = format!("the file holds more than the limit of {MAX_VALUES} keys and values");
            return Err(Fault::new(message, "cut the network at entries and exits"));
        }
        if anchor != 0 {
            self.anchors.insert(anchor, child.clone());
        }
        match self.open.last_mut() {
            Some(parent) => {
                parent.size = parent.size.saturating_add(child.size);
                parent.height = parent.height.max(child.height + 1);
                parent.children.push(child.node);
            }
            None => self.root = Some(child.node),
        }
        Ok(())
    }

    fn check_depth(&self, below: usize) -> Result<(), Fault> {
        if self.open.len() + below > MAX_DEPTH { Err(too_deep()) } else { Ok(()) }
    }
}

fn position(marker: &Marker) -> Position {
    Position::new(marker.line(), marker.byte_offset().unwrap_or_default())
}

fn too_deep() -> Fault {
    Fault::new(
        format!("lists, mappings and aliases nest deeper than the limit of {MAX_DEPTH}"),
        "look for brackets that are never closed; a layout needs three levels",
    )
}

fn syntax(error: &ScanError, text: &str) -> Fault {
    if matches!(error.kind(), ErrorKind::RecursionLimitExceeded) { too_deep() } else { invalid_yaml(error, text) }
}

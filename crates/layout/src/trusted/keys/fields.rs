//! The keys of one mapping. Asking for a key makes it known; whatever nobody asks for is an error.

use std::collections::HashMap;

use super::report::Report;
use crate::diagnostics::{Fault, Position, missing_keys, nearest, quoted, unknown_key};
use crate::shape::{Key, Shape};
use crate::trusted::text::{Node, Value, same_word};

/// Merges could otherwise swell one mapping to many times the size of the file.
const MAX_KEYS: usize = 1000;

/// The type of a key's value: how it is read, and what an editor is told of it.
pub(crate) trait Form {
    type Value;

    fn shape(&self) -> Shape;

    /// `None` only if the file has an error. `key` is one of `fields`, and `node` its value or a part of that.
    fn read(&self, key: &str, node: &Node, fields: &mut Fields) -> Option<Self::Value>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    Required,
    Optional,
    /// If it is given, it is left over.
    NotTaken,
}

struct Entry<'a> {
    key: &'a str,
    at: Position,
    value: &'a Node<'a>,
    /// Tells the mapping's own keys, and those of each merged mapping, apart.
    source: usize,
    asked: bool,
}

pub(crate) struct Fields<'a, 'r, 't> {
    pub report: &'r mut Report<'t>,
    /// What the mapping describes, as in "a train".
    pub owner: &'static str,
    pub at: Position,
    /// In order of precedence.
    entries: Vec<Entry<'a>>,
    known: Vec<&'static str>,
    missing: Vec<&'static str>,
    /// In a survey, the keys asked for.
    surveyed: Option<Vec<Key>>,
}

impl<'a, 'r, 't> Fields<'a, 'r, 't> {
    fn new(owner: &'static str, at: Position, report: &'r mut Report<'t>) -> Self {
        let known = Vec::with_capacity(16);
        Self { report, owner, at, entries: Vec::new(), known, missing: Vec::new(), surveyed: None }
    }

    /// Lets `read` ask for keys, then reports those left over and those missing.
    pub(in crate::trusted) fn read<T>(
        node: &'a Node<'a>,
        owner: &'static str,
        report: &'r mut Report<'t>,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let Value::Map(children) = &node.value else {
            let message = format!("{owner} must be a mapping of keys to values, but is {}", node.described());
            report.error(node.at, Fault::new(message, "write `key: value` on each line, or `{key: value, ...}`"));
            return None;
        };
        let mut fields = Self::new(owner, node.at, report);
        fields.collect(children).map_err(|fault| fields.report.error(node.at, fault)).ok()?;
        let made = read(&mut fields);
        fields.finish();
        made
    }

    /// The keys that `read` asks for.
    pub(crate) fn survey<T>(read: impl FnOnce(&mut Fields) -> T) -> Vec<Key> {
        let mut report = Report::new("");
        let mut fields = Fields { surveyed: Some(Vec::new()), ..Fields::new("", Position::new(1, 0), &mut report) };
        read(&mut fields);
        fields.surveyed.unwrap_or_default()
    }

    pub(crate) fn is_survey(&self) -> bool {
        self.surveyed.is_some()
    }

    fn collect(&mut self, children: &'a [Node<'a>]) -> Result<(), Fault> {
        let source = self.entries.len();
        if source + children.len() / 2 > MAX_KEYS {
            let message = format!("{} has more than the limit of {MAX_KEYS} keys", self.owner);
            return Err(Fault::new(message, "start each item of a list with `- `"));
        }
        let mut merge = None;
        for [key, value] in children.as_chunks().0 {
            match key.text() {
                Some("<<") if merge.is_some() => {
                    self.report.error(key.at, Fault::new("`<<` is given twice", "write `<<: [*first, *second]`"));
                }
                Some("<<") => merge = Some(value),
                Some(text) => self.entries.push(Entry { key: text, at: key.at, value, source, asked: false }),
                None => {
                    let message = format!("a key must be a word, but this is {}", key.described());
                    self.report.error(key.at, Fault::new(message, "look for a stray bracket or a missing comma"));
                }
            }
        }
        let merged = match merge {
            Some(Node { value: Value::List(items), .. }) => items,
            Some(node) => std::slice::from_ref(node),
            None => &[],
        };
        for node in merged {
            match &node.value {
                Value::Map(children) => self.collect(children)?,
                _ => self.report.error(node.at, Fault::new("`<<` merges only mappings", "write `<<: *anchor`")),
            }
        }
        Ok(())
    }

    /// `about` describes the key for editors.
    pub(crate) fn required<F: Form>(&mut self, key: &'static str, form: F, about: &'static str) -> Option<F::Value> {
        self.note(key, true, || form.shape(), about);
        self.value(Need::Required, key, &form)
    }

    pub(crate) fn optional<F: Form>(&mut self, key: &'static str, form: F, about: &'static str) -> Option<F::Value> {
        self.depending(Need::Optional, key, form, about)
    }

    /// For a key that only some owners take.
    pub(crate) fn optional_if<F: Form>(
        &mut self,
        is_taken: bool,
        key: &'static str,
        form: F,
        about: &'static str,
    ) -> Option<F::Value> {
        self.depending(if is_taken { Need::Optional } else { Need::NotTaken }, key, form, about)
    }

    /// For a key whose need depends on other values. To an editor it is optional.
    pub(crate) fn depending<F: Form>(
        &mut self,
        need: Need,
        key: &'static str,
        form: F,
        about: &'static str,
    ) -> Option<F::Value> {
        self.note(key, false, || form.shape(), about);
        self.value(need, key, &form)
    }

    fn note(&mut self, name: &'static str, is_required: bool, shape: impl Fn() -> Shape, about: &'static str) {
        if let Some(keys) = &mut self.surveyed {
            keys.push(Key { name, is_required, shape: shape(), about });
        }
    }

    fn value<F: Form>(&mut self, need: Need, key: &'static str, form: &F) -> Option<F::Value> {
        if need == Need::NotTaken {
            return None;
        }
        let node = self.node(need, key)?;
        let value = form.read(key, node, self);
        let is_refused = self.report.error_count() > 0 || !self.missing.is_empty();
        debug_assert!(value.is_some() || is_refused, "`{key}` would silently take its default");
        value
    }

    /// `None` too if the value is empty, which is an error.
    fn node(&mut self, need: Need, key: &'static str) -> Option<&'a Node<'a>> {
        self.known.push(key);
        let mut matches = self.entries.iter_mut().filter(|entry| same_word(entry.key, key));
        let Some(first) = matches.next() else {
            self.missing.extend((need == Need::Required).then_some(key));
            return None;
        };
        first.asked = true;
        let mut last = &*first;
        for entry in matches {
            entry.asked = true;
            if entry.source == last.source {
                let message = format!("`{key}` is given twice, first on line {}", last.at.line());
                self.report.error(entry.at, Fault::new(message, "keep only the one that you mean"));
            }
            last = entry;
        }
        if first.value.is_empty() {
            self.report.error(first.at, Fault::new(format!("`{key}` has no value"), "give it one after `: `"));
            return None;
        }
        Some(first.value)
    }

    /// All the entries of a mapping whose keys are ids.
    pub(super) fn by_id<T>(
        &mut self,
        index: impl Fn(&str) -> Result<usize, Fault>,
        value: &impl Form<Value = T>,
    ) -> Vec<(usize, T)> {
        let (mut read, mut sources) = (Vec::new(), HashMap::new());
        for number in 0..self.entries.len() {
            let Entry { key, at, value: node, source, asked } = self.entries[number];
            self.entries[number].asked = true;
            match (index(key), sources.insert(key, source)) {
                // The rest of a value that a comma cut in two.
                _ if asked => {}
                (Err(fault), _) => self.report.error(at, fault),
                (Ok(index), None) => read.extend(value.read(key, node, self).map(|value| (index, value))),
                (Ok(_), Some(first)) if first == source => {
                    let message = format!("{} is given twice", quoted(key));
                    self.report.error(at, Fault::new(message, "keep only the one that you mean"));
                }
                (Ok(_), Some(_)) => {}
            }
        }
        read
    }

    pub(in crate::trusted) fn parsed<T>(
        &mut self,
        key: &str,
        node: &Node,
        parse: impl Fn(&str) -> Result<T, Fault>,
    ) -> Option<T> {
        let fault = match node.text() {
            Some(text) => match self.rest_after_comma(node) {
                Some(rest) => split_by_comma(text, rest),
                None => match parse(text) {
                    Ok(value) => return Some(value),
                    Err(fault) => fault,
                },
            },
            None => Fault::new(
                format!("expected one value, but YAML reads this as {}", node.described()),
                "if it is meant as text, put it in double quotes",
            ),
        };
        let message = format!("`{key}`: {}", fault.message);
        self.report.error_within(node.at, node.text().unwrap_or_default(), Fault { message, ..fault });
        None
    }

    /// In `{length: 1,500 m}`, YAML sees the length `1` and a key `500 m` without a value.
    fn rest_after_comma(&mut self, value: &Node) -> Option<&'a str> {
        let index = self.entries.iter().position(|entry| std::ptr::eq(entry.value, value))?;
        let is_rest =
            |entry: &&mut Entry| entry.value.is_empty() && entry.key.starts_with(|c: char| c.is_ascii_digit());
        let pieces = self.entries[index + 1..].iter_mut().take_while(is_rest);
        pieces.fold(None, |first, piece| {
            piece.asked = true;
            first.or(Some(piece.key))
        })
    }

    /// The keys that have been asked for.
    pub(crate) fn known(&self) -> impl Iterator<Item = &'static str> {
        self.known.iter().copied()
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.place_of(key).is_some()
    }

    pub(crate) fn place_of(&self, key: &str) -> Option<Position> {
        self.entries.iter().find(|entry| same_word(entry.key, key)).map(|entry| entry.at)
    }

    /// Says nothing of the keys left over, for use after an error that leaves them without meaning.
    pub(crate) fn give_up(&mut self) {
        if self.missing.is_empty() {
            self.entries.clear();
        } else {
            self.entries.retain(|entry| nearest(entry.key, self.missing.iter().copied()).is_some());
        }
    }

    fn finish(mut self) {
        for entry in self.entries.iter().filter(|entry| !entry.asked) {
            let (fault, meant) = unknown_key(self.owner, entry.key, !entry.value.is_empty(), &self.known);
            self.missing.retain(|key| Some(*key) != meant);
            self.report.error(entry.at, fault);
        }
        if !self.missing.is_empty() {
            self.report.error(self.at, missing_keys(self.owner, &self.missing));
        }
    }
}

fn split_by_comma(value: &str, rest: &str) -> Fault {
    Fault::new(
        format!("inside `{{ }}` a comma ends a value, which cuts {} in two", quoted(&format!("{value},{rest}"))),
        "write decimals with a point and thousands without a comma, as in 0.5 and 1500; put other text in quotes",
    )
}

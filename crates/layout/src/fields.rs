//! The keys of one mapping. Asking for a key makes it known; whatever nobody asks for is an error.

use std::collections::HashMap;

use crate::report::{Fault, Position, Report};
use crate::words::{did_you_mean, listed, nearest, quoted, same_word};
use crate::yaml::{Node, Value};

/// Merges could otherwise swell one mapping to many times the size of the file.
const MAX_KEYS: usize = 1000;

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
    /// In order of precedence.
    entries: Vec<Entry<'a>>,
    known: Vec<&'static str>,
    missing: Vec<&'static str>,
}

impl<'a, 'r, 't> Fields<'a, 'r, 't> {
    /// Lets `read` ask for keys, then reports those left over and those missing.
    pub(crate) fn read<T>(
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
        let mut fields =
            Self { report, owner, entries: Vec::new(), known: Vec::with_capacity(16), missing: Vec::new() };
        fields.collect(children).map_err(|fault| fields.report.error(node.at, fault)).ok()?;
        let made = read(&mut fields);
        fields.finish(node.at);
        made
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

    /// The value of a key that may be left out; `None` too if it is empty, which is an error.
    pub(crate) fn optional_node(&mut self, key: &'static str) -> Option<&'a Node<'a>> {
        self.known.push(key);
        let mut matches = self.entries.iter_mut().filter(|entry| same_word(entry.key, key));
        let first = matches.next()?;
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

    pub(crate) fn required_node(&mut self, key: &'static str) -> Option<&'a Node<'a>> {
        if !self.has(key) {
            self.missing.push(key);
        }
        self.optional_node(key)
    }

    pub(crate) fn optional<T>(&mut self, key: &'static str, parse: impl Fn(&str) -> Result<T, Fault>) -> Option<T> {
        let node = self.optional_node(key)?;
        self.parsed(key, node, parse)
    }

    pub(crate) fn required<T>(&mut self, key: &'static str, parse: impl Fn(&str) -> Result<T, Fault>) -> Option<T> {
        let node = self.required_node(key)?;
        self.parsed(key, node, parse)
    }

    /// As [`Self::optional`] where the owner takes the key; elsewhere the key is left over.
    pub(crate) fn optional_if<T>(
        &mut self,
        taken: bool,
        key: &'static str,
        parse: impl Fn(&str) -> Result<T, Fault>,
    ) -> Option<T> {
        if taken { self.optional(key, parse) } else { None }
    }

    /// The values of a key that may be left out, have one value, or have a list of them.
    pub(crate) fn one_or_more<T>(&mut self, key: &'static str, parse: impl Fn(&str) -> Result<T, Fault>) -> Vec<T> {
        self.optional_node(key).map_or(Vec::new(), |node| self.each(key, node, parse))
    }

    /// The value of a node, or those of its items.
    pub(crate) fn each<T>(&mut self, key: &str, node: &Node, parse: impl Fn(&str) -> Result<T, Fault>) -> Vec<T> {
        let items = if let Value::List(items) = &node.value { items } else { std::slice::from_ref(node) };
        items.iter().filter_map(|item| self.parsed(key, item, &parse)).collect()
    }

    /// The items of a list that must have some.
    pub(crate) fn list(&mut self, key: &'static str) -> Option<&'a [Node<'a>]> {
        let node = self.required_node(key)?;
        let message = match &node.value {
            Value::List(items) if !items.is_empty() => return Some(items),
            Value::List(_) => format!("`{key}` is an empty list"),
            _ => format!("`{key}` must be a list, but is {}", node.described()),
        };
        self.report.error(node.at, Fault::new(message, "put each item on a line of its own that starts with `- `"));
        None
    }

    /// The same for a list that may be left out.
    pub(crate) fn optional_list(&mut self, key: &'static str) -> &'a [Node<'a>] {
        if self.has(key) {
            return self.list(key).unwrap_or_default();
        }
        self.known.push(key);
        &[]
    }

    /// The same for a list that has a limit.
    pub(crate) fn list_up_to(&mut self, key: &'static str, most: usize) -> Option<&'a [Node<'a>]> {
        let items = self.list(key)?;
        let Some(extra) = items.get(most) else { return Some(items) };
        self.report.error(extra.at, Fault::new(format!("`{key}` has more than the limit of {most}"), "leave some out"));
        None
    }

    /// The entries of a mapping that may be left out, and whose keys are ids.
    pub(crate) fn by_id<T>(
        &mut self,
        key: &'static str,
        index: impl Fn(&str) -> Result<usize, Fault>,
        value: impl Fn(&mut Fields, &str, &Node) -> Option<T>,
    ) -> Vec<(usize, T)> {
        let Some(node) = self.optional_node(key) else { return Vec::new() };
        let entries = Fields::read(node, "a mapping by id", self.report, |fields| {
            let (mut read, mut sources) = (Vec::new(), HashMap::new());
            for number in 0..fields.entries.len() {
                let Entry { key, at, value: node, source, asked } = fields.entries[number];
                fields.entries[number].asked = true;
                match (index(key), sources.insert(key, source)) {
                    // The rest of a value that a comma cut in two.
                    _ if asked => {}
                    (Err(fault), _) => fields.report.error(at, fault),
                    (Ok(index), None) => read.extend(value(fields, key, node).map(|value| (index, value))),
                    (Ok(_), Some(first)) if first == source => {
                        let message = format!("{} is given twice", quoted(key));
                        fields.report.error(at, Fault::new(message, "keep only the one that you mean"));
                    }
                    (Ok(_), Some(_)) => {}
                }
            }
            Some(read)
        });
        entries.unwrap_or_default()
    }

    pub(crate) fn parsed<T>(&mut self, key: &str, node: &Node, parse: impl Fn(&str) -> Result<T, Fault>) -> Option<T> {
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
        self.entries.iter().any(|entry| same_word(entry.key, key))
    }

    /// Says nothing of the keys left over, for use after an error that leaves them without meaning.
    pub(crate) fn give_up(&mut self) {
        if self.missing.is_empty() {
            self.entries.clear();
        } else {
            self.entries.retain(|entry| nearest(entry.key, self.missing.iter().copied()).is_some());
        }
    }

    fn finish(mut self, at: Position) {
        let owner = self.owner;
        for entry in self.entries.iter().filter(|entry| !entry.asked) {
            let meant = entry.key.split(':').next().and_then(|key| nearest(key, self.known.iter().copied()));
            self.missing.retain(|key| Some(*key) != meant);
            let remedy = match entry.value.is_empty() {
                true if entry.key.contains(':') => "put a space after the colon".into(),
                true if meant.is_none() => {
                    "inside `{ }` a comma ends a value; put text that holds one in quotes".into()
                }
                _ => format!("its keys are {}", listed(self.known.iter().copied())),
            };
            let message = format!("{owner} takes no key {}{}", quoted(entry.key), did_you_mean(meant));
            self.report.error(entry.at, Fault::new(message, remedy));
        }
        if !self.missing.is_empty() {
            let remedy =
                if self.missing.len() == 1 { "add it; it has no default" } else { "add them; they have no defaults" };
            self.report.error(at, Fault::new(format!("{owner} needs {}", listed(self.missing)), remedy));
        }
    }
}

fn split_by_comma(value: &str, rest: &str) -> Fault {
    Fault::new(
        format!("inside `{{ }}` a comma ends a value, which cuts {} in two", quoted(&format!("{value},{rest}"))),
        "write decimals with a point and thousands without a comma, as in 0.5 and 1500; put other text in quotes",
    )
}

//! JSON whose values know their path and line. Each level is parsed when it is asked for.

use std::fmt;

use indexmap::IndexMap;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::text::Lines;
use crate::{Error, Notes, Place};

const MAX_DEPTH: usize = 128;
pub(crate) const MEND: &str = "mend it there, or export the file again";
pub(crate) const UNKNOWN_KEY: &str = "a key that this reader does not know is left out";

pub(crate) struct Document<'a> {
    text: &'a str,
    lines: Lines,
}

#[derive(Clone)]
pub(crate) struct Json<'a> {
    document: &'a Document<'a>,
    /// A slice of the document's text.
    text: &'a str,
    path: String,
}

pub(crate) struct Object<'a> {
    pub json: Json<'a>,
    members: IndexMap<String, &'a RawValue>,
}

/// Keeps repeated keys, which a map would lose without a word.
struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<Map: MapAccess<'a>>(self, mut map: Map) -> Result<Self::Value, Map::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

/// Where the text first nests too deeply. A raw value is not held to `serde_json`'s own limit.
fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut is_quoted, mut is_escaped) = (0_usize, false, false);
    text.bytes().position(|byte| {
        match byte {
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' => is_escaped = true,
            b'"' => is_quoted = !is_quoted,
            b'[' | b'{' if !is_quoted => depth += 1,
            b']' | b'}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_DEPTH
    })
}

impl<'a> Document<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, lines: Lines::new(text) }
    }

    pub(crate) fn root(&self) -> Result<Object<'_>, Error> {
        if let Some(offset) = too_deep(self.text) {
            return Err(Error::new(
                Some(self.lines.at(offset)),
                format!("it nests deeper than the limit of {MAX_DEPTH}"),
                MEND,
            ));
        }
        let root: &RawValue = serde_json::from_str(self.text)
            .map_err(|error| Error::new(Some(error.line()), format!("this is not valid JSON: {error}"), MEND))?;
        Json { document: self, text: root.get(), path: String::new() }.object()
    }
}

impl<'a> Json<'a> {
    pub(crate) fn place(&self) -> Place {
        let offset = self.text.as_ptr().addr() - self.document.text.as_ptr().addr();
        Place::new(Some(self.document.lines.at(offset)), if self.path.is_empty() { "the file" } else { &self.path })
    }

    /// An error that says something of this value.
    pub(crate) fn error(&self, predicate: &str, remedy: &str) -> Error {
        let Place { line, what } = self.place();
        Error::new(line, format!("{what} {predicate}"), remedy)
    }

    pub(crate) fn is_not(&self, wanted: &str) -> Error {
        let start: String = self.text.chars().take(40).collect();
        let start = start.split_whitespace().collect::<Vec<_>>().join(" ");
        self.error(&format!("should be {wanted}, but is `{start}`"), MEND)
    }

    pub(crate) fn is_list(&self) -> bool {
        self.text.starts_with('[')
    }

    pub(crate) fn is_object(&self) -> bool {
        self.text.starts_with('{')
    }

    /// Whether it is an empty list or object.
    pub(crate) fn is_empty(&self) -> bool {
        (self.is_list() || self.is_object()) && self.text[1..].trim_start().len() == 1
    }

    pub(crate) fn parse<T: serde::Deserialize<'a>>(&self, wanted: &str) -> Result<T, Error> {
        serde_json::from_str(self.text).map_err(|_| self.is_not(wanted))
    }

    pub(crate) fn string(&self) -> Result<String, Error> {
        self.parse("a string")
    }

    /// Small enough that no sum or product of a few overflows.
    pub(crate) fn number(&self) -> Result<f64, Error> {
        let number: f64 = self.parse("a number")?;
        if number.abs() <= 1e12 { Ok(number) } else { Err(self.is_not("a number of at most 12 digits")) }
    }

    pub(crate) fn positive(&self) -> Result<f64, Error> {
        Some(self.number()?).filter(|number| *number > 0.0).ok_or_else(|| self.is_not("above 0"))
    }

    pub(crate) fn not_negative(&self) -> Result<f64, Error> {
        Some(self.number()?).filter(|number| *number >= 0.0).ok_or_else(|| self.is_not("0 or more"))
    }

    /// The meaning of a string that must be one of a few.
    pub(crate) fn one_of<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T, Error> {
        let word = self.string()?;
        let words = || choices.iter().map(|(word, _)| format!("`{word}`")).collect::<Vec<_>>().join(" or ");
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| self.is_not(&words()))
    }

    pub(crate) fn list(&self) -> Result<Vec<Self>, Error> {
        let items = self.parse::<Vec<&RawValue>>("a list")?.into_iter().enumerate();
        Ok(items.map(|(index, item)| self.child(item, format!("{}[{index}]", self.path))).collect())
    }

    pub(crate) fn object(&self) -> Result<Object<'a>, Error> {
        let all = serde_json::Deserializer::from_str(self.text).deserialize_map(Members);
        let mut members = IndexMap::new();
        for (key, value) in all.map_err(|_| self.is_not("an object"))? {
            if members.contains_key(&key) {
                return Err(self.member(&key, value).error("is given twice", "keep the one that is right"));
            }
            members.insert(key, value);
        }
        Ok(Object { json: self.clone(), members })
    }

    fn child(&self, value: &'a RawValue, path: String) -> Self {
        Self { document: self.document, text: value.get(), path }
    }

    fn member(&self, key: &str, value: &'a RawValue) -> Self {
        self.child(value, format!("{}{}{key:.80}", self.path, if self.path.is_empty() { "" } else { "." }))
    }
}

impl<'a> Object<'a> {
    /// A null counts as absent.
    pub(crate) fn get(&self, key: &str) -> Option<Json<'a>> {
        self.members.get(key).filter(|value| value.get() != "null").map(|value| self.json.member(key, value))
    }

    pub(crate) fn need(&self, key: &str) -> Result<Json<'a>, Error> {
        self.get(key).ok_or_else(|| self.json.error(&format!("has no `{key}`"), MEND))
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = (&str, Json<'a>)> {
        self.members.keys().filter_map(|key| Some((key.as_str(), self.get(key)?)))
    }

    /// Its members that are not empty and have none of these keys.
    pub(crate) fn others(&self, known: &[&str]) -> impl Iterator<Item = (&str, Json<'a>)> {
        let keys = self.members.keys().filter(|key| !known.contains(&key.as_str()));
        keys.filter_map(|key| Some((key.as_str(), self.get(key)?))).filter(|(_, value)| !value.is_empty())
    }

    pub(crate) fn note_unknown(&self, known: &[&str], notes: &mut Notes) {
        self.others(known).for_each(|(_, value)| notes.fault(UNKNOWN_KEY, value.place()));
    }

    /// Empty if it is absent.
    pub(crate) fn list(&self, key: &str) -> Result<Vec<Json<'a>>, Error> {
        self.get(key).map_or(Ok(Vec::new()), |list| list.list())
    }

    /// A string some levels down, for a name that may be missing.
    pub(crate) fn label(&self, keys: &[&str]) -> Option<String> {
        let (first, rest) = keys.split_first()?;
        rest.iter().try_fold(self.get(first)?, |json, key| json.object().ok()?.get(key))?.string().ok()
    }

    /// Adds its id to its place.
    pub(crate) fn named(mut self, id: &str) -> Self {
        self.json.path += &format!(" \"{id:.80}\"");
        self
    }
}

//! Everything in which a layout differs from its source, and what was wrong with that source.

use std::fmt;

use serde::Serialize;

/// Where something stands in the source.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// Its line, from 1, if the format has lines.
    pub line: Option<usize>,
    /// What it is, by its id or its path, as in `way 17` or `switches[3] "PA0"`.
    pub what: String,
}

impl Place {
    pub(crate) fn new(line: Option<usize>, what: impl Into<String>) -> Self {
        Self { line, what: what.into() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(out, "{} (line {line})", self.what),
            None => out.write_str(&self.what),
        }
    }
}

/// One kind of remark, and every place of which it is true.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Note {
    /// Whether it is a fault of the source, such as a dangling reference.
    pub is_fault: bool,
    /// What was found, and what was done about it.
    pub message: String,
    /// Where; empty if it is about the whole file.
    pub places: Vec<Place>,
}

impl Note {
    /// In one sentence, with the first few places.
    pub fn told(&self, most_places: usize) -> String {
        let mut places: Vec<String> = self.places.iter().take(most_places).map(Place::to_string).collect();
        places.extend(self.places.len().checked_sub(most_places + 1).map(|more| format!("and {} more", more + 1)));
        let told =
            if places.is_empty() { self.message.clone() } else { format!("{}: {}", self.message, places.join(", ")) };
        told.replace(char::is_control, " ")
    }
}

/// Remarks, gathered by their message.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes(indexmap::IndexMap<(bool, String), Vec<Place>>);

impl Notes {
    /// Something that the source says wrongly. The message must not vary with the place.
    pub(crate) fn fault(&mut self, message: &str, place: Place) {
        self.0.entry((true, message.to_owned())).or_default().push(place);
    }

    /// Something that the layout leaves out, or does not say exactly.
    pub(crate) fn remark(&mut self, message: &str, places: impl IntoIterator<Item = Place>) {
        self.0.entry((false, message.to_owned())).or_default().extend(places);
    }

    /// The faults first.
    pub(crate) fn into_list(self) -> Vec<Note> {
        let mut notes: Vec<Note> =
            self.0.into_iter().map(|((is_fault, message), places)| Note { is_fault, message, places }).collect();
        notes.sort_by_key(|note| !note.is_fault);
        notes
    }
}

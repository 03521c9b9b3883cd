//! Nodes and ways as XML and PBF both give them.

use crate::{Error, Notes, Place};

pub(super) const RELATIONS: &str = "relations, such as routes, stop areas and turn restrictions, are not read";

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Tags(pub Vec<(String, String)>);

/// What nodes and ways have in common.
#[derive(Clone, Debug, Default)]
pub(super) struct Head {
    pub id: i64,
    pub line: Option<usize>,
    pub version: Option<i32>,
    pub is_deleted: bool,
    pub tags: Tags,
}

#[derive(Clone, Debug)]
pub(super) struct MapNode {
    pub head: Head,
    /// `None` if it is missing, or is no place on Earth.
    pub point: Option<[f64; 2]>,
}

/// A way's mention of a node. Overpass and osmium can put the node's point here, and Overpass can omit its id.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Mention {
    pub id: Option<i64>,
    pub point: Option<[f64; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct Way {
    pub head: Head,
    pub nodes: Vec<Mention>,
}

/// A file, which is read once for its ways and once for its nodes.
pub(super) trait Source {
    fn ways(&self, visit: impl FnMut(Way), notes: &mut Notes) -> Result<(), Error>;
    fn nodes(&self, visit: impl FnMut(MapNode)) -> Result<(), Error>;
}

impl Tags {
    pub(super) fn add(&mut self, key: &str, value: &str) {
        self.0.push((key.trim().to_owned(), value.trim().to_owned()));
    }

    /// The value in lower case, unless it is empty.
    pub(super) fn get(&self, key: &str) -> Option<String> {
        self.text(key).map(str::to_lowercase)
    }

    /// The value as it is written, unless it is empty.
    pub(super) fn text(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|(own, value)| own == key && !value.is_empty()).map(|(_, value)| value.as_str())
    }

    /// Whether the key has one of these values, alone or in a list.
    pub(super) fn has(&self, key: &str, values: &[&str]) -> bool {
        let items = self.0.iter().filter(|(own, _)| own == key).flat_map(|(_, list)| list.split(';'));
        items.into_iter().any(|item| values.iter().any(|value| item.trim().eq_ignore_ascii_case(value)))
    }

    /// Whether some key has two values.
    pub(super) fn is_contradictory(&self) -> bool {
        let mut sorted: Vec<_> = self.0.iter().collect();
        sorted.sort_unstable();
        sorted.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1)
    }
}

impl Head {
    /// Whether this is a later version of the same element.
    pub(super) fn replaces(&self, other: &Self) -> bool {
        self.version.zip(other.version).is_some_and(|(own, other)| own > other)
    }
}

impl MapNode {
    pub(super) fn place(&self) -> Place {
        Place::new(self.head.line, format!("node {}", self.head.id))
    }
}

impl Way {
    pub(super) fn place(&self) -> Place {
        Place::new(self.head.line, format!("way {}", self.head.id))
    }
}

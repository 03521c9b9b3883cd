//! The layout in the making: segments with ids of their own, and the chains that join them.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexSet;

use super::profile::Conditions;
use crate::text::{composed, is_of_a_word};

const LONGEST_ID: usize = 40;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Form {
    #[default]
    Plain,
    Station,
    Terminus,
    Points,
    Crossing,
    /// With its ways, between legs that are counted from 0.
    Junction(Vec<[usize; 2]>),
    Entry,
    Exit,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Segment {
    pub id: String,
    pub form: Form,
    pub is_two_way: bool,
    /// A terminus without one is a siding.
    pub has_platform: bool,
    /// Of each leg, if it has legs.
    pub length: i64,
    pub conditions: Conditions,
    /// Where it lies on its link, if it is plain track.
    pub span: [i64; 2],
    /// Of a junction that stands apart: its fouling distance, and each leg's name and conditions.
    pub fouling: Option<i64>,
    pub legs: Vec<(String, Conditions)>,
    /// The keys that are assumed, besides those that follow from its form and conditions.
    pub assumed: Vec<&'static str>,
    pub sources: IndexSet<String>,
    pub points: Vec<[f64; 2]>,
}

/// A segment or a leg, or the part of it between two positions.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stretch {
    pub track: String,
    pub span: Option<[i64; 2]>,
}

#[derive(Default)]
pub(super) struct Draft {
    pub segments: Vec<Segment>,
    pub chains: Vec<Vec<String>>,
    pub fouls: BTreeSet<[Stretch; 2]>,
    /// How many have asked for each id.
    ids: HashMap<String, usize>,
}

impl Segment {
    /// All of its track.
    pub(super) fn track_length(&self) -> i64 {
        self.length
            * match &self.form {
                Form::Points => 2,
                Form::Crossing => 4,
                Form::Junction(ways) => ways.iter().flatten().max().map_or(0, |last| *last as i64 + 1),
                _ => 1,
            }
    }
}

impl Draft {
    /// An id that is like a name, is new, and needs no quotes in YAML.
    pub(super) fn id(&mut self, name: &str) -> String {
        let name = composed(name);
        let words: Vec<&str> = name.split(|letter| !is_of_a_word(letter)).filter(|word| !word.is_empty()).collect();
        let mut stem: String = words.join("_").chars().take(LONGEST_ID).collect();
        if stem.is_empty() || stem.eq_ignore_ascii_case("null") {
            stem = "unnamed".to_owned();
        }
        // No stem has a hyphen, so a numbered id cannot meet another.
        match self.ids.entry(stem.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => stem,
            count => format!("{stem}-{count}"),
        }
    }

    /// Adds a segment whose `id` is still only a name, and gives its id.
    pub(super) fn add(&mut self, segment: Segment) -> String {
        let id = self.id(&segment.id);
        self.segments.push(Segment { id: id.clone(), ..segment });
        id
    }
}

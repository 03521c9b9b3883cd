//! What an editor is told of a key.

use crate::trusted::values::Dimension;

/// A key of a mapping.
#[derive(Clone, Debug)]
pub struct Key {
    /// Its usual spelling.
    pub name: &'static str,
    /// Whether it is needed, whatever the other keys say.
    pub is_required: bool,
    /// What its value looks like.
    pub shape: Shape,
    /// What it means.
    pub about: &'static str,
}

/// What a value looks like, leaving ranges and references aside.
#[derive(Clone, Debug)]
pub enum Shape {
    /// An id or other text, even if YAML would take it for a number.
    Text,
    /// Text with a grammar of its own.
    Notation {
        /// One that is well formed.
        example: &'static str,
    },
    /// The name of another key.
    KeyName,
    /// One of these words.
    Word(Vec<&'static str>),
    /// True or false.
    Flag,
    /// This number and no other.
    Exactly(u32),
    /// A whole number.
    Count,
    /// A number with no unit.
    Number,
    /// A number or a percentage.
    Share,
    /// A number with a unit.
    Quantity(Dimension),
    /// A list of these.
    List(Box<Shape>),
    /// One of these, or a list of them.
    OneOrMore(Box<Shape>),
    /// A list of two of these.
    Pair(Box<Shape>),
    /// Any one of these.
    Either(Vec<Shape>),
    /// A mapping from ids to these.
    ById(Box<Shape>),
    /// A mapping with these keys and no others.
    Mapping(Vec<Key>),
}

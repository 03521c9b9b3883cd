//! The file's elements by id and by kind, with their names and states.

use std::collections::HashMap;

use crate::equipment::Label;
use crate::railml::xml::Element;
use crate::{Error, Notes};

/// From an interlocking's object to the thing at the track, by way of a destination point at most.
const MOST_HOPS: usize = 4;

pub(super) struct Index<'a> {
    /// The first element with each id.
    ids: HashMap<&'a str, Element<'a>>,
    kinds: HashMap<&'a str, Vec<Element<'a>>>,
    /// By id, for all that is not operational.
    states: HashMap<&'a str, &'a str>,
}

/// Empty if it has none, which no reference is.
pub(super) fn id(element: Element<'_>) -> &str {
    element.text("id").unwrap_or_default()
}

pub(super) fn flag(element: Element, name: &str) -> Option<bool> {
    element.text(name).map(|value| value == "1" || value.eq_ignore_ascii_case("true"))
}

/// What the children of one kind refer to.
pub(super) fn refs<'a>(element: Element<'a>, kind: &'static str) -> impl Iterator<Item = &'a str> {
    element.all(kind).filter_map(|child| child.text("ref"))
}

pub(super) fn name(element: Element<'_>) -> Option<&str> {
    ["name", "assetName", "objectName"].into_iter().find_map(|kind| element.first(kind)?.text("name"))
}

/// For what has no `name`, as is so of the whole interlocking in railML 3.1.
fn designator(element: Element<'_>) -> Option<&str> {
    element.first("designator")?.text("entry")
}

pub(super) fn short(name: &str) -> String {
    name.chars().take(200).collect()
}

pub(super) fn label(element: Element) -> Label {
    let (place, name) = (element.place(), name(element).or_else(|| element.text("id")).or_else(|| designator(element)));
    Label { source: place.what, name: short(name.unwrap_or(element.kind())), line: place.line }
}

/// A length or a speed, which cannot be below 0.
pub(super) fn amount(element: Element, name: &str) -> Result<Option<f64>, Error> {
    match element.number(name)? {
        Some(value) if value < 0.0 => Err(element.error(&format!("has a `{name}` below 0"), "correct its sign")),
        value => Ok(value),
    }
}

/// In m/s.
pub(super) fn speed(element: Element, name: &str) -> Result<Option<f64>, Error> {
    Ok(amount(element, name)?.map(|kmh| kmh / 3.6))
}

impl<'a> Index<'a> {
    pub(super) fn new(root: Element<'a>, notes: &mut Notes) -> Self {
        let mut index = Self { ids: HashMap::new(), kinds: HashMap::new(), states: HashMap::new() };
        let is_read = |part: &Element| ["common", "infrastructure", "interlocking"].iter().any(|kind| part.is(kind));
        let parts: Vec<_> = if is_read(&root) { vec![root] } else { root.children().filter(is_read).collect() };
        let elements = || parts.iter().flat_map(|part| part.descendants());
        for element in elements() {
            if let Some(id) = element.text("id") {
                if index.ids.contains_key(id) {
                    notes.fault("an id is used again", element.place());
                }
                index.ids.entry(id).or_insert(element);
            }
            if element.is(element.kind()) {
                index.kinds.entry(element.kind()).or_default().push(element);
            }
            for state in element.all("elementState") {
                let subject = state.text("refersToElement").or(element.text("id"));
                index.states.extend(subject.zip(state.text("value").filter(|&value| value != "operational")));
            }
        }
        // The `ref` of an `external` is an id in some other system.
        for element in elements().filter(|element| !element.is("external")) {
            for (name, value) in element.attributes() {
                if (name == "ref" || name.ends_with("Ref")) && !index.ids.contains_key(value) {
                    notes.fault("a reference names no id in the file", element.place_of(name));
                } else if name == "measure" && element.number(name).is_err() {
                    notes.fault("a mileage that is no number is not used", element.place_of(name));
                }
            }
        }
        let states = index.all("infrastructureState").chain(index.all("elementState"));
        for state in states.filter(|state| state.text("value").is_some_and(|value| value != "operational")) {
            let message = "what is not operational is read as if it were, but such a limit is never taken as known, and \
                           signals and detectors that are out of use do not count";
            notes.remark(message, [state.place_of("value")]);
        }
        index
    }

    pub(super) fn get(&self, id: &str) -> Option<Element<'a>> {
        self.ids.get(id).copied()
    }

    /// In the file's order.
    pub(super) fn all<'s>(&'s self, kind: &'s str) -> impl Iterator<Item = Element<'a>> + use<'a, 's> {
        self.kinds.get(kind).into_iter().flatten().copied()
    }

    /// The elements that the children of one kind refer to.
    pub(super) fn targets(&self, element: Element<'a>, kind: &'static str) -> impl Iterator<Item = Element<'a>> {
        refs(element, kind).filter_map(|id| self.get(id))
    }

    /// An element, and what it `refersTo` in turn.
    pub(super) fn layers(&self, id: &str) -> impl Iterator<Item = Element<'a>> + use<'a, '_> {
        std::iter::successors(self.get(id), |&element| self.targets(element, "refersTo").next()).take(MOST_HOPS)
    }

    pub(super) fn is_operational(&self, element: Element) -> bool {
        !self.states.contains_key(id(element))
    }

    /// What is only planned is not: a design is there to be judged.
    pub(super) fn is_out_of_use(&self, element: Element) -> bool {
        self.states
            .get(id(element))
            .is_some_and(|state| ["disabled", "closed", "dismantled", "withdrawn"].contains(state))
    }
}

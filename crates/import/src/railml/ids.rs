//! What the file's references name, and what the things in it are called.

use std::collections::{HashMap, HashSet};

use super::service::is_used;
use super::xml::Element;
use crate::Notes;
use crate::equipment::Label;

const LONGEST_NAME: usize = 200;

#[derive(Default)]
pub(super) struct Ids<'a> {
    /// The first element with each id.
    elements: HashMap<&'a str, Element<'a>>,
    /// How many elements of a kind have a name.
    namesakes: HashMap<(&'a str, &'a str), usize>,
    /// The keys of the elements that are out of service.
    unused: HashSet<usize>,
}

/// What people call it.
pub(super) fn name(element: Element<'_>) -> Option<&str> {
    element.text("name").or_else(|| element.first("additionalName")?.text("name")).or_else(|| element.text("code"))
}

/// Detectors of both kinds are in one list of the layout.
fn family(element: Element<'_>) -> &str {
    if element.kind() == "trackCircuitBorder" { "trainDetector" } else { element.kind() }
}

impl<'a> Ids<'a> {
    pub(super) fn new(root: Element<'a>, notes: &mut Notes) -> Self {
        let mut ids = Self::default();
        for element in root.descendants() {
            if let Some(name) = name(element) {
                *ids.namesakes.entry((family(element), name)).or_default() += 1;
            }
            ids.unused.extend((!is_used(&element)).then(|| element.key()));
            // Some writers put a reference's target in its `id`.
            let Some(id) = element.text("id").filter(|_| element.kind() != "trackRef") else { continue };
            if ids.elements.entry(id).or_insert(element).key() != element.key() {
                notes.fault("an id is used again", element.place());
            }
        }
        ids
    }

    pub(super) fn has(&self, id: &str) -> bool {
        self.elements.contains_key(id)
    }

    pub(super) fn named(&self, element: Element, attribute: &str) -> Option<Element<'a>> {
        self.elements.get(element.extended(attribute)?).copied()
    }

    pub(super) fn is_used(&self, element: Element) -> bool {
        !self.unused.contains(&element.key())
    }

    /// Whether a connection leads to track that is out of service, or joins two switches that both are.
    pub(super) fn is_cut_off(&self, connection: Element, is_in_service: bool) -> bool {
        let owners = self.named(connection, "ref").into_iter().flat_map(|target| target.ancestors().chain([target]));
        owners.filter(|&owner| !self.is_used(owner)).any(|it| it.is("track") || (!is_in_service && it.is("switch")))
    }

    /// A name that several share is followed by the id, so that a finding tells which is meant.
    pub(super) fn label(&self, element: Element<'a>) -> Label {
        let short = |text: &str| text.chars().take(LONGEST_NAME).collect::<String>();
        let id = short(element.text("id").unwrap_or(element.kind()));
        let name = match name(element) {
            Some(name) if self.namesakes.get(&(family(element), name)) > Some(&1) => format!("{} {id}", short(name)),
            Some(name) => short(name),
            None => id,
        };
        Label { source: element.source(), name, line: element.place().line }
    }
}

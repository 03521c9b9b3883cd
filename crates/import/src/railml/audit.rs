//! Names the file's duplicate ids, its dangling references, and what is not imported.

use std::collections::HashMap;

use super::xml::Element;
use crate::Notes;

/// Read, or of no consequence, with all that they hold.
const READ: &str = "metadata infrastructureVisualizations trackBegin trackEnd switch crossing crossSection speedChange \
    gradientChange platformEdge stopPost geoMapping ocp speedProfile speeds infraAttrGroupRefs additionalName trackDescr";
/// Read only as far as their children are.
const GROUPS: &str = "infrastructure infraAttrGroups infraAttributes tracks track trackTopology trackElements \
    ocsElements connections";

/// The first element with each id.
pub(super) type Ids<'a> = HashMap<&'a str, Element<'a>>;

pub(super) fn ids<'a>(root: Element<'a>, notes: &mut Notes) -> Ids<'a> {
    let mut ids = Ids::new();
    for (id, element) in root.descendants().filter_map(|element| Some((element.text("id")?, element))) {
        if ids.contains_key(id) {
            notes.fault("an id is used again", element.place());
        }
        ids.entry(id).or_insert(element);
    }
    ids
}

/// Connections and speed profiles are checked where they are read, with what comes of a fault.
pub(super) fn references(infrastructure: Element, ids: &Ids, notes: &mut Notes) {
    for element in infrastructure.descendants().filter(|element| !element.is("connection")) {
        for (name, value) in element.attributes() {
            if (name == "ref" || name.ends_with("Ref")) && name != "profileRef" && !ids.contains_key(value) {
                notes.fault("a reference names no id in the file", element.place_of(name));
            }
        }
    }
}

pub(super) fn left_out(parent: Element, notes: &mut Notes) {
    for element in parent.children() {
        let is_in = |kinds: &str| kinds.split(' ').any(|kind| element.is(kind));
        if is_in(READ) {
            continue;
        }
        // Lists have plural names, and either no attributes or items of the singular.
        let is_list_of = |item| element.attributes().next().is_none() || element.children().any(|it| it.kind() == item);
        if is_in(GROUPS) || element.kind().strip_suffix('s').is_some_and(is_list_of) {
            left_out(element, notes);
        } else {
            notes.remark(&format!("`{}` is not imported", element.kind()), [element.place()]);
        }
    }
}

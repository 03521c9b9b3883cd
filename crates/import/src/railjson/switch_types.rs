//! Types of switch: OSRD's own, and those that a file defines.

use std::collections::HashMap;

use indexmap::IndexSet;

use crate::json::{Json, Object};
use crate::{Error, Notes};

/// Far above any real switch; it bounds the work on each.
const MOST_PORTS: usize = 16;
const MOST_GROUPS: usize = 256;
/// Each way of a type, after its group.
type Ways = [(&'static str, [&'static str; 2])];
const BUILT_IN: [(&str, &Ways); 5] = [
    ("link", &[("STATIC", ["A", "B"])]),
    ("point_switch", &[("A_B1", ["A", "B1"]), ("A_B2", ["A", "B2"])]),
    ("crossing", &[("STATIC", ["A1", "B1"]), ("STATIC", ["A2", "B2"])]),
    ("single_slip_switch", &[("STATIC", ["A1", "B1"]), ("STATIC", ["A2", "B2"]), ("A1_B2", ["A1", "B2"])]),
    (
        "double_slip_switch",
        &[("A1_B1", ["A1", "B1"]), ("A2_B2", ["A2", "B2"]), ("A1_B2", ["A1", "B2"]), ("A2_B1", ["A2", "B1"])],
    ),
];
pub(super) const ONE_WAY: &str = "a connection for one direction is taken for both";

/// The positions of a switch, each with the ways that it gives.
pub(super) type Groups = HashMap<String, Vec<[usize; 2]>>;

/// The ways through a switch, and the ports that they use.
#[derive(Clone, Default)]
pub(super) struct SwitchType {
    pub ports: IndexSet<String>,
    pub ways: IndexSet<[usize; 2]>,
    pub groups: Groups,
}

impl SwitchType {
    fn add(&mut self, group: &str, way: [&str; 2]) {
        let [a, b] = way.map(|port| self.ports.insert_full(port.to_owned()).0);
        let (way, ways) = ([a.min(b), a.max(b)], self.groups.entry(group.to_owned()).or_default());
        if !ways.contains(&way) {
            ways.push(way);
        }
        self.ways.insert(way);
    }

    pub(super) fn built_in() -> impl Iterator<Item = (&'static str, Self)> {
        BUILT_IN.into_iter().map(|(id, ways)| {
            let mut kind = Self::default();
            ways.iter().for_each(|&(group, way)| kind.add(group, way));
            (id, kind)
        })
    }

    pub(super) fn read(object: &Object, notes: &mut Notes) -> Result<Self, Error> {
        let mut kind = Self::default();
        object.note_unknown(&["id", "ports", "groups"], notes);
        for (name, group) in object.need("groups")?.object()?.members() {
            for item in group.list()? {
                let way = item.object()?;
                way.note_unknown(&["src", "dst", "bidirectional"], notes);
                let (from, to) = (way.need("src")?.string()?, way.need("dst")?.string()?);
                if from == to {
                    return Err(item.error("leads from a port to itself", "give it two ports"));
                }
                if way.get("bidirectional").map(|flag| flag.parse("true or false")).transpose()? == Some(false) {
                    notes.remark(ONE_WAY, [item.place()]);
                }
                kind.add(name, [&from, &to]);
                check_size(&object.json, kind.ports.len())?;
            }
        }
        if kind.groups.len() > MOST_GROUPS {
            return Err(object.json.error(&format!("has more than {MOST_GROUPS} groups"), "split it"));
        }
        Ok(kind)
    }

    /// It allows whatever the true type does. Its groups are named as OSRD's are, after the two ports.
    pub(super) fn with_every_way(ports: &[&str]) -> Self {
        let mut kind = Self::default();
        for (index, from) in ports.iter().enumerate() {
            for to in &ports[index + 1..] {
                [format!("{from}_{to}"), format!("{to}_{from}")].iter().for_each(|group| kind.add(group, [from, to]));
            }
        }
        kind
    }
}

pub(super) fn check_size(json: &Json, ports: usize) -> Result<(), Error> {
    if ports > MOST_PORTS { Err(json.error(&format!("has more than {MOST_PORTS} ports"), "split it")) } else { Ok(()) }
}

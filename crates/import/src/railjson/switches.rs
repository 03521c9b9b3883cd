//! Switches, which are all that joins tracks, and the links that older files have besides.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::{DIRECTIONS, Reader, dangling, reference};
use crate::json::{Json, Object};
use crate::railway::{Arm, Direction, Node, Shape, Track};
use crate::{Error, Notes};

/// Far above any real switch; it bounds the work on each.
const MOST_PORTS: usize = 16;
const BUILT_IN: [(&str, &[[&str; 2]]); 5] = [
    ("link", &[["A", "B"]]),
    ("point_switch", &[["A", "B1"], ["A", "B2"]]),
    ("crossing", &[["A1", "B1"], ["A2", "B2"]]),
    ("single_slip_switch", &[["A1", "B1"], ["A2", "B2"], ["A1", "B2"]]),
    ("double_slip_switch", &[["A1", "B1"], ["A2", "B2"], ["A1", "B2"], ["A2", "B1"]]),
];
const ONE_WAY: &str = "a connection for one direction is taken for both";

/// The ways through a switch, and the ports that they use.
#[derive(Clone, Default)]
struct SwitchType {
    ports: IndexSet<String>,
    ways: IndexSet<[usize; 2]>,
}

impl SwitchType {
    fn add(&mut self, way: [&str; 2]) {
        let [a, b] = way.map(|port| self.ports.insert_full(port.to_owned()).0);
        self.ways.insert([a.min(b), a.max(b)]);
    }

    fn read(object: &Object, notes: &mut Notes) -> Result<Self, Error> {
        let mut kind = Self::default();
        for (_, group) in object.need("groups")?.object()?.members() {
            for item in group.list()? {
                let way = item.object()?;
                let (from, to) = (way.need("src")?.string()?, way.need("dst")?.string()?);
                if from == to {
                    return Err(item.error("leads from a port to itself", "give it two ports"));
                }
                if way.get("bidirectional").map(|flag| flag.parse("true or false")).transpose()? == Some(false) {
                    notes.remark(ONE_WAY, [item.place()]);
                }
                kind.add([&from, &to]);
            }
        }
        check_size(&object.json, kind.ports.len())?;
        Ok(kind)
    }

    /// It allows whatever the true type does.
    fn with_every_way(ports: &[&str]) -> Self {
        let mut kind = Self::default();
        for (index, from) in ports.iter().enumerate() {
            ports[index + 1..].iter().for_each(|to| kind.add([from, to]));
        }
        kind
    }
}

fn check_size(json: &Json, ports: usize) -> Result<(), Error> {
    if ports > MOST_PORTS { Err(json.error(&format!("has more than {MOST_PORTS} ports"), "split it")) } else { Ok(()) }
}

impl Reader {
    fn switch_types(&mut self, file: &Object) -> Result<HashMap<String, SwitchType>, Error> {
        let mut types = HashMap::new();
        for key in ["extended_switch_types", "switch_types"] {
            for (id, object) in self.objects(file, key)? {
                types.entry(id).or_insert(SwitchType::read(&object, &mut self.railway.notes)?);
            }
        }
        for (id, ways) in BUILT_IN {
            let mut kind = SwitchType::default();
            ways.iter().for_each(|&way| kind.add(way));
            types.entry(id.to_owned()).or_insert(kind);
        }
        Ok(types)
    }

    /// Track of no length in place of what is missing, so that the switch keeps its conflicts.
    fn stub(&mut self, source: String) -> Arm {
        self.railway.tracks.push(Track { source, ..Track::default() });
        Arm { track: self.railway.tracks.len() - 1, is_start: true }
    }

    fn arm(&mut self, port: &Json) -> Result<Option<Arm>, Error> {
        let port = port.object()?;
        let is_start = port.need("endpoint")?.one_of(&[("BEGIN", true), ("END", false)])?;
        Ok(self.track_of(&port, "that port is a loose end")?.map(|track| Arm { track, is_start }))
    }

    fn switch(&mut self, id: &str, switch: &Object, types: &HashMap<String, SwitchType>) -> Result<Node, Error> {
        let (type_json, ports) = (switch.need("switch_type")?, switch.need("ports")?.object()?);
        let (type_id, names): (_, Vec<&str>) =
            (reference(&type_json)?, ports.members().map(|(name, _)| name).collect());
        check_size(&switch.json, names.len())?;
        let known = types.get(&type_id);
        let fitting = known.filter(|kind| names.iter().all(|&name| kind.ports.contains(name)));
        let kind = fitting.cloned().unwrap_or_else(|| {
            let cause = if known.is_some() { "has no way to one of its ports" } else { "is not in the file" };
            let message = format!("the type of a switch {cause}, so every port leads to every other");
            self.railway.notes.fault(&message, dangling(&type_json, &type_id));
            SwitchType::with_every_way(&names)
        });
        let mut arms = Vec::new();
        for name in &kind.ports {
            let port = ports.get(name);
            if port.is_none() {
                self.railway.notes.fault("a switch lacks a port, which is a loose end", dangling(&ports.json, name));
            }
            let arm = port.map(|port| self.arm(&port)).transpose()?.flatten();
            arms.push(arm.unwrap_or_else(|| self.stub(format!("{id} {name}"))));
        }
        let ways = kind.ways.into_iter().collect();
        let shape = if arms.len() > 2 { Shape::Junction { ways, fouling: None, limit: None } } else { Shape::Joint };
        Ok(Node { source: id.to_owned(), name: String::new(), arms, shape })
    }

    fn add_node(&mut self, node: Node, json: &Json, owners: &mut HashMap<Arm, usize>) -> Result<(), Error> {
        let index = self.railway.nodes.len();
        if node.arms.is_empty() {
            self.railway.notes.fault("a switch that joins nothing is left out", json.place());
            return Ok(());
        }
        for arm in &node.arms {
            if let Some(other) = owners.insert(*arm, index) {
                let other = &self.railway.nodes.get(other).unwrap_or(&node).source;
                let (end, track) = (if arm.is_start { "BEGIN" } else { "END" }, &self.railway.tracks[arm.track].source);
                let message = format!("takes the {end} of track \"{track}\", which \"{other}\" has already");
                return Err(json.error(&message, "give each end of a track to one port"));
            }
        }
        self.railway.nodes.push(node);
        Ok(())
    }

    pub(super) fn add_switches(&mut self, file: &Object) -> Result<(), Error> {
        let (types, mut owners) = (self.switch_types(file)?, HashMap::new());
        for (id, switch) in self.objects(file, "switches")? {
            let node = self.switch(&id, &switch, &types)?;
            self.add_node(node, &switch.json, &mut owners)?;
        }
        for (id, link) in self.objects(file, "track_section_links")? {
            let (Some(from), Some(to)) = (self.arm(&link.need("src")?)?, self.arm(&link.need("dst")?)?) else {
                continue;
            };
            if link.get("navigability").map_or(Ok(Direction::Both), |way| way.one_of(&DIRECTIONS))? != Direction::Both {
                self.railway.notes.remark(ONE_WAY, [link.json.place()]);
            }
            // Version 2 has a link for each way through a switch too.
            if owners.get(&from).is_some_and(|&node| has_way(&self.railway.nodes[node], from, to)) {
                continue;
            }
            let node = Node { source: id, name: String::new(), arms: vec![from, to], shape: Shape::Joint };
            self.add_node(node, &link.json, &mut owners)?;
        }
        Ok(())
    }
}

fn has_way(node: &Node, from: Arm, to: Arm) -> bool {
    let ways = if let Shape::Junction { ways, .. } = &node.shape { &ways[..] } else { &[[0, 1]] };
    ways.iter().map(|way| way.map(|index| node.arms[index])).any(|way| way == [from, to] || way == [to, from])
}

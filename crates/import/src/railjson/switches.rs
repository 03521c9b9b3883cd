//! Switches, which are all that joins tracks, and the links that older files have besides.

use std::collections::HashMap;

use super::switch_types::{Groups, ONE_WAY, SwitchType, check_size};
use super::{DIRECTIONS, Reader, dangling, names, note_unknown, reference};
use crate::Error;
use crate::json::{Json, Object};
use crate::railway::{Arm, Direction, Node, Shape, Track};

const KNOWN: [&str; 8] = ["id", "switch_type", "ports", "group_change_delay", "extensions", "label", "geo", "sch"];

/// What a route needs to know of a switch.
pub(super) struct Switch {
    pub node: usize,
    pub groups: Groups,
}

impl Reader {
    fn switch_types(&mut self, file: &Object) -> Result<HashMap<String, SwitchType>, Error> {
        let mut types = HashMap::new();
        for key in ["extended_switch_types", "switch_types"] {
            for (id, object) in self.objects(file, key)? {
                types.entry(id).or_insert(SwitchType::read(&object, &mut self.railway.notes)?);
            }
        }
        for (id, kind) in SwitchType::built_in() {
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
        port.note_unknown(&["track", "endpoint"], &mut self.railway.notes);
        let is_start = port.need("endpoint")?.one_of(&[("BEGIN", true), ("END", false)])?;
        Ok(self.track_of(&port, "that port is a loose end")?.map(|track| Arm { track, is_start }))
    }

    fn switch(
        &mut self,
        id: &str,
        switch: &Object,
        types: &HashMap<String, SwitchType>,
    ) -> Result<(Node, Groups), Error> {
        note_unknown(switch, &KNOWN, &mut self.railway.notes);
        if switch.get("group_change_delay").is_some_and(|delay| delay.number().is_ok_and(|seconds| seconds > 0.0)) {
            self.railway.notes.remark("the time that a switch takes to move is not used", [switch.json.place()]);
        }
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
        Ok((Node { source: id.to_owned(), name: String::new(), arms, shape }, kind.groups))
    }

    fn add_node(&mut self, node: Node, json: &Json) -> Result<(), Error> {
        let index = self.railway.nodes.len();
        if node.arms.is_empty() {
            self.railway.notes.fault("a switch that joins nothing is left out", json.place());
            return Ok(());
        }
        for (place, arm) in node.arms.iter().enumerate() {
            if let Some((other, _)) = self.ports.insert(*arm, (index, place)) {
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
        let (types, switches) = (self.switch_types(file)?, self.objects(file, "switches")?);
        for ((id, switch), name) in switches.iter().zip(names(&switches)) {
            let (mut node, groups) = self.switch(id, switch, &types)?;
            node.name = if name == *id { String::new() } else { format!("{name:.255}") };
            if !node.arms.is_empty() {
                self.switches.entry(id.clone()).or_insert(Switch { node: self.railway.nodes.len(), groups });
            }
            self.add_node(node, &switch.json)?;
        }
        for (id, link) in self.objects(file, "track_section_links")? {
            link.note_unknown(&["id", "src", "dst", "navigability", "geo", "sch"], &mut self.railway.notes);
            let (Some(from), Some(to)) = (self.arm(&link.need("src")?)?, self.arm(&link.need("dst")?)?) else {
                continue;
            };
            if link.get("navigability").map_or(Ok(Direction::Both), |way| way.one_of(&DIRECTIONS))? != Direction::Both {
                self.railway.notes.remark(ONE_WAY, [link.json.place()]);
            }
            // Version 2 has a link for each way through a switch too.
            if self.ports.get(&from).is_some_and(|&(node, _)| has_way(&self.railway.nodes[node], from, to)) {
                continue;
            }
            let node = Node { source: id, name: String::new(), arms: vec![from, to], shape: Shape::Joint };
            self.add_node(node, &link.json)?;
        }
        Ok(())
    }
}

fn has_way(node: &Node, from: Arm, to: Arm) -> bool {
    let ways = if let Shape::Junction { ways, .. } = &node.shape { &ways[..] } else { &[[0, 1]] };
    ways.iter().map(|way| way.map(|index| node.arms[index])).any(|way| way == [from, to] || way == [to, from])
}

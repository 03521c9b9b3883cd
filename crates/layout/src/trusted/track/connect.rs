//! The `connect` section: which port each item of a chain means, and that every port is joined once.

use std::collections::HashMap;

use super::flow;
use super::kind::Kind;
use super::segment::{Port, PortId, Segment};
use crate::diagnostics::{Fault, Position, did_you_mean, listed, nearest, quoted};
use crate::shape::Shape;
use crate::trusted::keys::{Fields, Form, Items, Report, items};
use crate::trusted::text::{Node, Value};
use crate::warnings::dead_ends;

/// Each suggestion compares every id, so only the first few unknown ones get one.
const MAX_SUGGESTIONS: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    WayIn,
    WayOut,
}

#[derive(Clone, Copy)]
struct Item {
    at: Position,
    segment: usize,
    port: Option<usize>,
}

/// For each port of each segment, in turn.
type Joints = Vec<Option<(Port, Position)>>;

struct Joiner<'a, 'r, 't> {
    segments: &'a [Segment],
    indices: HashMap<&'a str, usize>,
    joints: Joints,
    first_joint: Vec<usize>,
    unknown_ids: usize,
    report: &'r mut Report<'t>,
}

/// The form of `connect`, between these segments if they are sound.
pub(super) struct Chains<'a>(pub Option<&'a [Segment]>);

impl Form for Chains<'_> {
    type Value = Joints;

    fn shape(&self) -> Shape {
        Shape::List(Shape::List(Shape::Text.into()).into())
    }

    fn read(&self, key: &str, node: &Node, fields: &mut Fields) -> Option<Joints> {
        let report = &mut *fields.report;
        let (chains, segments, errors) = (items(key, node, report)?, self.0?, report.error_count());
        let indices = segments.iter().enumerate().map(|(index, segment)| (segment.id.as_str(), index)).collect();
        let counts = || segments.iter().map(|segment| segment.shapes().len());
        let first_joint = counts().scan(0, |next, count| Some(std::mem::replace(next, *next + count))).collect();
        let joints = vec![None; counts().sum()];
        let mut joiner = Joiner { segments, indices, joints, first_joint, unknown_ids: 0, report };
        chains.iter().for_each(|chain| joiner.chain(chain));
        // A joint that failed leaves ports open, which is no news.
        (joiner.report.error_count() == errors).then_some(joiner.joints)
    }
}

/// Gives each segment its ports.
pub(super) fn join(unjoined: Items<Segment>, joints: Joints, report: &mut Report) -> Option<Vec<Segment>> {
    let Items { values: mut segments, places, .. } = unjoined;
    let (errors, mut rest) = (report.error_count(), joints.as_slice());
    for (segment, at) in segments.iter_mut().zip(&places) {
        let joints = rest.split_off(..segment.shapes().len())?;
        segment.ports = joints.iter().flatten().map(|(port, _)| *port).collect();
        segment.ports.shrink_to_fit();
        for port in (0..joints.len()).filter(|port| joints[*port].is_none()) {
            let remedy = "join it in `connect`; track ends at an `entry`, an `exit` or a `terminus`";
            report.error(*at, Fault::new(format!("port {} is not joined", segment.port_name(port)), remedy));
        }
    }
    if report.error_count() > errors {
        return None;
    }
    if let Some((junction, fault)) = super::reach::excess_fouling(&segments) {
        report.error(places[junction], fault);
        return None;
    }
    flow::open_entries_at_junctions(&mut segments);
    for (segment, at) in segments.iter().zip(places) {
        dead_ends(segment).for_each(|fault| report.warning(at, fault));
    }
    Some(segments)
}

impl Joiner<'_, '_, '_> {
    fn chain(&mut self, chain: &Node) {
        let remedy = "write each chain as a list of two or more ids, as in `- [west, middle, east]`";
        let nodes = match &chain.value {
            Value::List(nodes) if nodes.len() >= 2 => nodes,
            Value::List(_) => return self.report.error(chain.at, Fault::new("this chain joins nothing", remedy)),
            _ => {
                let message = format!("a chain must be a list, but this is {}", chain.described());
                return self.report.error(chain.at, Fault::new(message, remedy));
            }
        };
        let mut previous = None;
        for (index, node) in nodes.iter().enumerate() {
            let at_end = index == 0 || index == nodes.len() - 1;
            let item = self.item(node, at_end).map_err(|fault| self.report.error(node.at, fault)).ok();
            if let (Some(left), Some(right)) = (previous, item) {
                self.neighbours(left, right);
            }
            previous = item;
        }
    }

    fn item(&mut self, node: &Node, at_end: bool) -> Result<Item, Fault> {
        let Some(text) = node.text().filter(|_| !node.is_empty()) else {
            let message = format!("an item of a chain must be `id` or `id.port`, but this is {}", node.described());
            return Err(Fault::new(message, "put an id that holds `: ` or brackets in quotes"));
        };
        let (id, port) = text.split_once('.').map_or((text, None), |(id, port)| (id, Some(port)));
        let segment = self.indices.get(id).copied().ok_or_else(|| self.unknown(id))?;
        let ports = self.segments[segment].shapes();
        let port = port.map(|name| {
            ports.iter().position(|port| port.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
                let remedy = format!("its ports are {}", listed(ports.iter().map(|port| port.name)));
                Fault::new(format!("{} has no port {}", quoted(id), quoted(name)), remedy)
            })
        });
        if !at_end && (port.is_some() || ports.len() == 1) {
            return Err(Fault::new(
                format!("{} is a single port, so it must stand first or last in its chain", quoted(text)),
                "end the chain here, and start another from the next port",
            ));
        }
        Ok(Item { at: node.at, segment, port: port.transpose()? })
    }

    fn unknown(&mut self, id: &str) -> Fault {
        self.unknown_ids += 1;
        let ids = self.segments.iter().map(|segment| segment.id.as_str());
        let meant = if self.unknown_ids <= MAX_SUGGESTIONS { nearest(id, ids) } else { None };
        let message = format!("no segment has the id {}{}", quoted(id), did_you_mean(meant));
        Fault::new(message, "add it to `segments`, or spell it exactly as it is spelt there")
    }

    fn neighbours(&mut self, left: Item, right: Item) {
        let (Some(from), Some(to)) = (self.port(left, Side::WayOut), self.port(right, Side::WayIn)) else { return };
        if from == to {
            let message = format!("port {} is joined to itself", self.name(from));
            return self.report.error(right.at, Fault::new(message, "join it to another port"));
        }
        if !(self.is_free(from, left.at) & self.is_free(to, right.at)) {
            return;
        }
        match flow::across(self.segments, from, to) {
            Ok(flow) => {
                self.joints[self.first_joint[from.segment] + from.port] = Some((Port { peer: to, flow }, left.at));
                self.joints[self.first_joint[to.segment] + to.port] =
                    Some((Port { peer: from, flow: flow::reverse(flow) }, right.at));
            }
            Err(fault) => self.report.error(right.at, fault),
        }
    }

    fn port(&mut self, item: Item, side: Side) -> Option<PortId> {
        let Segment { id, kind, .. } = &self.segments[item.segment];
        let port = item.port.or_else(|| implied_port(*kind, side));
        if port.is_none() {
            let way = if side == Side::WayIn { "in" } else { "out" };
            let ports = listed(self.segments[item.segment].shapes().iter().map(|port| port.name));
            let remedy = format!("write `id.port`, first or last in a chain; its ports are {ports}");
            self.report.error(item.at, Fault::new(format!("{} has more than one way {way}", quoted(id)), remedy));
        }
        Some(PortId { segment: item.segment, port: port? })
    }

    fn is_free(&mut self, port: PortId, at: Position) -> bool {
        let Some((Port { peer, .. }, first)) = self.joints[self.first_joint[port.segment] + port.port] else {
            return true;
        };
        let (name, peer, line) = (self.name(port), self.name(peer), first.line());
        let message = format!("port {name} is joined twice; line {line} joins it to {peer}");
        self.report.error(at, Fault::new(message, "join each port once; tracks part and meet at a junction"));
        false
    }

    fn name(&self, port: PortId) -> String {
        self.segments[port.segment].port_name(port.port)
    }
}

/// The port that a bare id means.
fn implied_port(kind: Kind, side: Side) -> Option<usize> {
    if kind.ports().len() == 1 {
        return Some(0);
    }
    // The first arrow of a crossing is its first track alone; that of other junctions may fork.
    let arrow = if kind == Kind::Crossing { &kind.movements()[..1] } else { kind.movements() };
    let forward = arrow.iter().filter(|movement| movement.forward);
    let mut ports = forward.map(|movement| if side == Side::WayIn { movement.from } else { movement.to });
    let first = ports.next()?;
    if ports.all(|port| port == first) { first } else { None }
}

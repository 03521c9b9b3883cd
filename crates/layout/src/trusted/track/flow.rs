//! Which way trains pass each joint.

use super::kind::{Flow, Kind};
use super::segment::{PortId, Segment};
use crate::diagnostics::Fault;

pub(super) fn reverse(flow: Flow) -> Flow {
    match flow {
        Flow::In => Flow::Out,
        Flow::Out => Flow::In,
        Flow::Both => Flow::Both,
    }
}

/// The flow at `near` once it is joined to `far`. An entry at a junction is one-way for now.
pub(super) fn across(segments: &[Segment], near: PortId, far: PortId) -> Result<Flow, Fault> {
    let shape = |id: PortId| (segments[id.segment].kind, segments[id.segment].kind.ports()[id.port].flow);
    let ((near_kind, near_flow), (far_kind, far_flow)) = (shape(near), shape(far));
    let either_is = |kind| near_kind == kind || far_kind == kind;
    let (cause, remedy) = match (near_flow, far_flow) {
        _ if near_flow == reverse(far_flow) => return Ok(near_flow),
        (Flow::Both, _) if near_kind.is_junction() => return Ok(reverse(far_flow)),
        (_, Flow::Both) if far_kind.is_junction() => return Ok(near_flow),
        (Flow::Both, _) | (_, Flow::Both) if either_is(Kind::Entry) => return Ok(Flow::Both),
        (Flow::Both, _) | (_, Flow::Both) if either_is(Kind::Exit) => {
            ("an exit cannot end two-way track", "make it an `entry`: on two-way track, trains also leave there")
        }
        (Flow::Both, _) | (_, Flow::Both) => {
            ("one is one-way and the other two-way", "make both the same, or put a `one_to_two_way` junction between")
        }
        _ if near_kind == Kind::Entry && far_kind == Kind::Entry => ("both are entries", "put track between them"),
        (Flow::Out, _) => ("both are ways out, so trains would meet nose to nose", "join a way out to a way in"),
        (Flow::In, _) => ("both are ways in, so no train could pass", "join a way out to a way in"),
    };
    let name = |id: PortId| segments[id.segment].port_name(id.port);
    Err(Fault::new(format!("{} cannot be joined to {}: {cause}", name(near), name(far)), remedy))
}

/// Lets trains leave by an entry wherever a junction can lead them to it.
///
/// The order does not matter, as this never changes whether trains can come in by a port.
pub(super) fn open_entries_at_junctions(segments: &mut [Segment]) {
    for entry in 0..segments.len() {
        if segments[entry].kind != Kind::Entry {
            continue;
        }
        let peer = segments[entry].ports[0].peer;
        let junction = &segments[peer.segment];
        let leads_here = junction.movements().iter().any(|movement| {
            movement.to == Some(peer.port) && movement.from.is_some_and(|from| junction.ports[from].flow != Flow::Out)
        });
        if junction.kind.is_junction() && leads_here {
            segments[entry].ports[0].flow = Flow::Both;
            segments[peer.segment].ports[peer.port].flow = Flow::Both;
        }
    }
}

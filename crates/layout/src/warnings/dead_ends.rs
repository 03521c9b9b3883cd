//! One-way neighbours can leave a junction with a way in that leads nowhere.

use crate::diagnostics::Fault;
use crate::trusted::track::{Flow, Segment};

pub(crate) fn dead_ends(segment: &Segment) -> impl Iterator<Item = Fault> {
    let leads_on = |port| {
        let mut onward = segment.movements().iter().filter(|movement| movement.from == Some(port));
        onward.any(|movement| movement.to.is_none_or(|to| segment.ports[to].flow != Flow::In))
    };
    let ways_in = (0..segment.ports.len()).filter(|port| segment.ports[*port].flow != Flow::Out);
    ways_in.filter(move |port| segment.kind.is_junction() && !leads_on(*port)).map(|port| {
        let message = format!("trains that come in by {} have no way out of the junction", segment.port_name(port));
        Fault::new(message, "check the directions of the one-way track around it")
    })
}

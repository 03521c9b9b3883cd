//! A way over two legs with different speed limits is two lanes, with a joint of their own at the meeting point.

use trackproof_exact::Rational;

use crate::Network;
use crate::trusted::structure::Tables;
use crate::trusted::vocabulary::*;

/// A lane of the network, or half of one.
pub(super) struct Part<'a> {
    /// That lane.
    pub lane: usize,
    pub joints: [usize; 2],
    pub length: Rational,
    pub limit: Option<&'a Rational>,
}

/// One for each lane of the network, and then the second halves, whose joints count on from the network's.
pub(super) fn parts<'a>(network: &Network<'a>) -> Vec<Part<'a>> {
    let (mut parts, mut halves) = (Vec::new(), Vec::new());
    for (index, lane) in network.lanes().iter().enumerate() {
        let (segment, middle) = (network.segment(index), network.joints().len() + halves.len());
        let legs = [lane.movement.from, lane.movement.to].map(|port| port.filter(|&port| segment.shapes()[port].leg));
        let half =
            |leg, joints| Part { lane: index, joints, length: segment.length.clone(), limit: segment.limit_on(leg) };
        if legs.iter().all(Option::is_some) && segment.limit_on(legs[0]) != segment.limit_on(legs[1]) {
            parts.push(half(legs[0], [lane.from, middle]));
            halves.push(half(legs[1], [middle, lane.to]));
        } else {
            let (joints, length) = ([lane.from, lane.to], lane.length.clone());
            parts.push(Part { lane: index, joints, length, limit: network.limit(index) });
        }
    }
    parts.append(&mut halves);
    parts
}

impl Tables {
    /// Cuts the tables of the network's lanes and joints into these parts.
    pub(super) fn cut(&mut self, network: &Network, parts: &[Part], fastest: &Rational) {
        let lanes = Vec::from_iter(parts.iter().map(|part| part.lane));
        let flags = [platform(l()), buffer_stop(l())].map(number_of);
        [site(l()), slope(l()), down(l()), band(l())].into_iter().chain(flags).for_each(|of| self.select(of, &lanes));
        self.sort(LANE, parts.len());
        self.elements(from(l()), parts.iter().map(|part| part.joints[0]));
        self.elements(to(l()), parts.iter().map(|part| part.joints[1]));
        self.numbers(limit(l()), parts.iter().map(|part| part.limit.unwrap_or(fastest).clone()));
        for of in [length(l()), meet(l())] {
            self.numbers(of, parts.iter().map(|part| part.length.clone()));
        }
        // No lane has a lock or a signal of its own.
        self.flags(junction(l()), parts.iter().map(|_| false));
        self.numbers(signal(l()), parts.iter().map(|_| Rational::ZERO));

        // A new joint is no port, and a lane leads to it.
        let joints = network.joints().len() + parts.len() - network.lanes().len();
        self.sort(JOINT, joints);
        [number_of(source(j())), number_of(leads_in(j())), some_onward(j())]
            .into_iter()
            .for_each(|of| self.pad(of, joints));
    }
}

//! Who has booked what, in order: no train takes a step that would bar one with an earlier ticket.

use std::collections::VecDeque;

use trackproof_model::traffic::{Step, Want};

struct Claim {
    ticket: u64,
    train: usize,
    want: Want,
}

pub(super) struct Tickets {
    issued: u64,
    /// For each resource, the wants of the steps that are booked and not yet taken, the earliest first.
    claims: Vec<VecDeque<Claim>>,
}

impl Tickets {
    pub(super) fn new(resources: usize) -> Self {
        Self { issued: 0, claims: (0..resources).map(|_| VecDeque::new()).collect() }
    }

    pub(super) fn issue<'s>(&mut self, train: usize, steps: impl Iterator<Item = &'s Step>) -> u64 {
        self.issued += 1;
        for &want in steps.flat_map(|step| &step.wants) {
            self.claims[want.resource].push_back(Claim { ticket: self.issued, train, want });
        }
        self.issued
    }

    /// A train that goes before the holder of a ticket, at this step.
    pub(super) fn earlier(&self, ticket: u64, step: &Step) -> Option<usize> {
        step.holds.iter().find_map(|hold| {
            let mut earlier = self.claims[hold.resource].iter().take_while(|claim| claim.ticket < ticket);
            earlier.find(|claim| claim.want.is_barred_by(hold)).map(|claim| claim.train)
        })
    }

    pub(super) fn punch(&mut self, ticket: u64, step: &Step) {
        for want in &step.wants {
            let claims = &mut self.claims[want.resource];
            let first = claims.partition_point(|claim| claim.ticket < ticket);
            if let Some(place) = claims.range(first..).position(|claim| claim.want == *want) {
                claims.remove(first + place);
            }
        }
    }
}
